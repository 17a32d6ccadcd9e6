/* What the formats of `printf` and `scanf` share. */

/* The sizes of integers are in bytes. An `l` also marks a double, or a wide character. */
struct length {
	int size;
	bool is_given, is_long;
};

static inline const char *parse_length(const char *format, struct length *length) {
	bool is_doubled = *format && format[0] == format[1];
	length->is_given = true;
	length->is_long = *format == 'l' && !is_doubled;
	switch (*format) {
	case 'h': length->size = is_doubled ? 1 : sizeof(short); return format + 1 + is_doubled;
	case 'l': length->size = is_doubled ? sizeof(long long) : sizeof(long); return format + 1 + is_doubled;
	case 'j': length->size = sizeof(__INTMAX_TYPE__); return format + 1;
	case 'z': length->size = sizeof(size_t); return format + 1;
	case 't': length->size = sizeof(ssize_t); return format + 1;
	}
	length->is_given = false;
	length->size = sizeof(int);
	return format;
}

static inline const char *parse_count(const char *format, int *count) {
	for (*count = 0; is_digit(*format); format++) {
		if (*count > (__INT_MAX__ - 9) / 10)
			UNSUPPORTED("a huge width or precision");
		*count = *count * 10 + (*format - '0');
	}
	return format;
}
