/* The ends of a program, and its surroundings: an empty environment, the C locale, and a clock that stands still. */
#include "libc.h"

struct handler {
	void (*run)(void);
	struct handler *earlier;
};

static struct handler *last_handler;

// Destructors are registered under this name.
int __libc_atexit(void (*run)(void)) {
	struct handler *added = __lariat_allocate(sizeof *added);
	added->run = run;
	added->earlier = last_handler;
	last_handler = added;
	return 0;
}

int atexit(void (*run)(void)) {
	return __libc_atexit(run);
}

/* Only Windows hands on more than the lowest byte of a status. */
static void end_with(int status) {
#ifndef _WIN32
	status &= 0xff;
#endif
	__lariat_exit(status);
}

void exit(int status) {
	while (last_handler) {
		struct handler *next = last_handler;
		last_handler = next->earlier;
		next->run();
	}
	end_with(status);
}

void _exit(int status) { end_with(status); }

void _Exit(int status) { end_with(status); }

void abort(void) { __lariat_abort("abort", 5); }

void __assert_fail(const char *condition, const char *file, unsigned line, const char *function) {
	__lariat_abort(condition, length_of(condition));
}

int setjmp(void *place) { return 0; }
int _setjmp(void *place) { return 0; }
int sigsetjmp(void *place, int saves_mask) { return 0; }
int __sigsetjmp(void *place, int saves_mask) { return 0; }
void longjmp(void *place, int value) { UNSUPPORTED("`longjmp`"); }
void _longjmp(void *place, int value) { longjmp(place, value); }
void siglongjmp(void *place, int value) { longjmp(place, value); }
void __longjmp_chk(void *place, int value) { longjmp(place, value); }

int optind = 1;
int opterr = 1;

static char *no_variables[1];
char **environ = no_variables;

char *getenv(const char *name) {
	if (environ && *environ)
		UNSUPPORTED("an environment that the program has set");
	return NULL;
}

char *secure_getenv(const char *name) { return getenv(name); }

static bool is_same(const char *a, const char *b) {
	for (; *a == *b; a++, b++)
		if (!*a)
			return true;
	return false;
}

/* With no environment, the empty name stands for the C locale too. */
char *setlocale(int category, const char *name) {
	if (name && !is_same(name, "") && !is_same(name, "C") && !is_same(name, "POSIX"))
		UNSUPPORTED("a locale other than C");
	return "C";
}

/* Other systems may have other layouts and types for these. */
#ifdef __linux__
struct lconv {
	char *decimal_point, *other_texts[9];
	char numbers[14];
};

struct lconv *localeconv(void) {
	static struct lconv conventions = {".", {"", "", "", "", "", "", "", "", ""}};
	fill_bytes(conventions.numbers, (char)-1 < 0 ? 127 : 255, sizeof conventions.numbers);
	return &conventions;
}

/* These are volatile to tell an analysis that real clocks move, so that a loop which waits for one is no hang. */
static volatile long seconds = 1000000000, ticks;

long time(long *also) {
	long now = seconds;
	if (also)
		*also = now;
	return now;
}

long clock(void) { return ticks; }

/* With a shorter `long`, the size of a time depends on the library and the build. */
#if __SIZEOF_LONG__ == 8
struct moment {
	long seconds, fraction;
};

int gettimeofday(struct moment *now, void *zone) {
	if (zone)
		UNSUPPORTED("the time zone of `gettimeofday`");
	if (now)
		*now = (struct moment){seconds, ticks};
	return 0;
}

int clock_gettime(int which, struct moment *now) {
	enum { CLOCK_REALTIME, CLOCK_MONOTONIC };
	if (which != CLOCK_REALTIME && which != CLOCK_MONOTONIC)
		UNSUPPORTED("a rare clock");
	*now = (struct moment){seconds, ticks};
	return 0;
}
#endif
#endif
