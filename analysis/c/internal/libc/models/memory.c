/* Blocks of bytes. */
#include "libc.h"

void *memcpy(void *to, const void *from, size_t size) {
	copy_apart(to, from, size);
	return to;
}

void *mempcpy(void *to, const void *from, size_t size) {
	copy_apart(to, from, size);
	return (char *)to + size;
}

void *memmove(void *to, const void *from, size_t size) {
	move_bytes(to, from, size);
	return to;
}

void bcopy(const void *from, void *to, size_t size) { move_bytes(to, from, size); }

void *memset(void *to, int byte, size_t size) {
	fill_bytes(to, byte, size);
	return to;
}

void bzero(void *to, size_t size) { fill_bytes(to, 0, size); }

void explicit_bzero(void *to, size_t size) { fill_bytes(to, 0, size); }

static int compare(const unsigned char *a, const unsigned char *b, size_t size) {
	/* Both blocks must have all the bytes, even if the first ones differ. */
	if (size > 0) {
		unsigned char last;
		move_bytes(&last, a + size - 1, 1);
		move_bytes(&last, b + size - 1, 1);
	}
	for (size_t i = 0; i < size; i++)
		if (a[i] != b[i])
			return a[i] - b[i];
	return 0;
}

int memcmp(const void *a, const void *b, size_t size) { return compare(a, b, size); }

int bcmp(const void *a, const void *b, size_t size) { return compare(a, b, size); }

void *memchr(const void *block, int byte, size_t size) {
	const unsigned char *bytes = block;
	for (size_t i = 0; i < size; i++)
		if (bytes[i] == (unsigned char)byte)
			return (void *)(bytes + i);
	return NULL;
}

void *memrchr(const void *block, int byte, size_t size) {
	const unsigned char *bytes = block;
	for (size_t i = size; i > 0; i--)
		if (bytes[i - 1] == (unsigned char)byte)
			return (void *)(bytes + i - 1);
	return NULL;
}

void *memccpy(void *to, const void *from, int byte, size_t size) {
	const char *last = memchr(from, byte, size);
	size_t count = last ? (size_t)(last - (const char *)from) + 1 : size;
	copy_apart(to, from, count);
	return last ? (char *)to + count : NULL;
}

void *memmem(const void *block, size_t size, const void *part, size_t part_size) {
	const unsigned char *bytes = block;
	for (size_t i = 0; part_size <= size && i <= size - part_size; i++)
		if (compare(bytes + i, part, part_size) == 0)
			return (void *)(bytes + i);
	return NULL;
}
