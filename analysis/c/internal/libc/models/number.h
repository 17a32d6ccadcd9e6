/* The readers of numbers, which `scanf` shares. They are in strtol.c and strtod.c. */

/* Each takes the greatest value of its type. Only C23 knows the prefix `0b`. */
int64_t __libc_read_signed(const char *text, char **end, int base, int64_t greatest, bool is_c23);
uint64_t __libc_read_unsigned(const char *text, char **end, int base, uint64_t greatest, bool is_c23);

/* The result is rounded once, to a float of so many bits. */
double __libc_read_float(const char *text, char **end, int bits);

#define LONG_MAX __LONG_MAX__
#define LLONG_MAX __LONG_LONG_MAX__
#define ULONG_MAX ((unsigned long)-1)
#define ULLONG_MAX ((unsigned long long)-1)
