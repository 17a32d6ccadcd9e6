/* What descriptors and streams share. */

/* These are leaves of the interpreter. Each gives a count or a descriptor, or else the negated number of an error. */
int64_t __lariat_open(const char *path, int64_t length, int32_t mode);
int64_t __lariat_close(int32_t descriptor);
int64_t __lariat_read(int32_t descriptor, void *buffer, int64_t size);
int64_t __lariat_write(int32_t descriptor, const void *buffer, int64_t size);
int64_t __lariat_seek(int32_t descriptor, int64_t offset, int32_t origin);

enum { READS = 1, WRITES = 2, CREATES = 4, TRUNCATES = 8, APPENDS = 16, IS_EXCLUSIVE = 32 };
enum { SEEK_SET, SEEK_CUR, SEEK_END };

static inline int64_t with_errno(int64_t result) {
	if (result >= 0)
		return result;
	errno = -result;
	return -1;
}

/* The streams here have no buffers, and a real one would be out of step with its descriptor.
   So this holds, for each descriptor, READS or WRITES while its stream would have bytes in hand. */
#define MOST_DESCRIPTORS 1024
extern char __libc_in_hand[MOST_DESCRIPTORS];

#define MOST_PUSHED 8

typedef struct {
	/* glibc's inline functions read these. They find the buffers empty, and call `__uflow` or `__overflow`. */
	int flags;
	char *buffers[6];

	int descriptor, mode;
	bool is_unbuffered;
	/* These are the characters of `ungetc`, with the next to be read last. */
	int pushed_count;
	unsigned char pushed[MOST_PUSHED];
	/* A stream of `fmemopen` has no descriptor, and reads these bytes instead. */
	const unsigned char *memory;
	size_t memory_left;
} FILE;

/* These are the flags. */
enum { AT_END = 0x10, HAS_FAILED = 0x20 };

/* `stdin` and the others are variables that a program may set. */
extern FILE *stdin, *stdout, *stderr;

/* These are in transfer.c. */
int __libc_get(FILE *stream);
int __libc_unget(int c, FILE *stream);
size_t __libc_write(FILE *stream, const void *bytes, size_t size);

static inline void require_in_step(int descriptor) {
	if (descriptor >= 0 && descriptor < MOST_DESCRIPTORS && __libc_in_hand[descriptor])
		UNSUPPORTED("the use of a descriptor whose stream may have bytes in its buffer");
}
