/* The encoding of a double. The models that need it are left out on a target whose doubles have 32 bits. */

#define HAS_DOUBLE (__SIZEOF_DOUBLE__ == 8)

#define FRACTION_BITS 52
#define EXPONENT_BIAS 1023
#define FRACTION_MASK ((1ULL << FRACTION_BITS) - 1)
#define SIGN_BIT (1ULL << 63)
#define INFINITY_BITS (0x7ffULL << FRACTION_BITS)
#define NAN_BITS (0xfffULL << (FRACTION_BITS - 1))

union encoding {
	double value;
	uint64_t bits;
};

static inline uint64_t bits_of(double x) {
	union encoding e;
	e.value = x;
	return e.bits;
}

static inline double double_of(uint64_t bits) {
	union encoding e;
	e.bits = bits;
	return e.value;
}

static inline bool is_negative(double x) { return bits_of(x) & SIGN_BIT; }

static inline bool is_finite(double x) { return (bits_of(x) & INFINITY_BITS) != INFINITY_BITS; }

static inline double magnitude_of(double x) { return double_of(bits_of(x) & ~SIGN_BIT); }

static inline int biased_exponent(double x) { return (bits_of(x) & INFINITY_BITS) >> FRACTION_BITS; }
