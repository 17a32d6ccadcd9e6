// The counter is reset through a pointer.
void f(void) {
  int i = 0, *p = &i;
  while (i < 10) { i++; *p = 0; } // want nonterminating
}
