// A pointer goes on to a fresh object in each round, but the old address is still held, and the second round notices.
#include <stdint.h>
#include <stdlib.h>

struct link {
  struct link *next;
};

static struct link *new_link(void) {
  struct link *l = calloc(1, sizeof *l);
  if (!l)
    abort();
  return l;
}

void held_by_a_pointer(void) {
  struct link *head = new_link(), *tail = head;
  while (!head->next) { // want not nonterminating
    tail->next = new_link();
    tail = tail->next;
  }
}

void held_as_a_number(void) {
  struct link *p = new_link();
  uintptr_t first = (uintptr_t)p;
  while ((uintptr_t)p == first) // want not nonterminating
    p = new_link();
}

void held_in_a_copy(void) {
  struct link now = {new_link()}, first = now, before;
  do { // want not nonterminating
    before = now;
    now.next = new_link();
  } while (before.next == first.next);
}
