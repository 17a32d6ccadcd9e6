// Follows the random functions, and runs them. The input is the number of
// runs, then for each the number of a function, that of its inputs, and the fuel.
#include <signal.h>
#include <stdarg.h>
#include <sys/mman.h>
#include <sys/wait.h>

// The arguments, under the names of the parameters.
static int n, *p, *q, *a;
static unsigned u;
static char *s, *t, **cursor, **words;
static struct box *b, *c;
static struct range *span;
static struct node *list, *other, **place;
static struct tree *root;
static FILE *in, *again;
static double x, limit;

static int harmful, *kept, measured;

// A size stops growing within the fuel, as it would at the end of int.
void touch(struct box *b) { if (harmful) b->size += b->size < 50000, b->used = 0, b->range.high++, b->text = b->name; }
void adjust(int *p) { if (harmful) *p = 1; }
void keep(int *p) { kept = p; }
void notify(void) {
  if (harmful && kept) *kept = 1;
  if (harmful && first) first->next = first;
  if (harmful) g += g < 50000, b->size += b->size < 50000;
}
// A result that grew for ever would be outrun only at the end of int, far beyond the fuel.
int measure(const struct box *b) { return harmful ? (measured += 2) % 50 : 4; }
void edit(char *s) { if (harmful) *s = 'a'; }
void back_up(char **cursor) { if (harmful) --*cursor; }
void visit(struct node *n) { if (harmful && n) n->next = n; }
struct node *successor(struct node *n) { return harmful ? n : n->next; }
void inspect(struct tree *t) { if (harmful && t) t->left = t->right = t; }
void consume(FILE *f) { if (harmful) rewind(f); }

// Text that is copied over these through t makes them larger than any counting has.
UNCHECKED static int holds_huge_integer(void) {
  long most = 1000 + 10 * heads;
  return labs(*p) > most || labs(g) > most || labs(b->size) > most || labs(b->used) > most;
}

UNCHECKED static int member(int which) { return (int[]){b->size, b->used, c->size, c->used}[which]; }

static void *copy(const void *from, size_t size) { return memcpy(malloc(size), from, size); }
#define NEW(type, ...) copy((type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}))
#define TEXT(literal) copy(literal, sizeof literal)
#define STREAM(literal) fmemopen(TEXT(literal), sizeof literal - 1, "r")

static struct node *list_of(int length, ...) {
  struct node *start = NULL, *last = NULL;
  va_list values;
  va_start(values, length);
  while (length--) {
    struct node *n = NEW(struct node, {va_arg(values, int), NULL, last});
    last = *(last ? &last->next : &start) = n;
  }
  va_end(values);
  return start;
}

static void make_ring(struct node *start) {
  struct node *last = start;
  if (!start) return;
  while (last->next) last = last->next;
  last->next = start, start->prev = last;
}

static struct tree *tree_of(int key, struct tree *left, struct tree *right) { return NEW(struct tree, {key, left, right}); }

static void set_inputs(int inputs);
static void call(int function);

static void trapped(int signal) { finish("invalid", 0); }

struct request { int function, inputs; long fuel; };

UNCHECKED static void run(struct request request) {
  enum { MOST_SECONDS = 60, STACK_IN_USE = 1 << 14 };
  if (setjmp(finished)) return;
  alarm(MOST_SECONDS);
  // The gaps of a local box stay poisoned when its function returns.
  __asan_unpoison_memory_region((char *)__builtin_frame_address(0) - STACK_IN_USE, STACK_IN_USE);
  memset(loops, 0, sizeof loops);
  fuel = request.fuel, heads = reached = outgrown = harmful = measured = 0, kept = remembered = NULL;
  set_inputs(request.inputs);
  call(request.function);
  finish("returns", 0);
}

int main(void) {
  signal(SIGILL, trapped), signal(SIGTRAP, trapped), signal(SIGFPE, trapped), signal(SIGSEGV, trapped), signal(SIGBUS, trapped);
  int count, status;
  if (scanf("%d", &count) != 1) return 1;
  struct request *requests = calloc(count, sizeof *requests);
  for (struct request *r = requests; r < requests + count; r++)
    if (scanf("%d %d %ld", &r->function, &r->inputs, &r->fuel) != 3) return 1;
  // A child makes runs until one is invalid, and the next child goes on from there.
  int *started = mmap(NULL, sizeof *started, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  while (*started < count) {
    if (fork() == 0) {
      while (*started < count) run(requests[(*started)++]);
      _exit(0);
    }
    if (wait(&status) < 0 || status != 0) return fprintf(stderr, "run %d ended with status %d\n", *started, status), 1;
  }
}
