// Each loop and recursion has its finding on its first line: the kind, where the run starts, and the numbers that are not 0.
#include <stddef.h>

void zero_step(const unsigned char *data, size_t size) {
  for (size_t at = 0; at < size; at += data[at]) {} // want hang from zero_step: size=1
}

void behind_a_signature(const unsigned char *data, size_t size) {
  if (size < 3 || (data[0] << 8 | data[1]) != 0x1234) return;
  for (size_t at = 2; at < size; at += data[at]) {} // want hang from behind_a_signature: data[0]=18 data[1]=52 size=3
}

void pair(const unsigned char *p, const unsigned char *end) {
  while (p < end) p += *p; // want hang from pair: end=p + 1
}

void narrow_counter(unsigned n) {
  for (unsigned char i = 0; i < n; i++) {} // want hang from narrow_counter: n=256
}

void two_iterations(const unsigned char *next) {
  for (unsigned at = 0; next[at] != at && next[at] < 2;) at = next[at]; // want hang from two_iterations in a cycle of 2: next[0]=1
}

int recursion(const unsigned char *p) { // want hang from recursion: p[0]=7
  return p[0] == 7 ? 1 + recursion(p + p[1]) : 0;
}

int countdown(unsigned n) { // want nothing
  return n ? countdown(n - 1) : 0;
}

static void refuted(unsigned n, unsigned step) {
  while (n >= step) n -= step; // want nothing
}

void checks_the_step(unsigned n, unsigned step) {
  if (step != 0) refuted(n, step);
}

static void reached(unsigned n, unsigned step) {
  while (n >= step) n -= step; // want hang from passes_the_step: mode=5
}

void passes_the_step(int mode, unsigned n, unsigned step) {
  if (mode == 5) reached(n, step);
}

// No caller enters this loop, but nothing in it could change its test.
static void frozen(unsigned n) {
  unsigned i = 0;
  while (i < n) {} // want stall from frozen: n=1
}

void never_enters(void) { frozen(0); }

void checked_step(const unsigned char *data, size_t size) {
  for (size_t at = 0; at < size && data[at] != 0; at += data[at]) {} // want nothing
}

void wide_counter(unsigned char n) {
  for (unsigned i = 0; i < n; i++) {} // want nothing
}

struct node { struct node *next; };

void list(const struct node *n) {
  while (n) n = n->next; // want nothing
}

void crashes(unsigned n) {
  int *none = 0;
  while (n) { *none = 1; n += 0; } // want nothing
}
