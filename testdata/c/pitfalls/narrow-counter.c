// i wraps before it reaches 300.
void f(void) {
  const unsigned n = 300;
  for (unsigned char i = 0; i < n; i++) {} // want nonterminating
}
