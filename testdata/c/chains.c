// Walks along links, which end unless the links form a cycle.
#include <stdio.h>
#include <stdlib.h>

struct node { struct node *next, *left, *right; int key; };

void print(struct node *n) {
  for (; n; n = n->next) printf("%d", n->key); // want unknown: conditional: ends if the `next` chain from `n` ends
}

void last(struct node *n) {
  while (n->next) n = n->next; // want unknown: conditional: ends if the `next` chain from `n` ends
}

void clear(struct node *n) {
  for (; n; n = n->next) n->key = 0; // want unknown: conditional: ends if the `next` chain from `n` ends
}

void release(struct node *n) {
  while (n) { // want unknown: conditional: ends if the `next` chain from `n` ends
    struct node *next = n->next;
    free(n);
    n = next;
  }
}

void reverse(struct node *n) {
  struct node *done = NULL;
  while (n) { // want unknown: conditional: ends if the `next` chain from `n` ends
    struct node *next = n->next;
    n->next = done;
    done = n;
    n = next;
  }
}

void search(struct node *n, int key) {
  while (n) n = key < n->key ? n->left : n->right; // want unknown: conditional: ends if every path of `left` and `right` links from `n` ends
}

void unlink_all(struct node **link, int key) {
  while (*link) { // want unknown: conditional: ends if the `next` chain from `link` ends
    if ((*link)->key == key) *link = (*link)->next;
    else link = &(*link)->next;
  }
}

void middle(struct node *slow, struct node *fast) {
  while (fast && fast->next) slow = slow->next, fast = fast->next->next; // want unknown: conditional: ends if the `next` chain from `fast` ends
}

void stated(struct node *n) {
  // lariat: decreases length(n)
  while (n) n = n->next; // want unknown: conditional: ends if the `next` chain from `n` ends
}

// These need no condition.

void counted(struct node *n, int most) {
  for (; n && most > 0; n = n->next) most--; // want terminates
}

void just_built(void) {
  struct node *head = NULL;
  for (int i = 0; i < 9; i++) { // want terminates
    struct node *n = malloc(sizeof *n);
    n->next = head;
    head = n;
  }
  while (head) head = head->next; // want terminates: length(head)
}

// Each of these can run for ever on a list that ends.

void links_to_itself(struct node *n) {
  for (; n; n = n->next) n->next = n; // want not terminates
}

void links_to_the_head(struct node *head) {
  for (struct node *n = head; n; n = n->next) // want not terminates
    if (!n->next) n->next = head;
}

void grows(struct node *n) {
  for (; n; n = n->next) { // want not terminates
    struct node *copy = malloc(sizeof *copy);
    copy->next = n->next;
    n->next = copy;
  }
}

void starts_again(struct node *head) {
  for (struct node *n = head; n;) n = n->key ? head : n->next; // want not terminates
}

void stalls(struct node *n) {
  while (n) // want not terminates
    if (n->key) n = n->next;
}

static void tie(struct node *n) { n->next = n; }

void tied_by_a_callee(struct node *n) {
  for (; n; n = n->next) tie(n); // want not terminates
}

// The ring is tied before the loop, so the condition that the chain ends would be false.
void built_as_a_ring(void) {
  struct node *n = malloc(sizeof *n);
  n->next = n;
  while (n) n = n->next; // want not terminates
}

void a_queue_that_grows_as_it_is_walked(void) {
  struct node *head = malloc(sizeof *head), *tail = head;
  head->next = 0;
  while (head) { // want not terminates
    struct node *more = malloc(sizeof *more);
    more->next = 0;
    tail->next = more;
    tail = more;
    head = head->next;
  }
}

void a_copy_of_a_node_has_its_link(void) {
  struct node *last = calloc(1, sizeof *last), *n = calloc(1, sizeof *n);
  n->next = last;
  struct node copy = *n;
  copy.next->next = copy.next;
  while (n) n = n->next; // want nonterminating
}

struct grown { struct grown *next; };

void grows_ahead(struct grown **p, struct grown *x) {
  while (*p) *p = x, p = &(*p)->next; // want not terminates
}

struct queued { struct queued *after, **before; };

void unlink_each(struct queued *n) {
  for (struct queued *next; n; n = next) { // want unknown: conditional: ends if the `after` chain from `n` ends and the store to `*n->before` leaves the chain from `next` alone
    next = n->after;
    if (next) next->before = n->before;
    *n->before = next;
  }
}

void requeue_each(struct queued *n, struct queued *last) {
  for (struct queued *next; n; n = next) { // want not terminates
    next = n->after;
    last->after = n;
    last = n;
  }
}
