/* What glibc's headers call under _FORTIFY_SOURCE. Each takes the room that the compiler sees at the destination, and aborts if that is too little. */
#include "libc.h"
#include "files.h"

int __libc_print_into(char *buffer, size_t size, const char *format, va_list list);
int __libc_print(FILE *stream, const char *format, va_list list);

static void require_room(size_t needed, size_t room) {
	static const char text[] = "buffer overflow detected";
	if (needed > room)
		__lariat_abort(text, sizeof text - 1);
}

void *__memcpy_chk(void *to, const void *from, size_t size, size_t room) {
	require_room(size, room);
	copy_apart(to, from, size);
	return to;
}

void *__memmove_chk(void *to, const void *from, size_t size, size_t room) {
	require_room(size, room);
	move_bytes(to, from, size);
	return to;
}

void *__memset_chk(void *to, int byte, size_t size, size_t room) {
	require_room(size, room);
	fill_bytes(to, byte, size);
	return to;
}

char *__strcpy_chk(char *to, const char *from, size_t room) { return __memcpy_chk(to, from, length_of(from) + 1, room); }

char *__strcat_chk(char *to, const char *from, size_t room) {
	size_t used = length_of(to);
	require_room(used, room);
	__strcpy_chk(to + used, from, room - used);
	return to;
}

char *__strncpy_chk(char *to, const char *from, size_t size, size_t room) {
	require_room(size, room);
	size_t length = length_within(from, size);
	copy_apart(to, from, length);
	fill_bytes(to + length, 0, size - length);
	return to;
}

char *__strncat_chk(char *to, const char *from, size_t limit, size_t room) {
	size_t used = length_of(to), length = length_within(from, limit);
	require_room(used + length + 1, room);
	copy_apart(to + used, from, length);
	to[used + length] = 0;
	return to;
}

int __vsnprintf_chk(char *buffer, size_t size, int level, size_t room, const char *format, va_list list) {
	require_room(size, room);
	return __libc_print_into(buffer, size, format, list);
}

int __vsprintf_chk(char *buffer, int level, size_t room, const char *format, va_list list) {
	int count = __libc_print_into(buffer, room, format, list);
	require_room((size_t)count + 1, room);
	return count;
}

int __snprintf_chk(char *buffer, size_t size, int level, size_t room, const char *format, ...) {
	FORWARD(format, __vsnprintf_chk(buffer, size, level, room, format, list));
}

int __sprintf_chk(char *buffer, int level, size_t room, const char *format, ...) {
	FORWARD(format, __vsprintf_chk(buffer, level, room, format, list));
}

int __vfprintf_chk(FILE *stream, int level, const char *format, va_list list) { return __libc_print(stream, format, list); }
int __fprintf_chk(FILE *stream, int level, const char *format, ...) { FORWARD(format, __libc_print(stream, format, list)); }
int __printf_chk(int level, const char *format, ...) { FORWARD(format, __libc_print(stdout, format, list)); }
