// Division rounds toward zero, so (-1 + 0) / 2 is 0.
void f(void) {
  int i = -1, j = 0;
  while (i < j) j = (i + j) / 2; // want nonterminating
}
