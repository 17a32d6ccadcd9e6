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
