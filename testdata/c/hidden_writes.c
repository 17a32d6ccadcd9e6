// Each of these loops can run for ever, by a write or a standstill that is easy to overlook.

// An address escapes as a number too.

void fill_in(unsigned long address);

void handed_as_number(void) {
  for (int i = 0; i < 5; i++) fill_in((unsigned long)&i); // want not terminates
}

void kept_in_union(void) {
  int i;
  union { long number; int *pointer; } u = {(long)&i};
  for (i = 0; i < 5; i++) *u.pointer = 0; // want not terminates
}

// A compound literal is one object for its whole block.

void filled_again(void) {
  int *first = 0, *latest;
again: // want not terminates
  latest = &(int){0};
  if (!first) first = latest;
  if (++*first < 5) goto again;
}

void past_literal(int **start) {
  int *end = (*start = (int[]){1, 2, 3}) + 3;
  while (end != *start) {} // want not terminates
}

// A pointer to something without a size does not move.

struct empty {};

void over_empty_structs(struct empty *p, struct empty *end) {
  while (p < end) p++; // want not terminates
}

void over_empty_rows(int (*p)[0], int (*end)[0]) {
  while (p < end) p++; // want not terminates
}

// A whole struct that is `may_alias` can lie over any other.

struct counter { int n; };
struct __attribute__((may_alias)) halves { short low, high; };
struct pair { short low, high; };
typedef struct pair __attribute__((may_alias)) any_pair;

void by_marked_struct(struct counter *c, struct halves *over) {
  for (c->n = 0; c->n < 5; c->n++) *over = (struct halves){0, 0}; // want not terminates
}

void by_marked_name(struct counter *c, any_pair *over) {
  for (c->n = 0; c->n < 5; c->n++) *over = (struct pair){0, 0}; // want not terminates
}

// The compiler's own `setjmp` returns twice, as the library's does.

void jump_back(void **buffer);

void after_builtin_jump(void) {
  void *buffer[5];
  volatile int step = 1;
  __builtin_setjmp(buffer);
  for (int i = 0; i < 5; i += step) {} // want not terminates
  step = 0;
  jump_back(buffer);
}
