// Types, macros and functions from a header.
#include "included.h"
#include "included.h"
#include <sys/param.h>
#include <sys/stat.h>

void bounds_have_their_own_types(vec *v) {
  for (unsigned i = 0; i < v->len - 1; i++) {} // want nonterminating
}

void a_signed_bound(stack *s, unsigned n) {
  for (unsigned i = 0; i < s->size; i++) {} // want terminates: s->size - i
  for (unsigned i = n; i > s->top; i--) {} // want nonterminating
}

void a_system_type(struct stat *st) {
  for (unsigned i = 0; i < st->st_size; i++) {} // want nonterminating
}

void a_flag_is_no_bool(void) {
  for (flag done = 0; !done;) done = 0x100; // want nonterminating
}

int a_macro_jumps(unsigned n) {
  CHECK(n > 0);
  return 0;
fail:
  for (unsigned i = 0; i >= 0; i--) {} // want nonterminating
  return -1;
}

void a_macro_assigns(unsigned long n, int *a) {
  while (n) do_div(n, 10); // want terminates: n
  for (int i = 0; i < 9; i++) a[i] = MAX(a[i], i); // want terminates: 9 - i
  for (position = 0; position < 10; advance()) {} // want terminates: 10 - position
  for (position = 0; position < 10; advance()) REWIND; // want nonterminating
}

void macros_hold_braces(int step) {
  BEGIN_UNLOCKED
  step = 0;
  END_UNLOCKED
  for (int i = 0; i < 10; i += step) {} // want nonterminating
}

enum { BASE_OPS, OP_COUNT };

void a_macro_holds_enumerators(void) {
  for (unsigned char i = 0; i < 255; i += OP_COUNT) {} // want nonterminating
}

static void post(int what, handle where) { *(int *)where = what; }

void an_address_goes_through_an_integer(void) {
  for (int i = 0; i < 10; i++) post(0, (handle)&i); // want nonterminating
}

void a_library_result_is_not_free(void *iterator) {
  while (next_entry(iterator)) {} // want unknown: unsupported
}

void code_is_included(int n) {
  while (n > 0) { // want terminates: n
#include "step.inc"
  }
}

// These comments were written when no header was read.
void stored_comments(stack *s, vec *v) {
  // lariat: decreases LENGTH_CODES - i
  for (int i = 0; i < LENGTH_CODES; i++) {} // want terminates: LENGTH_CODES - i
  // lariat: decreases (L_CODES+2) - i
  for (int i = 0; i < L_CODES+2; i++) {} // want terminates: L_CODES - i + 2
  // lariat: decreases MAX_BITS#2 - bits + 1
  for (int bits = 1; bits <= MAX_BITS; bits++) {} // want terminates: MAX_BITS - bits + 1
  // lariat: decreases (1 << MAX_BITS) - i
  for (int i = 0; i < (1 << MAX_BITS); i++) {} // want terminates
  // lariat: decreases sizeof(stack) - i
  for (size_t i = 0; i < sizeof(stack); i++) {} // want terminates
  // lariat: decreases (s->size >> 1) - i
  for (unsigned i = 0; i < s->size >> 1; i++) {} // want terminates
  // lariat: decreases (v->len - 1) - i
  for (size_t i = 0; i < v->len - 1; i++) {} // want terminates
  // lariat: decreases s->size#2 - i
  for (unsigned i = 0; i < s->size; i++) {} // want terminates
}
