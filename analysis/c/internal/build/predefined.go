package build

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/target"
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

// prelude returns the compiler's own macros, then what the flags define and include.
func (f *flags) prelude() string {
	var p prelude
	p.Grow(16 << 10)
	p.compiler(f)
	p.language(f)
	p.define(f.platform.Macros(f.target.Machine, f.isStrict()))
	p.integers(f.target.Machine, f.platform)
	p.floats(f.target.Machine, f.platform.LongDoubleDigits())
	p.WriteString(strings.Join(f.definitions, "\n"))
	if !f.target.Freestanding && f.platform.System == target.Linux {
		p.WriteString("\n#if __has_include(<stdc-predef.h>)\n#include <stdc-predef.h>\n#endif")
	}
	p.WriteString("\n" + strings.Join(f.forced, "\n"))
	return p.String()
}

// version returns the value of `__STDC_VERSION__`, which C90 does not have.
func (f *flags) version() string {
	year := strings.TrimLeft(f.standard, "gnuc")
	switch {
	case year != "":
	case f.compiler.family == target.MSVC:
		year = "90"
	case f.compiler.family == target.SDCC:
		year = "11"
	case f.compiler.gccVersion() >= 15:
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
		if version = "202311L"; f.compiler.gccVersion() < 14 {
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
	if isStrict && !f.target.Microsoft {
		p.define("__STRICT_ANSI__=1")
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

// compiler defines the macros that name the compiler, and those that stand for keywords of its own.
func (p *prelude) compiler(f *flags) {
	family := f.compiler.family
	if !f.target.Microsoft {
		p.define("__STDC__=1")
	}
	switch {
	case f.target.Microsoft:
		p.define(`_MSC_VER=1930 _MSC_FULL_VER=193000000 _MSC_EXTENSIONS=1 _INTEGRAL_MAX_BITS=64
			__unaligned __ptr64 __w64 __vectorcall _cdecl _stdcall __pragma(words)=_Pragma(#words)`)
	case family == target.SDCC:
		// A variable at a fixed address may be a device's, and so it counts as volatile.
		p.define(`__SDCC=4_2_0 __SDCC_VERSION_MAJOR=4 __bit=_Bool __at(address)=volatile __interrupt(number)=__attribute__((interrupt))
			__data __idata __pdata __xdata __code __near __far __critical __reentrant __naked __banked __using(bank)`)
		p.set("__sfr", "volatile unsigned char")
		p.set("__sbit", "volatile _Bool")
	case family == target.Clang:
		p.define("__GNUC__=4 __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=1")
	default:
		major := strconv.Itoa(f.compiler.gccVersion())
		p.define(`__GNUC__=` + major + ` __GNUC_MINOR__=2 __GNUC_PATCHLEVEL__=0 __VERSION__="` + major + `.2.0" __GCC_IEC_559=2 __GCC_IEC_559_COMPLEX=2`)
	}
	if f.platform.IsWindows() {
		p.define("__int8=char __int16=short __int32=int")
		p.set("__int64", "long long")
	}
	if family == target.Clang {
		major := strconv.Itoa(cmp.Or(f.compiler.version, usualClang))
		p.define(`__clang__=1 __llvm__=1 __clang_major__=` + major + ` __clang_minor__=0 __clang_patchlevel__=0 __VERSION__="Clang"
			__has_feature(x)=0 __has_extension(x)=0 __has_warning(x)=0 __has_declspec_attribute(x)=0 __building_module(x)=0`)
	}
	if !family.IsGNU() {
		p.WriteString("#undef __has_builtin\n#undef __has_attribute\n")
		return
	}
	p.define(`__REGISTER_PREFIX__ __FINITE_MATH_ONLY__=0 __PRAGMA_REDEFINE_EXTNAME=1 __GCC_ATOMIC_TEST_AND_SET_TRUEVAL=1
		__ATOMIC_RELAXED=0 __ATOMIC_CONSUME=1 __ATOMIC_ACQUIRE=2 __ATOMIC_RELEASE=3 __ATOMIC_ACQ_REL=4 __ATOMIC_SEQ_CST=5`)
	if f.platform.Bits < 64 && f.platform.Processor != target.X86 {
		// There the model of the processor decides which operations are atomic.
		return
	}
	for name := range strings.FieldsSeq("BOOL CHAR CHAR16_T CHAR32_T WCHAR_T SHORT INT LONG LLONG POINTER") {
		p.set("__GCC_ATOMIC_"+name+"_LOCK_FREE", "2")
	}
	for size := range strings.FieldsSeq("1 2 4 8") {
		p.set("__GCC_HAVE_SYNC_COMPARE_AND_SWAP_"+size, "1")
	}
}

func (p *prelude) integers(m ctype.Machine, platform target.Platform) {
	// Each letter of wanted asks for a macro: Type, Greatest, Least, Width, Size, Constant.
	describe := func(name, wanted string, of ctype.Type) {
		if of.Kind != ctype.Integer {
			return
		}
		suffix := strings.Repeat("L", of.Longs)
		if !m.Promoted(of).Signed {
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
	p.set("__CHAR_BIT__", "8")
	describe("SCHAR", "GW", m.Ranked(ctype.CharRank, true))
	describe("SHRT", "GW", m.Ranked(ctype.ShortRank, true))
	describe("SHORT", "S", m.Ranked(ctype.ShortRank, true))
	describe("INT", "GWS", m.Int())
	describe("LONG", "GWS", m.Ranked(ctype.LongRank, true))
	describe("LONG_LONG", "GWS", m.Ranked(ctype.LongLongRank, true))
	describe("POINTER", "S", m.Integer(m.PointerBits, true))
	describe("SIZE", "TGWS", m.Word().Unsigned())
	describe("PTRDIFF", "TGWS", m.PointerDifference())
	describe("INTPTR", "TGW", m.PointerDifference())
	describe("UINTPTR", "TG", m.PointerDifference().Unsigned())
	describe("INTMAX", "TGWC", m.Greatest())
	describe("UINTMAX", "TGC", m.Greatest().Unsigned())
	describe("WCHAR", "TGLWS", m.WideChar())
	describe("WINT", "TGLWS", platform.WideInt(m))
	describe("SIG_ATOMIC", "TGLW", platform.SignalAtomic(m))
	describe("CHAR16", "T", m.Integer(16, false))
	describe("CHAR32", "T", m.Char32())
	for _, bits := range []int{8, 16, 32, 64} {
		width, fast := strconv.Itoa(bits), platform.FastWidth(m, bits)
		describe("INT"+width, "TGC", m.Integer(bits, true))
		describe("UINT"+width, "TGC", m.Integer(bits, false))
		describe("INT_LEAST"+width, "TGW", m.Integer(bits, true))
		describe("UINT_LEAST"+width, "TG", m.Integer(bits, false))
		describe("INT_FAST"+width, "TGW", m.Integer(fast, true))
		describe("UINT_FAST"+width, "TG", m.Integer(fast, false))
	}
}

// spell writes a type as gcc does: `long unsigned int`.
func spell(t ctype.Type) string {
	size := strings.TrimPrefix(t.Name, "unsigned ")
	switch {
	case strings.HasSuffix(size, "char") || size == "int":
		return t.Name
	case t.Signed:
		return size + " int"
	}
	return size + " unsigned int"
}

// floatFormats holds, by its binary digits, the greatest exponent of each format and the fraction of its greatest number.
var floatFormats = map[int]struct {
	exponent int
	greatest string
}{
	24: {128, "fffffe"}, 53: {1024, "fffffffffffff"}, 64: {16384, "fffffffffffffffe"}, 113: {16384, "ffffffffffffffffffffffffffff"},
}

func (p *prelude) floats(m ctype.Machine, longDigits int) {
	// decimal converts a number of binary digits, rounding down.
	decimal := func(bits int) int { return bits * 30103 / 100000 }
	describe := func(name, suffix string, digits int) {
		f, isKnown := floatFormats[digits]
		if !isKnown {
			return
		}
		p.define(strings.ReplaceAll(fmt.Sprintf(`@MANT_DIG__=%d @DIG__=%d @DECIMAL_DIG__=%d @MAX_EXP__=%d @MIN_EXP__=(%d)
			@MAX_10_EXP__=%d @MIN_10_EXP__=(-%d) @HAS_DENORM__=1 @HAS_INFINITY__=1 @HAS_QUIET_NAN__=1
			@MAX__=0x1.%sp%d%s @MIN__=0x1p%d%[10]s @EPSILON__=0x1p%[12]d%[10]s @DENORM_MIN__=0x1p%[13]d%[10]s`,
			digits, decimal(digits-1), decimal(digits)+2, f.exponent, 3-f.exponent, decimal(f.exponent), decimal(f.exponent-2),
			f.greatest, f.exponent-1, suffix, 2-f.exponent, 1-digits, 3-f.exponent-digits), "@", "__"+name+"_"))
	}
	p.define(fmt.Sprint("__FLT_RADIX__=2 __DECIMAL_DIG__=__LDBL_DECIMAL_DIG__ __SIZEOF_FLOAT__=4 __SIZEOF_DOUBLE__=", m.DoubleBytes))
	if m.LongDoubleBytes > 0 {
		p.define(fmt.Sprint("__SIZEOF_LONG_DOUBLE__=", m.LongDoubleBytes))
	}
	describe("FLT", "F", 24)
	describe("DBL", "", map[int64]int{4: 24, 8: 53}[m.DoubleBytes])
	describe("LDBL", "L", longDigits)
}
