// An `assert` that the program declares as a function is its own, and may return.
void assert(int holds);

void own_assert_returns(int n) {
  while (n > 0) assert(n < 0); // want not terminates
}
