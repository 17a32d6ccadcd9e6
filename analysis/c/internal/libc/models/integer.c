/* Byte order, magnitudes and quotients. */
#include "libc.h"

uint16_t __bswap_16(uint16_t x) { return (unsigned)x << 8 | x >> 8; }
uint32_t __bswap_32(uint32_t x) { return (uint32_t)__bswap_16(x) << 16 | __bswap_16(x >> 16); }
uint64_t __bswap_64(uint64_t x) { return (uint64_t)__bswap_32(x) << 32 | __bswap_32(x >> 32); }
uint16_t bswap_16(uint16_t x) { return __bswap_16(x); }
uint32_t bswap_32(uint32_t x) { return __bswap_32(x); }
uint64_t bswap_64(uint64_t x) { return __bswap_64(x); }

uint16_t htons(uint16_t x) { return IS_BIG_ENDIAN ? x : __bswap_16(x); }
uint32_t htonl(uint32_t x) { return IS_BIG_ENDIAN ? x : __bswap_32(x); }
uint16_t ntohs(uint16_t x) { return htons(x); }
uint32_t ntohl(uint32_t x) { return htonl(x); }

/* For the least integer these overflow, which is the caller's error. */
int abs(int x) { return x < 0 ? -x : x; }
long labs(long x) { return x < 0 ? -x : x; }
long long llabs(long long x) { return x < 0 ? -x : x; }
__INTMAX_TYPE__ imaxabs(__INTMAX_TYPE__ x) { return x < 0 ? -x : x; }

/* The standard leaves the order of the members open. The libraries of Linux agree on it. */
#ifdef __linux__
typedef struct { int quot, rem; } div_t;
typedef struct { long quot, rem; } ldiv_t;
typedef struct { long long quot, rem; } lldiv_t;

div_t div(int x, int y) { return (div_t){x / y, x % y}; }
ldiv_t ldiv(long x, long y) { return (ldiv_t){x / y, x % y}; }
lldiv_t lldiv(long long x, long long y) { return (lldiv_t){x / y, x % y}; }
#endif

int ffs(int x) {
	int position = 1;
	if (x == 0)
		return 0;
	for (unsigned bits = x; bits % 2 == 0; bits /= 2)
		position++;
	return position;
}
