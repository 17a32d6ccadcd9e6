/* The functions whose results IEEE 754 fixes, so that all libraries agree on them. The rounding is always to the nearest. */
#include "libc.h"
#include "double.h"

#if HAS_DOUBLE
double __lariat_sqrt(double x);
double __lariat_floor(double x);
double __lariat_fmod(double x, double y);

static double power_of_two(int exponent) { return double_of((uint64_t)(exponent + EXPONENT_BIAS) << FRACTION_BITS); }

double fabs(double x) { return magnitude_of(x); }
double copysign(double x, double sign) { return is_negative(sign) ? -fabs(x) : fabs(x); }
double floor(double x) { return __lariat_floor(x); }
double ceil(double x) { return -floor(-x); }
double trunc(double x) { return copysign(floor(fabs(x)), x); }

double round(double x) {
	double whole = floor(fabs(x));
	return copysign(fabs(x) - whole >= 0.5 ? whole + 1 : whole, x);
}

/* From 2^52 on a double has no fraction, so adding that rounds a half to the even side. */
double rint(double x) {
	double shift = power_of_two(FRACTION_BITS);
	return fabs(x) < shift ? copysign(fabs(x) + shift - shift, x) : x;
}

double nearbyint(double x) { return rint(x); }

static int64_t to_integer(double whole, int bits) {
	double limit = power_of_two(bits - 1);
	if (!(-limit <= whole && whole < limit))
		UNSUPPORTED("rounding to an integer that does not fit");
	return whole;
}

long lround(double x) { return to_integer(round(x), 8 * sizeof(long)); }
long lrint(double x) { return to_integer(rint(x), 8 * sizeof(long)); }
long long llround(double x) { return to_integer(round(x), 64); }
long long llrint(double x) { return to_integer(rint(x), 64); }

double modf(double x, double *whole) {
	*whole = trunc(x);
	return copysign(x == *whole ? 0 : x - *whole, x);
}

static void require_ordered(double x, double y) {
	if (x == y && is_negative(x) != is_negative(y))
		UNSUPPORTED("the lesser or greater of two zeros with different signs");
}

double fmin(double x, double y) {
	require_ordered(x, y);
	return x < y || y != y ? x : y;
}

double fmax(double x, double y) {
	require_ordered(x, y);
	return x > y || y != y ? x : y;
}

/* The division gives the NaN that the machine's own arithmetic does. */
static double domain_error(void) {
	double zero = 0;
	errno = EDOM;
	return zero / zero;
}

double sqrt(double x) { return x < 0 ? domain_error() : __lariat_sqrt(x); }

double fmod(double x, double y) {
	if (x != x || y != y)
		return x + y;
	return y == 0 || !is_finite(x) ? domain_error() : __lariat_fmod(x, y);
}

static double with_exponent(double x, int biased) { return double_of((bits_of(x) & ~INFINITY_BITS) | (uint64_t)biased << FRACTION_BITS); }

/* Scaling by 2^64 takes any number out of the subnormal range. */
#define LIFT 64

double frexp(double x, int *exponent) {
	*exponent = 0;
	if (x == 0 || !is_finite(x))
		return x;
	if (biased_exponent(x) == 0) {
		x *= power_of_two(LIFT);
		*exponent = -LIFT;
	}
	*exponent += biased_exponent(x) - (EXPONENT_BIAS - 1);
	return with_exponent(x, EXPONENT_BIAS - 1);
}

double ldexp(double x, int by) {
	if (x == 0 || !is_finite(x))
		return x;
	int exponent;
	double fraction = frexp(x, &exponent), result = copysign(0, x);
	int64_t biased = (int64_t)exponent + by + EXPONENT_BIAS - 1;
	if (biased > 2 * EXPONENT_BIAS)
		result = copysign(double_of(INFINITY_BITS), x);
	else if (biased > 0)
		result = with_exponent(fraction, biased);
	else if (biased > -LIFT)
		result = with_exponent(fraction, biased + LIFT) * power_of_two(-LIFT);
	if (result == 0 || !is_finite(result))
		errno = ERANGE;
	return result;
}

double scalbn(double x, int by) { return ldexp(x, by); }

/* A positive, finite number is an odd integer times a power of two. */
static uint64_t odd_part(double x, int *exponent) {
	uint64_t odd = frexp(x, exponent) * power_of_two(FRACTION_BITS + 1);
	for (*exponent -= FRACTION_BITS + 1; odd % 2 == 0; odd /= 2)
		++*exponent;
	return odd;
}

#define INEXACT_POWER() UNSUPPORTED("a `pow` whose result is not exact")

static double whole_power(double x, int count) {
	const uint64_t greatest = (1ULL << (FRACTION_BITS + 1)) - 1;
	int exponent;
	uint64_t odd = odd_part(x, &exponent), product = 1;
	if (odd > 1 && count < 0)
		INEXACT_POWER();
	for (int i = 0; odd > 1 && i < count; i++) {
		if (product > greatest / odd)
			INEXACT_POWER();
		product *= odd;
	}
	int64_t scale = (int64_t)exponent * count;
	if (scale <= -EXPONENT_BIAS || scale > EXPONENT_BIAS)
		INEXACT_POWER();
	double result = product * power_of_two(scale);
	if (!is_finite(result))
		INEXACT_POWER();
	return result;
}

/* Libraries round an inexact power differently. */
double pow(double x, double y) {
	if (y == 0 || x == 1)
		return 1;
	if (!is_finite(x) || !is_finite(y) || fabs(y) > 2 * EXPONENT_BIAS)
		INEXACT_POWER();
	bool keeps_sign = fabs(fmod(y, 2)) == 1;
	if (x == 0 && y > 0)
		return keeps_sign ? x : 0;
	if (x > 0 && y == 0.5 && whole_power(sqrt(x), 2) == x)
		return sqrt(x);
	if (x == 0 || y != floor(y))
		INEXACT_POWER();
	return copysign(whole_power(fabs(x), y), keeps_sign ? x : 1);
}

/* For each of these, rounding the double's result gives the float's. */
float fabsf(float x) { return fabs(x); }
float copysignf(float x, float sign) { return copysign(x, sign); }
float floorf(float x) { return floor(x); }
float ceilf(float x) { return ceil(x); }
float truncf(float x) { return trunc(x); }
float roundf(float x) { return round(x); }
float rintf(float x) { return rint(x); }
long lroundf(float x) { return lround(x); }
long lrintf(float x) { return lrint(x); }
float fminf(float x, float y) { return fmin(x, y); }
float fmaxf(float x, float y) { return fmax(x, y); }
float sqrtf(float x) { return sqrt(x); }
float fmodf(float x, float y) { return fmod(x, y); }
float frexpf(float x, int *exponent) { return frexp(x, exponent); }

float ldexpf(float x, int by) {
	float result = ldexp(x, by);
	if (x != 0 && is_finite(x) && (result == 0 || !is_finite(result)))
		errno = ERANGE;
	return result;
}
#endif
