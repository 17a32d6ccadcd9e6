// lo = mid makes no progress once hi == lo + 1.
int f(int n, int key) {
  int lo = 0, hi = n;
  while (lo < hi) { // want nonterminating
    int mid = lo + (hi - lo) / 2;
    if (mid < key) lo = mid; else hi = mid;
  }
  return lo;
}
