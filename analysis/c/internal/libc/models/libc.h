/* What all the models share. HAS_GLIBC and IS_BIG_ENDIAN describe the target, and are each 0 or 1. */

typedef __SIZE_TYPE__ size_t;
typedef __PTRDIFF_TYPE__ ssize_t;
typedef __INT32_TYPE__ int32_t;
typedef __UINT16_TYPE__ uint16_t;
typedef __UINT32_TYPE__ uint32_t;
typedef long long int64_t;
typedef unsigned long long uint64_t;
typedef _Bool bool;
typedef __builtin_va_list va_list;

#define true 1
#define false 0
#define NULL ((void *)0)
#define EOF (-1)
#define SIZE_MAX __SIZE_MAX__
#define va_start __builtin_va_start
#define va_arg __builtin_va_arg
#define va_copy __builtin_va_copy
#define va_end __builtin_va_end

/* The body of a variadic function, which passes its arguments on as `list`. */
#define FORWARD(last, call) \
	va_list list; \
	va_start(list, last); \
	int forwarded = call; \
	va_end(list); \
	return forwarded

/* These are leaves of the interpreter. */
void *__lariat_allocate(int64_t size);
int64_t __lariat_size(void *object);
void __lariat_free(void *object);
_Noreturn void __lariat_exit(int32_t status);
_Noreturn void __lariat_abort(const char *text, int64_t length);
_Noreturn void __lariat_trap(const char *text, int64_t length);
_Noreturn void __lariat_unsupported(const char *text, int64_t length);

/* A trap is the program's error. What is unsupported may be valid, but has no exact model. */
#define TRAP(text) __lariat_trap(text, sizeof text - 1)
#define UNSUPPORTED(text) __lariat_unsupported(text, sizeof text - 1)

/* These are Linux's numbers. A program for another system has no way to read them. */
extern int __libc_errno;
#define errno __libc_errno
enum { EBADF = 9, ENOMEM = 12, EINVAL = 22, ESPIPE = 29, EDOM = 33, ERANGE = 34 };

/* A program may replace these three, even in the library's own calls. The models call each other by
   reserved names otherwise, so that a program's own `read` or `strlen` does not change them. */
void *malloc(size_t size);
void *realloc(void *old, size_t size);
void free(void *object);

/* These are the instructions `copy` and `fill`, which take any size in one step, and bytes that were never set. See bytes.go. */
void __libc_copy(void *to, const void *from, size_t size);
void __libc_fill(void *to, unsigned char byte, size_t size);
#define move_bytes __libc_copy
#define fill_bytes __libc_fill

static inline void copy_apart(void *to, const void *from, size_t size) {
	const char *a = to, *b = from;
	move_bytes(to, from, size);
	if (size > 0 && a < b + size && b < a + size)
		TRAP("the source and the destination overlap");
}

static inline size_t length_of(const char *s) {
	size_t length = 0;
	while (s[length])
		length++;
	return length;
}

static inline size_t length_within(const char *s, size_t limit) {
	size_t length = 0;
	while (length < limit && s[length])
		length++;
	return length;
}

/* No set has the null character. */
static inline bool is_among(int c, const char *set) {
	while (*set && *set != (char)c)
		set++;
	return *set != 0;
}

static inline bool is_space(int c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

static inline bool is_digit(int c) { return c >= '0' && c <= '9'; }

static inline int lowered(int c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; }

static inline int raised(int c) { return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c; }

/* What is no digit gets a value that is too great for every base. */
static inline int digit_value(int c) {
	if (is_digit(c))
		return c - '0';
	c = lowered(c);
	return c >= 'a' && c <= 'z' ? c - 'a' + 10 : 36;
}
