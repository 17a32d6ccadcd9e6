// The guard is false at its first test.
void f(void) {
  int c = 0;
  do {} while (c); // want terminates
}
