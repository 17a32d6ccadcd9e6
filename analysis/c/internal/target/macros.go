package target

import (
	"fmt"
	"regexp"
	"strings"

	"lariat/analysis/c/internal/ctype"
)

// macros is a list of definitions such as "A=1 B=2".
type macros struct {
	strings.Builder
	// isStrict leaves out the names that a strict standard keeps for programs, such as `linux`.
	isStrict bool
}

// add defines names. One without a value is 1.
func (l *macros) add(definitions string) {
	for definition := range strings.FieldsSeq(definitions) {
		if l.isStrict && definition[0] != '_' {
			continue
		}
		if !strings.Contains(definition, "=") {
			definition += "=1"
		}
		l.WriteString(definition + " ")
	}
}

func (l *macros) addIf(holds bool, then, otherwise string) {
	if holds {
		l.add(then)
	} else {
		l.add(otherwise)
	}
}

// Macros returns the definitions that name the processor and the system, as in "A=1 B=2".
func (p Platform) Macros(m ctype.Machine, isStrict bool) string {
	l := &macros{isStrict: isStrict}
	l.addIf(m.UnsignedChar, "__CHAR_UNSIGNED__", "")
	p.nameSystem(l, m)
	if p.Compiler == SDCC {
		l.add("__SDCC_" + p.model)
	}
	if !p.Compiler.IsGNU() {
		return l.String()
	}
	p.nameProcessor(l)
	l.add("__ORDER_LITTLE_ENDIAN__=1234 __ORDER_BIG_ENDIAN__=4321 __ORDER_PDP_ENDIAN__=3412 __FLOAT_WORD_ORDER__=__BYTE_ORDER__")
	l.addIf(p.BigEndian, "__BYTE_ORDER__=__ORDER_BIG_ENDIAN__", "__BYTE_ORDER__=__ORDER_LITTLE_ENDIAN__")
	l.add(fmt.Sprint("__BIGGEST_ALIGNMENT__=", m.BiggestAlign))
	l.addIf(p.PrefixesSymbols(), "__USER_LABEL_PREFIX__=_", "__USER_LABEL_PREFIX__=")
	l.addIf(p.Bits == 64 || p.Processor == Wasm, "__SIZEOF_INT128__=16", "")
	l.addIf(m.Widths[ctype.LongRank] == 64, "__LP64__ _LP64", "")
	// Clang defines these for every target, and gcc for a few.
	isClang := p.Compiler == Clang || p.System == Apple || p.Compiler == Unnamed && !p.IsLikeHost()
	if isClang || p.Processor == PowerPC {
		l.addIf(p.BigEndian, "__BIG_ENDIAN__", "__LITTLE_ENDIAN__")
	}
	if m.PointerBits == 32 && (isClang || p.Processor == X86 || p.Processor == ARM && p.ShortPointers) {
		l.add("__ILP32__ _ILP32")
	}
	return l.String()
}

func (p Platform) nameSystem(l *macros, m ctype.Machine) {
	const unix = " __unix __unix__ unix"
	l.add(map[System]string{
		Linux: "__linux __linux__ linux __gnu_linux__ __ELF__" + unix, Android: "__linux __linux__ linux __ANDROID__ __ELF__" + unix,
		Apple:   "__APPLE__ __MACH__ __APPLE_CC__=6000",
		FreeBSD: "__FreeBSD__=14 __ELF__" + unix, NetBSD: "__NetBSD__ __ELF__ __unix__", OpenBSD: "__OpenBSD__ __ELF__" + unix,
		MinGW: "_WIN32 __WIN32 __WIN32__ WIN32 __WINNT __WINNT__ WINNT __MINGW32__ __MSVCRT__", Windows: "_WIN32", Cygwin: "__CYGWIN__" + unix,
		Emscripten: "__EMSCRIPTEN__" + unix, WASI: "__wasi__",
	}[p.System])
	is64 := p.Bits == 64
	switch p.System {
	case BareMetal:
		l.addIf(p.Processor != Wasm && p.Compiler != SDCC && !p.doubtsELF(), "__ELF__", "")
	case MinGW:
		l.addIf(is64, "_WIN64 __WIN64 __WIN64__ WIN64 __MINGW64__", "")
		l.addIf(!is64 && p.Processor == X86, "_X86_", "")
	case Windows:
		l.addIf(is64, "_WIN64", "")
		l.addIf(m.UnsignedChar, "_CHAR_UNSIGNED", "")
		if p.Processor == X86 {
			l.addIf(is64, "_M_X64=100 _M_AMD64=100", "_M_IX86=600")
		} else {
			l.addIf(is64, "_M_ARM64", "_M_ARM=7")
		}
	}
}

// doubtsELF reports whether the version of the compiler decides if `__ELF__` is defined. Clang 14 leaves it out on some bare targets.
func (p Platform) doubtsELF() bool {
	isOldARM := p.Processor == ARM && p.Bits == 32 && !strings.Contains(p.Triple, "eabi")
	return p.System == BareMetal && p.Compiler != GCC && (p.Processor == BPF || p.Processor == X86 || isOldARM)
}

func (p Platform) nameProcessor(l *macros) {
	is64 := p.Bits == 64
	switch p.Processor {
	case X86:
		l.addIf(is64, `__x86_64 __x86_64__ __amd64 __amd64__ __MMX__ __SSE__ __SSE2__ __FXSR__ __SSE_MATH__ __SSE2_MATH__ __MMX_WITH_SSE__
			__FLT_EVAL_METHOD__=0 __FLT_EVAL_METHOD_TS_18661_3__=0`, "__i386 __i386__ i386 __i686 __i686__ __FLT_EVAL_METHOD__=2 __FLT_EVAL_METHOD_TS_18661_3__=2")
		l.addIf(p.System == Linux, "__SIZEOF_FLOAT128__=16 __SIZEOF_FLOAT80__=__SIZEOF_LONG_DOUBLE__", "")
		return
	case ARM:
		p.nameARM(l)
	case RISCV:
		l.add(fmt.Sprint("__riscv __riscv_xlen=", p.Bits))
	case MIPS:
		p.nameMIPS(l)
	case PowerPC:
		l.add("__powerpc__ __PPC__ _ARCH_PPC")
		l.addIf(is64, "__powerpc64__ __PPC64__ _ARCH_PPC64", "")
		l.addIf(p.BigEndian, "_BIG_ENDIAN", "_LITTLE_ENDIAN")
	case S390:
		l.add("__s390__ __s390x__ __zarch__")
	case SPARC:
		l.add("__sparc __sparc__ sparc")
		l.addIf(is64, "__arch64__ __sparc_v9__", "")
	case M68K:
		l.add("__m68k__ __mc68000 __mc68000__ mc68000")
	case Xtensa:
		l.add("__xtensa__ __XTENSA__ __XTENSA_EL__")
	case LoongArch:
		l.add("__loongarch__ __loongarch64 __loongarch_lp64 __loongarch_grlen=64")
	case Wasm:
		l.add(fmt.Sprintf("__wasm __wasm__ __wasm%d __wasm%[1]d__", p.Bits))
	case BPF:
		l.add("__bpf__ __BPF__")
	case AVR:
		l.add("__AVR __AVR__ AVR")
		if chip := avrChip.FindStringSubmatch(p.model); chip != nil {
			l.add("__AVR_AT" + chip[1] + strings.ToUpper(chip[2]) + "__")
		}
	case MSP430:
		l.add("__MSP430__")
		if msp430Chip.MatchString(p.model) {
			l.add("__" + strings.ToUpper(p.model) + "__")
		}
	}
	l.addIf(p.Processor != M68K && p.Processor != S390, "__FLT_EVAL_METHOD__=0", "")
}

var (
	avrChip    = regexp.MustCompile(`^at(mega|tiny|xmega|)(\d\w*)$`)
	msp430Chip = regexp.MustCompile(`^msp430\w{3,}$`)
)

func (p Platform) nameARM(l *macros) {
	if p.Bits == 64 {
		l.add("__aarch64__ __ARM_64BIT_STATE __ARM_ARCH_ISA_A64 __ARM_ARCH=8 __ARM_NEON")
		l.addIf(p.BigEndian, "__AARCH64EB__ __ARM_BIG_ENDIAN", "__AARCH64EL__")
		l.addIf(p.System == Apple, "__arm64 __arm64__", "")
		return
	}
	l.add("__arm__ __ARM_32BIT_STATE")
	l.addIf(p.IsWindows(), "", "__ARM_EABI__")
	l.addIf(p.BigEndian, "__ARMEB__ __ARM_BIG_ENDIAN", "__ARMEL__")
	profile := microcontrollerProfile(p.model)
	if profile != "" {
		l.add("__ARM_ARCH_" + profile + "__ __ARM_ARCH_PROFILE='M' __ARM_ARCH=" + profile[:1])
		l.addIf(profile == "6M" || profile == "8M_BASE", "", "__thumb2__")
	}
	l.addIf(p.isThumb || profile != "" || strings.HasPrefix(p.model, "thumb"), "__thumb__", "")
}

// microcontrollerProfile names the architecture of a Cortex-M as its macro does. It is empty for any other processor.
func microcontrollerProfile(model string) string {
	switch strings.NewReplacer("cortex-", "", "thumb", "", "arm", "", "-", "").Replace(model) {
	case "m0", "m0plus", "m1", "v6m":
		return "6M"
	case "m3", "v7m":
		return "7M"
	case "m4", "m7", "v7em":
		return "7EM"
	case "m23", "v8m.base":
		return "8M_BASE"
	case "m33", "v8m.main":
		return "8M_MAIN"
	}
	return ""
}

func (p Platform) nameMIPS(l *macros) {
	l.add("__mips__ _mips mips _MIPS_SZINT=32")
	l.addIf(p.BigEndian, "__MIPSEB__ __MIPSEB _MIPSEB MIPSEB", "__MIPSEL__ __MIPSEL _MIPSEL MIPSEL")
	switch {
	case p.Bits == 32:
		l.add("__mips=32 _ABIO32=1 _MIPS_SIM=_ABIO32 _MIPS_SZLONG=32 _MIPS_SZPTR=32")
	case p.ShortPointers:
		l.add("__mips=64 __mips64 _ABIN32=2 _MIPS_SIM=_ABIN32 _MIPS_SZLONG=32 _MIPS_SZPTR=32")
	default:
		l.add("__mips=64 __mips64 _ABI64=3 _MIPS_SIM=_ABI64 _MIPS_SZLONG=64 _MIPS_SZPTR=64")
	}
}

// UnlistedMacros holds how the names start of those that the compiler may define, and that [Platform.Macros] leaves out.
// Most tell the features of one model of the processor.
func (p Platform) UnlistedMacros() string {
	ofProcessor := map[Processor]string{
		ARM:   "__ARM_ __arm __ARM64 __AARCH64_ __thumb __THUMB __APCS __SOFTFP __VFP __USES_INITFINI",
		RISCV: "__riscv_", MIPS: "__mips _MIPS_ __R3000 __R4000 _R3000 _R4000",
		PowerPC: "_ARCH_ _CALL_ __ppc __PPC __powerpc __POWER __ALTIVEC __VSX __VEC __CRYPTO __HTM __LONG_DOUBLE __LONGDOUBLE _SOFT_ __NO_FPRS __SPE",
		S390:    "__ARCH__ __VX __VEC __HTM __LONG_DOUBLE", SPARC: "__sparc __LONG_DOUBLE", M68K: "__mc68 __mcf __mcoldfire __HAVE_68881",
		Xtensa: "__XTENSA_ __XCHAL", LoongArch: "__loongarch_ _LOONGARCH _ABILP64", Wasm: "__wasm_ __FLOAT128", BPF: "__BPF_",
		AVR: "__AVR_ __flash __FLASH __MEMX __BUILTIN_AVR __WITH_", MSP430: "__MSP430",
	}[p.Processor]
	ofSystem := map[System]string{
		Apple: "__APPLE_ __apple_ __clang __llvm __ENVIRONMENT_ __BLOCKS __DYNAMIC __SSE __SSSE __core", Android: "__ANDROID_ __SSE __SSSE __POPCNT",
		FreeBSD: "__FreeBSD_ __clang __llvm", OpenBSD: "__clang __llvm", MinGW: "__SEH _INTEGRAL_MAX _REENTRANT", Cygwin: "__CYGWIN __MSYS __SEH",
		Windows: "_MSC_ _MSVC_ _M_IX86_FP _M_FP _MT __STDC_NO_", Emscripten: "__EMSCRIPTEN_",
	}[p.System]
	if p.Compiler == SDCC {
		ofSystem = "__SDCC __STDC_NO_"
	}
	if p.doubtsELF() {
		ofSystem = "__ELF__"
	}
	return ofProcessor + " " + ofSystem
}

// PrefixesSymbols reports whether the assembler knows each name of C with an underscore before it.
func (p Platform) PrefixesSymbols() bool {
	return p.System == Apple || p.IsWindows() && p.Bits == 32 && p.Processor == X86
}
