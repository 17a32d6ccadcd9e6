#include <string.h>

static char pool[4096];
static size_t used;

void *malloc(size_t n) { return pool + (used += n); }

void the_library_calls_the_programs_allocator(void) {
  for (used = 0; used < 1024;) strdup("text"); // want not nonterminating
}
