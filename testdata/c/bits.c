// Loops that shift bits out.

void right(unsigned m) {
  while (m) m >>= 1; // want terminates
}

void left(unsigned m) {
  while (m) m <<= 1; // want terminates: bits(m)
}

void each_bit(void) {
  for (unsigned long m = 1; m; m <<= 1) {} // want terminates: bits(m)
}

void two_at_a_time(unsigned m) {
  while (m) m <<= 2; // want terminates: bits(m)
}

void narrow(unsigned char m) {
  while (m) m <<= 1; // want terminates: bits(m)
}

void to_the_top(unsigned m) {
  if (m == 0) return;
  while (!(m & 0x80000000)) m <<= 1; // want terminates
}

void lowest(unsigned m) {
  while (m) m &= m - 1; // want terminates
}

void stated(unsigned m) {
  // lariat: decreases bits(m)
  while (m) m <<= 1; // want terminates: bits(m)
}

// Each of these can run for ever.

void refilled(unsigned m) {
  while (m) m = m << 1 | 1; // want not terminates
}

void rotated(unsigned m) {
  while (m) m = m << 1 | m >> 31; // want not terminates
}

void there_and_back(unsigned m) {
  while (m) m <<= 1, m >>= 1; // want not terminates
}

void by_any_count(unsigned m, int count) {
  while (m) m <<= count; // want not terminates
}

void zero_to_the_top(unsigned m) {
  while (!(m & 0x80000000)) m <<= 1; // want nonterminating
}

void negative(int m) {
  while (m) m >>= 1; // want nonterminating
}
