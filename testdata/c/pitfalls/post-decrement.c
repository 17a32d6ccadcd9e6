// The side effect in the guard wraps only on the way out.
void f(char *p, unsigned n) {
  while (n--) *p++ = 0; // want terminates
}
