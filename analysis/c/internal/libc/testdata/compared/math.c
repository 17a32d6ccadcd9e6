/* The functions of <math.h> that have one right result. */
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include "random.h"

#define SHOW(call) \
	do { \
		errno = 0; \
		double value = call; \
		printf(" %llx,%d", bits_of(value), errno); \
	} while (0)

int main(void) {
	for (int i = 0; i < ROUNDS; i++) {
		double x = any_double(), y = any_double(), whole;
		int by = (int)below(2400) - 1200, exponent;
		printf("%a %a %d:", x, y, by);
		SHOW(fabs(x));
		SHOW(copysign(x, y));
		SHOW(floor(x));
		SHOW(ceil(x));
		SHOW(trunc(x));
		SHOW(round(x));
		SHOW(rint(x));
		SHOW(sqrt(x));
		SHOW(fmod(x, y));
		SHOW(ldexp(x, by));
		SHOW(frexp(x, &exponent));
		SHOW(exponent);
		SHOW(modf(x, &whole));
		SHOW(whole);
		SHOW(sqrtf(x));
		SHOW(roundf(x));
		SHOW(ldexpf(x, by / 8));
		if (x != y)
			SHOW(fmin(x, y) + 2 * fmax(x, y));
		if (fabs(x) < 1e18)
			SHOW(lround(x) - llrint(x));
		double base = ((int)below(41) - 20) / 4.0;
		SHOW(pow(base, below(12)));
		SHOW(pow(-2, by / 2));
		SHOW(pow(base * base, 0.5));
		putchar('\n');
	}
	return 0;
}
