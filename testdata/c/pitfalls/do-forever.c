// The body runs before the first test.
void f(void) {
  int c = 0;
  do { c = 1; } while (c); // want nonterminating
}
