// The counter is reset by a call.
static int g;
static void reset(void) { g = 0; }
void f(void) {
  for (g = 0; g < 10; g++) reset(); // want nonterminating
}
