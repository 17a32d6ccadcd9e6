/* Reading and writing streams. Every byte goes straight to the descriptor, or comes from it. */
#include "libc.h"
#include "files.h"

const char *__libc_message(int number);

static void fail(FILE *stream, int number) {
	stream->flags |= HAS_FAILED;
	errno = number;
}

/* This starts each transfer, and tells whether the stream is open for it. */
static bool turn_to(FILE *stream, int direction) {
	if (!(stream->mode & direction)) {
		fail(stream, EBADF);
		return false;
	}
	if (!stream->is_unbuffered && !stream->memory)
		__libc_in_hand[stream->descriptor] = direction;
	return true;
}

static int read_memory(FILE *stream, unsigned char *byte) {
	if (stream->memory_left == 0)
		return 0;
	stream->memory_left--;
	*byte = *stream->memory++;
	return 1;
}

/* The end of the file is sticky, and an error is not: the next call tries again. */
static size_t read_bytes(FILE *stream, unsigned char *bytes, size_t size) {
	size_t count = 0;
	if (size == 0 || !turn_to(stream, READS))
		return 0;
	while (count < size && stream->pushed_count > 0)
		bytes[count++] = stream->pushed[--stream->pushed_count];
	while (count < size && !(stream->flags & AT_END)) {
		int64_t got = stream->memory ? read_memory(stream, bytes + count) : __lariat_read(stream->descriptor, bytes + count, size - count);
		if (got < 0) {
			fail(stream, -got);
			break;
		}
		if (got == 0)
			stream->flags |= AT_END;
		count += got;
	}
	return count;
}

int __libc_get(FILE *stream) {
	unsigned char byte;
	return read_bytes(stream, &byte, 1) == 1 ? byte : EOF;
}

int __libc_unget(int c, FILE *stream) {
	if (c == EOF)
		return EOF;
	if (stream->pushed_count == MOST_PUSHED || !(stream->mode & READS))
		UNSUPPORTED("`ungetc` of many characters, or on a stream that is not for reading");
	stream->flags &= ~AT_END;
	stream->pushed[stream->pushed_count++] = c;
	return (unsigned char)c;
}

size_t __libc_write(FILE *stream, const void *bytes, size_t size) {
	if (size == 0 || !turn_to(stream, WRITES))
		return 0;
	if (stream->pushed_count > 0)
		TRAP("a write follows a read with no seek between them");
	if (__lariat_write(stream->descriptor, bytes, size) < 0)
		UNSUPPORTED("a write to a stream whose descriptor is closed");
	return size;
}

static size_t total_of(size_t size, size_t count) {
	if (size > 0 && count > SIZE_MAX / size)
		TRAP("no array is so large");
	return size * count;
}

size_t fread(void *array, size_t size, size_t count, FILE *stream) {
	return size == 0 ? 0 : read_bytes(stream, array, total_of(size, count)) / size;
}

size_t fwrite(const void *array, size_t size, size_t count, FILE *stream) {
	return size == 0 ? 0 : __libc_write(stream, array, total_of(size, count)) / size;
}

char *fgets(char *line, int size, FILE *stream) {
	if (size <= 0)
		return NULL;
	int length = 0, c = 0;
	while (length < size - 1 && c != '\n' && (c = __libc_get(stream)) != EOF)
		line[length++] = c;
	/* An error loses the part of the line that came before it. */
	if (c == EOF && (length == 0 || !(stream->flags & AT_END)))
		return NULL;
	line[length] = 0;
	return line;
}

static bool resize(char **line, size_t *size, size_t wanted) {
	char *moved = realloc(*line, wanted);
	if (!moved)
		return false;
	*line = moved;
	*size = wanted;
	return true;
}

ssize_t getdelim(char **line, size_t *size, int delimiter, FILE *stream) {
	const size_t first_size = 120;
	if (!line || !size)
		return with_errno(-EINVAL);
	if (stream->flags & HAS_FAILED)
		return -1;
	if ((!*line || *size == 0) && !resize(line, size, first_size))
		return -1;
	size_t length = 0;
	for (int c; (c = __libc_get(stream)) != EOF;) {
		if (length + 2 > *size && !resize(line, size, 2 * *size))
			return -1;
		(*line)[length++] = c;
		if (c == (unsigned char)delimiter)
			break;
	}
	if (length == 0)
		return -1;
	(*line)[length] = 0;
	return length;
}

ssize_t __getdelim(char **line, size_t *size, int delimiter, FILE *stream) { return getdelim(line, size, delimiter, stream); }

ssize_t getline(char **line, size_t *size, FILE *stream) { return getdelim(line, size, '\n', stream); }

int fputc(int c, FILE *stream) {
	unsigned char byte = c;
	return __libc_write(stream, &byte, 1) == 1 ? byte : EOF;
}

int fputs(const char *s, FILE *stream) {
	size_t length = length_of(s);
	return __libc_write(stream, s, length) == length ? 1 : EOF;
}

int puts(const char *s) { return fputs(s, stdout) == EOF || fputc('\n', stdout) == EOF ? EOF : (int)length_of(s) + 1; }

void perror(const char *subject) {
	const char *message = __libc_message(errno);
	if (subject && *subject) {
		fputs(subject, stderr);
		fputs(": ", stderr);
	}
	fputs(message, stderr);
	fputc('\n', stderr);
}

int fgetc(FILE *stream) { return __libc_get(stream); }
int getc(FILE *stream) { return __libc_get(stream); }
int getchar(void) { return __libc_get(stdin); }
int ungetc(int c, FILE *stream) { return __libc_unget(c, stream); }
int putc(int c, FILE *stream) { return fputc(c, stream); }
int putchar(int c) { return fputc(c, stdout); }

int __uflow(FILE *stream) { return __libc_get(stream); }
int __overflow(FILE *stream, int c) { return fputc(c, stream); }
int fgetc_unlocked(FILE *stream) { return __libc_get(stream); }
int getc_unlocked(FILE *stream) { return __libc_get(stream); }
int getchar_unlocked(void) { return getchar(); }
int fputc_unlocked(int c, FILE *stream) { return fputc(c, stream); }
int putc_unlocked(int c, FILE *stream) { return fputc(c, stream); }
int putchar_unlocked(int c) { return putchar(c); }
char *fgets_unlocked(char *line, int size, FILE *stream) { return fgets(line, size, stream); }
int fputs_unlocked(const char *s, FILE *stream) { return fputs(s, stream); }
size_t fread_unlocked(void *array, size_t size, size_t count, FILE *stream) { return fread(array, size, count, stream); }
size_t fwrite_unlocked(const void *array, size_t size, size_t count, FILE *stream) { return fwrite(array, size, count, stream); }
