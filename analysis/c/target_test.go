package c

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// clangTargets holds the flags of each build that is held against clang.
var clangTargets = []string{
	"--target=x86_64-linux-gnu", "--target=x86_64-linux-gnux32", "--target=i686-linux-gnu", "--target=i686-linux-android", "--target=i686-elf",
	"--target=x86_64-unknown-freebsd", "--target=x86_64-unknown-openbsd", "--target=x86_64-apple-darwin", "--target=arm64-apple-macos12",
	"--target=x86_64-w64-mingw32", "--target=i686-w64-mingw32", "--target=aarch64-w64-mingw32", "--target=x86_64-pc-cygwin",
	"--target=x86_64-pc-windows-msvc", "--target=i686-pc-windows-msvc", "--target=aarch64-pc-windows-msvc", "--target=thumbv7-pc-windows-msvc",
	"--target=arm-none-eabi", "--target=armeb-none-eabi", "--target=thumbv7em-none-eabihf", "--target=arm-linux-gnueabihf", "--target=armv7a-linux-androideabi21",
	"--target=aarch64-linux-gnu", "--target=aarch64_be-linux-gnu", "--target=aarch64-none-elf", "--target=aarch64-unknown-netbsd",
	"--target=msp430-elf", "--target=riscv32-unknown-elf", "--target=riscv64-linux-gnu",
	"--target=mips-linux-gnu", "--target=mipsel-linux-gnu", "--target=mips64-linux-gnuabi64", "--target=mips64el-linux-gnuabin32",
	"--target=powerpc-linux-gnu", "--target=powerpc64-linux-gnu", "--target=powerpc64le-linux-gnu", "--target=s390x-linux-gnu",
	"--target=sparc-linux-gnu", "--target=sparc64-linux-gnu",
	"--target=wasm32-wasi", "--target=wasm32-unknown-emscripten", "--target=wasm64", "--target=bpfeb",

	// Flags vary the target wherever they stand, and the last of a kind counts.
	"-m32 --target=x86_64-pc-linux-gnu", "-m64 -target i686-linux-gnu", "-m32 -mx32 --target=i686-linux-gnu", "-mx32 -m64 --target=x86_64-linux-gnu",
	"--target=avr --target=x86_64-w64-mingw32 -m32", "-m32 --target=aarch64-none-eabi", "-m64 --target=powerpc-linux-gnu",
	"-march=rv32imac --target=riscv64-unknown-elf", "-march=rv64gc -m32 --target=riscv32-unknown-elf",
	"-mabi=32 -m64 --target=mips64-linux-gnu", "-mabi=n32 -EL --target=mips-linux-gnu", "-mbig-endian --target=aarch64-linux-gnu",
	"-mbig-endian -mlittle-endian --target=armeb-none-eabi", "-arch arm64 --target=x86_64-apple-darwin",
	"-fsigned-char -fshort-enums -fshort-wchar --target=arm-none-eabi -mcpu=cortex-m0",
	"-fpack-struct=2 --target=arm-none-eabi",

	// Before version 15, clang aligns a `short` as no other compiler for the AVR does.
	"-Dshort=int --target=avr", "-Dshort=int -funsigned-char --target=avr -mmcu=atmega328p",
}

const standardTypes = `size_t ptrdiff_t wchar_t intptr_t uintptr_t intmax_t uintmax_t int8_t uint8_t int16_t uint16_t int32_t uint32_t int64_t uint64_t
	int_least16_t uint_least32_t int_fast8_t uint_fast16_t int_fast32_t bool char short int long`

// The list leaves out `UINT16_MAX` and its like, to which the headers of clang 14 give the wrong type.
const standardConstants = `CHAR_MIN CHAR_MAX UCHAR_MAX SHRT_MIN INT_MIN INT_MAX UINT_MAX LONG_MIN LONG_MAX ULONG_MAX LLONG_MAX ULLONG_MAX
	INT8_MIN INT16_MIN INT32_MAX UINT32_MAX INT64_MIN UINT64_MAX SIZE_MAX PTRDIFF_MAX UINTPTR_MAX INTMAX_MAX WCHAR_MAX
	UINT32_C(1) INT64_C(1) FLT_MANT_DIG DBL_MANT_DIG __BYTE_ORDER__ __SIZEOF_POINTER__ __SIZEOF_INT__ __SIZEOF_LONG__
	32767 32768 0x8000 65535u 65536u 0x10000 2147483648 0x80000000 4294967296ul '\377' 'ab' U'a' ~(uint8_t)0 ~(uint16_t)0 -(uint32_t)1
	(uint16_t)1-2 (int16_t)-1<(uint16_t)1 -1L<1u 1u<<15<<1 (uint8_t)255*(uint8_t)100 (uint16_t)65535+1 sizeof(int)-9 (1<2)+0u-2`

const namingMacros = `__linux__ __unix__ __APPLE__ _WIN32 _WIN64 __MINGW32__ __MINGW64__ _MSC_VER _M_X64 _M_IX86 _M_ARM64 __CYGWIN__ __ANDROID__ __FreeBSD__
	__EMSCRIPTEN__ __wasi__ __GNUC__ __clang__ __x86_64__ __i386__ __arm__ __aarch64__ __ARMEB__ __AARCH64EB__ __riscv __mips__ __mips64 __MIPSEL__
	__powerpc__ __powerpc64__ __s390x__ __sparc__ __m68k__ __wasm32__ __AVR__ __AVR_ATmega328P__ __ARM_ARCH_6M__ __ARM_ARCH_7EM__ __MSP430__
	__LP64__ __ILP32__ __CHAR_UNSIGNED__ __BIG_ENDIAN__ __LITTLE_ENDIAN__ __SIZEOF_INT128__`

// targetProbe returns declarations, constants that must be known for any target, and others that may stay unknown.
func targetProbe() (declarations string, basic, layouts []string) {
	declarations = `#include <float.h>
		#include <limits.h>
		#include <stdbool.h>
		#include <stddef.h>
		#include <stdint.h>
		enum small { SMALL = 200 }; enum medium { MEDIUM = 40000 }; enum negative { NEGATIVE = -1 }; typedef long long wide;
		struct mixed { char a; long long b; char c; double d; char e; void *f; char g; short h; };
	`
	for name := range strings.FieldsSeq(standardTypes) {
		basic = append(basic, "sizeof("+name+")", "_Alignof("+name+")", "("+name+")-1 < 0")
	}
	for constant := range strings.FieldsSeq(standardConstants) {
		basic = append(basic, constant, "sizeof("+constant+")", "("+constant+") * 0 - 1 < 0")
	}
	for name := range strings.FieldsSeq(namingMacros) {
		declarations += fmt.Sprintf("#ifdef %s\n#define HAS%[1]s 1\n#else\n#define HAS%[1]s 0\n#endif\n", name)
		basic = append(basic, "HAS"+name)
	}
	for _, name := range []string{"enum small", "enum medium", "enum negative"} {
		basic = append(basic, "sizeof("+name+")", "("+name+")-1 < 0")
	}
	basic = append(basic, "sizeof(void *)", "sizeof(double)", "sizeof(struct mixed)", "offsetof(struct mixed, d)", "offsetof(struct mixed, h)", `sizeof L"ab"`)

	g := textGenerator{rand.New(rand.NewPCG(3, 4))}
	layouts = []string{"sizeof(long double)", "_Alignof(long double)", "sizeof(__builtin_va_list)"}
	names := []string{"int"}
	for i := range 80 {
		name := fmt.Sprint(g.pick("struct", "struct", "union"), " s", i)
		definition, members := g.record(name, names[:min(len(names), 8)], 16)
		declarations += definition
		names = append(names, name)
		layouts = append(layouts, "sizeof("+name+")", "_Alignof("+name+")")
		for _, member := range members {
			layouts = append(layouts, "offsetof("+name+", "+member+")")
		}
	}
	return declarations, basic, layouts
}

func TestTargetsAreThoseOfClang(t *testing.T) {
	declarations, basic, layouts := targetProbe()
	for _, flags := range clangTargets {
		t.Run(flags, func(t *testing.T) {
			t.Parallel()
			// Clang then takes its own headers, and Lariat its built-in ones.
			arguments := strings.Fields("-ffreestanding --sysroot=/nonexistent " + flags)
			unknown := holdAgainst(t, "clang", declarations, slices.Concat(basic, layouts), arguments...)
			for _, constant := range unknown {
				if slices.Contains(basic, constant) {
					t.Errorf("%s is not known", constant)
				}
			}
			if len(unknown) > len(layouts)*9/10 {
				t.Errorf("%d of %d sizes and offsets are not known", len(unknown), len(layouts))
			}
		})
	}
}
