/* Integers from text. */
#include "libc.h"
#include "number.h"

struct reading {
	uint64_t magnitude;
	bool is_negative, overflows;
};

/* A prefix counts only before a digit: "0xg" is the number 0, and then "xg". */
static bool has_prefix(const char *s, char letter, int base) {
	return s[0] == '0' && lowered(s[1]) == letter && digit_value(s[2]) < base;
}

static void read_integer(struct reading *r, const char *text, char **end, int base, bool is_c23) {
	if (base < 0 || base == 1 || base > 36) {
		if (!HAS_GLIBC)
			UNSUPPORTED("a base that is not valid, without glibc");
		errno = EINVAL;
		return;
	}
	const char *s = text;
	while (is_space(*s))
		s++;
	r->is_negative = *s == '-';
	if (*s == '-' || *s == '+')
		s++;

	if ((base == 0 || base == 16) && has_prefix(s, 'x', 16)) {
		base = 16;
		s += 2;
	} else if (is_c23 && (base == 0 || base == 2) && has_prefix(s, 'b', 2)) {
		base = 2;
		s += 2;
	} else if (base == 0) {
		base = *s == '0' ? 8 : 10;
	}

	const char *digits = s;
	for (int digit; (digit = digit_value(*s)) < base; s++) {
		if (r->magnitude > (ULLONG_MAX - digit) / base)
			r->overflows = true;
		r->magnitude = r->magnitude * base + digit;
	}
	if (end)
		*end = (char *)(s > digits ? s : text);
}

int64_t __libc_read_signed(const char *text, char **end, int base, int64_t greatest, bool is_c23) {
	struct reading r = {0};
	read_integer(&r, text, end, base, is_c23);
	if (r.overflows || r.magnitude > (uint64_t)greatest + r.is_negative) {
		errno = ERANGE;
		return r.is_negative ? -greatest - 1 : greatest;
	}
	return r.is_negative ? -r.magnitude : r.magnitude;
}

uint64_t __libc_read_unsigned(const char *text, char **end, int base, uint64_t greatest, bool is_c23) {
	struct reading r = {0};
	read_integer(&r, text, end, base, is_c23);
	if (r.overflows || r.magnitude > greatest) {
		errno = ERANGE;
		return greatest;
	}
	return (r.is_negative ? -r.magnitude : r.magnitude) & greatest;
}

long strtol(const char *s, char **end, int base) { return __libc_read_signed(s, end, base, LONG_MAX, false); }
long long strtoll(const char *s, char **end, int base) { return __libc_read_signed(s, end, base, LLONG_MAX, false); }
long long strtoimax(const char *s, char **end, int base) { return strtoll(s, end, base); }
unsigned long strtoul(const char *s, char **end, int base) { return __libc_read_unsigned(s, end, base, ULONG_MAX, false); }
unsigned long long strtoull(const char *s, char **end, int base) { return __libc_read_unsigned(s, end, base, ULLONG_MAX, false); }
unsigned long long strtoumax(const char *s, char **end, int base) { return strtoull(s, end, base); }

long __isoc23_strtol(const char *s, char **end, int base) { return __libc_read_signed(s, end, base, LONG_MAX, true); }
long long __isoc23_strtoll(const char *s, char **end, int base) { return __libc_read_signed(s, end, base, LLONG_MAX, true); }
long long __isoc23_strtoimax(const char *s, char **end, int base) { return __isoc23_strtoll(s, end, base); }
unsigned long __isoc23_strtoul(const char *s, char **end, int base) { return __libc_read_unsigned(s, end, base, ULONG_MAX, true); }
unsigned long long __isoc23_strtoull(const char *s, char **end, int base) { return __libc_read_unsigned(s, end, base, ULLONG_MAX, true); }
unsigned long long __isoc23_strtoumax(const char *s, char **end, int base) { return __isoc23_strtoull(s, end, base); }

int atoi(const char *s) { return strtol(s, NULL, 10); }
long atol(const char *s) { return strtol(s, NULL, 10); }
long long atoll(const char *s) { return strtoll(s, NULL, 10); }
