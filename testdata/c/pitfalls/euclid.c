// The remainder is smaller than the divisor.
unsigned f(unsigned a, unsigned b) {
  while (b != 0) { // want terminates
    unsigned r = a % b;
    a = b;
    b = r;
  }
  return a;
}
