// continue jumps over the increment.
void f(int n) {
  int i = 0;
  while (i < n) { // want nonterminating
    if (i == 3) continue;
    i++;
  }
}
