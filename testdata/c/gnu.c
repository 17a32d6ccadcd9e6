// GNU C, and what the compiler works out.
#include <stdarg.h>
#include <stddef.h>
#include <wchar.h>

struct header { char tag; long size; char name[3]; };
#define SWAP(a, b) ({ __auto_type t = (a); (a) = (b); (b) = t; })
#define FIND(n) ({ __label__ done; if (n) goto done; n = 1; done: n; })

void case_range(int n) {
  while (n > 0) // want terminates: n
    switch (n) { case 1 ... 5: n--; break; default: n -= 2; }
}

void case_range_sticks(int n) {
  while (n > 0) // want nonterminating
    switch (n) { case 2 ... 5: break; default: n--; }
}

void typeof_an_expression(unsigned char c) {
  for (typeof(c + 0) i = 0; i < 300; i++) {} // want terminates
  for (typeof(*&c) i = 0; i < 300; i++) {} // want nonterminating
}

void statement_expressions(int a, int b, int n) {
  while (a > 0 && b > 0) { a--; SWAP(a, b); } // want terminates
  while (FIND(n) && FIND(n)) {} // want nonterminating
}

void generic_picks(unsigned char c, int n) {
  while (n > 0) _Generic(c, unsigned char: n--, default: n++); // want terminates: n
  for (int i = 0; i < 9; i++) _Generic(+c, int: i, default: n) = 0; // want nonterminating
}

void sizes(void) {
  for (size_t i = 0; i != sizeof(struct header); i += 8) {} // want terminates
  for (size_t i = 0; i != offsetof(struct header, name[2]); i += 9) {} // want terminates
}

void builtins(int n, ...) {
  va_list list;
  va_start(list, n);
  while (__builtin_expect(n > 0, 1)) n -= 1 + (va_arg(list, int) > 0); // want terminates
  for (int i = 0; i < 9; i++) __builtin_add_overflow(0, 0, &i); // want not terminates
}

void the_size_of_a_variable_array_is_evaluated(void) {
  for (int i = 0; i < 5; i++) { // want nonterminating
    int v[3][i + 1];
    (void)sizeof v[i = 1];
  }
}

void the_size_of_its_element_is_not(void) {
  for (int i = 0; i < 5; i++) { // want terminates
    int v[i + 1];
    (void)sizeof v[i = 1];
  }
}

void wide_literals(void) {
  for (size_t i = 0; i != sizeof L"ab"; i += 4) {} // want terminates
  for (unsigned char c = 0; c < L'\x100'; c++) {} // want nonterminating
  for (const wchar_t *p = L"ab"; sizeof *L"ab" == 1;) {} // want terminates
}

void a_local_array_stays_put(void) {
  int a[10];
  for (int *p = a; p < a + 10; p++) *p = 0; // want terminates
}

void computed_goto(int n) {
  static void *const table[] = {&&step, &&stop};
step: // want terminates: n
  if (n-- <= 0) return;
  goto *table[n & 1];
stop:;
}

void interpreter(const char *code) {
  static void *const table[] = {&&again, &&stop};
  int budget = 1;
  goto *table[*code]; // want terminates
again:
  budget = 0;
  goto *table[*++code];
stop:
  while (budget == 0) {} // want not terminates
}

__attribute__((weak)) int hook(void) { return 0; }

void a_weak_body_may_be_replaced(void) {
  while (hook()) {} // want unknown
}

extern char line[256];
char line[] = "hello";
typedef short frame[(int)(16000 * 0.02)];

void an_initialiser_does_not_shorten_an_array(void) {
  frame f = {0};
  for (unsigned char i = 0; i < sizeof line; i++) {} // want nonterminating
  while (sizeof f == 2) {} // want not nonterminating
}

#pragma weak fallback
int fallback(void) { return 0; }

void so_may_one_under_a_pragma(void) {
  while (fallback()) {} // want unknown
}

void a_raw_string_opens_no_comment(void) {
  const char *text = R"(say "a/*")";
  for (;;) {} // want nonterminating
}

typedef int lanes __attribute__((vector_size(16)));

void sizes_that_are_not_known(lanes a) {
  while (sizeof(a < a) != 4) {} // want not terminates
  while (sizeof __FILE__ != sizeof "gnu.c") {} // want unknown
}

void qualifiers_of_elements_are_the_arrays_own(int n) {
  while (__builtin_types_compatible_p(const int (*)[3], int (*)[3])) {} // want terminates
  while (n && __builtin_types_compatible_p(const int[3], int[3])) {} // want nonterminating
  while (__builtin_types_compatible_p(volatile int[3][2], int[3][2])) {} // want nonterminating
}

static int first(int a, int b) { return a; }

void a_block_races_with_its_neighbour(void) {
  int x = 1, step = first(x, ({ x = 0; 0; }));
  for (int i = 0; i < 10; i += step) {} // want not terminates
}

int GCD(a, b) int a, b; {
  while (a > 0) a--; // want terminates: a
  return b;
}

void words_that_only_headers_reserve(int alignof) {
  while (alignof > 0) alignof--; // want terminates: alignof
}

static int positive(int n) { if (n <= 0) __builtin_trap(); return n; }

int a_neighbour_may_come_first_and_exit(int n) {
  return first(({ int t = 0; while (t < 100) t += n; t; }), positive(n)); // want unknown: unsupported
}

void a_const_variable_makes_no_null_constant(void) {
  const int n = 4;
  while (sizeof(int) != sizeof(*(8 ? (void *)(n * 0l) : (int *)8))) {} // want not terminates
}

void (__attribute__((noreturn)) *handler(void))(void);

void only_the_returned_function_never_returns(void) {
  for (;;) handler(); // want not terminates
}

void types_that_are_not_told_apart(_Atomic int *a) {
  for (int i = 0; i < 9; i += _Generic(a, volatile int *: 1, default: 0)) {} // want not terminates
  for (int i = 0; i < 9; i += _Generic("a", char *: 1, default: 0)) {} // want terminates
}
