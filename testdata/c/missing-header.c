// Types, functions and macros from headers that are not found.
#include "project.h"

API_EXPORT Result decorated(int n, int flags UNUSED) {
  while (n > 0) n--; // want terminates: n
}

void bound_of_unknown_type(Table *t) {
  for (uint32_t i = 0; i < t->size; i++) visit(table_get(t, i)); // want unknown: conditional
  for (int i = 0; i < t->size; i++) {} // want terminates: t->size - i
}

void narrow_counter(Table *t) {
  for (uint8_t i = 0; i < t->size; i++) {} // want unknown: conditional
}

void inclusive_bound(Table *t) {
  for (uint32_t i = 0; i <= t->size; i++) {} // want unknown
}

void macro_may_assign(void) {
  for (int i = 0; i < 10; i++) RESET(i); // want unknown
}

void macro_may_skip(int n) {
  while (n > 0) TRACE(n--); // want unknown
}

void macro_elsewhere(int x) {
  for (int i = 0; i < 10; i++) TRACE(x, i + 1); // want terminates
}

void macro_may_return(int x) {
  for (;;) CHECK(x > 0); // want unknown
}

void constant(void) {
  // lariat: decreases BUFFER_SIZE#2 - i
  for (int i = 0; i < BUFFER_SIZE; i++) {} // want terminates: BUFFER_SIZE - i
  for (unsigned i = 0; i < BUFFER_SIZE; i++) {} // want unknown: conditional
}

void counter_of_unknown_type(void) {
  for (Index i = 0; i < 300; i++) {} // want unknown: unsupported
}

void members_may_overlap(Table *t) {
  for (int i = 0; i < t->size; i++) t->other = i + 2; // want not terminates
}

void global_from_a_header(void) {
  for (int i = 0; i < limit; i++) grow(); // want unknown: conditional
}

void argument_that_only_a_macro_takes(Table *t, int n) {
  for (int i = 0; i < n; i++) table_find(t, .key, i); // want not terminates
}

void cast_takes_an_address(void) {
  for (int i = 0; i < 10; i++) reset((Handle)&i); // want not terminates
}

void result_is_no_choice(void) {
  while (always_false()) {} // want unknown
}

void only_a_macro_can_be_assigned(void) {
  for (int i = 0; i < 10; i++) value_of(i) = 0; // want not terminates
}

void names_that_c_does_not_reserve(void) {
  for (;;) { trap(); err("again"); } // want not terminates
}

#ifndef PROJECT_INLINE_H
#define PROJECT_INLINE_H
BEGIN_DECLARATIONS
#ifdef OLD
void brace_in_each_branch(long n) {
#else
void brace_in_each_branch(int n) {
#endif
  while (n > 0) n--; // want terminates: n
}

void inside_a_guard(int n) {
  while (n > 0) n--; // want terminates: n
}
END_DECLARATIONS
#endif
