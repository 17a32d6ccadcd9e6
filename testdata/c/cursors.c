// A callee that is too long to copy moves a cursor, or returns one.
void note(void);
void keep(const char **cursor);

static int noise;
#define TEN(x) x x x x x x x x x x
#define BUSY TEN(TEN(noise = noise / 2 + 1;))

static void step(const char **cursor) { ++*cursor; }

// `note` could write the cursor only if it had a pointer to that.
static void option(const char **cursor) {
  BUSY
  step(cursor);
  note();
}

void by_lent_cursor(const char *s) {
  while (*s) option(&s); // want terminates: scans `s`
}

void by_cursor_that_has_escaped(const char *s) {
  keep(&s);
  while (*s) option(&s); // want not terminates
}

void by_cursor_from_the_caller(const char **s) {
  while (**s) option(s); // want not terminates
}

static const char **kept;
static void remember(const char **cursor) { kept = cursor; }

static void lets_escape(const char **cursor) {
  BUSY
  remember(cursor);
  ++*cursor;
}

void by_cursor_that_the_callee_keeps(const char *s, const char *end) {
  while (s < end) { // want not terminates
    lets_escape(&s);
    --*kept;
  }
}

static void forth_and_back(int *forth, int *back) {
  BUSY
  ++*forth;
  --*back;
}

void by_two_cursors(int i, int j) {
  while (i < j) forth_and_back(&i, &j); // want terminates: j - i
}

void by_one_cursor_twice(int i) {
  while (i < 9) forth_and_back(&i, &i); // want not terminates
}

void by_cursors_that_may_be_one(int i, int j, int is_same) {
  int *back = is_same ? &i : &j;
  while (i < 9) forth_and_back(&i, back); // want not terminates
}

static const unsigned char *frame(const unsigned char *at, const unsigned char *end, int header) {
  BUSY
  if (end - at < 2) return end;
  return at + header + at[1];
}

static const unsigned char *frame_with_header(const unsigned char *at, const unsigned char *end) {
  BUSY
  if (end - at < 2) return end;
  return at + 1 + at[1];
}

void by_frames(const unsigned char *at, const unsigned char *end) {
  while (at < end) at = frame_with_header(at, end); // want terminates: end - at
}

void by_frames_that_may_be_empty(const unsigned char *at, const unsigned char *end) {
  while (at < end) at = frame(at, end, 0); // want not terminates
}

// These test more than a summary can be proved from, and only the last step matters.
struct reader { int at, state; };
#define CHOICES(r) TEN(TEN(if ((r)->state % 3 == 1) (r)->state += noise;)) TEN(TEN(noise = noise / 2 + 1;))

static void decode(struct reader *r) {
  CHOICES(r)
  r->at++;
}

void by_large_callee(struct reader *r) {
  while (r->at < 99) decode(r); // want terminates: 99 - r->at
}

static void decode_or_wait(struct reader *r) {
  CHOICES(r)
  if (r->state != 7) r->at++;
}

void by_large_callee_that_may_wait(struct reader *r) {
  while (r->at < 99) decode_or_wait(r); // want not terminates
}
