#include <stdarg.h>
#include "check.h"

static long trail;
static void leave(int *digit) { trail = trail * 10 + *digit; }
#define GUARD __attribute__((cleanup(leave)))

static int guarded(void) {
  int a GUARD = 1;
  for (int i GUARD = 2;; i++) {
    int b GUARD = 5;
    if (i == 2) continue;
    if (i == 3) goto out;
  }
out:
  return ({ int c GUARD = 7; c; }) + a++;
}

int check_cleanups(void) {
  trail = 0;
  CHECK(guarded() == 8 && trail == 55372);
  return 0;
}

int check_computed_goto(void) {
  static const void *const steps[] = {&&add, &&twice, &&add, &&end};
  const void *const *step = steps;
  int n = 1;
  goto **step++;
add:
  n += 3;
  goto **step++;
twice:
  n *= 2;
  goto **step++;
end:
  CHECK(n == 11);
  return 0;
}

int check_jumps_into_loops(void) {
  int count = 7, sum = 0, rounds = (count + 2) / 3;
  switch (count % 3) {
    do {
    case 0: sum++;
    case 2: sum++;
    case 1: sum++;
    } while (--rounds > 0);
  }
  goto inside;
  while (sum < 30) {
    sum *= 2;
  inside:
    sum++;
  }
  CHECK(sum == 35);
  return 0;
}

struct pair { int a, b; };
static struct pair swapped(struct pair p) { return (struct pair){p.b++, p.a++}; }
static int old(c, f, rest) char c; float f; { return c + (f == 0.5f) + rest; }
static int corner(int n, int rows[][n]) { return rows[1][n - 1]; }
static int (*pick(void))(int, int (*)[]) { return corner; }
typedef union { int *whole; char *byte; } either __attribute__((transparent_union));
static int through(either e) { return *e.whole; }

static struct pair last(int count, ...) {
  va_list list;
  struct pair p = {0};
  va_start(list, count);
  while (count--) p = va_arg(list, struct pair);
  va_end(list);
  return p;
}

int check_calls(void) {
  struct pair p = {1, 2};
  int rows[2][2] = {1, 2, 3, 4};
  CHECK(swapped(p).a == 2 && p.a == 1);
  p = swapped(p);
  CHECK(p.a == 2 && p.b == 1 && last(2, p, swapped(p)).b == 2);
  CHECK(old(257, 0.5, 3) == 5 && pick()(2, rows) == 4 && through(&p.a) == 2 && undeclared('a') == 'b');
  return 0;
}

int undeclared(int c) { return c + 1; }

static int started;
__attribute__((constructor)) static void third(void) { started = started * 10 + 3; }
__attribute__((constructor(300))) static void second(void) { started = started * 10 + 2; }
__attribute__((constructor(200))) static void first(void) { started = started * 10 + 1; }
int another(int) __attribute__((alias("undeclared")));
int relabelled(int) __asm__("undeclared");
extern int begun __attribute__((alias("started")));
inline int small(void) { return 4; }
extern int small(void);

int one(void) __asm__("two"), two(void) __asm__("one");
int one(void) { return 1; }
int two(void) { return 2; }
int same_as_one(void) __asm__("two");
extern int shelf;
int stock __asm__("shelf") = 5;

int check_labels(void) {
  CHECK(one() == 1 && two() == 2 && same_as_one() == 1 && shelf == 5);
  return 0;
}

int check_linkage(void) {
  CHECK(started == 123 && &begun == &started && another(1) == 2 && relabelled(2) == 3 && small() == 4);
  return 0;
}

static int total;
static int bump(void) { return total += 10; }

int check_side_effects(void) {
  int items[3] = {0}, *p = items, n = 0;
  _Bool flag = 256;
  total = 1, total += bump();
  *p++ += 5, (*p++)--, ++*p;
  CHECK(total == 22 && items[0] == 5 && items[1] == -1 && items[2] == 1);
  CHECK((n++ ?: 7) == 7 && (n++ ?: 7) == 1 && n == 2);
  CHECK(flag++ == 1 && flag == 1 && --flag == 0 && --flag == 1);
  __asm__ volatile("" : "+r"(n) : : "memory");
  CHECK(n == 2);
  return 0;
}
