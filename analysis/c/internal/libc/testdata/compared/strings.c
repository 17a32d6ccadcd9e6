/* Memory, strings and characters. */
#define _GNU_SOURCE
#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const words[] = {"", "a", "abc", "ABd", "abcabc", "b,c;;d", "\xe9t\xe9", "ca"};
enum { WORDS = sizeof words / sizeof *words };

static int sign(int n) { return (n > 0) - (n < 0); }

static int place(const void *found, const char *in) { return found ? (int)((const char *)found - in) : -1; }

static char buffer[16];

static char *fresh(const char *start) {
	memset(buffer, '#', sizeof buffer);
	return strcpy(buffer, start);
}

static void show(const void *result) {
	printf(" %d:", place(result, buffer));
	fwrite(buffer, 1, sizeof buffer, stdout);
}

static void pair(const char *a, const char *b) {
	size_t n = strlen(a), m = strlen(b), least = n < m ? n : m;
	printf("%d %d %d ", sign(strcmp(a, b)), sign(strncmp(a, b, 2)), sign(strcoll(a, b)));
	printf("%d %d ", sign(strcasecmp(a, b)), sign(strncasecmp(a, b, 2)));
	printf("%d %d %zu %zu ", sign(memcmp(a, b, least)), !bcmp(a, b, least), strspn(a, b), strcspn(a, b));
	printf("%d %d %d %d ", place(strpbrk(a, b), a), place(strstr(a, b), a), place(strcasestr(a, b), a), place(memmem(a, n, b, m), a));
	printf("%d %d %d ", place(strchr(a, *b), a), place(strrchr(a, *b), a), place(strchrnul(a, *b), a));
	printf("%d %d", place(memchr(a, *b, n), a), place(memrchr(a, *b, n), a));
	show(strcat(fresh(a), b));
	show(strncat(fresh(a), b, 2));
	show(strncpy(fresh(a), b, 4));
	show(stpncpy(fresh(a), b, 4));
	show(stpcpy(fresh(a), b));
	show(memccpy(fresh(a), b, 'c', m));
	show(mempcpy(fresh(a), b, m));
	show(memmove(fresh(a) + 1, buffer, m));
	putchar('\n');
}

static void tokens(void) {
	char *rest, *copy = strdup(",a,,b c,"), *part = strndup(copy, 5);
	for (char *t = strtok_r(copy, ", ", &rest); t; t = strtok_r(NULL, ", ", &rest))
		printf("[%s]", t);
	for (char *t = strtok(fresh("x;y;;"), ";"); t; t = strtok(NULL, ";"))
		printf("<%s>", t);
	rest = part;
	for (char *t; (t = strsep(&rest, ","));)
		printf("(%s)", t);
	printf("%zu %zu %zu\n", strnlen("abc", 2), strnlen("abc", 9), strxfrm(buffer, "abc", sizeof buffer));
	bzero(buffer + 1, 4);
	show(buffer);
	free(copy);
	free(part);
}

static void characters(void) {
	int (*const tests[])(int) = {isalnum, isalpha, isblank, iscntrl, isdigit, isgraph, islower, isprint, ispunct, isspace, isupper, isxdigit};
	for (int c = -128; c < 256; c++) {
		printf("%d %x %d %d %d %d", c, (*__ctype_b_loc())[c], (*__ctype_tolower_loc())[c], (*__ctype_toupper_loc())[c], tolower(c), toupper(c));
		unsigned sum = 0;
		for (int i = 0; i < 12; i++)
			sum = sum * 3 + tests[i](c);
		printf(" %u %d %d\n", sum, isalpha(c), isspace(c));
	}
}

int main(void) {
	for (int i = 0; i < WORDS; i++)
		for (int j = 0; j < WORDS; j++)
			pair(words[i], words[j]);
	tokens();
	characters();
	const int errors[] = {0, EPERM, ENOENT, EINTR, EIO, EBADF, EAGAIN, ENOMEM, EACCES, EFAULT, EEXIST, ENOTDIR, EISDIR, EINVAL, EMFILE, EFBIG, ENOSPC, ESPIPE, EPIPE, EDOM, ERANGE};
	for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
		puts(strerror(errors[i]));
	return 0;
}
