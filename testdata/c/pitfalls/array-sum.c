// The everyday loop.
#include <stddef.h>
long f(const int *a, size_t n) {
  long sum = 0;
  for (size_t i = 0; i < n; i++) sum += a[i]; // want terminates
  return sum;
}
