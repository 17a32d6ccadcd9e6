// Counts the bits.
#include <stdint.h>
int f(uint64_t t) {
  int bits = 0;
  while (t) { t >>= 1; bits++; } // want terminates
  return bits;
}
