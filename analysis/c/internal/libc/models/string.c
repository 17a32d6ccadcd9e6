/* Strings, in the C locale. */
#include "libc.h"

size_t strlen(const char *s) { return length_of(s); }

size_t strnlen(const char *s, size_t limit) { return length_within(s, limit); }

char *stpcpy(char *to, const char *from) {
	size_t length = length_of(from);
	copy_apart(to, from, length + 1);
	return to + length;
}

char *strcpy(char *to, const char *from) {
	stpcpy(to, from);
	return to;
}

char *stpncpy(char *to, const char *from, size_t size) {
	size_t length = length_within(from, size);
	copy_apart(to, from, length);
	fill_bytes(to + length, 0, size - length);
	return to + length;
}

char *strncpy(char *to, const char *from, size_t size) {
	stpncpy(to, from, size);
	return to;
}

char *strcat(char *to, const char *from) {
	stpcpy(to + length_of(to), from);
	return to;
}

static char *copy_and_end(char *to, const char *from, size_t length) {
	copy_apart(to, from, length);
	to[length] = 0;
	return to;
}

char *strncat(char *to, const char *from, size_t limit) {
	copy_and_end(to + length_of(to), from, length_within(from, limit));
	return to;
}

size_t strlcpy(char *to, const char *from, size_t size) {
	size_t length = length_of(from);
	if (size > 0)
		copy_and_end(to, from, length < size ? length : size - 1);
	return length;
}

size_t strlcat(char *to, const char *from, size_t size) {
	size_t used = length_within(to, size);
	return used + strlcpy(to + used, from, size - used);
}

size_t strxfrm(char *to, const char *from, size_t size) {
	size_t length = length_of(from);
	copy_apart(to, from, length < size ? length + 1 : size);
	return length;
}

char *strndup(const char *s, size_t limit) {
	size_t length = length_within(s, limit);
	char *copy = malloc(length + 1);
	return copy ? copy_and_end(copy, s, length) : NULL;
}

char *strdup(const char *s) { return strndup(s, SIZE_MAX); }

int strncmp(const char *a, const char *b, size_t limit) {
	for (size_t i = 0; i < limit; i++)
		if (a[i] != b[i] || !a[i])
			return (unsigned char)a[i] - (unsigned char)b[i];
	return 0;
}

int strcmp(const char *a, const char *b) { return strncmp(a, b, SIZE_MAX); }

int strcoll(const char *a, const char *b) { return strcmp(a, b); }

int strncasecmp(const char *a, const char *b, size_t limit) {
	for (size_t i = 0; i < limit; i++) {
		int difference = lowered((unsigned char)a[i]) - lowered((unsigned char)b[i]);
		if (difference != 0 || !a[i])
			return difference;
	}
	return 0;
}

int strcasecmp(const char *a, const char *b) { return strncasecmp(a, b, SIZE_MAX); }

char *strchrnul(const char *s, int c) {
	while (*s && *s != (char)c)
		s++;
	return (char *)s;
}

char *strchr(const char *s, int c) {
	char *found = strchrnul(s, c);
	return *found == (char)c ? found : NULL;
}

char *strrchr(const char *s, int c) {
	const char *last = NULL;
	do {
		if (*s == (char)c)
			last = s;
	} while (*s++);
	return (char *)last;
}

char *index(const char *s, int c) { return strchr(s, c); }

char *rindex(const char *s, int c) { return strrchr(s, c); }

// A real library reads the whole set first, so it must have its terminator.
size_t strspn(const char *s, const char *accepted) {
	size_t length = 0;
	length_of(accepted);
	while (is_among(s[length], accepted))
		length++;
	return length;
}

size_t strcspn(const char *s, const char *rejected) {
	size_t length = 0;
	length_of(rejected);
	while (s[length] && !is_among(s[length], rejected))
		length++;
	return length;
}

char *strpbrk(const char *s, const char *wanted) {
	s += strcspn(s, wanted);
	return *s ? (char *)s : NULL;
}

char *strstr(const char *s, const char *part) {
	size_t length = length_of(part);
	do {
		if (strncmp(s, part, length) == 0)
			return (char *)s;
	} while (*s++);
	return NULL;
}

char *strcasestr(const char *s, const char *part) {
	size_t length = length_of(part);
	do {
		if (strncasecmp(s, part, length) == 0)
			return (char *)s;
	} while (*s++);
	return NULL;
}

char *strtok_r(char *s, const char *separators, char **rest) {
	char *token = s ? s : *rest;
	token += strspn(token, separators);
	char *end = token + strcspn(token, separators);
	*rest = end;
	if (*end) {
		*end = 0;
		*rest = end + 1;
	}
	return end > token ? token : NULL;
}

char *strtok(char *s, const char *separators) {
	static char *rest;
	return strtok_r(s, separators, &rest);
}

char *strsep(char **rest, const char *separators) {
	char *token = *rest;
	if (!token)
		return NULL;
	char *end = strpbrk(token, separators);
	*rest = NULL;
	if (end) {
		*end = 0;
		*rest = end + 1;
	}
	return token;
}
