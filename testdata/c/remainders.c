// Loops that wait for a remainder, or go once round a ring.
#include <stddef.h>
#include <stdint.h>

size_t align(size_t n) {
  while (n % 8) n++; // want terminates: gap(n)
  return n;
}

void pad_to_page(char *buffer, size_t n) {
  while (n & 4095) buffer[n++] = 0; // want terminates: gap(n)
}

int next_multiple(int n, int of) {
  while (n % of) n++; // want terminates: gap(n)
  return n;
}

int next_tab(int column) {
  do column++; // want terminates: gap(column)
  while (column % 8 != 0);
  return column;
}

void clear_head(char *p) {
  while ((uintptr_t)p & 7) *p++ = 0; // want terminates: gap(p)
}

void by_threes(size_t n) {
  while (n % 16 != 5) n += 3; // want terminates: gap(n)
}

void by_twos(size_t n) {
  while (n % 16) n += 2; // want not terminates
}

void beyond_the_modulus(unsigned n) {
  while (n % 16 != 16) n++; // want not terminates
}

void stepped_twice(unsigned n) {
  while (n % 16) { // want not terminates
    n++;
    n++;
  }
}

void wraps_before_it_meets(unsigned char n) {
  while (n % 300 != 299) n++; // want not terminates
}

void words_of_a_misaligned_array(char *bytes) {
  for (short *p = (short *)bytes; (uintptr_t)p & 7; p++) {} // want not terminates
}

int probe(const int *table, unsigned hash) {
  unsigned start = hash % 64, i = start;
  do { // want terminates: gap(i)
    if (!table[i]) return i;
    i = (i + 1) % 64;
  } while (i != start);
  return -1;
}

int probe_any_size(const int *table, size_t hash, size_t size) {
  size_t start = hash % size;
  for (size_t i = start;;) { // want terminates: gap(i)
    if (!table[i]) return i;
    i = (i + 1) % size;
    if (i == start) return -1;
  }
}

void drain(unsigned head, unsigned tail) {
  for (head &= 15, tail &= 15; head != tail;) head = (head - 1) & 15; // want terminates: gap(head)
}

void tail_outside_the_ring(unsigned head, unsigned tail) {
  while (head != tail) head = (head + 1) % 16; // want not terminates
}

void tail_moves_too(unsigned head, unsigned tail) {
  for (head %= 16, tail %= 16; head != tail; tail = (tail + 1) % 16) head = (head + 1) % 16; // want not terminates
}
