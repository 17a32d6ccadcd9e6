// Compilers drop some side effects, and reorder others. A verdict may count only on those that are sure.

struct pair { int a, b; };
static int level;

static int reset(void) { return level = 0; }
static int fill(void) { return level = 20; }

void overridden(int n) {
  for (int i = 0; i < n;) { int a[2] = {[0] = i++, [0] = 1}; } // want not terminates
}

void other_member(int n) {
  for (int i = 0; i < n;) { union { int a; char b; } u = {.a = i++, .b = 1}; } // want not terminates
}

void overridden_reset(void) {
  for (int i = 0; i < 10; i++) { int a[2] = {[0] = (i = 0), [0] = 1}; } // want not nonterminating
}

void out_of_order(void) {
  for (int i = 0; i < 10;) { // want not terminates
    struct pair p = {.b = i++, .a = i};
    i = p.a;
  }
}

void calls_out_of_order(void) {
  for (level = 0; level < 10;) { struct pair p = {.b = fill(), .a = reset()}; } // want not nonterminating
}

void kept(int n) {
  for (int i = 0; i < n;) { struct pair p = {.b = i++, .a = 1}; } // want terminates
}

void expected(int n) {
  for (int i = 0; i < n;) __builtin_expect(1, i++); // want not terminates
}

void expected_reset(void) {
  for (int i = 0; i < 10; i++) __builtin_expect(1, i = 0); // want not nonterminating
}

void only_for_its_type(void) {
  for (int i = 0; i < 10; i++) __builtin_add_overflow_p(1, 2, i = 0); // want not terminates
}

void checked_size(void) {
  char text[4];
  for (int i = 0; i < 10; i++) __builtin___memset_chk(text, 0, 1, (i = 0, 4)); // want not terminates
}
