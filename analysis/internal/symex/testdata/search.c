// Each loop and recursion has its finding on its first line: the kind, where the run starts, and the numbers that are not 0.
#include <stddef.h>

void zero_step(const unsigned char *data, size_t size) {
  for (size_t at = 0; at < size; at += data[at]) {} // want hang from zero_step: size=1
}

void behind_a_signature(const unsigned char *data, size_t size) {
  if (size < 3 || (data[0] << 8 | data[1]) != 0x1234) return;
  for (size_t at = 2; at < size; at += data[at]) {} // want hang from behind_a_signature: data[0]=18 data[1]=52 size=3
}

void pair(const unsigned char *p, const unsigned char *end) {
  while (p < end) p += *p; // want hang from pair: end=p + 1
}

void narrow_counter(unsigned n) {
  for (unsigned char i = 0; i < n; i++) {} // want hang from narrow_counter: n=256
}

void two_iterations(const unsigned char *next) {
  for (unsigned at = 0; next[at] != at && next[at] < 2;) at = next[at]; // want hang from two_iterations in a cycle of 2: next[0]=1
}

int recursion(const unsigned char *p) { // want hang from recursion: p[0]=7
  return p[0] == 7 ? 1 + recursion(p + p[1]) : 0;
}

int countdown(unsigned n) { // want nothing
  return n ? countdown(n - 1) : 0;
}

static void refuted(unsigned n, unsigned step) {
  while (n >= step) n -= step; // want nothing
}

void checks_the_step(unsigned n, unsigned step) {
  if (step != 0) refuted(n, step);
}

static void reached(unsigned n, unsigned step) {
  while (n >= step) n -= step; // want hang from passes_the_step: mode=5
}

void passes_the_step(int mode, unsigned n, unsigned step) {
  if (mode == 5) reached(n, step);
}

// No caller enters this loop, but nothing in it could change its test.
static void frozen(unsigned n) {
  unsigned i = 0;
  while (i < n) {} // want stall from frozen: n=1
}

void never_enters(void) { frozen(0); }

void checked_step(const unsigned char *data, size_t size) {
  for (size_t at = 0; at < size && data[at] != 0; at += data[at]) {} // want nothing
}

void wide_counter(unsigned char n) {
  for (unsigned i = 0; i < n; i++) {} // want nothing
}

struct node { struct node *next; };

void list(const struct node *n) {
  while (n) n = n->next; // want nothing
}

void crashes(unsigned n) {
  int *none = 0;
  while (n) { *none = 1; n += 0; } // want nothing
}

// The solver follows the bytes of a length through a swap.
void swapped_length(const unsigned *words, size_t count) {
  for (size_t at = 0; at < count; at += __builtin_bswap32(words[at]) - 0x01020304u) {} // want hang from swapped_length: *words=67305985 count=1
}

static int starts_with(const char *text, const char *word) {
  while (*word && *text == *word) text++, word++;
  return *word == 0;
}

void behind_a_keyword(const char *text) {
  if (!starts_with(text, "aaaaaaaa")) return;
  while (text[0]) {} // want hang from behind_a_keyword: text[0]='a' text[1]='a' text[2]='a' text[3]='a' text[4]='a' text[5]='a' text[6]='a' text[7]='a'
}

void over_zero(const unsigned char *data) {
  unsigned char at = 8, left = 4 * data[0];
  while (left > 0) { // want hang from over_zero in a cycle of 63: data[0]=1 data[11]=1
    unsigned char size = (data[at + 3] & 15) * 4 + 4;
    left -= size, at += size;
  }
}

// A size of the program's own is not 0 just because made-up memory is.
struct window { unsigned size, at; const char *text; };

void open_window(struct window *w, unsigned bits) { w->size = 1u << bits; }

void odd_size(struct window *w, unsigned n) {
  while (n >= w->size) n -= w->size; // want nothing
}

static int next(struct window *w) { return w->at < w->size ? w->text[w->at++] : -1; }

void any_size(struct window *w) {
  while (next(w) != '"') {} // want hang from any_size:
}

static unsigned pace = 1;

void set_pace(unsigned given) { pace = given; }

void private_global(unsigned n) {
  while (n >= pace) n -= pace; // want stall from private_global:
}

static unsigned seed = 1;

void reseed(void) { seed = seed * 5 + 2; }

void computed_global(unsigned n) {
  while (n >= seed) n -= seed; // want nothing
}

struct item { struct item *next, **back; int is_hidden; };
struct queue { struct item *first; };

void emptied_by_back_links(struct queue *q) {
  while (q->first) *q->first->back = q->first->next; // want nothing
}

void passes_over_its_step(struct queue *q) {
  for (struct item *i = q->first; i;) { // want hang from passes_over_its_step: q->first->is_hidden=1
    if (i->is_hidden) continue;
    i = i->next;
  }
}

enum order { BY_NAME, BY_SIZE, LAST };

void no_terminator(const enum order *list) {
  for (unsigned i = 0; list[i] != LAST; i++) {} // want nothing
}

// The state that holds this loop is built by the code behind a door.
struct lexer { const char *at; int depth; };
struct parser { struct lexer *lexer; };

static void skip_group(struct parser *p) {
  while (p->lexer->depth == 2) { // want hang from parse: text[0]='(' text[1]='('
    if (*p->lexer->at == ')') p->lexer->depth--;
    if (*p->lexer->at) p->lexer->at++;
  }
}

void parse(const char *text) {
  struct lexer l = {text, 0};
  struct parser p = {&l};
  while (*l.at == '(') l.at++, l.depth++;
  skip_group(&p);
}

// No run gets past the read of the device, so one starts at the head.
void behind_a_device(void) {
  unsigned count = *(unsigned *)0x10;
  for (unsigned i = 0; i < count;) {} // want stall from behind_a_device: count=1
}

struct log { unsigned lines; };

static void note(struct log *log) {
  if (++log->lines % 1000 == 999) log->lines++;
}

void logs_as_it_goes(struct log *log, const unsigned char *data, size_t size) {
  for (size_t at = 0; at < size; at += data[at]) note(log); // want stall from logs_as_it_goes: size=1
}

// No run gets past the caller's check of its back pointer, so the caller speaks against nothing.
struct stream { struct owned { struct stream *owner; } *state; };

static void behind_a_check(const unsigned char *data, size_t size) {
  for (size_t at = 0; at < size; at += data[at]) {} // want stall from behind_a_check: size=1
}

void checks_its_owner(struct stream *s, const unsigned char *data, size_t size) {
  if (s->state->owner == s) behind_a_check(data, size);
}
