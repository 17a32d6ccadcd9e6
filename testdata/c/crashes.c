// A run that surely crashes is not endless.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { struct node *next; int value; };

void null_by_cast(void) {
  char *name = (char *)0;
  puts(name);
  for (;;) {} // want not nonterminating
}

void null_by_copy(void) {
  char *first = NULL, *second = first;
  puts(second);
  for (;;) {} // want not nonterminating
}

void null_as_written(void) {
  strlen((char *)0);
  for (;;) {} // want not nonterminating
}

void null_by_choice(int n) {
  puts(n > 0 ? NULL : "text");
  while (n > 0) {} // want not nonterminating
}

static char *nothing(void) { return 0; }

void null_from_a_callee(void) {
  char *text = nothing();
  puts(text);
  for (;;) {} // want not nonterminating
}

void null_straight_from_a_callee(void) {
  puts(nothing());
  for (;;) {} // want not nonterminating
}

void null_by_a_test(char *text) {
  if (text) return;
  puts(text);
  for (;;) {} // want not nonterminating
}

void store_to_null(void) {
  int *p = 0;
  *p = 1;
  for (;;) {} // want not nonterminating
}

int read_of_null(void) {
  struct node *n = NULL;
  int value = n->value;
  for (;;) {} // want not nonterminating
  return value;
}

void store_to_null_in_the_loop(void) {
  int *p = 0;
  for (;;) p[1] = 1; // want not nonterminating
}

void store_after_a_test(struct node *n) {
  while (!n) n->value = 1; // want not nonterminating
}

static void mark(struct node *n) { n->value = 1; }

void null_to_a_callee(void) {
  mark(0);
  for (;;) {} // want not nonterminating
}

void null_in_a_member(void) {
  struct node n = {0};
  n.next->value = 1;
  for (;;) {} // want not nonterminating
}

void null_in_zeroed_storage(void) {
  struct node *n = calloc(1, sizeof *n);
  n->next->value = 1;
  for (;;) {} // want not nonterminating
}

static int *never_set;

void null_in_a_global(void) {
  *never_set = 1;
  for (;;) {} // want not nonterminating
}

void null_to_the_system(void) {
  mkstemp(NULL);
  for (;;) {} // want not nonterminating
}

void call_of_null(void) {
  void (*f)(void) = 0;
  f();
  for (;;) {} // want not nonterminating
}

void freed_under_two_names(void) {
  char *first = malloc(8);
  char *second = first;
  free(second);
  free(first);
  for (;;) {} // want not nonterminating
}

void closed_under_two_names(FILE *f) {
  FILE *same = f;
  fclose(f);
  fclose(same);
  for (;;) {} // want not nonterminating
}

static void drop(char *text) { free(text); }

void freed_by_a_callee_too(void) {
  char *text = malloc(8);
  drop(text);
  free(text);
  for (;;) {} // want not nonterminating
}

void freed_though_local(void) {
  char text[8];
  free(text);
  for (;;) {} // want not nonterminating
}

void freed_though_inside(void) {
  char *text = malloc(8);
  char *rest = text + 1;
  free(rest);
  for (;;) {} // want not nonterminating
}

void freed_though_literal(void) {
  char *text = "text";
  free(text);
  for (;;) {} // want not nonterminating
}

void store_to_a_literal(void) {
  char *text = "text";
  text[0] = 'T';
  for (;;) {} // want not nonterminating
}

void copy_to_a_literal(void) {
  strcpy("text", "T");
  for (;;) {} // want not nonterminating
}

void far_past_an_array(void) {
  int items[4];
  items[100000000] = 1;
  for (;;) {} // want not nonterminating
}

int divided_by_zero(int n) {
  int zero = 0;
  n /= zero;
  for (;;) {} // want not nonterminating
}

int least_over_minus_one(int n) {
  if (n != -2147483647 - 1) return 0;
  int d = -1, q = n / d;
  for (;;) {} // want not nonterminating
  return q;
}

// These runs do not crash.

void freed_once(void) {
  char *first = malloc(8), *second = malloc(8);
  free(first);
  free(second);
  for (;;) {} // want nonterminating
}

void argument_is_freed(char *text) {
  free(text);
  for (;;) {} // want nonterminating
}

void null_is_replaced(void) {
  int n, *p = 0;
  p = &n;
  *p = 1;
  for (;;) {} // want nonterminating
}

void null_is_tested(struct node *n) {
  if (!n) return;
  n->value = 1;
  for (;;) {} // want nonterminating
}

void literal_is_read(void) {
  const char *text = "text";
  puts(text);
  for (;;) {} // want nonterminating
}

void allocation_is_filled(void) {
  struct node *n = malloc(sizeof *n);
  n->value = 1;
  for (;;) {} // want nonterminating
}

void null_is_allowed(char *text) {
  fflush(NULL);
  strtol("1", NULL, 10);
  printf("%p", NULL);
  free(NULL);
  for (;;) {} // want nonterminating
}

void null_is_never_used(int wanted) {
  int n, *p = NULL;
  if (wanted) p = &n;
  if (p) *p = 1;
  for (;;) {} // want nonterminating
}

void member_is_set(void) {
  struct node first, second;
  first.next = &second;
  first.next->value = 1;
  for (;;) {} // want nonterminating
}

void search_is_tested(void) {
  char text[] = "a=b", *sign = strchr(text, '=');
  if (sign) puts("found");
  for (;;) {} // want nonterminating
}

// Only the replay sees what a table holds.
struct entry { int key; const struct entry *next; };
static const struct entry last = {2, 0}, first = {1, &last};

void past_the_end_of_a_constant_list(int k) {
  const struct entry *e = &first;
  k += e->next->next->key * 0;
  while (k > 0) {} // want not nonterminating
}

void within_a_constant_list(int k) {
  const struct entry *e = &first;
  k += e->key * 0;
  while (k > 0) {} // want nonterminating
}

#include <ctype.h>
#include <locale.h>
#include <pwd.h>

void past_the_last_user(void) {
  for (;;) printf("%d", (int)getpwent()->pw_uid); // want not nonterminating
}

void unknown_locale(void) {
  char *name = setlocale(LC_ALL, "none such");
  for (;;) puts(name); // want not nonterminating
}

void no_character(void) {
  int c = 100000000;
  printf("%d", isalpha(c));
  for (;;) {} // want not nonterminating
}
