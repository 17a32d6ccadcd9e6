// Binary search, written correctly.
int f(const int *a, int n, int key) {
  int lo = 0, hi = n;
  while (lo < hi) { // want terminates
    int mid = lo + (hi - lo) / 2;
    if (a[mid] < key) lo = mid + 1; else hi = mid;
  }
  return lo;
}
