// Only what is used is declared, and a struct travels by its address.
#include <stdio.h>

struct pair { int a, b; };
extern struct pair origin, unused;
struct pair flipped(struct pair);
static const char *const names[] = {"one", "one" + 1};

int show(void) {
  static int calls;
  return printf(names[calls++], flipped(origin).b, 0.5f) + implicit();
}
