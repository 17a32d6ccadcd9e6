/* The formats of `printf`, and the functions that print into memory. */
#include "libc.h"
#include "conversion.h"
#include "format.h"

const char *__libc_message(int number);

/* This returns how many more bytes of some fit in the buffer. */
static size_t fitting(const struct output *out, size_t size) {
	if (out->count >= out->room)
		return 0;
	return size < out->room - out->count ? size : out->room - out->count;
}

static void put(struct output *out, const char *bytes, size_t size) {
	if (size == 0)
		return;
	if (out->write)
		out->has_failed |= !out->write(out, bytes, size);
	else if (fitting(out, size) > 0)
		copy_apart((char *)out->destination + out->count, bytes, fitting(out, size));
	out->count += size;
}

static void repeat(struct output *out, char byte, size_t count) {
	for (; count > 0; count--)
		put(out, &byte, 1);
}

void __libc_put_field(struct output *out, const struct conversion *c, struct field *field) {
	size_t sign_size = length_of(field->sign), prefix_size = length_of(field->prefix);
	size_t size = sign_size + prefix_size + field->zeros + field->size;
	size_t padding = size < (size_t)c->width ? c->width - size : 0;
	if (c->pads_with_zeros && !c->aligns_left) {
		field->zeros += padding;
		padding = 0;
	}
	repeat(out, ' ', c->aligns_left ? 0 : padding);
	put(out, field->sign, sign_size);
	put(out, field->prefix, prefix_size);
	repeat(out, '0', field->zeros);
	put(out, field->body, field->size);
	repeat(out, ' ', c->aligns_left ? padding : 0);
}

static void put_text(struct output *out, struct conversion *c, const char *text, size_t size) {
	struct field field = {"", "", 0, text, size};
	c->pads_with_zeros = false;
	__libc_put_field(out, c, &field);
}

static void put_string(struct output *out, struct conversion *c, const char *s) {
	put_text(out, c, s, length_within(s, c->precision < 0 ? SIZE_MAX : (size_t)c->precision));
}

static void put_integer(struct output *out, struct conversion *c, const char *sign, uint64_t magnitude) {
	int base = c->letter == 'o' ? 8 : lowered(c->letter) == 'x' ? 16 : 10;
	const char *alphabet = c->letter == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
	char digits[22], *end = digits + sizeof digits, *first = end;
	for (uint64_t rest = magnitude; rest > 0; rest /= base)
		*--first = alphabet[rest % base];

	struct field field = {sign, "", 0, first, end - first};
	size_t least = c->precision < 0 ? 1 : c->precision;
	if (field.size < least)
		field.zeros = least - field.size;
	if (c->is_alternate && base == 8 && field.zeros == 0)
		field.zeros = 1;
	if (c->is_alternate && base == 16 && magnitude > 0)
		field.prefix = c->letter == 'X' ? "0X" : "0x";
	if (c->precision >= 0)
		c->pads_with_zeros = false;
	__libc_put_field(out, c, &field);
}

static void put_pointer(struct output *out, struct conversion *c, void *pointer) {
	if (!HAS_GLIBC)
		UNSUPPORTED("`%p`, without glibc");
	c->letter = 'x';
	c->is_alternate = true;
	if (pointer)
		put_integer(out, c, c->plus, (__UINTPTR_TYPE__)pointer);
	else
		put_text(out, c, "(nil)", 5);
}

/* The result has zeros above its size. */
static uint64_t next_integer(va_list *list, int size) {
	if (size == 8)
		return va_arg(*list, uint64_t);
	uint64_t value = size > (int)sizeof(int) ? va_arg(*list, uint32_t) : va_arg(*list, unsigned);
	return value & ((1ULL << 8 * size) - 1);
}

static void put_signed(struct output *out, struct conversion *c, uint64_t bits, int size) {
	uint64_t sign_bit = 1ULL << (8 * size - 1);
	if (bits & sign_bit)
		put_integer(out, c, "-", 2 * sign_bit - bits);
	else
		put_integer(out, c, c->plus, bits);
}

static const char *parse_flags(const char *format, struct conversion *c) {
	for (;; format++) {
		switch (*format) {
		case '-': c->aligns_left = true; break;
		case '0': c->pads_with_zeros = true; break;
		case '#': c->is_alternate = true; break;
		case '+': c->plus = "+"; break;
		case ' ': c->plus = *c->plus ? c->plus : " "; break;
		case '\'': break; /* The C locale does not group digits. */
		default: return format;
		}
	}
}

static const char *parse_amount(const char *format, int *amount, va_list *list) {
	if (*format != '*')
		return parse_count(format, amount);
	*amount = va_arg(*list, int);
	return format + 1;
}

static void put_argument(struct output *out, struct conversion *c, const struct length *length, va_list *list) {
	if (length->is_given && !is_among(c->letter, length->is_long ? "diouxXaAeEfFgG" : "diouxX"))
		UNSUPPORTED("a length in a format of `printf`, such as that of wide characters");
	char byte;
	switch (c->letter) {
	case 'd': case 'i':
		put_signed(out, c, next_integer(list, length->size), length->size);
		break;
	case 'o': case 'u': case 'x': case 'X':
		put_integer(out, c, "", next_integer(list, length->size));
		break;
	case 'a': case 'A': case 'e': case 'E': case 'f': case 'F': case 'g': case 'G':
		__libc_put_float(out, c, va_arg(*list, double));
		break;
	case 'c':
		byte = va_arg(*list, int);
		put_text(out, c, &byte, 1);
		break;
	case 's': put_string(out, c, va_arg(*list, const char *)); break;
	case 'm': put_string(out, c, __libc_message(errno)); break;
	case 'p': put_pointer(out, c, va_arg(*list, void *)); break;
	case '%': put(out, "%", 1); break;
	default: UNSUPPORTED("a conversion of `printf`, such as `%n`, `%Lf` or `%1$d`");
	}
}

/* The format starts after the percent sign, and the result is what follows the conversion. */
static const char *convert(struct output *out, const char *format, va_list *list) {
	struct conversion c = {.plus = "", .precision = -1};
	struct length length;
	format = parse_flags(format, &c);
	format = parse_amount(format, &c.width, list);
	if (c.width < 0) {
		c.aligns_left = true;
		c.width = -c.width;
	}
	if (*format == '.')
		format = parse_amount(format + 1, &c.precision, list);
	format = parse_length(format, &length);
	c.letter = *format;
	put_argument(out, &c, &length, list);
	return format + 1;
}

int __libc_format(struct output *out, const char *format, va_list arguments) {
	va_list list;
	va_copy(list, arguments);
	while (*format && !out->has_failed) {
		const char *plain = format;
		while (*format && *format != '%')
			format++;
		put(out, plain, format - plain);
		if (*format)
			format = convert(out, format + 1, &list);
	}
	va_end(list);
	if (out->count > __INT_MAX__)
		UNSUPPORTED("more output than an `int` can count");
	return out->has_failed ? -1 : (int)out->count;
}

int __libc_print_into(char *buffer, size_t size, const char *format, va_list list) {
	struct output out = {.destination = buffer, .room = size > 0 ? size - 1 : 0};
	int count = __libc_format(&out, format, list);
	if (size > 0)
		buffer[out.count < out.room ? out.count : out.room] = 0;
	return count;
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list list) { return __libc_print_into(buffer, size, format, list); }
int vsprintf(char *buffer, const char *format, va_list list) { return vsnprintf(buffer, SIZE_MAX, format, list); }

/* Formatting works on a copy of the list, so it can be done twice. */
int vasprintf(char **result, const char *format, va_list list) {
	size_t size = (size_t)vsnprintf(NULL, 0, format, list) + 1;
	*result = malloc(size);
	return *result ? vsnprintf(*result, size, format, list) : -1;
}

int snprintf(char *buffer, size_t size, const char *format, ...) { FORWARD(format, vsnprintf(buffer, size, format, list)); }
int sprintf(char *buffer, const char *format, ...) { FORWARD(format, vsprintf(buffer, format, list)); }
int asprintf(char **result, const char *format, ...) { FORWARD(format, vasprintf(result, format, list)); }
