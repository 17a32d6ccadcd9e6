// A library call that fails may leave alone what it was to fill.
#include <stdio.h>
#include <stdlib.h>

void good_base(char *text, int is_hex) {
  for (;;) { // want terminates
    char *end = text;
    strtoul(text + 1, &end, is_hex ? 16 : 10);
    if (end != text) return;
  }
}

void pointer_is_not_scanned(void) {
  int n = 9, *p = &n;
  sscanf("", "%p", &p);
  for (; n > 0; n--) *p = 9; // want not terminates
}

void pointer_is_not_read(FILE *f) {
  int counts[1] = {9}, *p = counts;
  fread(&p, sizeof p, 1, f);
  for (; counts[0] > 0; counts[0]--) *p = 9; // want nonterminating
}
