// Loops as they come in ordinary code.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct vector { int *items; size_t len; long sum; };
struct list { struct list *next; };

void count_up(int n) {
  for (int i = 0; i < n; i++) printf("%d\n", i); // want terminates: n - i
}

void count_down(size_t n) {
  for (size_t i = n; i > 0; i--) {} // want terminates: i
  for (size_t i = n; i-- > 0;) {} // want terminates
  for (size_t i = n - 1; i + 1 > 0; i--) {} // want terminates
}

void signed_counter_unsigned_bound(unsigned n) {
  for (int i = 0; i < n; i++) {} // want not nonterminating
}

void unsigned_counter_signed_bound(int n) {
  for (unsigned i = 0; i < n; i++) {} // want terminates
}

void matrix(int rows, int columns, double m[rows][columns]) {
  for (int r = 0; r < rows; r++) // want terminates: rows - r
    for (int c = 0; c < columns; c++) // want terminates: columns - c
      m[r][c] = 0.0;
}

void bound_in_a_struct(struct vector *v) {
  for (size_t i = 0; i < v->len; i++) v->sum += v->items[i]; // want terminates
}

void drain(struct vector *v) {
  while (v->len > 0) v->items[--v->len] = 0; // want terminates: v->len
}

int letters(const char *text) {
  int n = 0;
  for (size_t i = 0; i < strlen(text); i++) n += text[i] == 'a'; // want terminates
  return n;
}

void clear(int *p, int *end) {
  while (p < end) *p++ = 0; // want terminates: end - p
}

void fill(char *start, size_t n) {
  for (char *p = start; p != start + n; p++) *p = 1; // want terminates
}

void reverse(char *lo, char *hi) {
  for (; lo < hi; lo++, hi--) { // want terminates
    char c = *lo;
    *lo = *hi;
    *hi = c;
  }
}

int read_then_fill(int *a) {
  int n;
  if (scanf("%d", &n) != 1) return 1;
  for (int i = 0; i < n; i++) scanf("%d", &a[i]); // want terminates: n - i
  return 0;
}

int digits(unsigned long n) {
  int count = 0;
  do count++; while (n /= 10); // want terminates
  return count;
}

int table(void) {
  static const int primes[] = {2, 3, 5, 7};
  int sum = 0;
  for (unsigned char i = 0; i < sizeof primes / sizeof primes[0]; i++) sum += primes[i]; // want terminates
  return sum;
}

// These end only if the data is well formed, which the file does not say.
void walk(struct list *node, const char *text) {
  while (node) node = node->next; // want unknown: conditional
}

void scan(const char *text) {
  while (*text) text++; // want terminates: strlen(text)
}

void read_all(void) {
  while (getchar() != EOF) {} // want unknown: conditional
}
