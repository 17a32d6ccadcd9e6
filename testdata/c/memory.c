// What a store or a call may change.
#include <stdio.h>
#include <string.h>

struct buffer { int len, used; int *items; char *bytes; struct buffer *next; };
union both { int whole; unsigned char parts[4]; };
void elsewhere(void);
void keep(int *);
int global;

void nothing_writes(struct buffer *b) {
  for (int i = 0; i < b->len; i++) {} // want terminates: b->len - i
}

void another_member(struct buffer *b) {
  for (int i = 0; i < b->len; i++) b->used++; // want terminates: b->len - i
}

void another_type(struct buffer *b, double *out) {
  for (int i = 0; i < b->len; i++) out[i] = 0; // want terminates: b->len - i
}

void the_bound_grows(struct buffer *b) {
  for (int i = 0; i < b->len; i++) b->len++; // want not terminates
}

void may_be_the_same_struct(struct buffer *a, struct buffer *b) {
  while (a->len > 0) { a->len--; b->len = 5; } // want not terminates
}

void may_point_at_the_member(struct buffer *b, int *p) {
  while (b->len > 0) { b->len--; *p = 5; } // want unknown: conditional
}

void bytes_alias_everything(struct buffer *b) {
  while (b->len > 0) { b->len--; b->bytes[0] = 5; } // want unknown: conditional
}

void whole_struct_is_copied(struct buffer *a, struct buffer *b) {
  while (a->len > 0) { a->len--; *a = *b; } // want not terminates
}

void the_base_moves(struct buffer *b) {
  while (b->len > 0) { b->len--; b = b->next; } // want unknown: conditional
}

void the_index_moves(int *a, int i) {
  while (a[i] > 0) { a[i]--; i = 1 - i; a[i] = 5; } // want not terminates
}

void indexes_may_be_equal(int i, int j) {
  int a[4] = {1, 1, 1, 1};
  while (a[i] > 0) { a[i]--; a[j] = 5; } // want nonterminating
}

void a_call_may_write(struct buffer *b) {
  while (b->len > 0) { b->len--; elsewhere(); } // want unknown: conditional
}

void printing_does_not(struct buffer *b) {
  while (b->len > 0) printf("%d\n", b->len--); // want terminates: b->len
}

void unless_it_counts(int *n) {
  while (*n > 0) { --*n; printf("hello%n", n); } // want not terminates
}

void members_of_a_union(void) {
  union both u;
  for (u.whole = 0; u.whole < 10; u.whole++) u.parts[0] = 0; // want not terminates
}

void a_local_struct_is_private(struct buffer b, int *p) {
  while (b.len > 0) { b.len--; *p = 5; elsewhere(); } // want terminates: b.len
}

void until_its_member_escapes(struct buffer b) {
  keep(&b.len);
  while (b.len > 0) { b.len--; elsewhere(); } // want unknown: conditional
}

void escapes_later_in_the_loop(int n) {
  while (n > 0) { n--; elsewhere(); keep(&n); } // want not terminates
}

void memset_resets(void) {
  for (int i = 0; i < 10; i++) memset(&i, 0, sizeof i); // want not terminates
}

void scanf_resets(void) {
  for (int i = 0; i < 10; i++) scanf("%d", &i); // want not terminates
}

void through_a_cast(void) {
  int i = 0;
  short *half = (short *)&i;
  for (; i < 10; i++) *half = 0; // want not terminates
}

void the_pointer_changes(int c) {
  int i = 0, j = 0, *p = &j;
  if (c) p = &i;
  for (; i < 10; i++) *p = 0; // want not terminates
}

void read_through_a_pointer(int c) {
  int i = 0, j = 0, *p = &j;
  if (c) p = &i;
  while (*p < 10) { ++*p; i = 0; } // want not terminates
}

void a_global_may_be_pointed_at(int *p) {
  for (global = 0; global < 10; global++) *p = 0; // want unknown: conditional
}

void a_global_may_change_in_a_call(void) {
  global = 1;
  while (global) elsewhere(); // want unknown
}

void the_string_grows(char *s) {
  size_t before = strlen(s);
  strcat(s, "x");
  while (strlen(s) != before) {} // want not terminates
}

static void use_one(struct buffer *self) { self->len--; }

void named_as_the_loop_spells_it(struct buffer *b) {
  use_one(b);
  while (b->len > 0) use_one(b); // want terminates: b->len
}

void written_before_a_goto(struct buffer *b, int *p) {
again: // want unknown: conditional
  *p = 5;
  if (--b->len > 0) goto again;
}

volatile int ready;

void volatile_may_change(void) {
  ready = 0;
  while (!ready) {} // want unknown
}

void volatile_counter(volatile int *p) {
  while (*p > 0) --*p; // want unknown
}

void atomic_counter(void) {
  static _Atomic int n = 5;
  while (n > 0) n--; // want unknown
}

void strides_differ(int *p) {
  char *end = (char *)p + 2;
  while ((char *)p != end) p++; // want not terminates
}

void no_witness_from_memory(const int *a) {
  while (a[0] > 0 && a[0] < 0) {} // want not nonterminating
}

struct tlv { unsigned char type, len, value[]; };

void a_struct_may_lie_in_an_array_of_another(struct tlv *outer) {
  struct tlv *inner = (struct tlv *)outer->value;
  while (inner->len > 0) { inner->len--; outer->value[1] = 4; } // want not terminates
}

void but_not_in_its_own(struct tlv *t) {
  for (; t->len > 0; t->len--) t->value[t->len] = 4; // want terminates: t->len
}

void no_code_sets_the_step_to_zero(struct buffer *b) {
  for (int i = 0; i < b->next->len; i += b->used) {} // want nonterminating
}

void but_not_after_a_write(struct buffer *b, long address) {
  *(char *)address = 0;
  while (b->len) {} // want not nonterminating
}

void nor_two_that_overlap(union both *u, int *p) {
  while (u->whole == 0 && u->parts[0] == 1) {} // want not nonterminating
  while (*p == 0 && *(unsigned *)p == 1) {} // want not nonterminating
}
