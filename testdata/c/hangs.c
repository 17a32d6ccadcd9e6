// Hangs of the kinds that people ship, each beside a loop that must not be taken for one.
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct table { uint8_t last; int n; int *items; uint16_t codes[256]; };
struct node { struct node *next; const char *name; };
int busy(void);

void empty_record(const uint8_t *data, size_t size) {
  for (size_t at = 0; at + 2 <= size; at += data[at + 1]) { // want nonterminating
    if (data[at] != 7) return;
  }
}

void counted_header(const uint8_t *data, size_t size) {
  for (size_t at = 0; at < size && at < 9999; at += 2 + data[at]) {} // want terminates
}

int lower_bound(const struct table *t, int key) {
  int low = 0, high = t->n;
  while (low < high) { // want nonterminating
    int middle = low + (high - low) / 2;
    if (t->items[middle] < key) low = middle;
    else high = middle;
  }
  return low;
}

void empty_needle(const char *text, const char *word) {
  while ((text = strstr(text, word))) text += strlen(word); // want nonterminating
}

void finds_it_again(const char *text) {
  while ((text = strchr(text, ','))) {} // want nonterminating
}

void skips_the_advance(struct node *n) {
  while (n) { // want nonterminating
    if (!n->name) continue;
    n = n->next;
  }
}

void no_endless_string(const char *s) {
  while (*s == 'a' || *s == 'b') s++; // want terminates
}

void no_aliases(int *a, int *b) {
  while (*a > 0) --*a, *b = 1; // want not nonterminating
}

void no_cycle(struct node *n, struct node *m) {
  while (n && n != m) n = n->next; // want not nonterminating
}

void overwritten(int *steps) {
  steps[0] = 1;
  for (int i = 0; i < 9; i += steps[0]) {} // want terminates
}

void misses_eof(FILE *f) {
  while (getc(f) != '\n') {} // want nonterminating: at the end of input `getc` keeps returning EOF, which does not end the loop
}

void misses_zero(int fd, char *to, long wanted) {
  while (wanted > 0) { // want nonterminating: at the end of input `read` keeps returning 0, which does not end the loop
    long got = read(fd, to, 1);
    if (got < 0) return;
    wanted -= got;
  }
}

void no_endless_input(FILE *f) {
  while (getc(f) == 'a') {} // want unknown: conditional
}

void pushed_back(FILE *f) {
  ungetc('\n', f);
  while (getc(f) != '\n') {} // want not nonterminating
}

void narrow(const struct table *t) {
  for (uint8_t i = 0; i < t->n; i++) {} // want nonterminating: `i` wraps at 255 before it reaches `t->n`
}

void inclusive(const struct table *t, int code) {
  for (uint8_t i = 0; i <= t->last; i++) { // want nonterminating: `i` wraps at 255 before it passes `t->last`
    if (t->codes[i] == code) return;
  }
}

void never_negative(unsigned i) {
  for (; i >= 0; i--) {} // want nonterminating: `i >= 0` is always true, since `i` is unsigned
}

void doubles_unsigned(unsigned wanted) {
  for (unsigned room = 1; room < wanted; room *= 2) {} // want nonterminating: `room` wraps to 0 and stays there
}

void doubles(int wanted) {
  for (int room = 1; room <= wanted; room <<= 1) {} /* want overflow */ // want terminates
}

void every_int(void) {
  for (int i = 0; i <= INT_MAX; i++) {} /* want overflow */ // want terminates
}

void only_at_the_very_end(int n) {
  for (int i = 0; i <= n; i++) {} // want terminates
}

static void doubles_for_callers(int wanted) {
  for (int room = 1; room <= wanted; room <<= 1) {} // want terminates
}

void asks_little(void) { doubles_for_callers(4096); }

void swallowed(float angle) {
  while (angle > 360) angle -= 360; // want nonterminating: rounding swallows the step of `angle`
}

void stalls(void) {
  for (float x = 0; x < 1e9f; x += 1) {} // want nonterminating
}

void does_not_stall(void) {
  for (float x = 0; x < 1e6f; x += 1) {} // want unknown: conditional
}

void waits(void) {
  int tries = 0;
  while (busy()) { // want unknown: `tries` never changes, so only `busy()` can end this loop
    if (tries > 9) return;
  }
}

void text_in_braces(void) {
  char mode[8] = {"rw"};
  while (mode[1] == 'w') {} // want not terminates
}

void far_elements(int *a) {
  a[4] = 1, a[5] = 2;
  while (a[4] == a[5]) {} // want not nonterminating
}

void known_stream(void) {
  char text[] = "ab\n";
  FILE *f = fmemopen(text, 3, "r");
  while (f && getc(f) != '\n') {} // want not nonterminating
}

void sticks_early(int n) {
  for (unsigned short i = 0; i < n; i += i != 3) {} // want nonterminating
}

void has_another_exit(int cancel) {
  for (int tries = 0; tries < 3;) { // want unknown: stall
    if (busy() || cancel) break;
    if (cancel > 1) return;
  }
}

void reads_its_own_file(void) {
  FILE *out = fopen("log.txt", "w");
  fputs("a\n", out), fflush(out);
  FILE *in = fopen("log.txt", "r");
  while (in && getc(in) != '\n') {} // want not nonterminating
}

void reads_nothing(FILE *f) {
  while (fscanf(f, " ") != 0) {} // want not nonterminating
}

int getopt(int, char *const *, const char *);
long read(int, void *, unsigned long);

void reads_what_cannot_end(FILE *f, const char *path, int which) {
  char *words[] = {"p", "-v", 0}, line[4];
  int size = 1, closed = -1;
  if (which == 0) while (getopt(2, words, "v") != 'v') {} // want not nonterminating
  if (which == 1) while (!fgets(line, size, f)) {} // want not nonterminating
  if (which == 2) while (read(closed, line, 1) >= 0) {} // want not nonterminating
  FILE *out = fopen(path, "a");
  if (out && getc(out) == '#') while (getc(out) != '\n') {} // want not nonterminating
}

struct link { struct link *next; int value; };

void reads_before_it_tests(struct link *n, int k) {
  while (k > 0) { // want not nonterminating
    printf("%d", n->next->value);
    if (n->next) k--;
  }
}

void parses_the_end_of_input(void) {
  char buffer[80];
  for (int sum = 0; sum < 100;) { // want not nonterminating
    char *line = fgets(buffer, sizeof buffer, stdin);
    int value = atoi(line);
    if (line) sum += value;
  }
}

void frees_twice(struct link *head) {
  while (head) free(head); // want not nonterminating
}

void closes_twice(FILE *f, int n) {
  while (n > 0) fclose(f); // want not nonterminating
}

void closes_an_element_twice(FILE **files, int n) {
  for (int i = 0; i < n;) fclose(files[i]); // want not nonterminating
}

void frees_what_is_new(int n) {
  while (n > 0) { // want nonterminating
    char *scratch = malloc(8);
    free(scratch);
  }
}

void divides_first(unsigned n, unsigned k) {
  int sums[n / k + 1];
  for (unsigned i = 0; i < n && k < 1; i += k) sums[0] = 1; // want not nonterminating
}

void reads_the_end_of_input(void) {
  char buffer[80], *line;
  do { // want not nonterminating
    line = fgets(buffer, sizeof buffer, stdin);
    printf("%c", line[0]);
  } while (!line);
}

void copies_before_it_tests(const struct link *from, int n) {
  struct link copy = *from;
  for (int i = 0; i < n; i += from ? 1 : 0) {} // want not nonterminating
}

void leaks_its_streams(const char *path) {
  for (int c = 0; c != '1';) { // want not nonterminating
    FILE *f = fopen(path, "r");
    if (!f) return;
    c = getc(f);
  }
}

void frees_twice_first(int n) {
  char *once = malloc(8);
  free(once);
  free(once);
  while (n > 0) {} // want not nonterminating
}

void echoes_the_end_of_input(void) {
  char line[80];
  for (;;) fputs(fgets(line, sizeof line, stdin), stdout); // want not nonterminating
}

void prompts_for_ever(void) {
  char line[80];
  for (;;) if (fgets(line, sizeof line, stdin)) puts(line); // want nonterminating
}

void prints_to_no_stream(int verbose) {
  FILE *out = NULL;
  int step = 0;
  if (verbose) out = stdout, step = 1;
  for (int i = 0; i < 10; i += step) fprintf(out, "%d", i); // want not nonterminating
}

void walks_off_a_list(struct link *p, int n) {
  for (int i = 0; i < n;) p = p->next; // want not nonterminating
}

void splits_for_ever(char *s) {
  for (int i = 0; i < 2;) { // want unknown: can stall when s[0] = ',': the loop never changes `i`
    char *comma = strchr(s, ',');
    *comma = 0;
    s = comma + 1;
  }
}

void prints_to_a_null_member(void) {
  struct { FILE *out; } log = {0};
  for (unsigned i = 3; i >= 0; i--) fprintf(log.out, "%u", i); // want not nonterminating
}

void walks_off_by_a_link(struct link **at, struct link copy, int n) {
  if (n > 9) for (int i = 0; i < n;) at = &(*at)->next; // want not nonterminating
  for (int i = 0; i < n;) copy = *copy.next; // want not nonterminating
}

int divides_by_the_library(int n, int per) {
  div_t pages = div(n, per);
  for (int i = 0; i < 9 && per >= 0; i += per) {} // want terminates
  return pages.quot;
}

void seeks_a_factorial(int wanted) {
  int product = 1, factor = 1;
  while (product != wanted) { /* repro returns */ // want nonterminating
    product *= factor;
    factor++;
  }
}

// lariat: requires step >= 1
void overflow_heeds_a_contract(int n, int step) {
  for (int i = 0; i < n; i += step) {} // want terminates
}

// lariat: requires step >= 1
void witness_heeds_a_contract(unsigned char *p, unsigned n, unsigned char step) {
  for (unsigned long i = 0; i < n && p[i]; i += step * step) {} // want not nonterminating
}
