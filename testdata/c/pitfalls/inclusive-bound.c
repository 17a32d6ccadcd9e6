// Endless when n is the largest value of its type.
#include <stdint.h>
void f(uint32_t n) {
  for (uint32_t i = 0; i <= n; i++) {} // want nonterminating
}
