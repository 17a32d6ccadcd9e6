/* Formatted output to streams and descriptors. */
#include "libc.h"
#include "files.h"
#include "format.h"

static bool to_stream(struct output *out, const char *bytes, size_t size) { return __libc_write(out->destination, bytes, size) == size; }

static bool to_descriptor(struct output *out, const char *bytes, size_t size) {
	return with_errno(__lariat_write(*(int *)out->destination, bytes, size)) >= 0;
}

int __libc_print(FILE *stream, const char *format, va_list list) {
	struct output out = {to_stream, stream};
	if (!(stream->mode & WRITES)) {
		stream->flags |= HAS_FAILED;
		return with_errno(-EBADF);
	}
	return __libc_format(&out, format, list);
}

int vdprintf(int descriptor, const char *format, va_list list) {
	struct output out = {to_descriptor, &descriptor};
	require_in_step(descriptor);
	return __libc_format(&out, format, list);
}

int vfprintf(FILE *stream, const char *format, va_list list) { return __libc_print(stream, format, list); }
int vprintf(const char *format, va_list list) { return vfprintf(stdout, format, list); }
int printf(const char *format, ...) { FORWARD(format, vfprintf(stdout, format, list)); }
int fprintf(FILE *stream, const char *format, ...) { FORWARD(format, vfprintf(stream, format, list)); }
int dprintf(int descriptor, const char *format, ...) { FORWARD(format, vdprintf(descriptor, format, list)); }
