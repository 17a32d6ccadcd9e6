// Promotions, conversions and wrapping.
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

void signed_char_wraps(void) {
  for (signed char c = 0; c < 200; c++) {} // want nonterminating
}

void short_wraps(void) {
  for (short s = 0; s <= 32767; s++) {} // want nonterminating
}

void wraps_to_its_exit(void) {
  for (uint8_t c = 1; c != 0; c++) {} // want terminates
}

void steps_over_its_exit(void) {
  for (uint8_t c = 1; c != 0; c += 2) {} // want not terminates
}

void bool_saturates(void) {
  for (bool b = 0; b < 2; b++) {} // want nonterminating
}

void minus_one_is_huge(void) {
  int i = -1;
  while (i > 1u) {} // want nonterminating
}

void long_holds_unsigned(void) {
  long i = -1;
  while (i > 1u) {} // want terminates
}

void hexadecimal_is_unsigned(void) {
  while (-0x80000000 > 0) {} // want nonterminating
}

void decimal_is_long(void) {
  while (-2147483648 > 0) {} // want terminates
}

void small_types_promote(uint8_t a) {
  while (a + 1 == 0) {} // want terminates
  while (~a >= 0) {} // want terminates
}

void narrow_counter_wide_bound(uint64_t n) {
  for (uint32_t i = 0; i < n; i++) {} // want nonterminating
}

void step_jumps_the_limit(unsigned n) {
  for (unsigned i = 0; i < n; i += 2) {} // want not terminates
}

void an_int_fits_unsigned(int n) {
  long wide = n;
  for (unsigned i = 0; i < wide; i++) {} // want not nonterminating
}

void no_int_is_that_large(int n) {
  while (n > INT_MAX) {} // want terminates
}

void remainder_keeps_the_sign(int x) {
  if (x < 0) while (x % 2 == 1) {} // want terminates
}

void division_reaches_zero(int x) {
  while (x != 0) x /= 2; // want terminates
}

void shift_sticks_at_minus_one(int x) {
  while (x != 0) x >>= 1; // want nonterminating
}

void division_by_zero_stops(void) {
  int zero = 0, x = 1;
  for (;;) x = x / zero; // want terminates
}

void clears_the_lowest_bit(unsigned x) {
  while (x) x &= x - 1; // want terminates
}

void fenwick(int i, int n) {
  for (int j = i; j > 0; j -= j & -j) {} // want terminates
  for (int j = 1; j <= n; j += j & -j) {} // want terminates
  for (int j = 0; j <= 10; j += j & -j) {} // want not terminates
}

void mask_keeps_it_small(void) {
  for (int i = 0; i < 10; i = (i + 1) & 7) {} // want nonterminating
}

void aligns(unsigned x) {
  while (x & 3) x--; // want terminates
}

void shifts_out(unsigned n) {
  for (unsigned bit = 1; bit <= n; bit <<= 1) {} // want not terminates
}

void up_to_a_power(int k) {
  for (int i = 0; i < 1 << k; i++) {} // want terminates
}

enum colour { RED, GREEN, BLUE };

void enum_is_unsigned(void) {
  for (enum colour c = BLUE; c >= RED; c--) {} // want not terminates
}

struct flags { unsigned small : 3; };

void bit_field_wraps(void) {
  struct flags f;
  for (f.small = 0; f.small < 8; f.small++) {} // want nonterminating
}

typedef unsigned char byte;

void cast_of_a_negation(int x) {
  while ((byte)-1 > 0) {} // want nonterminating
}

void parenthesised_variable(int x) {
  while ((x) > 0) x = (x) - 1; // want terminates: x
}

void a_float_bounds_an_integer(double limit) {
  for (int i = 0; i < limit; i++) {} // want terminates: limit - i
}

void through_a_float(void) {
  for (int i = 0; i < 20000000; i = (float)(i + 1)) {} // want not terminates
}
