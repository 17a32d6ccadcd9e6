// A loop that is never entered must not hide the next one.
void f(void) {
  int d = 1, x = 0;
  while (d > 4) x = -1 / d; // want terminates
  while (1) {} // want nonterminating
}
