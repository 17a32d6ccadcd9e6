// Starts a compiled test, which calls `report` with each of its results. They are written as raw bytes.
static void run(void);

#ifndef __i386__
#include <stdio.h>
static void report(unsigned long long result) { fwrite(&result, sizeof result, 1, stdout); }
int main(void) { run(); }
#else
// The 32-bit libraries are rarely installed, so this does without them.
static void call(int number, int a, void *b, int c) {
  __asm__ volatile("int $0x80" : "+a"(number) : "b"(a), "c"(b), "d"(c) : "memory");
}
static void report(unsigned long long result) { call(4, 1, &result, sizeof result); }
void _start(void) { run(), call(1, 0, 0, 0); }

unsigned long long __udivdi3(unsigned long long a, unsigned long long b) {
  unsigned long long quotient = 0;
  for (int shift = 63; shift >= 0; shift--)
    if (a >> shift >= b) a -= b << shift, quotient |= 1ULL << shift;
  return quotient;
}
unsigned long long __umoddi3(unsigned long long a, unsigned long long b) { return a - __udivdi3(a, b) * b; }
long long __divdi3(long long a, long long b) {
  unsigned long long quotient = __udivdi3(a < 0 ? 0ULL - a : a, b < 0 ? 0ULL - b : b);
  return (a < 0) == (b < 0) ? quotient : -quotient;
}
long long __moddi3(long long a, long long b) { return a - __divdi3(a, b) * b; }
#endif
