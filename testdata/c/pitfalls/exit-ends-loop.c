// exit does not return.
#include <stdlib.h>
void f(int i) {
  for (;;) { // want terminates
    if (i >= 10) exit(0);
    i++;
  }
}
