package target

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// Implied returns the triple of a command that names none, if its flags can only be for one kind of machine.
func Implied(flags []string) string {
	for _, flag := range flags {
		for _, hint := range hints {
			if strings.HasPrefix(flag, hint.start) {
				return hint.triple
			}
		}
	}
	return ""
}

var hints = []struct{ start, triple string }{
	{"-arch=", "x86_64-apple-darwin"}, {"-mmcu=msp430", "msp430-elf"}, {"-mmcu=", "avr"}, {"-mcpu=cortex-m", "arm-none-eabi"},
	{"-mcpu=cortex-r", "arm-none-eabi"}, {"-mthumb", "arm-none-eabi"}, {"-march=rv32", "riscv32-unknown-elf"},
}

// SetsWidth reports whether a flag may choose between processors of 32 and 64 bits.
func SetsWidth(flag string) bool {
	name, _, _ := strings.Cut(flag, "=")
	return slices.Contains([]string{"-m16", "-m32", "-m64", "-mx32", "-arch", "-mabi"}, name) || strings.HasPrefix(flag, "-march=rv")
}

// Vary applies a command's machine flags, with `-arch X` spelt as `-arch=X`. It returns those that may change types in ways that are not followed.
//
// As in clang's driver, the flags vary the triple wherever they stand, the last of a kind counts,
// and -march and -mabi win over -m32 and its like, which win over -arch.
func (p *Platform) Vary(flags []string) (unfollowed []string) {
	order := func(flag string) int {
		name, _, _ := strings.Cut(flag, "=")
		return map[string]int{"-arch": -1, "-mabi": 1, "-march": 2}[name]
	}
	flags = slices.Clone(flags)
	slices.SortStableFunc(flags, func(a, b string) int { return cmp.Compare(order(a), order(b)) })
	for i, flag := range flags {
		before := *p
		// With several of -arch, the file is compiled for each.
		isSecondArch := i > 0 && order(flag) < 0 && flag != flags[i-1]
		if !p.apply(flag) || isSecondArch {
			unfollowed = append(unfollowed, strings.Replace(flag, "-arch=", "-arch ", 1))
		}
		if p.Processor != before.Processor || p.Bits != before.Bits || p.ShortPointers != before.ShortPointers || p.BigEndian != before.BigEndian {
			p.Name += " " + strings.Replace(flag, "-arch=", "-arch ", 1)
		}
	}
	return unfollowed
}

// apply reports whether a flag is followed, or else changes no type.
func (p *Platform) apply(flag string) bool {
	name, value, _ := strings.Cut(flag, "=")
	switch name {
	case "-arch":
		other, err := Parse(value + "-apple-darwin")
		return err == nil && p.System == Apple && p.setProcessor(other.model)
	case "-m16":
		return p.Processor == X86 && p.setWidth(32, false)
	case "-m32":
		return p.setWidth(32, false)
	case "-m64":
		return p.setWidth(64, false)
	case "-mx32":
		return p.Processor == X86 && p.setWidth(64, true)
	case "-mbig-endian", "-mbig", "-EB", "-meb":
		return p.setByteOrder(true)
	case "-mlittle-endian", "-mlittle", "-EL", "-mel":
		return p.setByteOrder(false)
	case "-mabi":
		return p.setABI(value)
	case "-march", "-mcpu", "-mmcu":
		return p.setModel(value)
	case "-mthumb", "-marm":
		p.isThumb = name == "-mthumb"
	case "-mint8":
		p.hasInt8 = p.Processor == AVR
		return p.hasInt8
	case "-mdouble":
		p.doubleBits = map[string]int{"32": 32, "64": 64}[value]
		return p.Processor == AVR
	case "-mfpmath":
		p.usesX87 = value != "sse"
	case "-m31", "-mshort", "-mlarge", "-mlong32", "-mlong64", "-mgp32", "-mgp64", "-malign-double", "-malign-int", "-mstructure-size-boundary",
		"-mlong-double", "-mlong-double-64", "-mlong-double-128", "-m128bit-long-double", "-m96bit-long-double", "-miamcu", "-mno-bit-align":
		return false
	}
	return true
}

func (p *Platform) setWidth(bits int, shortPointers bool) bool {
	if !slices.Contains([]Processor{X86, ARM, RISCV, MIPS, PowerPC, SPARC, Wasm}, p.Processor) || p.System == Apple && bits < 64 {
		return bits == p.Bits
	}
	p.Bits, p.ShortPointers = bits, shortPointers
	return true
}

func (p *Platform) setByteOrder(isBig bool) bool {
	if slices.Contains([]Processor{ARM, RISCV, MIPS, PowerPC, BPF}, p.Processor) {
		p.BigEndian = isBig
	}
	return p.BigEndian == isBig
}

func (p *Platform) setABI(abi string) bool {
	switch p.Processor {
	case MIPS:
		bits := map[string]int{"32": 32, "o32": 32, "n32": 64, "64": 64, "n64": 64}[abi]
		return bits > 0 && p.setWidth(bits, abi == "n32")
	case RISCV:
		return strings.HasPrefix(abi, "lp64") && p.setWidth(64, false) || strings.HasPrefix(abi, "ilp32") && p.setWidth(32, false)
	case ARM:
		p.abi = abi
		p.ShortPointers = p.Bits == 64 && abi == "ilp32"
		return strings.HasPrefix(abi, "aapcs") || p.Bits == 64 && (abi == "lp64" || abi == "ilp32")
	}
	// These choose only how functions are called.
	return slices.Contains([]string{"sysv", "ms", "elfv1", "elfv2", "altivec", "no-altivec", "call0", "windowed", "lp64d", "lp64s"}, abi)
}

var armModel = regexp.MustCompile(`^(arm|cortex|neoverse|apple-[am]|thunderx)`)

func (p *Platform) setModel(model string) bool {
	switch {
	case strings.HasPrefix(model, "rv32"):
		return p.Processor == RISCV && p.setWidth(32, false)
	case strings.HasPrefix(model, "rv64"):
		return p.Processor == RISCV && p.setWidth(64, false)
	case p.Processor != ARM && armModel.MatchString(model):
		// The command is from another machine, whose own compiler has no triple in its name.
		return false
	}
	p.model, _, _ = strings.Cut(model, "+")
	return true
}

// UnsettledMacros lists how the names start of the macros that some machine flags may define or change.
// Only on x86 does the list of predefined macros claim to have the processor's features.
func (p Platform) UnsettledMacros(flags []string) (starts []string) {
	if p.Processor != X86 {
		return nil
	}
	for _, flag := range flags {
		name, value, _ := strings.Cut(flag, "=")
		if name == "-march" || name == "-mtune" {
			starts = append(starts, strings.Fields(x86Models+" __"+strings.ReplaceAll(value, "-", "_")+"_")...)
		}
		if name != "-mtune" && !SetsWidth(flag) {
			starts = append(starts, strings.Fields(x86Features)...)
		}
	}
	return starts
}

const (
	x86Models = `__tune_ __k8 __amdfam __bdver __btver __znver __nocona __core __nehalem __sandybridge __haswell __skylake __cascadelake
		__cannonlake __icelake __tigerlake __alderlake __rocketlake __cooperlake __sapphirerapids __atom __bonnell __slm __silvermont
		__goldmont __tremont __knl __knm __i486 __i586 __i686 __pentium __athlon`
	x86Features = `__MMX __FXSR __FLT_EVAL __SSE __SSSE __AVX __AMX __BMI __FMA __FP_FAST __F16C __POPCNT __LZCNT __ABM __ADX __AES __VAES
		__PCLMUL __VPCLMUL __SHA __GFNI __CRC32 __MOVBE __RDRND __RDSEED __RTM __XOP __XSAVE __PRFCHW __CLFLUSH __CLWB __GCC_HAVE_SYNC
		__BIGGEST_ALIGNMENT __GCC_IEC __STDC_IEC FP_FAST FLT_EVAL`
)
