/* The floating conversions of `printf`. A leaf of the interpreter gives the decimal digits, correctly rounded. */
#include "libc.h"
#include "double.h"
#include "format.h"

#if HAS_DOUBLE
int64_t __lariat_format_float(char *buffer, double x, int32_t letter, int32_t precision);

/* Besides its precision, a text needs room for the 309 digits of the greatest double, and a little more. */
#define MARGIN 320

struct text {
	char *bytes;
	size_t size;
};

/* This returns where the exponent's letter is, or else the size. */
static size_t end_of_digits(const struct text *t, char letter) {
	size_t end = 0;
	while (end < t->size && t->bytes[end] != letter)
		end++;
	return end;
}

static bool has_point(const struct text *t) { return end_of_digits(t, '.') < t->size; }

static void add_point(struct text *t, char letter) {
	size_t end = end_of_digits(t, letter);
	move_bytes(t->bytes + end + 1, t->bytes + end, t->size - end);
	t->bytes[end] = '.';
	t->size++;
}

static void trim_fraction(struct text *t, char letter) {
	if (!has_point(t))
		return;
	size_t end = end_of_digits(t, letter), kept = end;
	while (t->bytes[kept - 1] == '0')
		kept--;
	if (t->bytes[kept - 1] == '.')
		kept--;
	move_bytes(t->bytes + kept, t->bytes + end, t->size - end);
	t->size -= end - kept;
}

static int exponent_of(const struct text *t) {
	size_t sign = end_of_digits(t, 'e') + 1;
	int exponent = 0;
	for (size_t i = sign + 1; i < t->size; i++)
		exponent = exponent * 10 + (t->bytes[i] - '0');
	return t->bytes[sign] == '-' ? -exponent : exponent;
}

static double power_of_ten(int exponent) {
	double power = 1;
	while (exponent-- > 0)
		power *= 10;
	return power;
}

static void write_general(struct text *t, double x, int precision, bool keeps_zeros) {
	int digits = precision > 0 ? precision : 1;
	t->size = __lariat_format_float(t->bytes, x, 'e', digits - 1);
	int exponent = exponent_of(t);
	/* Here glibc drops zeros that the standard keeps. Near 10^16 and above, doubles are whole and do not round so. */
	if (keeps_zeros && digits > 1 && exponent == digits && digits < 16 && x < power_of_ten(digits))
		UNSUPPORTED("a `%#g` that rounds up to its first exponent");
	if (exponent >= -4 && exponent < digits)
		t->size = __lariat_format_float(t->bytes, x, 'f', digits - 1 - exponent);
	if (!keeps_zeros)
		trim_fraction(t, 'e');
}

static void append_decimal(struct text *t, int number) {
	if (number >= 10)
		append_decimal(t, number / 10);
	t->bytes[t->size++] = '0' + number % 10;
}

/* A half goes to the even side. */
static uint64_t without_low_bits(uint64_t value, int count) {
	uint64_t kept = value >> count, dropped = value - (kept << count), half = 1ULL << (count - 1);
	return kept + (dropped > half || (dropped == half && kept % 2 == 1));
}

static void write_hexadecimal(struct text *t, double x, int precision) {
	const int all_digits = FRACTION_BITS / 4;
	if (!HAS_GLIBC)
		UNSUPPORTED("`%a`, without glibc");
	int biased = biased_exponent(x);
	int exponent = x == 0 ? 0 : (biased > 0 ? biased : 1) - EXPONENT_BIAS;
	uint64_t significand = (bits_of(x) & FRACTION_MASK) | (uint64_t)(biased > 0) << FRACTION_BITS;
	int digits = precision >= 0 && precision < all_digits ? precision : all_digits;
	if (digits < all_digits)
		significand = without_low_bits(significand, 4 * (all_digits - digits));

	for (int i = digits; i >= 0; i--) {
		t->bytes[t->size++] = "0123456789abcdef"[significand >> 4 * i & 15];
		if (i == digits && digits > 0)
			t->bytes[t->size++] = '.';
	}
	for (int i = digits; i < precision; i++)
		t->bytes[t->size++] = '0';
	if (precision < 0)
		trim_fraction(t, 'p');
	t->bytes[t->size++] = 'p';
	t->bytes[t->size++] = exponent < 0 ? '-' : '+';
	append_decimal(t, exponent < 0 ? -exponent : exponent);
}

static void write_finite(struct text *t, const struct conversion *c, double x) {
	int letter = lowered(c->letter), precision = c->precision < 0 ? 6 : c->precision;
	if (letter == 'a')
		write_hexadecimal(t, x, c->precision);
	else if (letter == 'g')
		write_general(t, x, precision, c->is_alternate);
	else
		t->size = __lariat_format_float(t->bytes, x, letter, precision);
	if (c->is_alternate && !has_point(t))
		add_point(t, letter == 'a' ? 'p' : 'e');
}

void __libc_put_float(struct output *out, struct conversion *c, double x) {
	struct text t = {__lariat_allocate(MARGIN + (int64_t)(c->precision > 0 ? c->precision : 0)), 0};
	struct field field = {is_negative(x) ? "-" : c->plus, "", 0, t.bytes};
	if (is_finite(x)) {
		write_finite(&t, c, magnitude_of(x));
		field.prefix = c->letter == 'a' ? "0x" : c->letter == 'A' ? "0X" : "";
	} else {
		t.size = 3;
		move_bytes(t.bytes, x == x ? "inf" : "nan", t.size);
		c->pads_with_zeros = false;
	}
	if (c->letter != lowered(c->letter))
		for (size_t i = 0; i < t.size; i++)
			t.bytes[i] = raised(t.bytes[i]);
	field.size = t.size;
	__libc_put_field(out, c, &field);
	__lariat_free(t.bytes);
}
#endif
