#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tgmath.h>

static char pool[4096];
static size_t used;

static void *take(size_t n) {
  if (used > 2048) abort();
  return pool + (used += n);
}
void *malloc(size_t) __attribute__((alias("take")));

void the_library_calls_the_programs_allocator(void) {
  for (used = 0; used < 1024;) strdup("text"); // want not nonterminating
}

void which_may_exit(void) {
  for (;;) strdup("text"); // want not nonterminating
}

static int column;
static int send_byte(int c) { return column = 0; }
int putchar(int) __attribute__((alias("send_byte")));

void an_alias_replaces_a_model(void) {
  for (column = 0; column < 8; column++) putchar('.'); // want not terminates
}

void a_generic_macro_has_its_arguments_type(float x) {
  for (int i = 0; i < 8; i += sizeof(sqrt(x)) / sizeof(double)) {} // want not terminates
}

static int failures;
int __wrap_rand(void) { return failures = 3; }

void the_linker_may_send_a_call_to_a_wrapper(void) {
  for (failures = 3; failures > 0; failures--) rand(); // want not terminates
}

void the_library_changes_its_streams(FILE *in) {
  while (in->_flags == 0) getchar(); // want not nonterminating
}
