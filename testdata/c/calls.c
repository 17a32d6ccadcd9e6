// Calls that are followed, and calls that are not.
#include <assert.h>
#include <stdlib.h>
#include <string.h>

int any(void);
void tick(void);
_Noreturn void die(const char *);
void fail(void) __attribute__((noreturn));
void on_failure(void (*handler)(void) __attribute__((noreturn)));
extern int __VERIFIER_nondet_int(void);
extern void __VERIFIER_assume(int);

static int next(int i) { return i + 1; }
static unsigned char narrow(int i) { return i; }
static void decrement(int *p) { --*p; }
static void by_value(int n) { n--; }
static int no_result(int n) { if (n > 0) return n - 1; }

void follows_a_call(int n) {
  for (int i = 0; i < n; i = next(i)) {} // want terminates: n - i
}

void result_is_converted(void) {
  for (int i = 0; i < 300; i = narrow(i + 1)) {} // want nonterminating
}

void through_a_pointer_argument(int n) {
  while (n > 0) decrement(&n); // want terminates: n
}

void arguments_are_copies(int n) {
  while (n > 0) by_value(n); // want nonterminating
}

void missing_return(int n) {
  while (n != 0) n = no_result(n); // want unknown
}

static void hang(void) {
  for (;;) {} // want nonterminating
}

void after_a_call_that_hangs(void) {
  hang();
  for (;;) {} // want not nonterminating
}

void declared_only(void) {
  while (any()) {} // want unknown: unsupported
}

void event_loop(void) {
  for (;;) tick(); // want nonterminating
}

void never_returns(void) {
  for (;;) if (any()) die("now"); else fail(); // want terminates
}

static void fatal(const char *format, ...) { exit(1); }

void exits_in_a_variadic_function(int n) {
  for (;; n++) if (n > 9) fatal("%d", n); // want terminates
}

void only_its_parameter_never_returns(void) {
  for (;;) on_failure(fail); // want nonterminating
}

void library_results_are_not_free(const char *s) {
  while (abs(any()) < 0) {} // want terminates
  while (rand() < 0) {} // want terminates
  while (strlen(s) != strlen(s)) {} // want terminates
}

void assumes(int x) {
  int k = __VERIFIER_nondet_int();
  __VERIFIER_assume(k > 0);
  while (x > 0) x -= k; // want terminates
}

void asserts(int x, int k) {
  assert(k > 0);
  while (x > 0) x -= k; // want terminates
}

void pointer_may_not_return(void (*callback)(void)) {
  for (;;) callback(); // want unknown
}

void pointer_cannot_reach_a_local(void (*callback)(void), int n) {
  while (n-- > 0) callback(); // want terminates
}

static int level;
static int lower_level(void) { level = 0; return 0; }

void order_of_operands_is_open(void) {
  level = 1;
  int seen = level + lower_level();
  while (seen == 0) {} // want unknown
}

static int ticket(void) {
  static int issued;
  return issued++;
}

void static_local_persists(void) {
  while (ticket() < 10) {} // want terminates
}

static int step = 1;
static int stride = 1;
void widen(void) { stride = 2; }

void static_never_written(int n) {
  while (n > 0) n -= step; // want terminates
}

void static_is_no_input(int n) {
  while (n > 0) n -= stride; // want not nonterminating
}

int rounds = 3;

int main(int argc, char **argv) {
  while (rounds != 0) rounds--; // want terminates
  while (argc != 0) argc--; // want terminates
}
