/* The heap, sorting, integers, and the program's surroundings. */
#include <arpa/inet.h>
#include <assert.h>
#include <byteswap.h>
#include <errno.h>
#include <locale.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <time.h>
#include "random.h"

struct item { int key, place; };

static int comparisons;

static int by_key(const void *a, const void *b) {
	comparisons++;
	return ((const struct item *)a)->key - ((const struct item *)b)->key;
}

static void sorting(int count) {
	struct item *items = calloc(count + 1, sizeof *items), wanted = {below(10)};
	for (int i = 0; i < count; i++)
		items[i] = (struct item){below(10), i};
	qsort(items, count, sizeof *items, by_key);
	for (int i = 0; i <= count; i++)
		printf("%d.%d ", items[i].key, items[i].place);
	struct item *found = bsearch(&wanted, items, count, sizeof *items, by_key);
	printf("found %d after %d\n", found ? found->place : -1, comparisons);
	free(items);
}

static void heap(size_t huge) {
	char *bytes = realloc(NULL, 3);
	strcpy(bytes, "ab");
	bytes = realloc(bytes, 100000);
	printf("%d", !malloc(huge));
	printf(" %d %d %d", errno == ENOMEM, !calloc(huge / 4, 8), !malloc(huge >> 8));
	printf(" %d %d %s", !realloc(bytes, huge), !reallocarray(bytes, huge, 2), bytes);
	printf(" %d\n", !realloc(bytes, 0));
	free(malloc(0));
	free(NULL);
}

static void first(void) { puts("registered first"); }

static void second(void) { puts("registered second"); }

int main(void) {
	for (int count = 0; count < 20; count++)
		sorting(count);
	heap(SIZE_MAX);
	uint64_t n = next();
	printf("%x %x %x %x\n", htons(n), ntohs(n), htonl(n), ntohl(n));
	printf("%x %x %llx\n", bswap_16(n), bswap_32(n), (unsigned long long)bswap_64(n));
	printf("%d %ld %lld %d %d\n", abs(-3), labs(-4), llabs(5), ffs(0), ffs(40));
	printf("%d %d %ld %lld\n", div(-7, 2).quot, div(-7, 2).rem, ldiv(7, -2).quot, lldiv(7, -2).rem);
	printf("%d %s\n", !getenv("HOME"), setlocale(LC_ALL, ""));
	struct lconv *conventions = localeconv();
	printf("%s [%s] [%s] %d\n", conventions->decimal_point, conventions->thousands_sep, conventions->negative_sign, conventions->int_n_sign_posn);
	time_t now;
	assert(time(&now) > 0 && now > 0 && clock() >= 0);
	struct timespec moment;
	assert(clock_gettime(CLOCK_REALTIME, &moment) == 0 && moment.tv_sec >= now && moment.tv_nsec >= 0);
	FILE *scratch = tmpfile(), *other = tmpfile();
	assert(fputc('a', scratch) == 'a' && fseek(scratch, 0, SEEK_SET) == 0 && getc(scratch) == 'a' && getc(other) == EOF);
	jmp_buf place;
	if (setjmp(place) == 0)
		puts("set");
	atexit(first);
	atexit(second);
	exit(-3);
}
