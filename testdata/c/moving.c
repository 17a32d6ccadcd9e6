// Bounds that other code may move, tables, and stores that cannot reach a loop's own values.
#include <stdio.h>
#include <unistd.h>

struct node { struct node *next; struct node *spare; int mark; };
struct entry { int key, value; };
struct list { int n; struct entry *items; char *top; char bytes[64]; };
struct holder { struct list inner; };
void touch(struct list *);

void moving_bound(struct list *l) {
  for (int i = 0; i < l->n; i++) touch(l); // want terminates: INT_MAX - i
}

void asked_bound(FILE *f) {
  for (int i = 0; i < fflush(f); i++) {} // want terminates
}

void moving_end(struct list *l, char *p) {
  while (p < l->top) touch(l), p++; // want terminates: moves `p` toward `l->top`
}

void race(struct list *l, int i) {
  while (i < l->n) i++, l->n++; // want nonterminating
}

void wraps_below(struct list *l) {
  for (unsigned char i = 0; i < l->n; i++) touch(l); // want not terminates
}

void shifts_entries(struct list *l) {
  while (l->n > 0) l->items[l->n] = l->items[l->n - 1], l->n--; // want terminates: l->n
}

void overwrites_holder(struct list *l, struct holder *a, struct holder *b) {
  while (l->n > 0) l->n--, *a = *b; // want not terminates
}

void fills(struct list *l) {
  while (l->n < 60) l->bytes[l->n++] = 0; // want terminates: 60 - l->n
}

static void mark(int *flag) { *flag = 1; }

void marks_sibling(struct entry *e) {
  while (e->key > 0) e->key--, mark(&e->value); // want terminates: e->key
}

void marks_counter(struct entry *e) {
  while (e->key > 0) e->key--, mark(&e->key); // want not terminates
}

static const unsigned char widths[4] = {1, 2, 3, 4};
static const unsigned char gaps[5] = {1, 2, 3, 4};

void by_table(const unsigned char *s, long n) {
  for (long i = 0; i < n; i += widths[s[i] >> 6]) {} // want terminates: n - i
}

void by_table_with_zero(const unsigned char *s, long n) {
  for (long i = 0; i < n; i += gaps[s[i] % 5]) {} // want not terminates
}

static const unsigned char in_word[256] = {['_'] = 1, ['a'] = 1};

void word(const unsigned char *p) {
  while (in_word[*p]) p++; // want terminates: strlen(p)
}

void rehash(struct node **buckets, struct node *p) {
  while (p) { // want unknown: conditional
    struct node *next = p->next;
    p->next = buckets[p->mark];
    buckets[p->mark] = p;
    p = next;
  }
}

void ties_through_pointer(struct node *p) {
  while (p) { // want not terminates
    struct node **link = &p->next;
    *link = p;
    p = p->next;
  }
}

void skips(const int *a, unsigned n, int h) {
  while (n != 0) { // want terminates: scans `a`
    if (a[--h] > 9) continue;
    n--;
  }
}

void runs_off(const int *a) {
  for (int i = -1; i != 0; i--) { // want not terminates
    for (int n = a[i]; n > 0; n--) {} // want terminates: n
  }
}

void reads_all(int fd, char *to, unsigned wanted) {
  for (unsigned have = 0; have < wanted;) { // want terminates
    int got = read(fd, to + have, wanted - have);
    if (got <= 0) break;
    have += got;
  }
}

struct reader { FILE *file; };

void stream_member(struct reader *r) {
  while (getc(r->file) != EOF) {} // want unknown: conditional
}

void clears_own_array(struct list *l) {
  char *c = l->bytes;
  while (c[0] < 3) { // want not terminates
    c[0]++;
    for (int k = 0; k < 4; k++) c[k] = 0; // want terminates
  }
}

union either { int i, j; };

void other_view(union either *u) {
  int *p = &u->j;
  while (u->i < 3) u->i++, *p = 0; // want not terminates
}

static void set_link(void *block, void *to) { *(struct node **)block = to; }

void links_back(struct node *n) {
  for (; n; n = n->next) if (n->next) set_link(n->next, n); // want not terminates
}

struct nested { struct nested *next; struct { struct nested *next; } open; };

void inner_link(struct nested *n) {
  while (n) n = n->open.next; // want unknown: conditional: ends if the `open.next` chain from `n` ends
}

void *realloc(void *, unsigned long), *memcpy(void *, const void *, unsigned long), elsewhere(void);

void grows_its_string(char *s) {
  for (unsigned long i = 0; s[i]; i++) // want not terminates
    s = realloc(s, i + 3), s[i + 1] = 'x', s[i + 2] = 0;
}

struct flexible { int used, items[]; };

void grows_its_record(struct flexible *f) {
  for (long i = 0; f->items[i]; i++) // want not terminates
    f = realloc(f, 4 * i + 16), f->items[i + 1] = 1;
}

void rebases_its_cursor(char *s) {
  for (char *p = s; *p; p++) { // want not terminates
    long at = p - s;
    s = realloc(s, at + 3), p = s + at, p[1] = 'x', p[2] = 0;
  }
}

void stays_in_place(char *s) {
  for (long i = 0; s[i]; i++) s--, s[0] = 'a'; // want not terminates
}

struct counter { int n; };
struct keeper { int *count; struct counter inner; };

void copies_over(struct counter *c, struct counter *from, int k) { k > 0 ? copies_over(c, from, k - 1) : (void)memcpy((char *)c, from, 4); } // want terminates
void assigns_over(struct counter *c, struct counter *from, int k) { k > 0 ? assigns_over(c, from, k - 1) : (void)(*c = *from), elsewhere(); } // want terminates
void bumps(struct keeper *h, int k) { k > 0 ? bumps(h, k - 1) : (void)++*h->count, elsewhere(); } // want terminates

void restored(struct counter *c, struct counter *from, struct keeper *h) {
  while (c->n > 0) c->n--, copies_over(c, from, 1); // want not terminates
  while (from->n > 0) from->n--, assigns_over(from, c, 1); // want not terminates
  while (h->inner.n > 0) h->inner.n--, assigns_over(c, from, 1); // want not terminates
}

void bumped(struct counter *c) {
  struct keeper h = {&c->n};
  while (c->n > 0) c->n--, bumps(&h, 1); // want not terminates
}

void refills(int *n, int k) { k > 0 ? refills(n, k - 1) : (void)++*n; } // want terminates
int limits[2];

void refilled(int *n) {
  int own[2] = {3, 3};
  while (*n > 0) --*n, refills(n, 1); // want not terminates
  while (limits[0] > 0) limits[0]--, refills(limits, 1); // want not terminates
  while (own[0] > 0) own[0]--, refills(&own[0], 1); // want not terminates
}

extern int optind;
int getopt(int, char *const *, const char *);

void resets_options(char **words, int *index) {
  index = &optind;
  while (getopt(3, words, "ab") != -1) *index = 1; // want not terminates
}

void *memset(void *, int, unsigned long), qsort(void *, unsigned long, unsigned long, int (*)(const void *, const void *));
int left;

void wipes(int k) { k > 0 ? wipes(k - 1) : (void)memset(limits, 0, sizeof limits); } // want terminates
void sets_count(struct counter *c, int k) { k > 0 ? sets_count(c, k - 1) : (void)(c->n = 3); } // want terminates
void clears_byte(void *bytes) { *(char *)bytes = 0; }
void clears(struct counter *c, int k) { k > 0 ? clears(c, k - 1) : clears_byte(c); } // want terminates
int resets_left(const void *a, const void *b) { return left = 3; }

void written_without_a_name(struct counter *c, int k) {
  int *n = &c->n;
  while (limits[k] < 5) limits[k]++, wipes(1); // want not terminates
  while (*n > 0) --*n, sets_count(c, 1); // want not terminates
  while (c->n < 5) c->n++, clears(c, 1); // want not terminates
  while (left > 0) left--, qsort(limits, 2, 4, resets_left); // want not terminates
}
