// A compiler turns a simple `printf` into a call of `putchar`, which this file replaces.
#include <stdio.h>

static int column;

int putchar(int c) {
  column = c == '\n' ? 0 : column + 1;
  return c;
}

void pad(void) {
  while (column < 8) printf(" "); // want not nonterminating
}

void break_lines(void) {
  for (column = 0; column < 3; column++) printf("\n"); // want not terminates
}
