// Code that does not parse costs the loops around it, and no others.
// want file unknown

void missing_semicolon(int n) {
  while (n > 0) { // want unknown: unsupported
    n--
  }
}

void before_and_after(int n, int m) {
  while (n > 0) n--; // want terminates: n
  int x = = 3;
  while (m > 0) m--; // want terminates: m
}

void macro_as_a_loop(int n) {
  while (n > 0) { // want unknown: unsupported
    n--;
    list_for_each(item, items) { n++; }
  }
}

void may_be_undone(void) {
  int step = 1;
  with_lock(lock) { step = 0; }
  for (int i = 0; i < 10; i += step) {} // want unknown
}

void may_return(void) {
  @ return;
  for (;;) {} // want unknown
}

void included_code(int n) {
  while (n > 0) { // want unknown: unsupported
    n--;
#include "body.inc"
  }
}

void unclosed(int n) {
  while (n > 0) { // want unknown: unsupported
    n--;
}

void half_typed(int n) {
  while (n > // want unknown: unsupported

typedef unsigned char byte;

static int half_a_header(int n,

void after_them(void) {
  for (byte i = 0; i < 200; i++) {} // want terminates: 200 - i
}

#define CHECK(c) if (!(c)) return

void half_a_macro(int n) {
  CHECK(n >
}

void still_read(int n) {
  while (n > 0) n--; // want terminates: n
}

static int stride(void) { return 1; }

void a_nested_function_hides_another(void) {
  int stride(void) { return 0; }
  for (int i = 0; i < 9; i += stride()) {} // want unknown
}

#define SPIN(x) do {} while (0 != (x))

void a_macro_that_only_looks_like_a_statement(int n) {
  @ SPIN(n); // want unknown: unsupported
}
