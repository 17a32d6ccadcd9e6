/* The standard input is "ab\ncd" and then an error. The file `good` is "12 x", and `bad` is "12" and then an error. */
#define _GNU_SOURCE
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

size_t strlcpy(char *, const char *, size_t), strlcat(char *, const char *, size_t);
long __isoc23_strtol(const char *, char **, int);
int __isoc23_sscanf(const char *, const char *, ...);
void *__memcpy_chk(void *, const void *, size_t, size_t), *__memmove_chk(void *, const void *, size_t, size_t), *__memset_chk(void *, int, size_t, size_t);
char *__strcat_chk(char *, const char *, size_t), *__strncpy_chk(char *, const char *, size_t, size_t), *__strncat_chk(char *, const char *, size_t, size_t);
int __sprintf_chk(char *, int, size_t, const char *, ...), __snprintf_chk(char *, size_t, int, size_t, const char *, ...), __printf_chk(int, const char *, ...);

static char b[16];
static int n;

static void show(long result, FILE *f) { printf("%ld %d %d %d", result, feof(f), ferror(f), errno); }

/* Ends and errors of input: the result, the two flags, and errno. */
void getc_fails(void) { while ((n = getchar()) != EOF) {} show(n, stdin); } // want -1 0 1 5
void getc_ends(void) { FILE *f = fopen("good", "r"); while ((n = getc(f)) != EOF) {} show(n, f); } // want -1 1 0 0
void fread_is_short(void) { show(fread(b, 2, 8, stdin), stdin); } // want 2 0 1 5
void fgets_loses_a_part(void) { fgets(b, 16, stdin); show(!fgets(b, 16, stdin), stdin); } // want 1 0 1 5
void getline_keeps_a_part(void) { char *l = 0; size_t s; getline(&l, &s, stdin); show(getline(&l, &s, stdin), stdin); } // want 2 0 1 5
void fscanf_sticks(void) { FILE *f = fopen("good", "r"); fscanf(f, "%d", &n); fscanf(f, "%d", &n); show(fscanf(f, "%d", &n), f); } // want 0 0 0 0
void fscanf_fails(void) { FILE *f = fopen("bad", "r"); fscanf(f, "%d", &n); show(fscanf(f, "%d", &n), f); } // want -1 0 1 5
void errors_recur(void) { fread(b, 1, 16, stdin); clearerr(stdin); printf("%d ", ferror(stdin)); show(getchar(), stdin); } // want 0 -1 0 1 5
void read_fails(void) { read(0, b, 16); show(read(0, b, 16), stdin); } // want -1 0 0 5
void read_ends(void) { n = open("good", O_RDONLY); read(n, b, 16); show(read(n, b, 16), stdin); } // want 0 0 0 0

/* Not every glibc has these. */
void bounded(void) { n = strlcpy(b, "abcdef", 4); n += strlcat(b, "xyz", 6); printf("%d %s", n, b); } // want 12 abcxy
void binary(void) { __isoc23_sscanf("0b11", "%i", &n); printf("%ld %d", __isoc23_strtol("0b101", 0, 0), n); } // want 5 3

/* The fortified forms, with just enough room. */
void checked_bytes(void) { __memset_chk(b, 'a', 2, 2); printf("%s", (char *)__memmove_chk(b + 1, b, 2, 2)); } // want aa
void checked_strings(void) { __strncpy_chk(b, "a", 3, 3); __strcat_chk(b, "bc", 4); printf("%s", __strncat_chk(b, "def", 2, 6)); } // want abcde
void checked_formats(void) { __sprintf_chk(b, 1, 3, "%d", 12); __snprintf_chk(b + 2, 2, 1, 2, "%d", 34); __printf_chk(1, "%s", b); } // want 123

/* The program's errors. */
void overlap(void) { memcpy(b, b + 1, 2); } // want trapped
void string_overlap(void) { strcpy(b, "abc"); strcpy(b + 1, b); } // want trapped
void too_long(void) { strcpy(b, "sixteen letters!"); } // want out of bounds
void no_end(void) { memset(b, 1, 16); n = strlen(b); } // want out of bounds
void null_string(void) { printf("%s", (char *)0); } // want null access
void too_few_arguments(void) { printf("%d %d", 1); } // want out of bounds
void not_a_character(void) { n = (isalpha)(256); } // want trapped
void least_magnitude(void) { n = INT_MIN; n = abs(n); } // want overflow
void freed_twice(void) { char *p = malloc(1); free(p); free(p); } // want bad free
void moved(void) { char *p = malloc(1), *q = realloc(p, 2); *p = 0; } // want dangling
void closed(void) { FILE *f = fopen("good", "r"); fclose(f); getc(f); } // want dangling
void never_set(void) { char *p = malloc(4); memcpy(b, p, 4); n = strlen(b); } // want undefined
void unset_bytes_move(void) { char *p = malloc(1 << 20); *p = 'a'; putchar(*(char *)realloc(p, 1 << 21)); } // want a

/* Ends of the program. */
void aborts(void) { abort(); } // want aborted
void asserts(void) { assert(n > 0); } // want aborted: n > 0
void fortified(void) { __memcpy_chk(b, "abcd", 4, 3); } // want aborted
void fortified_format(void) { __sprintf_chk(b, 1, 2, "%d", 12); } // want aborted

/* What has no exact model. */
void beyond_the_budget(void) { malloc(1L << 32); } // want out of memory
void jumps(void) { jmp_buf j; if (!setjmp(j)) longjmp(j, 1); } // want opaque: `longjmp`
void counts(void) { printf("%n", &n); } // want opaque: a conversion of `printf`
void wide(void) { printf("%ls", L"a"); } // want opaque: a length
void inexact_power(void) { n = pow(n + 10, -1); } // want opaque: a `pow`
void inexact_root(void) { n = pow(n + 2, 0.5); } // want opaque: a `pow`
void large_power(void) { n = pow(n + 3, 40); } // want opaque: a `pow`
void sine(void) { n = sin(n); } // want no body
void unfinished(void) { sscanf("0xg", "%x", &n); } // want opaque: an unfinished number
void other_locale(void) { setlocale(LC_ALL, "de_DE"); } // want opaque: a locale
void read_ahead(void) { getchar(); read(0, b, 1); } // want opaque: the use of a descriptor
void written_late(void) { putchar('a'); write(1, "b", 1); } // want opaque: the use of a descriptor
void written_in_order(void) { putchar('a'); fflush(stdout); write(1, "b", 1); } // want ab
void memcmp_past_a_difference(void) { memcmp("ab", "wxyz", 4); } // want out of bounds
