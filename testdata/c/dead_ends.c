// What a callee writes on its way to a call that never returns, no caller sees.
#include <setjmp.h>
#include <stdlib.h>

void die(const char *why) __attribute__((noreturn));
void other(void);

struct list {
  int count, errors;
};

int limit;

// A recursion is never copied into its caller, so each call of these is summarised.
static void check(struct list *l, int depth) { // want terminates
  if (l->count < 0) {
    l->count++, limit++;
    die("negative");
  }
  if (depth > 0) check(l, depth - 1);
}

void a_fatal_error_changes_no_bound(struct list *l) {
  for (int i = 0; i < l->count; i++) check(l, 3); // want terminates: l->count - i
  for (int i = 0; i < limit; i++) check(l, 3);    // want terminates: limit - i
}

static void grow(struct list *l, int depth) { // want terminates
  l->count++;
  if (l->errors) die("errors");
  if (depth > 0) grow(l, depth - 1);
}

void a_write_before_the_test_counts(struct list *l) {
  for (int i = 0; i < l->count; i++) grow(l, 3); // want not terminates
}

static jmp_buf back;

__attribute__((noreturn)) static void fail(void) {
  limit++;
  longjmp(back, 1);
}

static void attempt(void) {
  if (!setjmp(back)) fail();
}

void a_jump_that_is_caught_shows_the_write(void) {
  while (limit > 0) limit--, attempt(); // want not terminates
}

static void show(const int *n, int depth) { // want terminates
  if (*n) other();
  if (depth > 0) show(0, depth - 1);
}

void a_callee_that_only_reads_leaves_a_local_alone(int n) {
  for (int i = 0; i < n; i++) show(&n, 3); // want terminates: n - i
}

static void bump(const int *n, int depth) { // want terminates
  if (n) ++*(int *)n;
  if (depth > 0) bump(0, depth - 1);
}

void one_that_casts_const_away_does_not(int n) {
  for (int i = 0; i < n; i++) bump(&n, 3); // want not terminates
}
