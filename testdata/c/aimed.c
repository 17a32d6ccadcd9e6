// No condition excuses a write through a pointer that the file aims at the value.
#include <strings.h>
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

static int hidden;
static int *const aimed = &hidden;

void by_an_initialiser_of_a_static(void) {
  for (; hidden < 9; hidden++) *aimed = 0; // want not terminates
}

void by_the_system(struct node *n) {
  struct node own = {0};
  for (; own.budget < 3; own.budget++) bzero(&own, sizeof own); // want not terminates
  for (; n->budget < 3; n->budget++) bzero(n, sizeof *n); // want not terminates
}
