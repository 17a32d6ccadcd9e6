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
