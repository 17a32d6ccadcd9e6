/* These run on a target whose library is not installed. The standard input is "12 ab". */
#include <stdio.h>
#include <stdlib.h>

static int by_byte(const void *x, const void *y) { return *(const char *)x - *(const char *)y; }

void streams(void) { char b[8]; fputs(fgets(b, sizeof b, stdin), stdout); fprintf(stderr, "unseen"); } // want 12 ab
void files(void) { FILE *f = fopen("f", "w+"); fputs("abc", f); fseek(f, -1, SEEK_END); printf("%ld", ftell(f)); } // want 2
void numbers(void) { printf("%g %llu", atof("1.5"), strtoull("5000000000", NULL, 10)); } // want 1.5 5000000000
void sorts(void) { char b[] = "cab"; qsort(b, 3, 1, by_byte); printf("%s", b); } // want abc
