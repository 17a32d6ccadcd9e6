/* File descriptors. */
#include "libc.h"
#include "files.h"

char __libc_in_hand[MOST_DESCRIPTORS];

enum { ACCESS_BITS = 3 };

static int mode_of(int flags) {
	int mode = (flags & ACCESS_BITS) + 1, rest = flags & ~ACCESS_BITS;
#if defined __linux__ && !defined __mips__ && !defined __sparc__ && !defined __alpha__ && !defined __hppa__
	enum { O_CREAT = 0100, O_EXCL = 0200, O_NOCTTY = 0400, O_TRUNC = 01000, O_APPEND = 02000, O_NONBLOCK = 04000, O_CLOEXEC = 02000000 };
	if (flags & O_CREAT)
		mode |= flags & O_EXCL ? CREATES | IS_EXCLUSIVE : CREATES;
	if (flags & O_TRUNC)
		mode |= TRUNCATES;
	if (flags & O_APPEND)
		mode |= APPENDS;
	rest &= ~(O_CREAT | O_EXCL | O_NOCTTY | O_TRUNC | O_APPEND | O_NONBLOCK | O_CLOEXEC);
#endif
	if (rest != 0 || (flags & ACCESS_BITS) == ACCESS_BITS)
		UNSUPPORTED("a flag of `open`");
	return mode;
}

/* Files have no permissions, so a third argument is not read. */
int open(const char *path, int flags, ...) { return with_errno(__lariat_open(path, length_of(path), mode_of(flags))); }

int open64(const char *path, int flags, ...) { return open(path, flags); }

int __open_2(const char *path, int flags) { return open(path, flags); }

int close(int descriptor) {
	require_in_step(descriptor);
	return with_errno(__lariat_close(descriptor));
}

ssize_t read(int descriptor, void *buffer, size_t size) {
	require_in_step(descriptor);
	return with_errno(__lariat_read(descriptor, buffer, size));
}

/* A socket is read as a file is. The flags that would change that are not modelled. */
ssize_t recv(int descriptor, void *buffer, size_t size, int flags) {
	if (flags != 0)
		UNSUPPORTED("a flag of `recv`");
	return with_errno(__lariat_read(descriptor, buffer, size));
}

ssize_t write(int descriptor, const void *buffer, size_t size) {
	require_in_step(descriptor);
	return with_errno(__lariat_write(descriptor, buffer, size));
}

int64_t lseek64(int descriptor, int64_t offset, int origin) {
	require_in_step(descriptor);
	if (origin > SEEK_END)
		UNSUPPORTED("seeking for data or holes");
	return with_errno(__lariat_seek(descriptor, offset, origin));
}

long lseek(int descriptor, long offset, int origin) {
	int64_t position = lseek64(descriptor, offset, origin);
	if (position > __LONG_MAX__)
		UNSUPPORTED("a position that does not fit in a `long`");
	return position;
}
