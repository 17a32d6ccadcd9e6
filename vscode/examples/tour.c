// Hover over a loop's header to see why it ends, or why not.

int find(const int *items, int count, int wanted) {
  int low = 0, high = count;
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (items[middle] < wanted) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

// An unsigned number is never negative.
int sum(const int *items, unsigned last) {
  int total = 0;
  for (unsigned i = last; i >= 0; i--) {
    total += items[i];
  }
  return total;
}
