// A witness does not pick the end of an input that has none.
#include <stdio.h>

static const char *const noise = "/dev/urandom";

void reads_a_device(void) {
  FILE *f = fopen(noise, "r");
  while (f && getc(f) < 0) {} // want not nonterminating
}

static FILE *source;

void open_source(void) { source = fopen(noise, "r"); }

void reads_it_later(void) {
  while (getc(source) < 1) {} // want unknown: unsupported
}

void reads_a_line(void) {
  while (getchar() != '\n') {} // want nonterminating
}
