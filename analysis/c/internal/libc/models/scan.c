/* The `scanf` family. */
#include "libc.h"
#include "conversion.h"
#include "files.h"
#include "number.h"

/* Input comes from the stream if there is one, and else from the text. */
struct input {
	FILE *stream;
	const char *text;
	bool is_c23, has_ended;
	/* The count is of the characters that have been taken, and the room is what the width of this field still allows. */
	size_t count, room;
	/* These are the characters of a number. */
	char token[128];
	size_t token_size;
};

enum outcome { MATCHED, MISMATCHED, ENDED };

/* This returns the next character of the field, and leaves it in the input. */
static int peek(struct input *in) {
	if (in->room == 0 || in->has_ended)
		return EOF;
	int c;
	if (in->stream)
		c = __libc_unget(__libc_get(in->stream), in->stream);
	else
		c = in->text[in->count] ? (unsigned char)in->text[in->count] : EOF;
	in->has_ended = c == EOF;
	return c;
}

static int take(struct input *in) {
	int c = in->stream ? __libc_get(in->stream) : in->text[in->count];
	in->count++;
	in->room--;
	return c;
}

static void skip_spaces(struct input *in) {
	while (is_space(peek(in)))
		take(in);
}

static enum outcome match(struct input *in, unsigned char wanted) {
	if (peek(in) != wanted)
		return in->has_ended ? ENDED : MISMATCHED;
	take(in);
	return MATCHED;
}

static void keep(struct input *in) {
	if (in->token_size == sizeof in->token - 1)
		UNSUPPORTED("a very long number in `scanf`");
	in->token[in->token_size++] = take(in);
	in->token[in->token_size] = 0;
}

/* The choices are in lower case, and match either case. */
static bool keep_one_of(struct input *in, const char *choices) {
	int c = peek(in);
	if (c == EOF || !is_among(lowered(c), choices))
		return false;
	keep(in);
	return true;
}

static bool keep_digits(struct input *in, int base) {
	size_t before = in->token_size;
	while (digit_value(peek(in)) < base)
		keep(in);
	return in->token_size > before;
}

/* Libraries, and versions of glibc, differ on what such input as "0x" or "1e+" gives. */
#define UNFINISHED() UNSUPPORTED("an unfinished number in `scanf`")

static bool keep_integer(struct input *in, int base) {
	keep_one_of(in, "+-");
	if (!keep_one_of(in, "0"))
		return keep_digits(in, base == 0 ? 10 : base);
	if ((base == 0 || base == 16) && keep_one_of(in, "x")) {
		if (!keep_digits(in, 16))
			UNFINISHED();
	} else if (base == 0 && in->is_c23 && keep_one_of(in, "b")) {
		if (!keep_digits(in, 2))
			UNFINISHED();
	} else {
		keep_digits(in, base == 0 ? 8 : base);
	}
	return true;
}

static void store_integer(void *to, int size, uint64_t value) {
	switch (size) {
	case 1: *(unsigned char *)to = value; break;
	case 2: *(uint16_t *)to = value; break;
	case 4: *(uint32_t *)to = value; break;
	default: *(uint64_t *)to = value;
	}
}

/* As in glibc, a number is clamped to a `long`, or a `long long`, and then cut to its size. */
static enum outcome scan_integer(struct input *in, char letter, int size, void *to) {
	int base = letter == 'i' ? 0 : letter == 'o' ? 8 : lowered(letter) == 'x' ? 16 : 10;
	bool has_digits = keep_integer(in, base);
	/* glibc looks at the next character even if the width is used up, and so may meet the end of the file. */
	in->room = 1;
	peek(in);
	if (!has_digits)
		return MISMATCHED;
	bool is_wide = size > (int)sizeof(long);
	uint64_t value;
	if (letter == 'd' || letter == 'i')
		value = __libc_read_signed(in->token, NULL, base, is_wide ? LLONG_MAX : LONG_MAX, in->is_c23);
	else
		value = __libc_read_unsigned(in->token, NULL, base, is_wide ? ULLONG_MAX : ULONG_MAX, in->is_c23);
	if (to)
		store_integer(to, size, value);
	return MATCHED;
}

static void keep_word(struct input *in, const char *word) {
	for (; *word; word++) {
		if (lowered(peek(in)) != *word)
			UNFINISHED();
		keep(in);
	}
}

static bool keep_float(struct input *in) {
	keep_one_of(in, "+-");
	if (keep_one_of(in, "n")) {
		keep_word(in, "an");
		if (peek(in) == '(')
			UNSUPPORTED("a NaN with a payload");
		return true;
	}
	if (keep_one_of(in, "i")) {
		keep_word(in, "nf");
		if (keep_one_of(in, "i"))
			keep_word(in, "nity");
		return true;
	}
	bool has_zero = keep_one_of(in, "0");
	int base = has_zero && keep_one_of(in, "x") ? 16 : 10;
	bool has_digits = keep_digits(in, base) || (has_zero && base == 10);
	if (keep_one_of(in, "."))
		has_digits |= keep_digits(in, base);
	if (!has_digits && base == 16)
		UNFINISHED();
	if (has_digits && keep_one_of(in, base == 16 ? "p" : "e")) {
		keep_one_of(in, "+-");
		if (!keep_digits(in, 10))
			UNFINISHED();
	}
	return has_digits;
}

static enum outcome scan_float(struct input *in, bool is_double, void *to) {
	if (!keep_float(in))
		return MISMATCHED;
	double value = __libc_read_float(in->token, NULL, is_double ? 64 : 32);
	if (to && is_double)
		*(double *)to = value;
	else if (to)
		*(float *)to = value;
	return MATCHED;
}

/* A set starts after its opening bracket. A closing one that comes first is a member. */
static const char *end_of_set(const char *set) {
	set += *set == '^';
	set += *set == ']';
	while (*set && *set != ']')
		set++;
	if (!*set)
		TRAP("a set in a format of `scanf` is not closed");
	return set;
}

static bool is_in_set(int c, const char *set) {
	const unsigned char *end = (const unsigned char *)end_of_set(set);
	bool is_negated = *set == '^';
	const unsigned char *first = (const unsigned char *)set + is_negated;
	for (const unsigned char *p = first; p < end; p++) {
		bool is_range = *p == '-' && p > first && p + 1 < end && p[-1] <= p[1];
		if (is_range ? p[-1] <= c && c <= p[1] : c == *p)
			return !is_negated;
	}
	return is_negated;
}

/* The format is at the letter: `c`, `s` or the bracket. */
static enum outcome scan_text(struct input *in, const char *format, char *to) {
	size_t size = 0;
	for (int c; (c = peek(in)) != EOF; size++) {
		if (*format == 's' ? is_space(c) : *format == '[' && !is_in_set(c, format + 1))
			break;
		take(in);
		if (to)
			to[size] = c;
	}
	if (*format == 'c' && in->room > 0)
		UNSUPPORTED("a `%c` that is wider than the rest of the input");
	if (size == 0)
		return MISMATCHED;
	if (to && *format != 'c')
		to[size] = 0;
	return MATCHED;
}

/* The format is at the letter. */
static enum outcome scan_field(struct input *in, const char *format, int width, const struct length *length, void *to) {
	char letter = *format;
	bool is_integer = is_among(letter, "diouxX"), is_float = is_among(letter, "aAeEfFgG"), is_text = is_among(letter, "cs[");
	if (!is_integer && !(is_float && (length->is_long || !length->is_given)) && !(is_text && !length->is_given))
		UNSUPPORTED("a conversion of `scanf`, such as `%p`, `%ms`, `%Lf` or `%ls`");
	if (letter != 'c' && letter != '[')
		skip_spaces(in);
	if (peek(in) == EOF)
		return ENDED;
	in->room = width > 0 ? (size_t)width : letter == 'c' ? 1 : SIZE_MAX;
	in->token_size = 0;
	if (is_integer)
		return scan_integer(in, letter, length->size, to);
	return is_float ? scan_float(in, length->is_long, to) : scan_text(in, format, to);
}

/* The format starts after the percent sign, and is left at the last character of the conversion. */
static enum outcome convert(struct input *in, const char **format, va_list *list, int *assigned) {
	bool is_stored = **format != '*';
	int width;
	struct length length;
	const char *letter = parse_length(parse_count(*format + !is_stored, &width), &length);
	*format = *letter == '[' ? end_of_set(letter + 1) : letter;
	if (*letter == '%') {
		skip_spaces(in);
		return match(in, '%');
	}
	void *to = is_stored ? va_arg(*list, void *) : NULL;
	if (is_stored && !to)
		TRAP("an argument of `scanf` is null");
	if (*letter == 'n') {
		if (to)
			store_integer(to, length.size, in->count);
		return MATCHED;
	}
	enum outcome outcome = scan_field(in, letter, width, &length, to);
	*assigned += outcome == MATCHED && is_stored;
	return outcome;
}

static int scan(FILE *stream, const char *text, bool is_c23, const char *format, va_list arguments) {
	struct input in = {stream, text, is_c23};
	enum outcome outcome = MATCHED;
	int assigned = 0;
	va_list list;
	va_copy(list, arguments);
	for (; outcome == MATCHED && *format; format++) {
		in.room = SIZE_MAX;
		if (is_space(*format)) {
			skip_spaces(&in);
		} else if (*format != '%') {
			outcome = match(&in, *format);
		} else {
			format++;
			outcome = convert(&in, &format, &list, &assigned);
		}
	}
	va_end(list);
	return outcome == ENDED && assigned == 0 ? EOF : assigned;
}

int vsscanf(const char *text, const char *format, va_list list) { return scan(NULL, text, false, format, list); }
int vfscanf(FILE *stream, const char *format, va_list list) { return scan(stream, NULL, false, format, list); }
int vscanf(const char *format, va_list list) { return vfscanf(stdin, format, list); }
int sscanf(const char *text, const char *format, ...) { FORWARD(format, vsscanf(text, format, list)); }
int fscanf(FILE *stream, const char *format, ...) { FORWARD(format, vfscanf(stream, format, list)); }
int scanf(const char *format, ...) { FORWARD(format, vscanf(format, list)); }

int __isoc99_vsscanf(const char *text, const char *format, va_list list) { return vsscanf(text, format, list); }
int __isoc99_vfscanf(FILE *stream, const char *format, va_list list) { return vfscanf(stream, format, list); }
int __isoc99_vscanf(const char *format, va_list list) { return vscanf(format, list); }
int __isoc99_sscanf(const char *text, const char *format, ...) { FORWARD(format, vsscanf(text, format, list)); }
int __isoc99_fscanf(FILE *stream, const char *format, ...) { FORWARD(format, vfscanf(stream, format, list)); }
int __isoc99_scanf(const char *format, ...) { FORWARD(format, vscanf(format, list)); }

int __isoc23_vsscanf(const char *text, const char *format, va_list list) { return scan(NULL, text, true, format, list); }
int __isoc23_vfscanf(FILE *stream, const char *format, va_list list) { return scan(stream, NULL, true, format, list); }
int __isoc23_vscanf(const char *format, va_list list) { return scan(stdin, NULL, true, format, list); }
int __isoc23_sscanf(const char *text, const char *format, ...) { FORWARD(format, scan(NULL, text, true, format, list)); }
int __isoc23_fscanf(FILE *stream, const char *format, ...) { FORWARD(format, scan(stream, NULL, true, format, list)); }
int __isoc23_scanf(const char *format, ...) { FORWARD(format, scan(stdin, NULL, true, format, list)); }
