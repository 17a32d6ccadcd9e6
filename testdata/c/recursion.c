// Recursion leaves the file unknown, and the loops still get verdicts.
// want file unknown
int odd(int n);
int even(int n) { return n == 0 || odd(n - 1); }

int odd(int n) {
  for (int i = 0; i < n; i++) even(i); // want terminates: n - i
  return 0;
}
