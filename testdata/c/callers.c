// A static function is judged for the calls that the file makes, and a contract for the arguments that it allows.
#include <stdlib.h>

struct node { struct node *next; };
struct buffer { int step; };
int outside(void);

static int guarded(int a, int b) {
  while (a != b) a > b ? (a -= b) : (b -= a); // want terminates
  return a;
}

static int passes_on(int a, int b) { return guarded(b, a); }
int reduce(int a, int b) { return a < 1 || b < 1 ? 0 : passes_on(a, b) + guarded(a, 7); }

static void unguarded(int step) {
  for (unsigned i = 0; i < 10; i += step) {} // want nonterminating
}

void careful(void) { unguarded(1); }
void careless(int n) { if (n >= 0 && n < 4) unguarded(n); }

static void doubtful(int step) {
  for (int i = 0; i < 10; i += step) {} // want unknown: unsupported
}

void asks(void) { doubtful(outside()); }

static void pointed_to(int step) {
  for (int i = 0; i < 10; i += step) {} // want nonterminating
}

void (*hook)(int) = pointed_to;
void direct(void) { pointed_to(1); }

static void not_yet_called(int step) {
  for (int i = 0; i < 10; i += step) {} // want nonterminating
}

static void later_call(int step) {
  for (int i = 0; i < 10; i += step) {} // want not terminates
}

void in_a_loop(void) {
  for (int step = 500; step >= 0; step--) later_call(step); // want terminates
}

static void by_member(struct buffer *b) {
  for (int i = 0; i < 10; i += b->step) {} // want terminates
}

void checks_member(struct buffer *b) { if (b->step > 0) by_member(b); }

static void by_changed_member(struct buffer *b) {
  for (int i = 0; i < 10; i += b->step) {} // want not terminates
}

void changes_member(struct buffer *b, struct buffer *c) { if (b->step > 0) c->step = 0, by_changed_member(b); }

static void walk(struct node *n) {
  while (n) n = n->next; // want terminates
}

void builds(int count) {
  struct node *head = NULL;
  while (count-- > 0) { // want terminates
    struct node *n = malloc(sizeof *n);
    n->next = head;
    head = n;
  }
  walk(head);
}

static int factorial(int n) { // want terminates
  return n == 0 ? 1 : n * factorial(n - 1);
}

int checked_factorial(int n) { return n < 0 ? 0 : factorial(n); }

static void in_recursion(int n) { // want terminates
  for (int i = 0; i != n; i++) {} // want not terminates
  if (n >= 0) in_recursion(n - 1);
}

void starts_recursion(void) { in_recursion(3); }

static void commented(int step) {
  // lariat: decreases 10 - i
  // lariat: invariant step >= 1
  for (int i = 0; i < 10; i += step) {} // want terminates: 10 - i
}

void two_ways(void) { commented(1), commented(2); }

// lariat: requires step >= 1
void contracted(int n, int step) {
  for (int i = 0; i < n; i += step) {} // want terminates: n - i
}

void keeps(int n) { if (n > 0) contracted(n, n); }
void breaks(int n) { contracted(n, n); /* want broken */ }

// lariat: requires k > 0
void passes_contract(int k) { contracted(5, k); }

static void kept_by_callers(int k) { contracted(5, k); }
void good_caller(void) { kept_by_callers(2); }

// lariat: requires b->step > 0
void contracted_member(struct buffer *b) {
  for (int i = 0; i < 10; i += b->step) {} // want terminates
}

void keeps_member(struct buffer *b) { b->step = 2, contracted_member(b); }
void breaks_member(struct buffer *b) { b->step = 0, contracted_member(b); /* want broken */ }

// lariat: requires n >= 0
void overshoots(int n) { // want terminates
  if (n != 0) overshoots(n - 2); /* want broken */
}

// The result of a function without a body is not the witness's to pick.
void iterates(void) {
  while (outside()) {} // want unknown: unsupported
}

static void release(int *p) {
  while (*p) {} // want not terminates
}

void releases_zero(void) {
  int zero = 0;
  release(&zero);
}

void releases_at_exit(void) { int one __attribute__((cleanup(release))) = 1; }

int setting(void);
static void strides(unsigned n, unsigned step) {
  for (unsigned i = 0; i < n; i += step) {} // want unknown: stall
}
void takes_a_setting(void) { strides(9, setting()); }

static void turn(unsigned left, unsigned right) {
  while (left != right) { // want unknown: no stall
    if (left > right) left -= right;
    else right -= left;
  }
}

void turns(const unsigned char *sizes) {
  static const unsigned widths[] = {1, 2, 4, 8};
  unsigned left = widths[sizes[0] & 3];
  turn(left * left ^ 3, 6);
}
