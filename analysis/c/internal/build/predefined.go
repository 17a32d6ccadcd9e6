package build

import (
	"fmt"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
)

// prelude is the directives that come before a file, as they are written.
type prelude struct{ strings.Builder }

// define takes definitions such as "A=1 B=2" that have no spaces.
func (p *prelude) define(list string) {
	for definition := range strings.FieldsSeq(list) {
		name, value, _ := strings.Cut(definition, "=")
		p.set(name, value)
	}
}

func (p *prelude) set(name, value string) {
	for _, text := range []string{"#define ", name, " ", value, "\n"} {
		p.WriteString(text)
	}
}

// prelude returns gcc's own macros on Linux, then what the flags define and include.
func (f *flags) prelude() string {
	var p prelude
	p.Grow(16 << 10)
	major := strconv.Itoa(system().gccVersion)
	p.define(`__GNUC__=` + major + ` __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=0 __VERSION__="` + major + `.2.0"
		__STDC__=1 __ELF__=1 __linux=1 __linux__=1 __gnu_linux__=1 __unix=1 __unix__=1 __USER_LABEL_PREFIX__ __REGISTER_PREFIX__
		__CHAR_BIT__=8 __BIGGEST_ALIGNMENT__=16 __FINITE_MATH_ONLY__=0 __PRAGMA_REDEFINE_EXTNAME=1 __GCC_IEC_559=2 __GCC_IEC_559_COMPLEX=2
		__ORDER_LITTLE_ENDIAN__=1234 __ORDER_BIG_ENDIAN__=4321 __ORDER_PDP_ENDIAN__=3412
		__BYTE_ORDER__=__ORDER_LITTLE_ENDIAN__ __FLOAT_WORD_ORDER__=__ORDER_LITTLE_ENDIAN__ __GCC_ATOMIC_TEST_AND_SET_TRUEVAL=1
		__ATOMIC_RELAXED=0 __ATOMIC_CONSUME=1 __ATOMIC_ACQUIRE=2 __ATOMIC_RELEASE=3 __ATOMIC_ACQ_REL=4 __ATOMIC_SEQ_CST=5`)
	for name := range strings.FieldsSeq("BOOL CHAR CHAR16_T CHAR32_T WCHAR_T SHORT INT LONG LLONG POINTER") {
		p.set("__GCC_ATOMIC_"+name+"_LOCK_FREE", "2")
	}
	for size := range strings.FieldsSeq("1 2 4 8") {
		p.set("__GCC_HAVE_SYNC_COMPARE_AND_SWAP_"+size, "1")
	}
	p.language(f)
	p.machine(f.target)
	p.integers(f.target)
	p.floats(f.target)
	p.WriteString(strings.Join(f.definitions, "\n"))
	if !f.target.Freestanding {
		p.WriteString("\n#if __has_include(<stdc-predef.h>)\n#include <stdc-predef.h>\n#endif")
	}
	p.WriteString("\n" + strings.Join(f.forced, "\n"))
	return p.String()
}

// version returns the value of `__STDC_VERSION__`, which C90 does not have.
func (f *flags) version() string {
	year := strings.TrimLeft(f.standard, "gnuc")
	if year == "" && system().gccVersion >= 15 {
		year = "23"
	}
	version := "201710L"
	switch strings.TrimPrefix(year, "iso9899:") {
	case "89", "90", "1990":
		version = ""
	case "199409":
		version = "199409L"
	case "99", "9x", "1999":
		version = "199901L"
	case "11", "1x", "2011":
		version = "201112L"
	case "2x", "23", "2y", "2024":
		if version = "202311L"; system().gccVersion < 14 {
			version = "202000L"
		}
	}
	return version
}

func (f *flags) isStrict() bool { return f.standard != "" && !strings.HasPrefix(f.standard, "gnu") }

func (p *prelude) language(f *flags) {
	version, isStrict := f.version(), f.isStrict()
	if version >= "202311" {
		p.define("alignof=_Alignof thread_local=_Thread_local constexpr=const")
	}
	if version != "" {
		p.set("__STDC_VERSION__", version)
	}
	if version < "1999" {
		p.define("__GNUC_GNU_INLINE__=1")
	} else {
		p.define("__GNUC_STDC_INLINE__=1")
	}
	if version >= "2011" || !isStrict && version >= "1999" {
		p.define("__STDC_UTF_16__=1 __STDC_UTF_32__=1")
	}
	switch {
	case isStrict:
		p.define("__STRICT_ANSI__=1")
	case f.target.ILP32:
		p.define("linux=1 unix=1 i386=1")
	default:
		p.define("linux=1 unix=1")
	}
	p.set("__STDC_HOSTED__", strconv.Itoa(count(!f.target.Freestanding)))
	switch f.optimisation {
	case "", "O0":
		p.define("__NO_INLINE__=1")
	case "Os", "Oz":
		p.define("__OPTIMIZE__=1 __OPTIMIZE_SIZE__=1")
	default:
		p.define("__OPTIMIZE__=1")
	}
}

func (p *prelude) machine(t ctype.Target) {
	if t.ILP32 {
		p.define("__i386=1 __i386__=1 __i686=1 __i686__=1 __ILP32__=1 _ILP32=1 __FLT_EVAL_METHOD__=2 __FLT_EVAL_METHOD_TS_18661_3__=2")
	} else {
		p.define(`__x86_64=1 __x86_64__=1 __amd64=1 __amd64__=1 __LP64__=1 _LP64=1 __SIZEOF_INT128__=16 __MMX__=1 __SSE__=1 __SSE2__=1
			__FXSR__=1 __SSE_MATH__=1 __SSE2_MATH__=1 __MMX_WITH_SSE__=1 __FLT_EVAL_METHOD__=0 __FLT_EVAL_METHOD_TS_18661_3__=0`)
	}
	if t.UnsignedChar {
		p.define("__CHAR_UNSIGNED__=1")
	}
}

func (p *prelude) integers(t ctype.Target) {
	// Each letter of wanted asks for a macro: Type, Greatest, Least, Width, Size, Constant.
	describe := func(name, wanted string, of ctype.Type) {
		suffix := strings.Repeat("L", of.Longs)
		if !of.Signed && of.Bits >= ctype.Int.Bits {
			suffix = "U" + suffix
		}
		for _, letter := range wanted {
			switch {
			case letter == 'T':
				p.set("__"+name+"_TYPE__", spell(of))
			case letter == 'G':
				p.set("__"+name+"_MAX__", "0x"+strconv.FormatUint(1<<(of.Bits-count(of.Signed))-1, 16)+suffix)
			case letter == 'L' && of.Signed:
				p.set("__"+name+"_MIN__", "(-__"+name+"_MAX__ - 1)")
			case letter == 'L':
				p.set("__"+name+"_MIN__", "0"+suffix)
			case letter == 'W':
				p.set("__"+name+"_WIDTH__", strconv.Itoa(of.Bits))
			case letter == 'S' && strings.Contains(wanted, "T"):
				p.set("__SIZEOF_"+name+"_T__", strconv.Itoa(of.Bits/8))
			case letter == 'S':
				p.set("__SIZEOF_"+name+"__", strconv.Itoa(of.Bits/8))
			case suffix == "":
				p.set("__"+name+"_C(c)", "c")
			default:
				p.set("__"+name+"_C(c)", "c ## "+suffix)
			}
		}
	}
	describe("SCHAR", "GW", ctype.Sized(8, true))
	describe("SHRT", "GW", ctype.Sized(16, true))
	describe("SHORT", "S", ctype.Sized(16, true))
	describe("INT", "GWS", ctype.Int)
	describe("LONG", "GWS", t.Long())
	describe("LONG_LONG", "GWS", ctype.Sized(64, true))
	describe("POINTER", "S", t.Word())
	describe("SIZE", "TGWS", t.Word().Unsigned())
	describe("PTRDIFF", "TGWS", t.Word())
	describe("INTPTR", "TGW", t.Word())
	describe("UINTPTR", "TG", t.Word().Unsigned())
	describe("INTMAX", "TGWC", t.Integer(64, true))
	describe("UINTMAX", "TGC", t.Integer(64, false))
	describe("WCHAR", "TGLWS", t.WideChar())
	describe("WINT", "TGLWS", ctype.Unsigned)
	describe("SIG_ATOMIC", "TGLW", ctype.Int)
	describe("CHAR16", "T", ctype.Sized(16, false))
	describe("CHAR32", "T", ctype.Unsigned)
	for _, bits := range []int{8, 16, 32, 64} {
		width, fast := strconv.Itoa(bits), max(bits, t.Word().Bits)
		if bits == 8 {
			fast = bits
		}
		describe("INT"+width, "TGC", t.Integer(bits, true))
		describe("UINT"+width, "TGC", t.Integer(bits, false))
		describe("INT_LEAST"+width, "TGW", t.Integer(bits, true))
		describe("UINT_LEAST"+width, "TG", t.Integer(bits, false))
		describe("INT_FAST"+width, "TGW", t.Integer(fast, true))
		describe("UINT_FAST"+width, "TG", t.Integer(fast, false))
	}
}

// spell writes a type as gcc does: `long unsigned int`.
func spell(t ctype.Type) string {
	size := strings.TrimPrefix(t.Name, "unsigned ")
	switch {
	case t.Bits == 8 || size == "int":
		return t.Name
	case t.Signed:
		return size + " int"
	}
	return size + " unsigned int"
}

func (p *prelude) floats(t ctype.Target) {
	long := t.SizeOf(t.FromKeywords("long", "double"))
	p.define(fmt.Sprintf(`__FLT_RADIX__=2 __DECIMAL_DIG__=21 __SIZEOF_FLOAT__=4 __SIZEOF_DOUBLE__=8 __SIZEOF_FLOAT128__=16
		__SIZEOF_LONG_DOUBLE__=%d __SIZEOF_FLOAT80__=%[1]d`, long))
	// decimal converts a number of binary digits, rounding down.
	decimal := func(bits int) int { return bits * 30103 / 100000 }
	for _, f := range []struct {
		name, greatest, suffix string
		digits, exponent       int
	}{
		{"FLT", "fffffe", "F", 24, 128}, {"DBL", "fffffffffffff", "", 53, 1024}, {"LDBL", "fffffffffffffffe", "L", 64, 16384},
	} {
		p.define(strings.ReplaceAll(fmt.Sprintf(`@MANT_DIG__=%d @DIG__=%d @DECIMAL_DIG__=%d @MAX_EXP__=%d @MIN_EXP__=(%d)
			@MAX_10_EXP__=%d @MIN_10_EXP__=(-%d) @HAS_DENORM__=1 @HAS_INFINITY__=1 @HAS_QUIET_NAN__=1
			@MAX__=0x1.%sp%d%s @MIN__=0x1p%d%[10]s @EPSILON__=0x1p%[12]d%[10]s @DENORM_MIN__=0x1p%[13]d%[10]s`,
			f.digits, decimal(f.digits-1), decimal(f.digits)+2, f.exponent, 3-f.exponent, decimal(f.exponent), decimal(f.exponent-2),
			f.greatest, f.exponent-1, f.suffix, 2-f.exponent, 1-f.digits, 3-f.exponent-f.digits), "@", "__"+f.name+"_"))
	}
}
