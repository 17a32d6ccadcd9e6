// Code that only reads a node can take a link from it, and so a list of new nodes may be tied into a ring.
#include <stdlib.h>

struct node {
  struct node *next;
};

#define TWO_NODES(a) \
  struct node *a = malloc(sizeof *a), *second = malloc(sizeof *a); \
  second->next = 0, a->next = second

static struct node *last;

// A recursion is never copied into its caller, so each call of these is summarised.
static void tie(const struct node *n, int depth) { // want terminates
  if (n) n->next->next = n->next;
  if (depth > 0) tie(0, depth - 1);
}

static struct node *after(const struct node *n, int depth) { // want terminates
  if (depth > 0) after(0, depth - 1);
  return n ? n->next : 0;
}

static void remember(const struct node *n, int depth) { // want terminates
  if (n) last = n->next;
  if (depth > 0) remember(0, depth - 1);
}

void left_alone(void) {
  TWO_NODES(a);
  while (a) a = a->next; // want terminates
}

void written_by_a_callee(void) {
  TWO_NODES(a);
  tie(a, 1);
  while (a) a = a->next; // want not terminates
}

void returned_by_a_callee(void) {
  TWO_NODES(a);
  struct node *n = after(a, 1);
  n->next = n;
  while (a) a = a->next; // want not terminates
}

void kept_by_a_callee(void) {
  TWO_NODES(a);
  remember(a, 1);
  last->next = last;
  while (a) a = a->next; // want not terminates
}

void read_atomically(void) {
  TWO_NODES(a);
  struct node *n = __atomic_load_n(&a->next, __ATOMIC_RELAXED);
  n->next = n;
  while (a) a = a->next; // want not terminates
}

void read_as_volatile(void) {
  TWO_NODES(a);
  struct node *n = *(struct node *volatile *)&a->next;
  n->next = n;
  while (a) a = a->next; // want not terminates
}

void read_as_a_wide_number(void) {
  struct pair {
    struct pair *next;
    long tag;
  } *a = malloc(sizeof *a), *second = malloc(sizeof *a);
  second->next = 0, a->next = second, a->tag = 0;
  struct pair *n = (struct pair *)(size_t)*(unsigned __int128 *)a;
  n->next = n;
  while (a) a = a->next; // want unknown: conditional: ends if the `next` chain from `a` ends
}
