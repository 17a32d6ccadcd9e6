/* A seeded source of numbers. A long run sets ROUNDS. */
#include <stdint.h>
#include <string.h>

#ifndef ROUNDS
#define ROUNDS 150
#endif

#define COUNT(array) (sizeof array / sizeof *array)
#define PICK(array) array[below(COUNT(array))]

static uint64_t next(void) {
	static uint64_t state = 1;
	state = state * 6364136223846793005u + 1442695040888963407u;
	return state ^ state >> 29;
}

static unsigned below(unsigned limit) { return (next() >> 20) % limit; }

/* Most are finite: small, with few bits, or at the ends of the range. None is a NaN. */
static double any_double(void) {
	static const double edges[] = {0, 0.5, 1, 1.5, 2.5, 0.1, 99.95, 1e-5, 1e15, 0x1p52, 0x1.fffffffffffffp-2, 0x1p-1022, 0x1p-1074, 0x1.fffffffffffffp1023};
	uint64_t bits = next();
	double x;
	switch (below(6)) {
	case 0: x = PICK(edges); break;
	case 1: x = below(4000) / 8.0; break;
	case 2: x = below(1000000) / 1000.0; break;
	case 3: bits = below(4) ? bits >> 12 : 0x7ffull << 52; /* Falls through. */
	default: memcpy(&x, &bits, sizeof x);
	}
	return x != x ? 3 : below(2) ? x : -x;
}

static unsigned long long bits_of(double x) {
	uint64_t bits;
	memcpy(&bits, &x, sizeof bits);
	return x != x ? 1 : bits;
}
