/* Classes and cases of characters, in the C locale. The tables are those that glibc's macros index, from -128 to 255. */
#include "libc.h"

/* The bits of a class are numbered as in a big-endian word on every target. */
#if IS_BIG_ENDIAN
#define BIT(n) (1u << (n))
#else
#define BIT(n) (1u << (((n) + 8) % 16))
#endif

#define UPPER BIT(0)
#define LOWER BIT(1)
#define ALPHA BIT(2)
#define DIGIT BIT(3)
#define XDIGIT BIT(4)
#define SPACE BIT(5)
#define PRINT BIT(6)
#define GRAPH BIT(7)
#define BLANK BIT(8)
#define CNTRL BIT(9)
#define PUNCT BIT(10)
#define ALNUM BIT(11)

#define MARK (PRINT | GRAPH | PUNCT)
#define LETTER (PRINT | GRAPH | ALNUM | ALPHA)
#define FROM(first, last) [128 + first ... 128 + last]

static const uint16_t classes[384] = {
	FROM(0, 8) = CNTRL,
	FROM('\t', '\t') = CNTRL | SPACE | BLANK,
	FROM('\n', '\r') = CNTRL | SPACE,
	FROM(14, 31) = CNTRL,
	FROM(' ', ' ') = PRINT | SPACE | BLANK,
	FROM('!', '/') = MARK,
	FROM('0', '9') = PRINT | GRAPH | ALNUM | DIGIT | XDIGIT,
	FROM(':', '@') = MARK,
	FROM('A', 'F') = LETTER | UPPER | XDIGIT,
	FROM('G', 'Z') = LETTER | UPPER,
	FROM('[', '`') = MARK,
	FROM('a', 'f') = LETTER | LOWER | XDIGIT,
	FROM('g', 'z') = LETTER | LOWER,
	FROM('{', '~') = MARK,
	FROM(127, 127) = CNTRL,
};

/* A negative `char` maps to its unsigned value, but for EOF. */
#define SHIFTED(c, first, by) ((c) < EOF ? (c) + 256 : (c) >= first && (c) < first + 26 ? (c) + by : (c))
#define MAP4(c, ...) SHIFTED(c, __VA_ARGS__), SHIFTED(c + 1, __VA_ARGS__), SHIFTED(c + 2, __VA_ARGS__), SHIFTED(c + 3, __VA_ARGS__)
#define MAP16(c, ...) MAP4(c, __VA_ARGS__), MAP4(c + 4, __VA_ARGS__), MAP4(c + 8, __VA_ARGS__), MAP4(c + 12, __VA_ARGS__)
#define MAP64(c, ...) MAP16(c, __VA_ARGS__), MAP16(c + 16, __VA_ARGS__), MAP16(c + 32, __VA_ARGS__), MAP16(c + 48, __VA_ARGS__)
#define MAP128(c, ...) MAP64(c, __VA_ARGS__), MAP64(c + 64, __VA_ARGS__)
#define MAP(...) MAP128(-128, __VA_ARGS__), MAP128(0, __VA_ARGS__), MAP128(128, __VA_ARGS__)

static const int32_t lower_cases[384] = {MAP('A', 32)};
static const int32_t upper_cases[384] = {MAP('a', -32)};

const uint16_t **__ctype_b_loc(void) {
	static const uint16_t *table = classes + 128;
	return &table;
}

const int32_t **__ctype_tolower_loc(void) {
	static const int32_t *table = lower_cases + 128;
	return &table;
}

const int32_t **__ctype_toupper_loc(void) {
	static const int32_t *table = upper_cases + 128;
	return &table;
}

/* Only glibc gives a negative `char` a meaning. */
static int place_of(int c) {
	if (c < (HAS_GLIBC ? -128 : EOF) || c > 255)
		TRAP("the argument is neither a character nor EOF");
	return 128 + c;
}

int isalnum(int c) { return classes[place_of(c)] & ALNUM; }
int isalpha(int c) { return classes[place_of(c)] & ALPHA; }
int isblank(int c) { return classes[place_of(c)] & BLANK; }
int iscntrl(int c) { return classes[place_of(c)] & CNTRL; }
int isdigit(int c) { return classes[place_of(c)] & DIGIT; }
int isgraph(int c) { return classes[place_of(c)] & GRAPH; }
int islower(int c) { return classes[place_of(c)] & LOWER; }
int isprint(int c) { return classes[place_of(c)] & PRINT; }
int ispunct(int c) { return classes[place_of(c)] & PUNCT; }
int isspace(int c) { return classes[place_of(c)] & SPACE; }
int isupper(int c) { return classes[place_of(c)] & UPPER; }
int isxdigit(int c) { return classes[place_of(c)] & XDIGIT; }
int tolower(int c) { return lower_cases[place_of(c)]; }
int toupper(int c) { return upper_cases[place_of(c)]; }
int isascii(int c) { return c >= 0 && c < 128; }
int toascii(int c) { return c & 127; }
