// Loops whose callees are in callees.c.
#include <stdio.h>
#include <string.h>

#include "callees.h"

void to_the_end(struct lexer *lexer) {
  while (next(lexer) >= 0) {} // want terminates: lexer->length - lexer->at
}

void only_looks(struct lexer *lexer) {
  while (peek(lexer) >= 0) {} // want not terminates
}

void other_member(struct lexer *lexer) {
  while (lexer->at < lexer->length) { // want terminates: lexer->length - lexer->at
    count_line(lexer);
    lexer->at++;
  }
}

void same_member(struct lexer *lexer) {
  while (lexer->at < lexer->length) { // want not terminates
    step_back(lexer);
    lexer->at++;
  }
}

void through_a_pointer(struct lexer *lexer) {
  while (lexer->at < 9) { // want not terminates
    clear(&lexer->at);
    lexer->at++;
  }
}

void local_through_a_pointer(void) {
  for (int i = 0; i < 9; i++) clear(&i); // want not terminates
}

void local_as_bytes(void) {
  for (int i = 0; i < 9; i++) fill((char *)&i, 0); // want not terminates
}

void other_global(void) {
  while (limit > 0) { // want terminates: limit
    limit--;
    note();
  }
}

void same_global(void) {
  while (limit > 0) { // want not terminates
    limit--;
    raise_limit();
  }
}

static int fuel;

void refuel(void) { fuel = 5; }

void called_back(void) {
  for (fuel = 5; fuel > 0; fuel--) call_back(); // want not terminates
}

void beyond_the_project(struct lexer *lexer) {
  while (lexer->at < lexer->length) { // want unknown: conditional
    tell_somebody(lexer);
    lexer->at++;
  }
}

void step_from_elsewhere(int n) {
  int step = block_size();
  while (n > 0) n -= step; // want terminates
}

void step_may_be_zero(int n) {
  int step = odd_size();
  while (n > 0) n -= step; // want not terminates
}

void static_that_others_write(void) {
  while (ticket()) {} // want not terminates
}

void no_single_body(int n) {
  while (n > 0) n = defined_twice(n); // want unknown: unsupported
  while (n < 0) n = -replaceable(-n); // want unknown: unsupported
}

void in_order(struct tree *node) {
  for (; node; node = after(node)) node->key = 0; // want unknown: conditional: ends if the `after()` chain from `node` ends
}

void relinked(struct tree *node) {
  for (; node; node = after(node)) rotate(node); // want not terminates
}

void relinked_here(struct tree *node) {
  for (; node; node = after(node)) node->up = node; // want not terminates
}

void all_removed(struct tree *node) {
  for (struct tree *next; node; node = next) { // want unknown: conditional: ends if the `after()` chain from `node` ends and `rotate` leaves the chain from `next` alone
    next = after(node);
    rotate(node);
  }
}

void opaque_items(struct item *item) {
  for (; item; item = next_item(item)) note(); // want unknown: conditional: ends if the `next_item()` chain from `item` ends
}

void past_the_end(struct item *item, struct item *last) {
  while (item != last) item = next_item(item); // want not terminates
}

void accessor_that_writes(struct item *item) {
  for (; item; item = next_or_first(item)) {} // want not terminates
}

void counted(struct item *item) {
  int count = count_items(item);
  while (count_items(item) != count) {} // want terminates
  add_item(item);
  while (count_items(item) != count) {} // want not terminates
}

// That the allocator gives up at SIZE_MAX is no reason to call this loop proved.
void grows_for_ever(char *text) {
  for (unsigned long size = 1; text; size++) text = grow(text, size); // want not terminates
}

static void count_token(struct lexer *lexer) { lexer->tokens++; }

static void (*const harmless[])(struct lexer *) = {count_line, count_token};
static void (*const harmful[])(struct lexer *) = {count_line, step_back};
static void (*const in_rom[])(struct lexer *) = {count_line, (void (*)(struct lexer *))0x1000};
void (*settable[])(struct lexer *) = {count_line, count_token};

void through_tables(struct lexer *lexer, int kind) {
  for (; lexer->at > 0; lexer->at--) harmless[kind](lexer); // want terminates: lexer->at
  for (; lexer->at < 9; lexer->at++) harmful[kind](lexer); // want not terminates
  for (lexer->at = 9; lexer->at > 0; lexer->at--) in_rom[kind](lexer); // want unknown: conditional
  for (lexer->at = 9; lexer->at > 0; lexer->at--) settable[kind](lexer); // want unknown: conditional
}

// The other file's `stock` is another variable.
static int stock;

void namesake(void) {
  for (stock = 0; stock < 10;) take_stock(); // want not terminates
}

void input_moves_back(void) {
  for (int c; (c = getchar()) != EOF;) push_back(c); // want not terminates
  while (strtok(NULL, ",")) tokenise_again(); // want not terminates
}

void two_zeros(void) {
  while (is_positive(0.0) > is_positive(-0.0)) {} // want not terminates
}
