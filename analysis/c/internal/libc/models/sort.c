/* Sorting and searching. */
#include "libc.h"

typedef int comparison(const void *, const void *);

/* A merge sort keeps equal elements in their order, as glibc's does. */
static void sort(char *first, size_t count, size_t size, comparison *compare, char *scratch) {
	if (count < 2)
		return;
	char *middle = first + count / 2 * size, *end = first + count * size;
	sort(first, count / 2, size, compare, scratch);
	sort(middle, count - count / 2, size, compare, scratch);

	char *left = first, *right = middle, *merged = scratch;
	for (; left < middle && right < end; merged += size) {
		if (compare(left, right) <= 0) {
			move_bytes(merged, left, size);
			left += size;
		} else {
			move_bytes(merged, right, size);
			right += size;
		}
	}
	/* What remains of the right half is in its place already. */
	move_bytes(merged, left, middle - left);
	move_bytes(first, scratch, right - first);
}

void qsort(void *array, size_t count, size_t size, comparison *compare) {
	if (size > 0 && count > SIZE_MAX / size)
		TRAP("no array is so large");
	char *scratch = __lariat_allocate(count * size);
	sort(array, count, size, compare, scratch);
	__lariat_free(scratch);
}

void *bsearch(const void *key, const void *array, size_t count, size_t size, comparison *compare) {
	size_t low = 0, high = count;
	while (low < high) {
		size_t middle = low + (high - low) / 2;
		char *element = (char *)array + middle * size;
		int order = compare(key, element);
		if (order == 0)
			return element;
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return NULL;
}
