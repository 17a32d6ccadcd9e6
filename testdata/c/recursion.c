// Recursion is judged as a loop from one call to the next.
#include <stdlib.h>

struct tree { struct tree *left, *right; int key; };
int stuck(int);

int factorial(int n) { // want terminates: n
  return n <= 0 ? 1 : n * factorial(n - 1);
}

int careless(int n) { // want nonterminating
  return n == 0 ? 1 : careless(n - 1);
}

int ackermann(int m, int n) { // want terminates: lex(m, n)
  if (m <= 0) return n + 1;
  if (n <= 0) return ackermann(m - 1, 1);
  return ackermann(m - 1, ackermann(m, n - 1));
}

int mccarthy(int n) { // want terminates
  return n > 100 ? n - 10 : mccarthy(mccarthy(n + 11));
}

int nested_too_far(int n) { // want not terminates
  return n > 100 ? n - 11 : nested_too_far(nested_too_far(n + 11));
}

int search(const int *a, int low, int high, int key) { // want terminates: high - low + 1
  if (low > high) return -1;
  int middle = low + (high - low) / 2;
  if (a[middle] == key) return middle;
  return a[middle] < key ? search(a, middle + 1, high, key) : search(a, low, middle - 1, key);
}

int depth(const struct tree *t) { // want unknown: conditional: ends if every path of `left` and `right` links from `t` ends
  if (!t) return 0;
  int left = depth(t->left), right = depth(t->right);
  return 1 + (left > right ? left : right);
}

void release(struct tree *t) { // want unknown: conditional
  if (!t) return;
  release(t->left);
  release(t->right);
  free(t);
}

void ties(struct tree *t) { // want not terminates
  if (!t) return;
  t->left = t;
  ties(t->left);
}

int length(const char *s) { // want terminates: strlen(s)
  return *s ? 1 + length(s + 1) : 0;
}

int odd(unsigned n);
int even(unsigned n) { // want terminates: n
  return n == 0 || odd(n - 1);
}
int odd(unsigned n) { // want terminates: n
  return n != 0 && even(n - 1);
}

void pong(int n);
void ping(int n) { // want nonterminating
  if (n > 0) pong(n - 1);
}
void pong(int n) { // want nonterminating
  ping(n + 1);
}

void swaps(int a, int b) { // want nonterminating
  if (a > 0) swaps(b, a);
}

void fans_out(int n) { // want terminates: n
  for (int i = 0; i < n; i++) fans_out(i); // want terminates: n - i
}

// The first call returns, and the second does not.
int second_call(int n) { // want nonterminating
  if (n <= 0) return 0;
  return second_call(n - 1) + second_call(n);
}

// The first call ends the program.
void exits_first(int n) { // want not nonterminating
  if (n <= 0) exit(0);
  exits_first(n - 1);
  exits_first(n);
}

static int positive(int n) {
  if (n < 1) exit(1);
  return n;
}

// gcc evaluates the second argument first.
int either_order(int n) { // want not terminates
  return n == 0 ? 0 : stuck(positive(n) + either_order(n - 1));
}

// Each call has a variable of its own.
void own_frame(int *outer) { // want not terminates
  int mine;
  if (outer != &mine) own_frame(&mine);
}

void counts_down(int *n) { // want terminates: *n
  if (*n > 0) --*n, counts_down(n);
}

// lariat: decreases n + 1
void commented(int n) { // want terminates: n + 1
  if (n >= 0) commented(n - 1);
}
