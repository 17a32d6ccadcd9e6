/* These give the same on every target, with only the built-in headers. The standard input is "-12 ab". */
#include <ctype.h>
#include <limits.h>
#include <stdint.h>
#include <string.h>

int printf(const char *, ...), scanf(const char *, ...), snprintf(char *, size_t, const char *, ...), getchar(void);
long strtol(const char *, char **, int);
unsigned long strtoul(const char *, char **, int);
uint16_t htons(uint16_t);
uint32_t htonl(uint32_t);
void *malloc(size_t), *calloc(size_t, size_t), qsort(void *, size_t, size_t, int (*)(const void *, const void *));
const unsigned short **__ctype_b_loc(void);

static char b[16];

static int by_byte(const void *x, const void *y) { return memcmp(x, y, 1); }

void prints(void) { printf("%d %ld %lld %hhd %zu %#x %5s", -1, -70000L, -5000000000LL, 255, sizeof b, 255u, "a"); } // want -1 -70000 -5000000000 -1 16 0xff     a
void cuts(void) { int n = snprintf(b, 3, "%04d", 12); printf("%d %s", n, b); } // want 4 00
void scans(void) { long n; short m; int r = scanf("%ld %hx", &n, &m); printf("%d %ld %d %d", r, n, m, getchar()); } // want 2 -12 171 -1
void clamps(void) { printf("%d %d", strtol("-99999999999999999999", 0, 10) == LONG_MIN, strtoul("-1", 0, 0) == ULONG_MAX); } // want 1 1
void orders(void) { uint32_t l = htonl(0x61626364); uint16_t s = htons(0x6566); printf("%.4s%.2s", (char *)&l, (char *)&s); } // want abcdef
void classes(void) { printf("%d %d %c %d", !isalpha('a'), !isspace('a'), toupper('a'), !isalnum('7')); } // want 0 1 A 0
void table(void) { const unsigned char *c = (const void *)(*__ctype_b_loc() + '7'); printf("%x %x", c[0], c[1]); } // want 8 d8
void compares(void) { printf("%d %s", strcmp("\xff", "a") > 0, strchr("a\xff" "b", 0xff) + 1); } // want 1 b
void sorts(void) { qsort(strcpy(b, "parser"), 6, 1, by_byte); printf("%s", b); } // want aeprrs
void allocates(void) { printf("%d %d %d", !malloc(SIZE_MAX), !calloc(SIZE_MAX / 2, 4), *(char *)calloc(3, 1)); } // want 1 1 0
