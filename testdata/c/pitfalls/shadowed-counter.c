// The body increments another i.
void f(void) {
  int i = 0;
  while (i < 10) { int i = 0; i++; } // want nonterminating
}
