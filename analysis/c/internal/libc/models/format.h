/* What the parts of `printf` share. */

/* Output goes to a function if there is one, and else to as much of a buffer as there is room in. */
struct output {
	bool (*write)(struct output *out, const char *bytes, size_t size);
	void *destination;
	size_t room;
	/* The count includes what there was no room for. */
	uint64_t count;
	bool has_failed;
};

struct conversion {
	bool aligns_left, pads_with_zeros, is_alternate;
	/* This is what stands before a number that is not negative: "", "+" or " ". */
	const char *plus;
	/* The precision is negative if none is given. */
	int width, precision;
	char letter;
};

/* A field is written in the order of its members. */
struct field {
	const char *sign, *prefix;
	size_t zeros;
	const char *body;
	size_t size;
};

int __libc_format(struct output *out, const char *format, va_list arguments);
void __libc_put_field(struct output *out, const struct conversion *c, struct field *field);
void __libc_put_float(struct output *out, struct conversion *c, double x);
