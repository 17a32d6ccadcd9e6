// These loops make calls whose effects are easy to overlook. The first rounds look alike, and yet a later one ends the loop.
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>

// A size is 0 for many rounds, and then the call writes.

void signed_size(void) {
  char b[8] = "x";
  for (int i = 0; b[0] == 'x'; i++) // want not nonterminating
    snprintf(b, i / 10, "hello");
}

void unsigned_size(void) {
  char b[8] = "x";
  for (unsigned i = 0; b[0] == 'x'; i++) // want not nonterminating
    snprintf(b, i / 100, "hello");
}

void only_the_terminator(void) {
  char b[4] = {1, 1, 1, 1};
  for (unsigned i = 0; b[0]; i++) // want not nonterminating
    snprintf(b, (i >> 7) & 1, "%s", "");
}

void late_fill(void) {
  char b[8] = {0};
  for (unsigned i = 0; !b[0]; i++) // want not nonterminating
    memset(b, 1, i / 4);
}

void late_move(void) {
  char b[4] = {0, 1, 1, 1};
  for (unsigned i = 0; !b[0]; i++) // want not nonterminating
    memmove(b, b + 1, (i >> 7) & 1);
}

// The call writes to another buffer in a later round.
void other_buffer(void) {
  char a[8] = "", b[8] = "";
  char *buffers[2] = {a, b};
  for (unsigned i = 0; !b[0]; i++) // want not nonterminating
    snprintf(buffers[i / 100 % 2], 8, "%d", 7);
}

// The call changes something that it is not handed.

void wide_input(void) {
  while (!feof(stdin) && !ferror(stdin)) // want not nonterminating
    getwchar();
}

void errno_of_the_system(void) {
  errno = 0;
  while (errno != ENOENT) // want not nonterminating
    rmdir("scratchdir");
}

void errno_of_a_range(void) {
  errno = 0;
  for (double x = 1; errno != ERANGE; x += 1) { // want not nonterminating
    volatile double y = exp(x);
    (void)y;
  }
}

void own_stream_buffer(void) {
  static char b[256];
  setvbuf(stdout, b, _IOFBF, sizeof b);
  while (!b[20]) // want not nonterminating
    if (fputc('x', stdout) < 0) break;
}

// These do hang, although each round prints or builds something new.

void prints_a_count(const unsigned char *data, size_t size) {
  unsigned count = 0;
  for (size_t at = 0; at < size; at += data[at]) // want nonterminating
    printf("record %u\n", count++);
}

void formats_a_count(const unsigned char *data, size_t size) {
  char name[32];
  unsigned count = 0;
  for (size_t at = 0; at < size; at += data[at]) // want nonterminating
    snprintf(name, sizeof name, "record %u", count++);
}

struct node {
  struct node *next;
  size_t at;
};

struct node *adds_a_node(const unsigned char *data, size_t size) {
  struct node *list = NULL;
  for (size_t at = 0; at < size; at += data[at]) { // want nonterminating
    struct node *added = calloc(1, sizeof *added);
    added->next = list;
    added->at = at;
    list = added;
  }
  return list;
}

// A later round has another format, which tells the call to write.
void changing_format(void) {
  int count = 0;
  char format[] = "\0%n";
  unsigned char i = 0;
  while (!count) { // want not nonterminating
    format[0] = i++ / 200 * 'a';
    printf(format, &count);
  }
}
