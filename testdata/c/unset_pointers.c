// A witness follows no pointer that was never set, has been wiped, or is not a pointer at all.
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct list { int length; int *items; };
struct list shared;

void copied_into(void) {
  char *name;
  strcpy(name, "hello");
  for (;;) {} // want not nonterminating
}

void stored_through(void) {
  struct list *l;
  l->length = 0;
  for (;;) {} // want not nonterminating
}

void freed(void) {
  char *name;
  free(name);
  for (;;) {} // want not nonterminating
}

void end_pointer(void) {
  char **end;
  strtol("12", end, 10);
  for (;;) {} // want not nonterminating
}

void cleared(struct list *l) {
  memset(l, 0, sizeof *l);
  l->items[0] = 1;
  for (;;) {} // want not nonterminating
}

void cleared_global(void) {
  bzero(&shared, sizeof shared);
  shared.items[0] = 1;
  for (;;) {} // want not nonterminating
}

void cleared_rows(char **rows) {
  memset(rows, 0, 4 * sizeof *rows);
  rows[0][0] = 1;
  for (;;) {} // want not nonterminating
}

void reset(struct list *l) {
  *l = (struct list){0};
  l->items[0] = 1;
  for (;;) {} // want not nonterminating
}

struct node { int value; struct node *next; };

void replaced(void) {
  struct node a, b;
  a.next = &a;
  b.next = NULL;
  a = b;
  a.next->value = 2;
  for (;;) {} // want not nonterminating
}

static char *greeting(void) {
  char text[8] = "hello";
  return text;
}

void returned_local(void) {
  putchar(greeting()[0]);
  for (;;) {} // want not nonterminating
}

void character_for_a_string(char c) {
  printf(c);
  for (;;) {} // want not nonterminating
}

void target_left_out(void) {
  int x;
  sscanf("12 13", "%d %d", &x);
  for (;;) {} // want not nonterminating
}

void format_in_a_variable(void) {
  const char *format = "%s\n";
  printf(format, 5);
  for (;;) {} // want not nonterminating
}

void float_for_a_target(float f) {
  sscanf("1", "%f", f);
  for (;;) {} // want not nonterminating
}

void stream_left_out(void) {
  fprintf("error: %s\n", "no input");
  for (;;) {} // want not nonterminating
}

static void set(int *p) { *p = 1; }

void ampersand_left_out(void) {
  int n = 0;
  set(n);
  for (;;) {} // want not nonterminating
}

void storage_of_the_library(void) {
  struct passwd *user = getpwuid(0);
  free(user);
  for (;;) {} // want not nonterminating
}

// These do reach their loops.

void set_later(void) {
  int x, *p;
  p = &x;
  *p = 1;
  for (;;) {} // want nonterminating
}

void cleared_and_counted(struct list *l) {
  memset(l, 0, sizeof *l);
  l->length = 1;
  for (;;) {} // want nonterminating
}
