// An unsigned value is never negative.
void f(unsigned n) {
  for (unsigned i = n; i >= 0; i--) {} // want nonterminating
}
