/* The heap. A size that some machine might grant is granted, or else ends the run for want of budget. */
#include "libc.h"

/* No object is larger than a difference of pointers can be, or than the 48 bits of a real address space. */
static bool is_refused(size_t size) { return size > __PTRDIFF_MAX__ || (uint64_t)size >> 48 != 0; }

/* A product that does not fit gives a size that is refused. */
static size_t product(size_t count, size_t size) { return size > 0 && count > SIZE_MAX / size ? SIZE_MAX : count * size; }

void *malloc(size_t size) {
	void *object = is_refused(size) ? NULL : __lariat_allocate(size);
	if (!object)
		errno = ENOMEM;
	return object;
}

void free(void *object) {
	if (object)
		__lariat_free(object);
}

void *calloc(size_t count, size_t size) {
	size_t total = product(count, size);
	void *object = malloc(total);
	if (object)
		fill_bytes(object, 0, total);
	return object;
}

/* The object always moves, so each use of the old pointer is caught. */
void *realloc(void *old, size_t size) {
	if (!old)
		return malloc(size);
	size_t old_size = __lariat_size(old);
	if (size == 0) {
		if (!HAS_GLIBC)
			UNSUPPORTED("`realloc` to a size of 0, without glibc");
		free(old);
		return NULL;
	}
	void *object = malloc(size);
	if (object) {
		move_bytes(object, old, size < old_size ? size : old_size);
		free(old);
	}
	return object;
}

void *reallocarray(void *old, size_t count, size_t size) { return realloc(old, product(count, size)); }
