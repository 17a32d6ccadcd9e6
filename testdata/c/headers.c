// Types, functions and macros from headers that are not read.
#include "project.h"

API_EXPORT Result decorated(int n, int flags UNUSED) {
  while (n > 0) n--; // want terminates: n
}

void bound_of_unknown_type(Table *t) {
  for (uint32_t i = 0; i < t->size; i++) visit(table_get(t, i)); // want terminates
  for (int i = 0; i < t->size; i++) {} // want terminates: t->size - i
}

void narrow_counter(Table *t) {
  for (uint8_t i = 0; i < t->size; i++) {} // want unknown
}

void inclusive_bound(Table *t) {
  for (uint32_t i = 0; i <= t->size; i++) {} // want unknown
}

void bound_is_known_to_be_wider(Table *t, uint64_t wide, u64 named) {
  for (uint32_t i = 0; i < t->size + wide; i++) {} // want unknown
  for (uint32_t i = 0; i < (t->empty ? wide : t->size); i++) {} // want unknown
  for (uint32_t i = 0; i < named; i++) {} // want unknown
  for (uint64_t i = 0; i < named; i++) {} // want terminates
}

void counter_of_unknown_type(void) {
  for (Index i = 0; i < 300; i++) {} // want unknown: unsupported
}

void members_may_overlap(Table *t) {
  for (int i = 0; i < t->size; i++) t->other = i + 2; // want not terminates
}

void global_from_a_header(void) {
  for (int i = 0; i < limit; i++) grow(); // want not terminates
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
  while (n > 0) n--; // want unknown: unsupported
}

void inside_a_guard(int n) {
  while (n > 0) n--; // want terminates: n
}
END_DECLARATIONS
#endif
