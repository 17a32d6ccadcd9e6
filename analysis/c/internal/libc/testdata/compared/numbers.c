/* Numbers from text. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include "random.h"

#define SHOW(call) \
	do { \
		char *end = (char *)text; \
		errno = 0; \
		unsigned long long value = call; \
		printf(" %llx,%d,%d", value, (int)(end - text), errno); \
	} while (0)

static void read_all(const char *text, int base) {
	printf("[%s] %d:", text, base);
	SHOW(strtol(text, &end, base));
	SHOW(strtoul(text, &end, base));
	SHOW(strtoimax(text, &end, base));
	SHOW(strtoull(text, &end, base));
	SHOW(atoi(text));
	SHOW(bits_of(strtod(text, &end)));
	SHOW(bits_of(strtof(text, &end)));
	putchar('\n');
}

int main(void) {
	static const char *const edges[] = {
		"9223372036854775807", "9223372036854775808", "-9223372036854775808", "-9223372036854775809", "18446744073709551615",
		"18446744073709551616", "-18446744073709551615", "0x", "0x.p1", "0x1p-1074", "0x1.8p-1074", "4.9e-324", "2e-324",
		"2.2250738585072014e-308", "1.7976931348623159e308", "9007199254740993", "1.00000005960464477539062501",
		"0e99999999999999999999", "1e-99999999999999999999", "0x1.00000000000008000000001", "0b1", "infinit",
	};
	static const char *const pieces[] = {" ", "\t", "-", "+", "0", "0", "0x", "1", "7", "9", "25", "4294967296", "f", "Z", ".", ".", "e", "e-", "p", "INF", "inity", "nan", "_"};
	static const int bases[] = {0, 0, 10, 10, 16, 8, 2, 36, 1, 37};
	for (size_t i = 0; i < COUNT(edges); i++)
		read_all(edges[i], 0);
	for (int i = 0; i < ROUNDS; i++) {
		char text[80] = "";
		for (int n = below(7); n > 0; n--)
			strcat(text, PICK(pieces));
		read_all(text, PICK(bases));
		double x = any_double();
		sprintf(text, i % 2 ? "%.*g" : "%.*a", (int)below(20), x);
		/* The library stops at what rounds up to the least normal number. */
		if (!strstr(text, "e-308"))
			read_all(text, 10);
	}
	return 0;
}
