// Corners of the language that are easy to misread.
#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef int T;
typedef volatile int shared_int;
typedef struct { int n; } box;
struct nested { box inner; int a[2]; struct { int hidden; }; union { int x, y; }; };
enum { MINUS = -1, ZERO } signed_enum;
enum wide { HUGE_VALUE = 0x100000000 };
int g;
void elsewhere(void);

void a_variable_hides_a_type(int n) {
  int T = 1;
  while (n > 0) n = n - T + 1; // want nonterminating
}

void a_local_type_hides_another(void) {
  typedef unsigned char T;
  for (T i = 0; i < 300; i++) {} // want nonterminating
}

void a_parameter_hides_a_function(int (*abs)(int), int n) {
  while (abs(n) < 0) {} // want unknown
}

void a_local_extern_is_the_global(int g) {
  while (g > 0) { extern int g; g--; } // want not terminates
}

void a_declaration_starts_before_its_initialiser(int n) {
  while (n > 0) { int m = n, n = m; n--; } // want nonterminating
}

void each_declarator_has_its_own_type(void) {
  unsigned char *p, i;
  for (i = 0; i < 300; i++) {} // want nonterminating
}

shared_int ticks;

void volatile_by_typedef(void) {
  for (shared_int i = 0; i < 10; i++) {} // want terminates: 10 - i
  for (ticks = 0; ticks < 10; ticks++) {} // want unknown
}

void an_enum_with_a_negative_is_signed(void) {
  for (signed_enum = ZERO; signed_enum >= 0; signed_enum--) {} // want terminates
}

void an_enum_may_be_wide(enum wide w) {
  for (uint32_t i = 0; i < w; i++) {} // want not terminates
}

void an_enumerator_may_be_wide(void) {
  for (uint32_t i = 0; i < HUGE_VALUE; i++) {} // want not terminates
}

void an_anonymous_union_overlaps(struct nested *s) {
  for (s->x = 0; s->x < 10; s->x++) s->y = 0; // want not terminates
}

void an_inner_struct_may_be_pointed_at(struct nested *s, box *b) {
  while (s->inner.n > 0) { s->inner.n--; b->n = 5; } // want not terminates
}

void an_inner_struct_may_be_assigned(struct nested *s, box b) {
  while (s->inner.n > 0) { s->inner.n--; s->inner = b; } // want not terminates
}

void an_array_member_decays(struct nested s) {
  int *p = s.a;
  while (s.a[1] > 0) { s.a[1]--; p[1] = 5; } // want not terminates
}

void a_struct_is_declared_anew(int n) {
  for (;;) { // want not terminates
    box b = {0};
    if (b.n > 5) break;
    b.n++;
  }
}

void a_static_is_not_initialised_again(void) {
  for (;;) { // want terminates
    static int calls = 0;
    if (calls++ > 5) break;
  }
}

void index_and_array_commute(int *a) {
  while (a[0] > 0) { a[0]--; 0[a] = 5; } // want not terminates
}

void an_initialiser_takes_an_address(void) {
  int i = 0, *table[] = {&i};
  for (; i < 10; i++) *table[0] = 0; // want not terminates
}

void a_pointer_to_a_pointer(void) {
  int i = 0, j = 0, *p = &j, **q = &p;
  *q = &i;
  for (; i < 10; i++) *p = 0; // want not terminates
}

void the_else_binds_closest(int a, int n) {
  while (n > 0) if (a) if (n > 0) n--; else n = 0; // want nonterminating
}

void an_empty_body(int n) {
  while (n > 0); { n--; } // want nonterminating
}

void assignment_in_a_guard(int n) {
  while (n = 1) n--; // want nonterminating
}

void the_value_of_an_assignment_is_converted(void) {
  unsigned char c;
  while ((c = getchar()) != EOF) {} // want nonterminating
}

void comparisons_do_not_chain(void) {
  for (int i = 1; 0 < i < 10; i++) {} // want nonterminating
}

void masks_bind_loosely(int x) {
  while (x & 2 == 2) x ^= 2; // want not terminates
}

void a_comment_swallows_the_step(int n) {
  while (n > 0) { // want nonterminating
    // the next line is part of this comment \
    n--;
  }
}

void keywords_in_text(int n) {
  puts("while (1) {"); /* for (;;) { */
  while (n > 0) n -= '}' - '|'; // want terminates: n
}

void an_octal_literal(void) {
  for (int i = 0; i != 010; i += 8) {} // want terminates
}

void elvis(int n) {
  while (n ?: 1) {} // want nonterminating
}

void assembly_may_write(void) {
  for (int i = 0; i < 10; i++) __asm__ volatile("xor %0, %0" : "=r"(i)); // want not terminates
}

void a_mode_attribute_narrows(void) {
  typedef int tiny __attribute__((mode(QI)));
  for (tiny i = 0; i < 300; i++) {} // want not terminates
}

void typeof_keeps_the_type(unsigned char c) {
  for (__typeof__(c) i = 0; i < 300; i++) {} // want nonterminating
}

void fallthrough_attribute(int n) {
  while (n > 0) { // want terminates
    switch (n) { case 1: n--; __attribute__((fallthrough)); default: n--; }
  }
}

void a_label_ends_a_block(int n) {
  while (n > 0) { n--; if (n == 3) goto next; next:; } // want terminates: n
}

void a_case_range(int n) {
  while (n > 0) { // want not terminates
    switch (n) { case 1 ... 3: break; default: n--; }
  }
}

static int get(void) { return g; }
static void set(int n) { g = n; }

void accessors(void) {
  for (set(0); get() < 10; set(get() + 1)) {} // want terminates
}

static int swap_in(int n) { g = 0; return n; }

void an_argument_is_read_before_the_call(void) {
  g = 1;
  while (swap_in(g)) g = 1; // want nonterminating
}

static int twice(int n) { int m = n; n = 0; return m + m; }

void nested_calls_keep_their_own_variables(void) {
  while (twice(twice(1)) + twice(1) == 6) {} // want nonterminating
}

static int clears(int n, int *p) { *p = 0; return n; }

void an_argument_is_a_copy_of_what_the_callee_changes(void) {
  int n = 1;
  while (clears(n, &n)) n = 1; // want nonterminating
}

static void through_many(int n) { if (n) through_many(n - 1); else g = 0; } // want terminates

void effects_of_a_call_that_is_not_followed(void) {
  for (g = 0; g < 10; g++) through_many(3); // want not terminates
}

static void harmless(int n) { if (n) harmless(n - 1); } // want terminates

void a_call_that_writes_nothing(box *b) {
  for (g = 0; g < b->n; g++) harmless(3); // want not nonterminating
  for (int i = 0; i < b->n; i++) harmless(3); // want terminates: b->n - i
}

void pointers_may_be_equal(int *p, int *q) {
  *p = 1;
  *q = 0;
  while (*p) {} // want nonterminating
}

void is_reached_but_left_at_once(unsigned char a, unsigned b) {
  for (int e = 0; a < (a << (e & 3)); a--) e = b; // want terminates: never repeats
}
