// longjmp can come back into a loop with its counter as it was.
// want file unknown
#include <setjmp.h>
jmp_buf start;

void f(void) {
  for (int i = 0; i < 10; i++) { // want unknown: unsupported
    if (i == 0) setjmp(start);
    else longjmp(start, 1);
  }
}
