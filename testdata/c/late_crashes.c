// A replay makes only the first rounds of a run. A crash in a later one leaves no witness either.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct tally { unsigned laps; };
int table[10], seen;

static int get(int *p) { return *p; }

void null_store(int k) {
  int *none = 0;
  for (unsigned i = 0; k > 0; i++) // want not nonterminating
    if (i == 5000) *none = 1;
}

void null_store_after_flag(int k) {
  int *none = 0, is_due = 0;
  for (unsigned i = 0; k > 0; i++) { // want not nonterminating
    if (i == 5000) is_due = 1;
    if (is_due) *none = 1;
  }
}

void null_argument(int k) {
  int x = 0;
  for (unsigned i = 0; k > 0; i++) seen = get(i < 5000 ? &x : 0); // want not nonterminating
}

void slow_index(int k) {
  for (unsigned i = 0; k > 0; i++) table[i / 1000] = 1; // want not nonterminating
}

void index_set_late(int k) {
  int at = 0;
  for (unsigned i = 0; k > 0; i++) { // want not nonterminating
    if (i == 5000) at = 100000000;
    table[at] = 1;
  }
}

void freed_twice(int k) {
  char *p = malloc(4);
  for (unsigned i = 0; k > 0; i++) // want not nonterminating
    if (i % 1000 == 999) free(p);
}

void growing_local(int k) {
  for (unsigned i = 0; k > 0; i++) { // want not nonterminating
    char room[i / 1000 * 100000 + 1];
    room[0] = 1;
  }
}

void growing_text(int k) {
  char text[4000] = "";
  while (k > 0) strcat(text, "a"); // want not nonterminating
}

void out_of_files(int k) {
  while (k > 0) fputs("a", tmpfile()); // want not nonterminating
}

void prints_no_text(int k) {
  for (unsigned i = 0; k > 0; i++) // want not nonterminating
    if (i == 5000) printf("%s", (char *)8);
}

struct node { struct node *next; };

void walks_off_list(int k) {
  struct node *head = 0;
  for (int i = 0; i < 3000; i++) { // want terminates
    struct node *n = malloc(sizeof *n);
    n->next = head, head = n;
  }
  while (k > 0) head = head->next; // want not nonterminating
}

// What these do late, or by a moving index, cannot crash.

void progress(int k, struct tally *t) {
  for (unsigned i = 0; k > 0; i++) // want nonterminating
    if (i % 1000 == 999) t->laps++, seen = 1, printf("%u\n", i);
}

void ring(int k) {
  for (unsigned i = 0; k > 0; i++) table[i & 7] = 1; // want nonterminating
}

static int peek(const int *p, int n) { return n > 0 ? *p : 0; }

void callers_pointer(const int *p, int n) {
  for (; n != 0; n -= 2) seen ^= peek(p, n); // want nonterminating
}
