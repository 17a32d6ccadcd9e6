// A loop with no loop keyword.
void f(int x) {
again: // want nonterminating
  if (x > 0) goto again;
}
