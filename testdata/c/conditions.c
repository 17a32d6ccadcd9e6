// The conditions `unchanged`, `rounding` and `header`. The others are in chains.c and input.c.
#include "absent.h"

struct buffer { int size; int *items; };
extern int limit;
void touch(struct buffer *);
void work(void);

void calls(struct buffer *b) {
  for (long i = 0; i < b->size; i += b->size) touch(b); // want unknown: conditional
}

void calls_until_equal(struct buffer *b) {
  for (int i = b->size; i != b->size + 9; i++) touch(b); // want unknown: conditional
}

void global_bound(void) {
  while (limit > 0) limit -= 2, work(); // want unknown: conditional: decreases limit, if `work` leaves `limit` alone
}

void counts_down(struct buffer *b) {
  while (b->size > 0) b->size--, touch(b); // want unknown: conditional: decreases b->size, if `touch` leaves `b->size` alone
}

void stores(struct buffer *b, int *out) {
  while (b->size > 0) b->size--, *out = 1; // want unknown: conditional: decreases b->size, if the store to `*out` leaves `b->size` alone
}

void restores_the_count(struct buffer *b) {
  while (b->size > 0) b->size--, touch(b), b->size = 1; // want not terminates
}

void restores_through_a_copy(int *left) {
  int *same = left;
  while (*left > 0) --*left, *same = 1; // want not terminates
}

static void refill(struct buffer *b) { b->size++; }

void restored_by_a_callee(struct buffer *b) {
  while (b->size > 0) b->size--, refill(b); // want not terminates
}

void steps(double end) {
  for (double t = 0; t < end; t += 0.1) {} // want unknown: conditional: decreases end - t, if no step is lost to rounding
}

void halves(double x) {
  while (x > 1) x /= 2; // want unknown: conditional: decreases x, if no step is lost to rounding
}

void falls(void) {
  float x = 100;
  while (x > 0) x = x - 1; // want unknown: conditional: decreases x, if no step is lost to rounding
}

void integer_counter(double end) {
  for (int i = 0; i < end; i++) {} // want terminates
}

void no_step(double end) {
  for (double t = 0; t < end; t += 0.0) {} // want not terminates
}

void any_step(double end, double step) {
  for (double t = 0; t < end; t += step) {} // want not terminates
}

void step_undone(double end) {
  for (double t = 0; t < end; t += 0.5) t -= 0.5; // want not terminates
}

void steps_over(void) {
  for (double t = 0; t != 1; t += 0.1) {} // want not terminates
}

void doubles_zero(double x) {
  while (x < 1) x *= 2; // want not terminates
}

void hidden_bound(vector *v) {
  for (unsigned i = 0; i < v->len; i++) {} // want unknown: conditional: decreases v->len - i, if `v->len` fits in `unsigned int`
}

void hidden_bound_without_a_step(vector *v) {
  for (unsigned i = 0; i < v->len; i++) i--; // want not terminates
}

void hidden_bound_that_moves(vector *v) {
  for (unsigned i = 0; i < v->len; i++) v->len++; // want not terminates
}

void hidden_bound_that_is_reached(vector *v) {
  for (unsigned i = 0; i <= v->len; i++) {} // want not terminates
}

struct lexer { int token; };
void advance_lexer(struct lexer *);

void no_condition_says_that_a_call_does_nothing(struct lexer *l) {
  while (l->token == ',') { // want not terminates
    advance_lexer(l);
    if (l->token != 'a') break;
    advance_lexer(l);
  }
}

void a_constant_too_long_to_simulate(double x) {
  while (x > 1e-40) x /= 2; // want unknown: conditional
}
