// A callee that is too long to copy is known by its summary.
struct parser { int at, end, errors; int *seen; };
struct other { long count; };

#define TEN(x) x x x x x x x x x x
#define BUSY(p) TEN(TEN((p)->errors = (p)->errors / 2;))

static int at_least_one(struct parser *p, int n) {
  BUSY(p)
  return n > 1 ? n : 1;
}

void by_result(struct parser *p, int n) {
  while (n > 0) n -= at_least_one(p, n / 2); // want terminates: n
}

static int maybe_none(struct parser *p, int n) {
  BUSY(p)
  return n > 0 ? n : 0;
}

void by_result_that_may_be_zero(struct parser *p, int n) {
  while (n > 0) n -= maybe_none(p, n / 2); // want not terminates
}

static int takes_or_fails(struct parser *p, int width) {
  BUSY(p)
  if (width < 1) return -1;
  p->at += width;
  return 0;
}

void by_cursor(struct parser *p, const char *widths) {
  while (p->at < p->end) { // want terminates: p->end - p->at
    if (takes_or_fails(p, *widths) < 0) break;
  }
}

void ignores_failure(struct parser *p, const char *widths) {
  while (p->at < p->end) takes_or_fails(p, *widths); // want not terminates
}

static void through_another(struct parser *p) {
  takes_or_fails(p, 2);
  BUSY(p)
}

void by_cursor_twice_removed(struct parser *p) {
  while (p->at < p->end) through_another(p); // want terminates: p->end - p->at
}

void moves_another_parser(struct parser *p, struct parser *q) {
  while (p->at < p->end) through_another(q); // want not terminates
}

static void writes_one_field(struct parser *p) { BUSY(p) }

void by_field(struct parser *p) {
  while (p->at != 0 && p->at > 0) writes_one_field(p), p->at--; // want terminates: p->at
}

void same_field(struct parser *p, struct parser *q) {
  while (p->errors < 9) writes_one_field(q), p->errors++; // want not terminates
}

static void writes_any_int(struct parser *p) {
  BUSY(p)
  *p->seen = 1;
}

void through_a_pointer(struct parser *p, struct other *o) {
  while (o->count > 0) writes_any_int(p), o->count--; // want terminates: o->count
  p->seen = &p->at;
  while (p->at < 9) writes_any_int(p), p->at++; // want not terminates
}

static int fuel;

static void burns(struct parser *p) {
  BUSY(p)
  fuel -= 2;
}

void by_global(struct parser *p) {
  while (fuel > 0) burns(p); // want terminates: fuel
}

static void advances(struct parser *p, const char **cursor) {
  BUSY(p)
  ++*cursor;
}

void by_local_cursor(struct parser *p, const char *s, const char *end) {
  while (s < end) advances(p, &s); // want terminates: end - s
}

static void pushes_the_end(struct parser *p) {
  BUSY(p)
  p->end++;
}

// Only an overflow would end this race, which is no proof.
void races(struct parser *p) {
  for (int i = 0; i < p->end; i++) pushes_the_end(p); // want not terminates
}
