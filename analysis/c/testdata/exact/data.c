#include <float.h>
#include <stddef.h>
#include "check.h"

struct entry { const char *name; int values[2]; };
static struct entry entries[] = {"one", 1, 2, {"two"}, [3].values[1] = 4, {"five"}};
static int *inside = &entries[3].values[0] + 1;
static struct node { struct node *next; } ring = {&ring};
static struct { int count; short items[]; } flexible = {3, {4, 5, 6}};
static const int limit = 3;
static int twice = limit * 2, *literal = (int[]){7, 8};
static struct entry copied = (struct entry){"copy", {1, 9}};
static size_t as_number = (size_t)&entries[1];
int tentative, tentative, lone[];
extern int later[];
int later[3] = {1, 2, 3};
__attribute__((weak)) int weak = 5;

int check_static_data(void) {
  CHECK(sizeof entries == 5 * sizeof entries[0] && same(entries[4].name, "five") && !entries[2].name);
  CHECK(entries[0].values[1] == 2 && *inside == 4 && ring.next->next == &ring);
  CHECK(flexible.items[2] == 6 && twice == 6 && literal[1] == 8 && copied.values[1] == 9);
  CHECK(same(((struct entry *)as_number)->name, "two"));
  CHECK(tentative == 0 && lone[0] == 0 && sizeof later == 3 * sizeof(int) && weak == 5);
  return 0;
}

int check_strings(void) {
  char exact[3] = "abc", roomy[6] = {"ab"}, rows[][3] = {"a", "bc"};
  wchar_t wide[] = L"a" "ñ";
  CHECK(exact[2] == 'c' && roomy[5] == 0 && sizeof rows == 6 && rows[1][1] == 'c');
  CHECK(sizeof "ñ" == 3 && (unsigned char)"ñ"[1] == 0xb1 && wide[1] == 0xf1 && wide[2] == 0);
  CHECK(sizeof u"😀" == 6 && u"😀"[1] == 0xde00 && U"€"[0] == 0x20ac && "\x41\101\0z"[3] == 'z');
  static const char second = "abc"[1];
  CHECK(second == 'b');
  CHECK(same(__func__, "check_strings") && sizeof __func__ == 14);
  return 0;
}

int check_local_initialisers(void) {
  int calls = 0, spread[5] = {[1 ... 3] = ++calls}, braced = {4};
  struct entry first = {.values = {1, 2}, .values = {3}}, pair[] = {first, {0}};
  struct { int a; union { char b; long c; }; struct { int d, e; }; } mixed = {.c = -1, .b = 2, 3, 4};
  CHECK(calls == 1 && spread[3] == 1 && spread[4] == 0 && braced == 4);
  CHECK(pair[0].values[0] == 3 && pair[0].values[1] == 0 && sizeof pair == 2 * sizeof first);
  CHECK(mixed.a == 0 && mixed.b == 2 && mixed.d == 3 && mixed.e == 4);
  for (int i = 0; i < 2; i++) {
    int *fresh = (int[2]){i};
    CHECK(fresh[0] == i && fresh[1]++ == 0);
  }
  int *counter = &braced;
again:
  counter = (int[]){*counter + 1};
  if (calls++ < 3) goto again;
  CHECK(*counter == 7);
  return 0;
}

struct token { int kind; };
struct tokens { struct token first, second; };

static struct token advance(struct token *current) {
  current->kind++;
  return *current;
}

int check_elements_of_literals_keep_their_values(void) {
  int n, *numbers = (int[]){n = 1, n = 2};
  CHECK(numbers[0] == 1 && numbers[1] == 2);
  struct token current = {1};
  struct tokens both = (struct tokens){current, advance(&current)}, *latest = &both;
  CHECK(both.first.kind == 1 && both.second.kind == 2);
  n = 0;
again:
  latest = &(struct tokens){latest->first, {latest->second.kind + 1}};
  if (++n < 2) goto again;
  CHECK(latest->first.kind == 1 && latest->second.kind == 4);
  return 0;
}

static int next(void) {
  static int n = 10;
  { static int n; n++; }
  return n++;
}

int check_static_locals(void) {
  extern int tentative;
  CHECK(next() == 10 && next() == 11 && tentative == 0);
  return 0;
}

int check_types(void) {
  enum { SMALL = 1, NEXT, HUGE_ONE = 0x100000000 };
  struct empty {};
  struct { char a; struct empty none; int zero[0]; char b; } gaps;
  typedef int aligned __attribute__((aligned(8)));
  _Alignas(16) char buffer[3];
  CHECK(NEXT == 2 && sizeof HUGE_ONE == 8 && sizeof(struct empty) == 0 && offsetof(__typeof__(gaps), b) == _Alignof(int));
  CHECK(_Alignof(aligned) == 8 && (size_t)buffer % 16 == 0 && sizeof(void) == 1);
  CHECK(IS(1 ? 1 : 1u, unsigned) && IS(1 ? (void *)0 : buffer, char *) && IS('a', int) && IS(1.f + 1, float) && IS(buffer - buffer, ptrdiff_t));
  CHECK(IS(buffer, char[3]) && !IS(buffer, char[4]) && _Generic(next, int (*)(void): 1, default: 0));
  CHECK(DBL_MAX > 1e38 && DBL_EPSILON < 1e-6 && FLT_MIN > 0);
  return 0;
}

int check_variable_arrays(void) {
  int n = 3;
  typedef int row[n++];
  row table[n];
  n = 100;
  table[3][2] = 7;
  int (*at)[sizeof(row) / sizeof(int)] = table;
  CHECK(sizeof table == 12 * sizeof(int) && at[3][2] == 7 && &table[3] - table == 3);
  CHECK(sizeof(char[n++]) == 100 && n == 101 && sizeof n++ == sizeof(int) && n == 101);
  char *bytes = __builtin_alloca(n);
  CHECK((bytes[100] = 1) == 1);
  return 0;
}
