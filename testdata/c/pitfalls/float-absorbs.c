// From 2^24 on, adding 1 changes nothing: floats are not reals.
void f(void) {
  for (float x = 0; x < 1e9f; x += 1.0f) {} // want nonterminating
}
