// Each thing that is not known is one instruction, which names the registers that it may change.
#include <not-installed.h>

int ticks(int low, int high, struct device *d) {
  asm("rdtsc" : "=a"(low), "=d"(high));
  d->state = FIRST | SECOND;
  while (low < (long double)high / 3) low++;
  return low;
}
