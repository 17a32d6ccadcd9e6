// Macros, and what `#if` leaves open.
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
  for (int i = 0; i != LIMIT; i++) {} // want terminates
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

void unknown_macro_may_assign(void) {
  for (int i = 0; i < 10; i++) RESET(i); // want unknown
}

void unknown_macro_may_skip(int n) {
  while (n > 0) TRACE(n--); // want unknown
}

void unknown_macro_elsewhere(int x) {
  for (int i = 0; i < 10; i++) TRACE(x, i + 1); // want terminates
}

void unknown_macro_may_return(int x) {
  for (;;) CHECK(x > 0); // want unknown
}

void unknown_constant(void) {
  for (int i = 0; i < BUFFER_SIZE; i++) {} // want terminates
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

void depends_on_a_branch(int n) {
  while (n > 0) { // want unknown: unsupported
#ifdef FAST
    n--;
#endif
  }
}

#ifdef VERBOSE
#define LOG(x) puts(x)
#define STEP 1
#define ADVANCE(i) i++
typedef unsigned char index_type;
#else
#define LOG(x)
#define STEP 0
#define ADVANCE(i) i--
typedef int index_type;
#endif

void holds_in_every_branch(int n) {
  while (n > 0) { // want terminates: n
#ifdef VERBOSE
    puts("again");
#endif
    if (n > 5) LOG("many");
    n--;
  }
}

void constant_depends(int n) {
  while (n > 0) n -= STEP; // want unknown: unsupported
}

void macro_depends(int n) {
  for (int i = 0; i < n; ADVANCE(i)) {} // want unknown: unsupported
}

void type_depends(void) {
  for (index_type i = 0; i < 300; i++) {} // want unknown: unsupported
}

#ifndef DELTA
#define DELTA 1
#endif

void default_may_be_overridden(int n) {
  while (n > 0) n -= DELTA; // want unknown: unsupported
}

void condition_depends(int n) {
  while (n > 0 // want unknown: unsupported
#ifdef PATIENT
         || 1
#endif
  ) n--;
}

void declaration_depends(int n) {
  while (n > 0) { // want unknown: unsupported
#ifdef SHADOW
    int n = 1;
#endif
    n--;
  }
}

void case_depends(int n) {
  while (n > 0) { // want unknown: unsupported
    switch (n) {
#ifdef ONE
    case 1: n = 0;
#endif
    case 2: n &= 1; break;
    default: n = 1;
    }
  }
}

#ifdef WINDOWS
typedef unsigned char count;
void each_branch_has_its_own_names(void) {
  for (count i = 0; i < 300; i++) {} // want nonterminating
}
#else
typedef int count;
void each_branch_has_its_own_names(void) {
  for (count i = 0; i < 300; i++) {} // want terminates
}
#endif

#ifdef _WIN32
#define compare(a, b) _stricmp(a, b)
#define NEXT(n) ((n)--)
#define COUNTER i
#else
#define NEXT(n) ((n)++)
#define COUNTER j
#endif

void operand_is_harmless(char **names, int n) {
  for (int i = 0; i < n; i++) if (!compare(names[i], "x")) break; // want terminates: n - i
}

void operand_has_effects(int n, int m) {
  while (n > 0) m = 1 + NEXT(n); // want unknown: unsupported
}

void target_depends(int i, int j) {
  while (i > 0) { i--; j = 1 + COUNTER++; } // want unknown: unsupported
}
