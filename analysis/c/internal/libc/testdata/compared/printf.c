/* Random conversions, and each way to print. */
#define _GNU_SOURCE
#include <errno.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include "random.h"

static const char *format_of(const char *length, const char *letters) {
	static const char *const widths[] = {"", "", "1", "7", "24"}, *const precisions[] = {"", "", ".", ".0", ".1", ".3", ".12", ".17", ".30"};
	static char format[32];
	char *end = stpcpy(format, "[%");
	for (int flags = below(4); flags > 0; flags--)
		*end++ = "-+ #0"[below(5)];
	end = stpcpy(end, PICK(widths));
	end = stpcpy(end, PICK(precisions));
	end = stpcpy(end, length);
	*end++ = letters[below(strlen(letters))];
	strcpy(end, "]");
	fputs(format, stdout);
	return format;
}

static long long any_integer(void) {
	uint64_t bits = next();
	bits >>= below(64);
	return below(8) == 0 ? 0 : below(2) ? bits : -bits;
}

static void round_of_conversions(void) {
	static const char *const narrow[] = {"", "h", "hh"}, *const wide[] = {"l", "ll", "j", "z", "t"}, *const texts[] = {"", "a", "some words"};
	long long n = any_integer();
	double x = any_double();
	const char *text = PICK(texts);
	int count = printf(format_of(PICK(narrow), "diouxX"), (int)n);
	count += printf(format_of(PICK(wide), "diouxX"), n);
	count += printf(format_of("", "eEfFaA"), x);
	/* The library stops at a `%#.3g` that rounds up to 1000. */
	count += printf(format_of("l", "gG"), x * x > 999 * 999 && x * x < 1000 * 1000 ? 1 : x);
	count += printf(format_of("", "s"), text);
	count += printf(format_of("", "c"), 'q');
	printf("%d\n", count);
}

static int twice(const char *format, ...) {
	char small[4];
	va_list list, again;
	va_start(list, format);
	va_copy(again, list);
	int count = vsnprintf(small, sizeof small, format, list) + vprintf(format, again);
	va_end(again);
	va_end(list);
	return count + puts(small);
}

int main(void) {
	for (int i = 0; i < ROUNDS; i++)
		round_of_conversions();
	char buffer[8] = "unset", unended[2] = {'o', 'k'}, *made;
	printf("%d %s\n", snprintf(buffer, 0, "%d", 123), buffer);
	printf("%d %s\n", snprintf(buffer, 1, "%d", 123), buffer);
	printf("%d %s\n", snprintf(buffer, sizeof buffer, "%s%9d", "ab", 1), buffer);
	printf("%d %s\n", sprintf(buffer, "%c%%%.2s", 'x', unended), buffer);
	printf("%d\n", twice("%*d|%-*d|%*d|%.*f|%.*f|", 4, 1, 4, 2, -4, 3, 1, 0.25, -1, 0.25));
	printf("%p %12p %lld %5s %F\n", NULL, (void *)0x1234, -9223372036854775807LL - 1, "", strtod("-nan", NULL));
	printf("%d\n", asprintf(&made, "%05d", -42));
	errno = ENOENT;
	fprintf(stderr, "%s %m\n", made);
	perror("subject");
	fflush(stdout);
	dprintf(1, "%g %g %g %.0a %.1a\n", 100000.0, 1000000.0, 0.0001, 1.5, 0x1.f8p0);
	free(made);
	return 0;
}
