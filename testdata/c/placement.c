// A real allocator uses addresses again and grows blocks in place, so no hang may rest on where a block lies.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A loop that waits for an address does hang once memory has run out, so these give up then.
static void *granted(size_t size) {
  void *p = malloc(size);
  if (!p) abort();
  return p;
}

void reused_number(void) {
  void *p = malloc(16);
  if (!p) return;
  uintptr_t old = (uintptr_t)p;
  free(p);
  while ((uintptr_t)granted(16) != old) {} // want not nonterminating
}

void reused_and_freed(void) {
  void *p = malloc(16);
  if (!p) return;
  uintptr_t old = (uintptr_t)p, now;
  free(p);
  do { // want not nonterminating
    p = granted(16);
    now = (uintptr_t)p;
    free(p);
  } while (now != old);
}

void reused_argument(void *p) {
  if (!p) return;
  uintptr_t old = (uintptr_t)p;
  free(p);
  while ((uintptr_t)granted(16) != old) {} // want not nonterminating
}

void grown_in_place(void) {
  char *p = malloc(16);
  if (!p) return;
  for (;;) { // want not nonterminating
    char *old = p;
    p = realloc(p, 16);
    if (p == old || !p) break;
  }
}

void moved_before_the_loop(void) {
  char *p = malloc(16);
  if (!p) return;
  uintptr_t old = (uintptr_t)p;
  p = realloc(p, 16);
  int step = !p || (uintptr_t)p == old;
  for (int i = 0; i < 9; i += step) {} // want not nonterminating
}

void hashed(void) {
  while ((uintptr_t)granted(16) % 7 != 3) {} // want not nonterminating
}

void overaligned(void) {
  while ((uintptr_t)malloc(24) & 63) {} // want not nonterminating
}

void compared_as_bytes(void) {
  void *p = malloc(16), *q;
  if (!p) return;
  free(p);
  do q = malloc(16); // want not nonterminating
  while (q && memcmp(&p, &q, sizeof p));
}

static uintptr_t frame(void) {
  char local;
  return (uintptr_t)&local;
}

void reused_stack(void) {
  while (frame() != frame()) {} // want not nonterminating
}

void allocates(void) {
  for (;;) { // want nonterminating
    char *p = malloc(16);
    if (!p || (uintptr_t)p % 8 != 0) return;
    free(p);
  }
}

void aligns(void) {
  char *block = calloc(1, 128);
  if (!block) return;
  char *p = (char *)(((uintptr_t)block + 63) & ~(uintptr_t)63);
  if ((uintptr_t)p & 63) return;
  for (int i = 0; i < 9; i += p[i]) {} // want nonterminating
}

void prints(void) {
  char *p = calloc(1, 16);
  if (!p) return;
  for (int i = 0; i < 9; i += p[i]) printf("%p\n", (void *)p); // want nonterminating
}
