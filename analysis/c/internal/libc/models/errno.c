/* The number of the last error, and its text. */
#include "libc.h"

int __libc_errno;

#ifdef __linux__
int *__errno_location(void) { return &errno; }
#endif

const char *__libc_message(int number) {
	if (!HAS_GLIBC)
		UNSUPPORTED("the text of an error, without glibc");
	switch (number) {
	case 0: return "Success";
	case 1: return "Operation not permitted";
	case 2: return "No such file or directory";
	case 4: return "Interrupted system call";
	case 5: return "Input/output error";
	case 9: return "Bad file descriptor";
	case 11: return "Resource temporarily unavailable";
	case 12: return "Cannot allocate memory";
	case 13: return "Permission denied";
	case 14: return "Bad address";
	case 17: return "File exists";
	case 20: return "Not a directory";
	case 21: return "Is a directory";
	case 22: return "Invalid argument";
	case 24: return "Too many open files";
	case 27: return "File too large";
	case 28: return "No space left on device";
	case 29: return "Illegal seek";
	case 32: return "Broken pipe";
	case 33: return "Numerical argument out of domain";
	case 34: return "Numerical result out of range";
	}
	UNSUPPORTED("the text of a rare error");
}

char *strerror(int number) { return (char *)__libc_message(number); }
