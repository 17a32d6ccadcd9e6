// A recursion, or a loop that is shown to take memory, is not proved by a count to the end of a wide type.
#include <stdint.h>
#include <stdlib.h>

uint64_t factorial(uint64_t n) { return n == 1 ? 1 : n * factorial(n - 1); } // want not terminates

uint64_t steps(uint64_t i, uint64_t n) { return i == n ? 0 : 1 + steps(i + 1, n); } // want not terminates

uint32_t narrow(uint32_t n) { return n == 1 ? 1 : n * narrow(n - 1); } // want not terminates

static void *kept;

static void keep(void) {
  void **link = malloc(sizeof *link);
  *link = kept;
  kept = link;
}

void keeps_in_a_callee(uint64_t n) {
  for (uint64_t i = 1; i != n; i++) keep(); // want not terminates
}

void keeps_nothing(uint64_t n) {
  for (uint64_t i = 1; i != n; i++) {} // want terminates
}

void keeps_up_to_a_bound(uint64_t n) {
  for (uint64_t i = 0; i < n; i++) keep(); // want terminates: n - i
}

void doubles(void) {
  for (uint64_t size = 1; size < UINT64_MAX / 2; size *= 2) keep(); // want terminates
}

void scans(const int *a) {
  for (size_t i = 0; a[i]; i++) malloc(1); // want terminates
}

int depth(const char *s) { return *s ? 1 + depth(s + 1) : 0; } // want terminates

struct worklist { int *items; size_t count; };

static void push(struct worklist *list, int item) {
  list->items = realloc(list->items, (list->count + 1) * sizeof item);
  list->items[list->count++] = item;
}

// That it reads the array does not make it a scan.
void works_off(struct worklist *list) {
  for (size_t i = 0; i < list->count; i++) // want not terminates
    if (list->items[i] == 0) push(list, 0);
}
