/* Opening, closing and placing streams, and their flags. */
#include "libc.h"
#include "files.h"

static FILE standard[3] = {
	{.descriptor = 0, .mode = READS},
	{.descriptor = 1, .mode = WRITES},
	{.descriptor = 2, .mode = WRITES, .is_unbuffered = true},
};

FILE *stdin = &standard[0];
FILE *stdout = &standard[1];
FILE *stderr = &standard[2];

/* The result is 0 for a text that names no mode. */
static int parse_mode(const char *text) {
	int mode;
	switch (*text) {
	case 'r': mode = READS; break;
	case 'w': mode = WRITES | CREATES | TRUNCATES; break;
	case 'a': mode = WRITES | CREATES | APPENDS; break;
	default: errno = EINVAL; return 0;
	}
	while (*++text) {
		if (*text == '+')
			mode |= READS | WRITES;
		else if (*text == 'x' && mode & CREATES)
			mode |= IS_EXCLUSIVE;
		else if (!is_among(*text, "bte"))
			UNSUPPORTED("a letter in the mode of a stream");
	}
	return mode;
}

static FILE *new_stream(int descriptor, int mode) {
	FILE *stream = __lariat_allocate(sizeof *stream);
	fill_bytes(stream, 0, sizeof *stream);
	stream->descriptor = descriptor;
	stream->mode = mode;
	if (mode & APPENDS && !(mode & READS))
		__lariat_seek(descriptor, 0, SEEK_END);
	return stream;
}

FILE *fopen(const char *path, const char *how) {
	int mode = parse_mode(how);
	if (mode == 0)
		return NULL;
#ifdef _WIN32
	if (!is_among('b', how))
		UNSUPPORTED("a stream of text on Windows");
#endif
	int descriptor = with_errno(__lariat_open(path, length_of(path), mode));
	return descriptor < 0 ? NULL : new_stream(descriptor, mode);
}

FILE *fopen64(const char *path, const char *how) { return fopen(path, how); }

/* Each file gets a name of its own, which no path can spell since it starts with a null character. */
FILE *tmpfile(void) {
	static uint32_t name[2];
	name[1]++;
	int descriptor = with_errno(__lariat_open((char *)name, sizeof name, READS | WRITES | CREATES));
	return descriptor < 0 ? NULL : new_stream(descriptor, READS | WRITES);
}

FILE *tmpfile64(void) { return tmpfile(); }

FILE *fmemopen(void *memory, size_t size, const char *how) {
	if (parse_mode(how) != READS || !memory || size == 0)
		UNSUPPORTED("`fmemopen` for writing, or of nothing");
	FILE *stream = new_stream(-1, READS);
	stream->memory = memory;
	stream->memory_left = size;
	return stream;
}

FILE *fdopen(int descriptor, const char *how) {
	int mode = parse_mode(how);
	if (mode == 0)
		return NULL;
	if (mode & APPENDS)
		UNSUPPORTED("`fdopen` for appending");
	/* To move no bytes fails only if the descriptor is not open for that. */
	int allowed = 0;
	if (__lariat_read(descriptor, NULL, 0) == 0)
		allowed |= READS;
	if (__lariat_write(descriptor, NULL, 0) == 0)
		allowed |= WRITES;
	if (mode & (READS | WRITES) & ~allowed) {
		errno = allowed ? EINVAL : EBADF;
		return NULL;
	}
	return new_stream(descriptor, mode);
}

int fclose(FILE *stream) {
	int descriptor = stream->descriptor;
	if (stream->mode == 0)
		TRAP("the stream is closed already");
	if (stream->memory) {
		__lariat_free(stream);
		return 0;
	}
	__libc_in_hand[descriptor] = 0;
	stream->mode = 0;
	if (stream != &standard[0] && stream != &standard[1] && stream != &standard[2])
		__lariat_free(stream);
	return with_errno(__lariat_close(descriptor));
}

int fflush(FILE *stream) {
	if (stream && (stream->pushed_count > 0 || stream->memory))
		UNSUPPORTED("`fflush` after `ungetc`, or of a stream in memory");
	int first = stream ? stream->descriptor : 0, last = stream ? first : MOST_DESCRIPTORS - 1;
	for (int descriptor = first; descriptor <= last; descriptor++)
		if (__libc_in_hand[descriptor] == WRITES)
			__libc_in_hand[descriptor] = 0;
	return 0;
}

/* This marks the point from which a real stream may write to the program's memory. */
static void lend_buffer(void) {}

int setvbuf(FILE *stream, char *buffer, int kind, size_t size) {
	if (buffer)
		lend_buffer();
#ifdef __linux__
	enum { FULL, BY_LINE, NONE };
	if (kind < FULL || kind > NONE)
		return EOF;
	stream->is_unbuffered = kind == NONE;
	return 0;
#else
	UNSUPPORTED("`setvbuf` on a system other than Linux");
#endif
}

void setbuf(FILE *stream, char *buffer) {
	if (buffer)
		lend_buffer();
	stream->is_unbuffered = !buffer;
}

int fseeko64(FILE *stream, int64_t offset, int origin) {
	if (stream->memory)
		UNSUPPORTED("seeking in a stream in memory");
	if (origin < SEEK_SET || origin > SEEK_END)
		return with_errno(-EINVAL);
	if (origin == SEEK_CUR)
		offset -= stream->pushed_count;
	if (with_errno(__lariat_seek(stream->descriptor, offset, origin)) < 0)
		return -1;
	stream->pushed_count = 0;
	stream->flags &= ~AT_END;
	/* A real stream may read ahead as it seeks. */
	__libc_in_hand[stream->descriptor] = stream->mode & READS && !stream->is_unbuffered ? READS : 0;
	return 0;
}

int fseek(FILE *stream, long offset, int origin) { return fseeko64(stream, offset, origin); }

int fseeko(FILE *stream, long offset, int origin) { return fseeko64(stream, offset, origin); }

int64_t ftello64(FILE *stream) {
	if (stream->memory)
		UNSUPPORTED("the position of a stream in memory");
	int64_t position = with_errno(__lariat_seek(stream->descriptor, 0, SEEK_CUR));
	if (position < 0)
		return -1;
	if (position < stream->pushed_count)
		UNSUPPORTED("the position after `ungetc` at the start of a file");
	return position - stream->pushed_count;
}

long ftell(FILE *stream) {
	int64_t position = ftello64(stream);
	if (position > __LONG_MAX__)
		UNSUPPORTED("a position that does not fit in a `long`");
	return position;
}

long ftello(FILE *stream) { return ftell(stream); }

int feof(FILE *stream) { return (stream->flags & AT_END) != 0; }
int ferror(FILE *stream) { return (stream->flags & HAS_FAILED) != 0; }
void clearerr(FILE *stream) { stream->flags = 0; }
int fileno(FILE *stream) { return stream->descriptor; }

void rewind(FILE *stream) {
	fseek(stream, 0, SEEK_SET);
	clearerr(stream);
}

/* The opaque position starts with the offset in the libraries of Linux. */
#ifdef __linux__
int fgetpos(FILE *stream, long *position) {
	*position = ftell(stream);
	return *position < 0 ? -1 : 0;
}

int fsetpos(FILE *stream, const long *position) { return fseek(stream, *position, SEEK_SET); }
#endif

/* There is one thread, so a lock does nothing. */
void flockfile(FILE *stream) {}
void funlockfile(FILE *stream) {}
int feof_unlocked(FILE *stream) { return feof(stream); }
int ferror_unlocked(FILE *stream) { return ferror(stream); }
void clearerr_unlocked(FILE *stream) { clearerr(stream); }
int fflush_unlocked(FILE *stream) { return fflush(stream); }
