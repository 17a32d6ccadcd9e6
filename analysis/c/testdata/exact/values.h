// What the random functions for the exact form may use. It needs no library, so that it builds for any target.
#include <stdarg.h>
typedef unsigned long long u64;
typedef __INT32_TYPE__ i32;
typedef __UINT32_TYPE__ u32;

enum colour { RED = -2, GREEN, BLUE = 100 };
struct point { short x; long long y; unsigned char z; };
struct box { struct point corner; int sides[4]; };
union word { u64 whole; u32 halves[2]; short quarters[4]; unsigned char bytes[8]; };

#if __SIZEOF_INT__ > 2
struct bits { unsigned a : 3; int b : 7; _Bool c : 1; unsigned d : 32; int : 0; long long e : 40; u64 f : 35; signed char g : 2; };
struct __attribute__((packed)) tight { char a; int b : 13; unsigned c : 22; long long d; };
#else
// The places of bit-fields are not known on 16-bit targets.
struct bits { unsigned a; int b; _Bool c; unsigned d; long long e; u64 f; signed char g; };
struct __attribute__((packed)) tight { char a; int b; unsigned c; long long d; };
#endif

#define MIX(x) (h = (h ^ (u64)(x)) * 1099511628211ULL + (h >> 29))
#define LEAST(a, b) ({ __typeof__((a) + 0) first = (a); __auto_type second = (b) + 0; first < second ? first : second; })
#define KIND(x) _Generic((x), int: 1, unsigned: 2, long: 3, unsigned long: 4, long long: 5, u64: 6, default: 7)

static short halve(long x) { return x / 2; }
static short triple(long x) { return (unsigned long)x * 3; }
static short (*const operations[])(long) = {halve, &triple};
static int old(c, s) signed char c; unsigned short s; { return c ^ s; }

static struct point moved(struct point p, int by) {
  p.x ^= by, p.z += (unsigned char)by;
  return p;
}

static u64 gather(const char *kinds, va_list list) {
  u64 h = 0;
  for (; *kinds; kinds++)
    switch (*kinds) {
    case 'i': MIX(va_arg(list, int)); break;
    case 'l': MIX(va_arg(list, long long)); break;
    case 'p': MIX(va_arg(list, struct point).y); break;
    case 'd': MIX(va_arg(list, double) > 3); break;
    }
  return h;
}

static u64 twice(const char *kinds, ...) {
  va_list list, copy;
  va_start(list, kinds);
  va_copy(copy, list);
  u64 h = gather(kinds, list);
  h += gather(kinds, copy);
  va_end(copy), va_end(list);
  return h;
}

// whole is defined for every argument, as a cast is not.
static long long whole(double x) { return -1e18 < x && x < 1e18 ? (long long)x : 77; }
static u64 encoding(double x) { return x != x ? 1 : (union { double real; u64 bits; }){x}.bits; }
