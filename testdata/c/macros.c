// Macros, and the branches of `#if`.
#define LIMIT 10
#define SUM 1 + 1
#define FOREVER for (;;)
#define TIMES(i, n) for (int i = 0; i < (n); i++)
#define SWAP(a, b) do { int t = a; a = b; b = t; } while (0)
#define TWICE(e) ((e), (e))
#define JOIN(a, b) a##b
#define SKIP continue
#define FIRST(x, ...) x

void constant(void) {
  for (int i = 0; i != LIMIT; i++) {} // want terminates: LIMIT - i
}

void text_not_value(void) {
  while (SUM * 0) {} // want nonterminating
}

void loop_in_a_macro(int n) {
  TIMES(k, n) {} // want terminates: n - k
  FOREVER {} // want nonterminating
}

void statement_macro(int a, int b) {
  while (a > 0 && b > 0) { a--; SWAP(a, b); } // want terminates
}

void argument_runs_twice(void) {
  for (int i = 0; i != 1;) TWICE(i++); // want not terminates
}

void pasted(int n1) {
  while (n1 > 0) JOIN(n, 1)--; // want terminates: n1
}

void jumps(int n) {
  while (n > 0) { SKIP; n--; } // want nonterminating
}

void dropped_argument(int n) {
  while (n > 0) FIRST(0, n--); // want nonterminating
}

#undef LIMIT
#define LIMIT -1

void redefined(void) {
  for (int i = 0; i != LIMIT; i++) {} // want not terminates
}

void decided(int n) {
  while (n > 0) { // want terminates: n
#if 0
    for (;;) it's not even C
#elif defined(SUM) && 2 > 1
    n--;
#else
    n++;
#endif
  }
}

void left_out(int n) {
  while (n > 0) { // want nonterminating
#ifdef FAST
    n--;
#endif
  }
}

#ifndef DELTA
#define DELTA 1
#endif

void default_holds_without_flags(int n) {
  while (n > 0) n -= DELTA; // want terminates: n
}

void part_of_a_condition(int n) {
  while (n > 0 // want terminates: n
#ifdef PATIENT
         || 1
#endif
  ) n--;
}

#ifdef SMALL
typedef unsigned char count;
#else
typedef int count;
#endif

void an_inactive_branch_brings_its_fellows(void) {
#ifdef SMALL
  for (count i = 0; i < 300; i++) {} // want nonterminating
#if defined(TINY) && TINY > 1
  TIMES(k, 7) {} // want terminates: 7 - k
#endif
#else
  for (count i = 0; i < 300; i++) {} // want terminates: 300 - i
#endif
}

#define LENGTH(s) ((s)->length)
struct text { int length; };
enum { ROWS = 24 };
#define COLUMNS (2 * 40)

void proofs_keep_the_names(struct text *t) {
  for (int i = 0; i < COLUMNS; i++) {} // want terminates: COLUMNS - i
  for (int i = 0; i <= ROWS; i++) {} // want terminates: ROWS - i + 1
  for (int i = 0; i < ROWS - 4; i++) {} // want terminates: ROWS - i - 4
  for (int i = 0; i < LENGTH(t); i++) {} // want terminates: LENGTH(t) - i
}

void old_spelling_in_a_comment(struct text *t) {
  // lariat: decreases (t)->length - i
  for (int i = 0; i < LENGTH(t); i++) {} // want terminates
}

#ifndef STRIDE
#define STRIDE 0
#endif
#ifdef WIDE
#define SIZE 256
#else
#define SIZE 16
#endif

void an_inactive_branch_is_one_that_a_build_can_have(void) {
#if STRIDE > 0
  for (int i = 0; i < 100; i += STRIDE) {} // want terminates
#endif
#if defined(WIDE) && (defined(A) || !defined(B))
  for (unsigned char i = 0; i < SIZE; i++) {} // want nonterminating
#endif
#if STRIDE * STRIDE == 49
  for (int i = 0; i < 100; i += STRIDE) {} // want not nonterminating
#endif
}
