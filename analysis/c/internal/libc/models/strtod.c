/* Floats from text. This finds where a number ends, and a leaf of the interpreter rounds it. */
#include "libc.h"
#include "double.h"
#include "number.h"

#if HAS_DOUBLE
int32_t __lariat_parse_float(const char *text, int64_t length, int32_t bits, double *result);

static bool starts_with(const char *s, const char *word) {
	for (; *word; s++, word++)
		if (lowered(*s) != *word)
			return false;
	return true;
}

static const char *after_digits(const char *s, int base) {
	while (digit_value(*s) < base)
		s++;
	return s;
}

static bool starts_number(const char *s, int base) { return digit_value(s[*s == '.']) < base; }

static const char *after_number(const char *s) {
	int base = 10;
	if (starts_with(s, "0x") && starts_number(s + 2, 16)) {
		base = 16;
		s += 2;
	}
	s = after_digits(s, base);
	if (*s == '.')
		s = after_digits(s + 1, base);
	if (lowered(*s) != (base == 16 ? 'p' : 'e'))
		return s;
	const char *exponent = s + 1 + is_among(s[1], "+-");
	return is_digit(*exponent) ? after_digits(exponent, 10) : s;
}

double __libc_read_float(const char *text, char **end, int bits) {
	const char *s = text, *after = text;
	while (is_space(*s))
		s++;
	bool has_minus = *s == '-';
	s += is_among(*s, "+-");

	double value = 0;
	if (starts_number(s, 10)) {
		after = after_number(s);
		if (__lariat_parse_float(s, after - s, bits, &value))
			errno = ERANGE;
	} else if (starts_with(s, "inf")) {
		after = s + (starts_with(s, "infinity") ? 8 : 3);
		value = double_of(INFINITY_BITS);
	} else if (starts_with(s, "nan(")) {
		UNSUPPORTED("a NaN with a payload");
	} else if (starts_with(s, "nan")) {
		after = s + 3;
		value = double_of(NAN_BITS);
	}
	if (end)
		*end = (char *)after;
	return has_minus && after != text ? -value : value;
}

double strtod(const char *text, char **end) { return __libc_read_float(text, end, 64); }

float strtof(const char *text, char **end) { return __libc_read_float(text, end, 32); }

double atof(const char *text) { return strtod(text, NULL); }
#endif
