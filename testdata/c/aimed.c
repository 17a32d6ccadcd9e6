// No condition excuses a write through a pointer that the file aims at the value.
#include <unistd.h>

struct node { struct node *parent; int budget; };

static int *root_budget(struct node *n) { // want unknown: conditional
  return n->parent ? root_budget(n->parent) : &n->budget;
}

void by_a_callee(struct node *n) {
  while (n->budget > 0) { // want not terminates
    n->budget--;
    *root_budget(n) += 1;
  }
}

int count;
static int *const current = &count;

void by_an_initialiser(void) {
  while (count > 0) { // want not terminates
    count--;
    *current = 5;
  }
}

void by_the_library(int argc, char **argv) {
  while (optind > 0) { // want not terminates
    optind--;
    getopt(argc, argv, "a");
  }
}
