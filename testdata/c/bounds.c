// The end of a counter's type bounds it too, but the answer names the loop's own bound.
#include <stddef.h>
#include <stdint.h>

void wide(size_t n) {
  for (size_t i = 0; i < n; i++) {} // want terminates: n - i
  for (size_t i = 0; i != n; i++) {} // want terminates: n - i
}

void narrow(uint8_t n) {
  for (int i = 0; i < n; i++) {} // want terminates: n - i
}

void mixed(unsigned n) {
  for (int i = 0; i < n; i++) {} // want terminates: n - i
}

// Signed arithmetic is unbounded, but no witness may pick a value that its type cannot hold.
int pick(void);

void input_too_large(int x) {
  while (x / 1000 > 5000000) {} // want not nonterminating
}

void pick_too_large(void) {
  int x = pick();
  while (x / 1000 > 5000000) {} // want not nonterminating
}

void repeated_pick_too_large(void) {
  while (pick() / 1000 > 5000000) {} // want not nonterminating
}

void long_enough(long x) {
  while (x / 1000 > 5000000) {} // want nonterminating
}

// Nor may it compute one.
void product_too_large(int n) {
  long total = n * 1024;
  for (unsigned i = 0; i < total; i++) {} // want terminates
}

void result_too_large(int n) {
  int t = n * 1024;
  while (t / 1000 > 3000000) {} // want not nonterminating
}

void too_large_in_the_guard(int n) {
  while (n * 1024 > 3000000000L) {} // want not nonterminating
}

void too_large_after_a_loop(int n) {
  int sum = 0;
  for (int i = 0; i < n; i++) sum += 1000; // want terminates
  while (sum / 1000 > 3000000) {} // want not nonterminating
}

void another_input_fits(int n) {
  int t = n * 1024;
  while (t / 1000 > 3000000 || t == -1024 * 1024) {} // want nonterminating
}

void not_computed_at_the_limit(int x) {
  while (x < 2147483647 ? x + 1 < x : 1) {} // want nonterminating
}
