// Package target knows the machines that C is compiled for. From a triple such as `arm-none-eabi`,
// the compiler, and flags such as -m32, it works out the sizes of types and the macros that name the machine.
package target

import (
	"cmp"
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"sync"
)

// Processor is a family of processors. Its members differ in width and in byte order.
type Processor int

// The families.
const (
	X86 Processor = iota
	ARM
	RISCV
	MIPS
	PowerPC
	S390
	SPARC
	M68K
	Xtensa
	LoongArch
	Wasm
	BPF
	AVR
	MSP430
	// MCS51 is the 8051, and EightBit is any other processor of SDCC's.
	MCS51
	EightBit
)

// System is an operating system, with the conventions of its C library.
type System int

// The systems.
const (
	BareMetal System = iota
	Linux
	Android
	Apple
	FreeBSD
	NetBSD
	OpenBSD
	MinGW
	// Windows follows Microsoft's compiler.
	Windows
	Cygwin
	Emscripten
	WASI
)

// Compiler is a family of compilers. On some targets they differ.
type Compiler int

// The families. An unnamed compiler has gcc's macros, and clang's types where the two differ.
const (
	Unnamed Compiler = iota
	GCC
	Clang
	MSVC
	SDCC
)

// IsGNU reports whether a compiler has gcc's extensions, and macros such as `__BYTE_ORDER__`.
func (c Compiler) IsGNU() bool { return c != MSVC && c != SDCC }

// Platform is a machine, and the compiler that builds for it.
type Platform struct {
	// Triple is as it was given. Name adds the flags that changed it, and is for people.
	Triple, Name string
	Processor    Processor
	// Bits is the processor's width. ShortPointers says that pointers have 32 bits though that is 64.
	Bits          int
	ShortPointers bool
	BigEndian     bool
	System        System
	IsMusl        bool
	Compiler      Compiler
	// IsFreestanding says that the compiler's own <stdint.h> is used, and not the library's.
	IsFreestanding bool

	// model is the name of the processor or the chip, such as "cortex-m4", "thumbv7em" or "atmega328p".
	model string
	// The others are set by flags. See [Platform.Vary].
	isThumb, hasInt8, usesX87 bool
	abi                       string
	doubleBits                int
}

type processorName struct {
	pattern   *regexp.Regexp
	processor Processor
	bits      int
	bigEndian bool
}

// processorNames holds the first parts of triples.
var processorNames = sync.OnceValue(func() (names []processorName) {
	const little, big = false, true
	add := func(pattern string, processor Processor, bits int, bigEndian bool) {
		names = append(names, processorName{regexp.MustCompile("^(" + pattern + ")$"), processor, bits, bigEndian})
	}
	add(`x86_64h?|amd64`, X86, 64, little)
	add(`i[3-6]86|x86`, X86, 32, little)
	add(`aarch64|arm64(e|_32)?`, ARM, 64, little)
	add(`aarch64_be`, ARM, 64, big)
	add(`(arm|thumb)(eb(v\d[\w.]*)?|v\d[\w.]*eb)`, ARM, 32, big)
	add(`(arm|thumb)(v\d[\w.]*)?`, ARM, 32, little)
	add(`riscv(32[a-z]*)?`, RISCV, 32, little)
	add(`riscv64[a-z]*`, RISCV, 64, little)
	add(`mips(isa32r[26])?`, MIPS, 32, big)
	add(`mips(isa32r[26])?el`, MIPS, 32, little)
	add(`mips(64|isa64r[26])`, MIPS, 64, big)
	add(`mips(64|isa64r[26])el`, MIPS, 64, little)
	add(`powerpc|ppc`, PowerPC, 32, big)
	add(`(powerpc|ppc)le`, PowerPC, 32, little)
	add(`(powerpc|ppc)64`, PowerPC, 64, big)
	add(`(powerpc|ppc)64le`, PowerPC, 64, little)
	add(`s390x`, S390, 64, big)
	add(`sparc`, SPARC, 32, big)
	add(`sparc64|sparcv9`, SPARC, 64, big)
	add(`m68k`, M68K, 32, big)
	add(`xtensa`, Xtensa, 32, little)
	add(`loongarch64`, LoongArch, 64, little)
	add(`wasm32`, Wasm, 32, little)
	add(`wasm64`, Wasm, 64, little)
	add(`bpf(el)?`, BPF, 64, little)
	add(`bpfeb`, BPF, 64, big)
	add(`avr`, AVR, 16, little)
	add(`msp430`, MSP430, 16, little)
	add(`mcs51|ds390`, MCS51, 16, little)
	add(`z80n?|z180|ez80_z80|r2ka?|r3ka|sm83|gbz80|mos6502|pdk1[345]`, EightBit, 16, little)
	add(`stm8|hc08|s08`, EightBit, 16, big)
	return names
})

// systemNames holds how the later parts of triples start. The first entry that fits counts.
var systemNames = []struct {
	start  string
	system System
}{
	{"android", Android}, {"linux", Linux}, {"darwin", Apple}, {"macos", Apple}, {"ios", Apple}, {"tvos", Apple}, {"watchos", Apple},
	{"freebsd", FreeBSD}, {"netbsd", NetBSD}, {"openbsd", OpenBSD}, {"cygwin", Cygwin}, {"msys", Cygwin}, {"windows-cygnus", Cygwin},
	{"mingw", MinGW}, {"windows-gnu", MinGW}, {"windows", Windows}, {"win32", Windows}, {"emscripten", Emscripten}, {"wasi", WASI},
	{"none", BareMetal}, {"elf", BareMetal}, {"eabi", BareMetal}, {"freestanding", BareMetal},
}

// Parse reads a triple, as clang's --target or the name of a cross compiler has it.
func Parse(triple string) (Platform, error) {
	first, rest, _ := strings.Cut(strings.ToLower(triple), "-")
	p := Platform{Triple: triple, Name: triple, IsMusl: strings.Contains(rest, "musl")}
	isKnown := p.setProcessor(first) && p.setSystem(rest)
	// Apple's older processors, and Cygwin's others, have conventions of their own.
	isKnown = isKnown && (p.System != Apple || p.Bits == 64) && (p.System != Cygwin || p.Processor == X86)
	if !isKnown || !plainTriple.MatchString(triple) {
		return Platform{}, fmt.Errorf("unknown target %q; give a triple such as x86_64-linux-gnu, arm-none-eabi, riscv32-unknown-elf, avr or x86_64-pc-windows-msvc", triple)
	}
	if p.Bits == 64 && (strings.HasSuffix(rest, "x32") || strings.HasSuffix(rest, "abin32") || strings.HasSuffix(rest, "ilp32")) {
		p.ShortPointers = true
	}
	return p, nil
}

var plainTriple = regexp.MustCompile(`^[\w.-]+$`)

func (p *Platform) setProcessor(name string) bool {
	for _, known := range processorNames() {
		if known.pattern.MatchString(name) {
			p.Processor, p.Bits, p.BigEndian = known.processor, known.bits, known.bigEndian
			p.model, p.ShortPointers = name, name == "arm64_32"
			return true
		}
	}
	return false
}

func (p *Platform) setSystem(parts string) bool {
	for _, known := range systemNames {
		if strings.Contains("-"+parts, "-"+known.start) {
			p.System = known.system
			return true
		}
	}
	return parts == "" || strings.HasSuffix(parts, "unknown")
}

// Host is the machine that Lariat runs on. One that is not known counts as x86-64 Linux.
var Host = sync.OnceValue(func() Platform {
	processor := map[string]string{"386": "i686", "amd64": "x86_64", "arm64": "aarch64", "loong64": "loongarch64", "mipsle": "mipsel", "mips64le": "mips64el"}
	system := map[string]string{"linux": "linux-gnu", "darwin": "apple-darwin", "windows": "w64-mingw32"}
	host, err := Parse(cmp.Or(processor[runtime.GOARCH], runtime.GOARCH) + "-" + cmp.Or(system[runtime.GOOS], runtime.GOOS))
	if err != nil {
		host, _ = Parse("x86_64-linux-gnu")
	}
	return host
})

// IsWindows reports whether the system is Windows with its own C library, where `long` has 32 bits.
func (p Platform) IsWindows() bool { return p.System == Windows || p.System == MinGW }

// IsLikeHost reports whether this machine's headers serve the target too. Those of x86 serve every width, and Apple's every processor.
func (p Platform) IsLikeHost() bool {
	host := Host()
	isAlike := p.Processor == host.Processor && p.Bits == host.Bits && p.BigEndian == host.BigEndian && !p.ShortPointers
	return p.System == host.System && (isAlike || p.Processor == X86 && host.Processor == X86 || p.System == Apple)
}

// RunsHere reports whether this machine's compiler, perhaps with -m32, builds for the target.
func (p Platform) RunsHere() bool {
	return p.IsLikeHost() && p.Processor == Host().Processor && !p.ShortPointers
}
