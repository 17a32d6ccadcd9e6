// A run in which the system overruns a buffer of the run's own, at once or late, is no witness.
#include <alloca.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

void too_many_bytes(int k) {
  char bytes[4];
  while (k > 0) pread(0, bytes, 4000, 0); // want not nonterminating
}

void too_many_elements(int k) {
  wchar_t text[4];
  wmemset(text, 1, 16);
  while (k > 0) {} // want not nonterminating
}

void growing_width(int k) {
  char text[4000];
  for (unsigned i = 0; k > 0; i++) sprintf(text, "%*d", (int)(i & 0xfffff), 1); // want not nonterminating
}

void growing_size(int k) {
  char bytes[4000];
  for (unsigned i = 0; k > 0; i++) memset(bytes, 0, i / 100); // want not nonterminating
}

void fitting(int k) {
  wchar_t text[4];
  while (k > 0) wmemset(text, 1, 4); // want nonterminating
}

void bounded(int k) {
  char text[4];
  for (unsigned i = 0; k > 0; i++) snprintf(text, sizeof text, "%u", i); // want nonterminating
}

// A run that goes on until memory runs out is a hang, on the stack as on the heap.
void growing_stack(int k) {
  while (k > 0) *(char *)alloca(16) = 1; /* overflows its stack */ // want nonterminating
}
