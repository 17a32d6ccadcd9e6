// Hover over a loop's header to see why it ends, or why not.
#include <stddef.h>

int find(const int *items, int count, int wanted) {
  int low = 0, high = count;
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (items[middle] < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}

struct job { struct job *next; int cost; };

int total(const struct job *job) {
  int sum = 0;
  for (; job; job = job->next)
    sum += job->cost;
  return sum;
}

// Each record starts with its own length.
size_t records(const unsigned char *data, size_t size) {
  size_t count = 0;
  for (size_t at = 0; at < size; at += data[at])
    count++;
  return count;
}
