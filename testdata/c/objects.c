// Stores that cannot reach what a loop tests, and their twins that can.
#include <stdio.h>
#include <stdlib.h>

struct counts { int left, done; char name[16]; int last; };
int *keep(int *);

void allocated(int *left) {
  int *out = malloc(sizeof *out);
  while (*left > 0) --*left, *out = 1; // want terminates
}

void both_allocated(int n) {
  int *left = malloc(sizeof *left), *out = malloc(sizeof *out);
  for (*left = n; *left > 0; --*left) *out = 2; // want terminates
}

void local_array(int *left) {
  int seen[4];
  while (*left > 0) --*left, seen[*left & 3] = 1; // want terminates
}

void local_arrays(int n) {
  int left[1] = {n}, seen[4], *out = seen;
  while (left[0] > 0) left[0]--, out[n & 3] = 1; // want terminates
}

void sibling(struct counts *c) {
  while (c->left > 0) c->left--, c->done = 1; // want terminates
}

void sibling_of_another(struct counts *c, struct counts *other) {
  while (c->left > 0) c->left--, other->done = 1; // want terminates
}

void sibling_array(struct counts *c) {
  while (c->left > 0) c->left--, c->name[c->left & 15] = 1; // want terminates
}

static void fill(int *n) { *n = rand(); }

void filled(int *out) {
  int n;
  fill(&n);
  while (n > 0) n--, *out = 1; // want terminates
}

void scanned(int *out) {
  int n;
  scanf("%d", &n);
  while (n > 0) n--, *out = 1; // want terminates
}

void private_volatile(void) {
  for (volatile int i = 0; i < 9; i++) {} // want terminates
}

void newer_than_the_argument(int *out) {
  int n;
  keep(&n);
  while (n > 0) n--, *out = 1; // want terminates
}

// Here the store may reach it.

void kept(void) {
  int n, *out = keep(&n);
  while (n > 0) n--, *out = 1; // want not terminates
}

void same_field_of_another(struct counts *c, struct counts *other) {
  while (c->left > 0) c->left--, other->left = 1; // want not terminates
}

// And here it does.

void one_allocation(void) {
  int *left = malloc(sizeof *left), *out = left;
  for (*left = 1; *left > 0; --*left) *out = 2; // want not terminates
}

void one_array(void) {
  int left[2] = {1, 1}, *out = left;
  while (left[1] > 0) left[1]--, out[1] = 1; // want not terminates
}

static int *identity(int *p) { return p; }

void handed_back(int n) {
  int *out = identity(&n);
  while (n > 0) n--, *out = 1; // want not terminates
}

void pointer_to_the_field(struct counts *c) {
  int *out = &c->left;
  while (c->left > 0) c->left--, *out = 1; // want not terminates
}

struct pair { int a, b; };

void a_const_local_is_set_anew(int i) {
  while (i < 5) { // want not terminates
    const struct pair c = {i % 2, 0};
    if (c.a) i--; else i++;
    if (i < 0) break;
  }
}

void a_format_writes_its_argument(char *text) {
  for (int n = 0; n < 5; n++) __builtin_sprintf(text, "a%n", &n); // want not terminates
}

void a_member_and_a_pointer_to_it(struct pair *pair) {
  int *p = &pair->b;
  for (*p = 0; *p < 5; ++*p) pair->b = 0; // want not terminates
}
