// What every random function may use. The analysis reads this too.
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct node { int value; struct node *next, *prev; };
struct tree { int key; struct tree *left, *right; };
struct range { int low, high; };
// The harness poisons the gaps, so that leaving an array member is seen to be invalid.
struct box {
  int size, used;
  long gap0;
  int items[6];
  long gap1;
  char name[8];
  long gap2;
  struct range range;
  int *data;
  char *text;
  struct node *head;
};

int g, table[6];
char *line;
struct node *first;
static const char is_word[256] = {['a'] = 1, ['b'] = 1, ['1'] = 1};
static const int widths[4] = {1, 2, 0, 1};

// These have their bodies in the harness, where a run says whether they do harm.
void touch(struct box *b);
void adjust(int *p);
void keep(int *p);
void notify(void);
int measure(const struct box *b);
void edit(char *s);
void back_up(char **cursor);
void visit(struct node *n);
struct node *successor(struct node *n);
void inspect(struct tree *t);
void consume(FILE *f);

static int *remembered;
static void remember(int *p) { remembered = p; }
static void lower_remembered(void) { if (remembered) --*remembered; }
static void lower(int *p) { *p -= 1; }
static void put(int *p, int value) { *p = value; }
static void clear(void *p) { *(int *)p = 0; }
static void swap(int *p, int *q) { int was = *p; *p = *q; *q = was; }
static int *same(int *p) { return p; }
static void grow(struct box *b) { b->size++; }
static int size_of(const struct box *b) { return b->size; }
static void count(void) { g++; }
static int take(char **cursor) { return *(*cursor)++; }
static int take_unless_end(char **cursor) { return **cursor ? *(*cursor)++ : 0; }
static void retreat(char **cursor) { --*cursor; }
static char *skip_spaces(char *s) { ENTER(HELPER) while (HEAD(HELPER) *s == ' ') s++; return s; }
static struct node *after(struct node *n) { return n->next; }
static void join(struct node *n, struct node *next) { n->next = next; }
static struct node *push(struct node *next) {
  struct node *n = malloc(sizeof *n);
  n->value = 1, n->next = next, n->prev = NULL;
  return n;
}
static struct node *pop(struct node **from) {
  struct node *n = *from;
  if (n) *from = n->next;
  return n;
}
static int read_one(FILE *f) { return getc(f); }
static int peek(FILE *f) { return ungetc(getc(f), f); }
