// The callees of loops.c.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "callees.h"

#define TEN(x) x x x x x x x x x x
// This makes a function too large to import, so that only its summary is seen.
#define LARGE { int unused; TEN(TEN(unused = 1 + 1 + 1;)) }

void somebody(struct lexer *lexer);

struct item { struct item *next; };

int verbosity, limit;
static int notes, tickets;
static struct item *first;

int peek(const struct lexer *lexer) { return lexer->at < lexer->length ? lexer->text[lexer->at] & 255 : -1; }

int next(struct lexer *lexer) {
  int c = peek(lexer);
  if (c >= 0) lexer->at++;
  return c;
}

void count_line(struct lexer *lexer) { LARGE lexer->line++; note(); }
void step_back(struct lexer *lexer) { LARGE lexer->at--; }
void clear(int *number) { LARGE *number = 0; }
void fill(char *bytes, int count) { LARGE bytes[count] = 0; }
void note(void) { LARGE notes++; }
void raise_limit(void) { LARGE limit++; }
void call_back(void) { LARGE refuel(); }
void tell_somebody(struct lexer *lexer) { somebody(lexer); }
char *grow(char *text, unsigned long size) {
  if (size == 0 || !(text = realloc(text, size))) abort();
  return text;
}

int stock;
char line[80];

void take_stock(void) { stock++; }
void push_back(int c) { ungetc(c, stdin); }
void tokenise_again(void) { strtok(line, ","); }
int is_positive(double x) { return 1 / x > 0; }
int block_size(void) { return verbosity ? 4 : 512; }
int odd_size(void) { return verbosity ? 4 : 0; }
int ticket(void) { return tickets; }
void take_ticket(void) { tickets = !tickets; }
int defined_twice(int n) { return n - 1; }
__attribute__((weak)) int replaceable(int n) { return n - 1; }

struct tree *after(struct tree *node) {
  if (node->right) {
    for (node = node->right; node->left;) node = node->left; // want unknown: conditional
    return node;
  }
  while (node->up && node == node->up->right) node = node->up; // want unknown: conditional
  return node->up;
}

void rotate(struct tree *node) { LARGE node->right = node->up; }

struct item *next_item(struct item *item) { LARGE return item ? item->next : 0; }
struct item *next_or_first(struct item *item) { LARGE first = item; return item; }
int count_items(struct item *item) { LARGE return item->next ? 2 : 1; }
void add_item(struct item *item) { LARGE item->next = first; }
