// A witness uses no pointer that may never have been given a fit value.
#include <alloca.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct table { int count; int *items; };

int *counter;
char *greeting = "hello";
struct table shared;
static struct table own;

int main(int argc, char **argv) {
  if (argc == 1) {
    *counter = 1;
    for (;;) {} // want not nonterminating
  }
  if (argc == 2) {
    greeting[0] = 'H';
    for (;;) {} // want not nonterminating
  }
  shared.items[0] = 1;
  for (;;) {} // want not nonterminating
}

void member_of_a_static(void) {
  own.items[0] = 1;
  for (;;) {} // want not nonterminating
}

void cleared(void) {
  struct table t;
  memset(&t, 0, sizeof t);
  t.items[0] = 1;
  for (;;) {} // want not nonterminating
}

void allocated_and_cleared(void) {
  struct table *t = malloc(sizeof *t);
  memset(t, 0, sizeof *t);
  t->items[0] = 1;
  for (;;) {} // want not nonterminating
}

void left_out_of_a_literal(void) {
  struct table *t = &(struct table){.count = 1};
  t->items[0] = 1;
  for (;;) {} // want not nonterminating
}

void null_outlasts_a_call(void) {
  struct table t;
  char text[8];
  t.items = NULL;
  sprintf(text, "%d", 1);
  t.items[0] = 1;
  for (;;) {} // want not nonterminating
}

static void reset(int **out) { *out = NULL; }

void null_by_an_out_parameter(void) {
  int n, *p = &n;
  reset(&p);
  *p = 1;
  for (;;) {} // want not nonterminating
}

void read_is_only_printed(void) {
  int *p = NULL;
  printf("%d", *p);
  for (;;) {} // want not nonterminating
}

void struct_is_copied(void) {
  struct table *p = NULL, copy = *p;
  for (;;) {} // want not nonterminating
}

void atomic_step(void) {
  int *p = NULL;
  __sync_fetch_and_add(p, 1);
  for (;;) {} // want not nonterminating
}

void search_fails(void) {
  char text[] = "abc";
  *strchr(text, '=') = 0;
  for (;;) {} // want not nonterminating
}

void tokens_run_out(void) {
  char text[] = "abc";
  strtok(text, " ");
  atoi(strtok(NULL, " "));
  for (;;) {} // want not nonterminating
}

void freed_at_an_offset(int n) {
  char *text = malloc(8), *rest = text + n;
  free(rest);
  while (n > 0) {} // want not nonterminating
}

void freed_though_found(void) {
  char *text = strdup("a=b"), *sign = strchr(text, '=');
  free(sign);
  for (;;) {} // want not nonterminating
}

void freed_though_on_the_stack(void) {
  char *text = alloca(8);
  free(text);
  for (;;) {} // want not nonterminating
}

void freed_though_lent(void) {
  char *text = strerror(2);
  free(text);
  for (;;) {} // want not nonterminating
}

void system_writes_a_literal(void) {
  mkstemp("nameXXXXXX");
  for (;;) {} // want not nonterminating
}

void scanned_without_an_address(void) {
  int n = 0;
  sscanf("12", "%d", n);
  for (;;) {} // want not nonterminating
}

void literal_is_split(void) {
  char *text = "a,b";
  strsep(&text, ",");
  for (;;) {} // want not nonterminating
}

void number_is_printed_as_text(void) {
  printf("%d %s", 1, 5);
  for (;;) {} // want not nonterminating
}

void format_fits(int width) {
  printf("%*d%% %.*s", width, 1, 2, "text");
  for (;;) {} // want nonterminating
}
