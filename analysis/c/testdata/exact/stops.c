// Each function ends as its comment says: with a result, or with the cause of a stop. This file does not compile.
#include <not-installed.h>

struct timer { int before; struct event event; handle_t handle; int after; };
static struct timer timer = {.after = 4};
static int unknown_data = MISSING;
static const int constant = 1;
extern int absent(void) __attribute__((weak));
static int zero;

int members_beside_a_missing_type(void) { struct timer t = {0}; t.before = 1; return t.before + t.after + timer.after; } // want 5
int member_of_a_missing_type(void) { return timer.handle; } // want opaque
int size_of_a_missing_type(void) { return sizeof timer.event; } // want opaque
int address_of_a_missing_type(void) { struct event e, *p = &e; return p != &timer.event; } // want 1
int data_that_is_not_known(void) { return unknown_data; } // want opaque
int path_past_what_is_not_known(void) { if (zero) { asm("nop"); FOR_EACH(x) { } return MISSING; } return 3; } // want 3
int known_case(void) { switch (zero) { case MISSING: return 1; case 0: return 2; } } // want 2
int unknown_case(void) { switch (zero) { case MISSING: return 1; default: return 2; } } // want opaque
int case_in_broken_code(void) { switch (zero) { EACH(x) { case 0: return 1; } } return 2; } // want opaque
int label_in_broken_code(void) { goto in; EACH(x) { in: return 1; } return 2; } // want opaque
int assembly(void) { int n = 1; asm("inc %0" : "+r"(n)); return n; } // want opaque
int empty_assembly_with_an_output(void) { int n = 1; asm("" : "=r"(n) : "0"(2)); return n; } // want opaque
int long_double(void) { long double x = 1; return x > 0; } // want opaque
int wide_integer(void) { return (__int128)zero >> 64; } // want opaque
int complex_number(void) { _Complex double z = 1; return __real__ z; } // want opaque
int vector(void) { int v __attribute__((vector_size(16))) = {1}; return v[0]; } // want opaque
int part_of_a_string(void) { return ("a" PRI_MISSING)[0]; } // want opaque
int date(void) { return __DATE__[0]; } // want opaque
int weak_symbol(void) { return absent != 0; } // want opaque
int type_of_a_wide_bit_field(void) { struct { long b : 40; } s = {1}; __auto_type n = s.b + 0; return n; } // want opaque
int overridden_copy(void) { struct p { int a, b; } p = {1, 2}, all[1] = {p, [0].b = 5}; return all[0].a; } // want opaque
register long stack_pointer asm("rsp");
int global_register(void) { return stack_pointer != 0; } // want opaque
int no_definition(void) { return nowhere(1); } // want no body

int overflow(void) { int n = 2147483647; return n + 1; } // want overflow
int constant_overflow(void) { return 2147483647 + 1; } // want overflow
int negation(void) { int n = -2147483647 - 1; return -n; } // want overflow
int narrow_types_wrap(void) { signed char c = 127; c++; return c == -128; } // want 1
int float_too_large(void) { return 1e10; } // want overflow
int division(void) { return 1 / 0; } // want division by zero
int shift(void) { return 1 << -1; } // want bad shift
int leading_zeros_of_zero(void) { return __builtin_clz(zero); } // want trapped
int unreachable(void) { __builtin_unreachable(); } // want trapped
int past_the_end(void) { int a[2] = {0}; return a[2]; } // want out of bounds
int write_to_a_literal(void) { return *"a" = 0; } // want read-only
int write_to_a_constant(void) { return *(int *)&constant = 0; } // want read-only
int never_set(void) { int n; return n; } // want undefined value
int set_in_an_earlier_round(void) { for (int i = 0;; i++) { int n; if (i) return n; n = 1; } } // want undefined value
int set_before_a_goto(void) { int i = 0; again:; int n; if (i++) return n; n = 1; goto again; } // want undefined value
int set_in_another_case(void) { for (int i = 0;; i++) switch (i) { case 0:; int n = 1; break; default: return n; } } // want undefined value
int declaration_skipped_by_a_goto(void) { for (int i = 0;; i++) { if (i) goto use; int a[1] = {1}; continue; use: return a[0]; } } // want undefined value
int kept_within_a_round(void) { for (int i = 0;;) { back: if (i++) goto use; int n = 7; goto back; use: return n; } } // want 7
int kept_across_an_inner_loop(void) { for (;;) { int n = 7; while (n < 9) { inner: n++; } return n; } } // want 9
static struct wrapped { int n; } only_for_zero(int n) { if (n == 0) return (struct wrapped){1}; }
int no_struct_as_a_result(void) { for (int i = 0;; i++) { int n = only_for_zero(i).n; if (i) return n; } } // want undefined value
int end_of_text_in_a_word(void) { unsigned w; char *s = (char *)&w; s[0] = 'a'; s[1] = 0; return __builtin_ctz((w - 0x01010101) & ~w & 0x80808080) / 8; } // want 1
int no_result(void) { } // want undefined value
int one_bit_field_set(void) { struct { int a : 3, b : 3; } s; s.b = 7; return -s.b; } // want 1
int main(void) { } // want 0
