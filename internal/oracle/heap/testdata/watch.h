// Watches one run, and ends it with a line that says what it did:
// the outcome, the endless loop, the loops reached, and the cyclic chains.
#include <limits.h>
#include <sanitizer/asan_interface.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define UNCHECKED __attribute__((no_sanitize("address", "undefined")))
#define COUNT(array) (sizeof(array) / sizeof *(array))

// HELPER numbers every loop of the prelude.
enum { HELPER = 31, LOOPS, LONGEST_CHAIN = 64 };

static jmp_buf finished;
static long fuel, heads;
static unsigned reached;
// outgrown says that a bound has become so large that running out of fuel shows nothing.
static int outgrown;
static int holds_huge_integer(void), member(int which);
// entered and visited are times, counted in loop heads.
// stalls has a bit for each counter that has failed to rise from one head to the next, since the loop was entered.
enum { COUNTED = 7 };
static struct { long entered, visited, counters[COUNTED]; unsigned long cyclic; int stalls; } loops[LOOPS];
// These are for a function that has none.
static int i, j, k;

static void finish(const char *outcome, int loop) {
  dprintf(STDOUT_FILENO, "%s %d %u %lu %d\n", outcome, loop, reached, loops[loop].cyclic, loops[loop].stalls);
  // After undefined behaviour, the process is not fit for another run.
  if (!strcmp(outcome, "invalid")) _exit(0);
  longjmp(finished, 1);
}

// The sanitiser's own report would take far longer than the run.
void __asan_on_error(void) { finish("invalid", 0); }
const char *__asan_default_options(void) { return "detect_leaks=0:malloc_context_size=0:symbolize=0"; }

// Nodes of lists and of trees both look like this.
struct linked { int value; struct linked *links[2]; };

UNCHECKED static int ends(struct linked *n, int followed, int *steps) {
  if (!n || __asan_address_is_poisoned(n)) return 1;
  if (++*steps > LONGEST_CHAIN) return 0;
  for (int i = 0; i < 2; i++)
    if (followed >> i & 1 && !ends(n->links[i], followed, steps)) return 0;
  return 1;
}

// Each root gets three bits: for a cycle by the first link, by the second, and by both.
UNCHECKED static void enter(int loop, void **roots, int count) {
  loops[loop].entered = heads;
  loops[loop].cyclic = loops[loop].stalls = 0;
  for (int i = 0; i < COUNTED; i++) loops[loop].counters[i] = LONG_MIN;
  for (int root = 0; root < count; root++)
    for (int followed = 1; followed <= 3; followed++)
      if (!ends(roots[root], followed, &(int){0})) loops[loop].cyclic |= 1ul << (3 * root + followed - 1);
}

// The endless loop is the one that went round in the second half of the run without being entered anew.
static void run_out_of_fuel(void) {
  int endless = -1;
  for (int i = 0; i < LOOPS; i++)
    if (loops[i].entered < fuel / 2 && loops[i].visited > (endless < 0 ? fuel / 2 : loops[endless].visited)) endless = i;
  if (endless < 0 || outgrown) finish("unfinished", 0);
  finish("endless", endless);
}

// The sanitisers let a pointer leave its array as long as nothing is read there.
UNCHECKED static int strays(char *cursor) {
  return cursor && ((size_t)cursor < 4096 || __asan_address_is_poisoned(cursor) && __asan_address_is_poisoned(cursor - 1));
}

UNCHECKED static void head(int loop, long *counters, void **cursors, int count) {
  for (int i = 0; i < COUNTED; i++) {
    loops[loop].stalls |= (counters[i] <= loops[loop].counters[i]) << i;
    loops[loop].counters[i] = counters[i];
  }
  for (int i = 0; i < count; i++)
    if (strays(cursors[i])) finish("invalid", 0);
  reached |= 1u << loop;
  outgrown |= holds_huge_integer();
  loops[loop].visited = ++heads;
  if (heads > fuel) run_out_of_fuel();
}

// Each function defines ROOTS and CURSORS anew, from the variables that it has.
#define ROOTS 0
#define CURSORS 0
#define ENTER(k) enter(k, (void *[]){ROOTS}, COUNT(((void *[]){ROOTS})));
#define HEAD(loop) head(loop, (long[]){i, j, k, member(0), member(1), member(2), member(3)}, (void *[]){CURSORS}, COUNT(((void *[]){CURSORS}))),
#define POISON(gap) __asan_poison_memory_region(&(gap), sizeof(gap))
#define FENCE(box) POISON((box)->gap0), POISON((box)->gap1), POISON((box)->gap2);
#define TARGET(pointer) ((pointer) && !__asan_address_is_poisoned(pointer) ? *(pointer) : NULL)
