// A witness uses the run's own storage only where that is shown to be in bounds.
#define _GNU_SOURCE
#include <alloca.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FAR 100000000

struct line { int length; char text[8]; char *rest; };
int table[4][4];

void far_index(void) {
  int a[4], i = FAR;
  a[i] = 1;
  for (;;) {} // want not nonterminating
}

void far_row_that_is_only_printed(void) {
  int i = FAR;
  printf("%d", table[i][0]);
  for (;;) {} // want not nonterminating
}

void far_under_a_condition(int c) {
  int a[4], i = FAR;
  printf("%d", c ? a[i] : a[i + 1]);
  for (;;) {} // want not nonterminating
}

void far_by_way_of_a_number(void) {
  char b[4];
  size_t address = (size_t)b;
  ((char *)address)[FAR] = 0;
  for (;;) {} // want not nonterminating
}

void far_in_a_member(void) {
  struct line one, *p = &one;
  int i = FAR;
  p->text[i] = 0;
  for (;;) {} // want not nonterminating
}

void far_by_a_stored_pointer(void) {
  struct line one;
  one.rest = one.text;
  one.rest[FAR] = 0;
  for (;;) {} // want not nonterminating
}

void far_in_a_literal(void) {
  const char *s = "abc";
  putchar(s[FAR]);
  for (;;) {} // want not nonterminating
}

void far_in_an_earlier_loop(void) {
  int a[4];
  for (int i = 0; i < FAR; i++) a[i] = 0; // want terminates
  for (;;) {} // want not nonterminating
}

static void clear(char *p, size_t n) { memset(p, 0, n); }

void far_in_a_callee(void) {
  char b[4];
  clear(b, FAR);
  for (;;) {} // want not nonterminating
}

void far_from_a_token(void) {
  char b[] = "a b", *word = strtok(b, " ");
  if (word) {
    word[FAR] = 0;
    for (;;) {} // want not nonterminating
  }
}

void copies_from_too_little(char *to) {
  char b[4] = "abc";
  memcpy(to, b, FAR);
  for (;;) {} // want not nonterminating
}

void copies_a_long_string(void) {
  char b[4];
  strcpy(b, "much longer than four");
  for (;;) {} // want not nonterminating
}

void scans_a_long_word(void) {
  char b[4];
  sscanf("muchlongerthanfour", "%s", b);
  for (;;) {} // want not nonterminating
}

void reads_into_a_variable(void) {
  int n;
  if (read(0, &n, FAR) < FAR) return;
  for (;;) {} // want not nonterminating
}

void sized_by_its_declaration(void) {
  char b[4];
  explicit_bzero(b, FAR);
  for (;;) {} // want not nonterminating
}

void huge_local(void) {
  char b[FAR];
  b[0] = 1;
  for (;;) {} // want not nonterminating
}

void huge_variable_length(void) {
  int n = FAR;
  char b[n];
  for (;;) {} // want not nonterminating
}

void huge_alloca(void) {
  char *b = alloca(FAR);
  b[0] = 1;
  for (;;) {} // want not nonterminating
}

void huge_allocation(void) {
  int n = -1;
  char *p = malloc(n);
  p[0] = 1;
  for (;;) {} // want not nonterminating
}

void huge_reallocation(void) {
  char *p = realloc(NULL, -1);
  p[0] = 1;
  for (;;) {} // want not nonterminating
}

void small_allocation(void) {
  int *p = malloc(4);
  p[FAR] = 1;
  for (;;) {} // want not nonterminating
}

void nameless_file(void) {
  FILE *f = fopen("", "r");
  fgetc(f);
  for (;;) {} // want not nonterminating
}

void shown_by_constants(void) {
  char b[8];
  struct line *p = malloc(sizeof *p);
  memset(b, 0, sizeof b);
  strcpy(p->text, "seven..");
  sscanf("word", "%7s", b);
  table[3][3] = b[7];
  for (;;) {} // want nonterminating
}

void shown_by_a_test(int i) {
  int a[4];
  a[i] = 1;
  for (;;) {} // want nonterminating
}

void filled_first(void) {
  int a[10];
  for (int i = 0; i < 10; i++) a[i] = 0; // want terminates
  for (;;) {} // want nonterminating
}

void stores_inside_its_allocation(size_t n) {
  char *p = malloc(n);
  p[n / 2] = 1;
  for (;;) {} // want nonterminating
}
