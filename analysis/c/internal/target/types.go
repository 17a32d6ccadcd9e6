package target

import (
	"strings"

	"lariat/analysis/c/internal/ctype"
)

// Machine returns the platform's types, before any flag such as -funsigned-char.
func (p Platform) Machine() ctype.Machine {
	m := p.dataModel()
	p.followProcessor(&m)
	p.followSystem(&m)
	return m
}

// dataModel returns what most machines of a width have in common: IP16, ILP32 or LP64.
func (p Platform) dataModel() ctype.Machine {
	m := ctype.Machine{
		Widths: [...]int{8, 16, 32, 32, 64}, PointerBits: 32, SizeRank: ctype.IntRank, WideRank: ctype.IntRank,
		Int16Rank: ctype.ShortRank, Int32Rank: ctype.IntRank, Int64Rank: ctype.LongLongRank,
		DoubleBytes: 8, LongDoubleBytes: 16, BiggestAlign: 16,
	}
	switch {
	case p.Bits == 16:
		m.Widths[ctype.IntRank], m.PointerBits = 16, 16
		m.Int16Rank, m.Int32Rank = ctype.IntRank, ctype.LongRank
		m.MaxAlign, m.BiggestAlign = 1, 1
		m.BitFields = ctype.OtherBitFields
	case p.Bits == 64 && !p.ShortPointers:
		m.Widths[ctype.LongRank], m.PointerBits = 64, 64
		m.SizeRank, m.Int64Rank = ctype.LongRank, ctype.LongRank
	}
	return m
}

func (p Platform) followProcessor(m *ctype.Machine) {
	isBareGCC := p.Compiler == GCC && p.System == BareMetal
	switch p.Processor {
	case X86:
		p.followX86(m)
	case ARM:
		m.UnsignedChar, m.UnsignedWide = true, true
		m.BitFields = ctype.ARMBitFields
		if p.Bits == 32 {
			m.LongDoubleBytes, m.BiggestAlign = 8, 8
			// gcc has short enums under each form of the AAPCS but that for Linux.
			m.ShortEnums = p.Compiler == GCC && p.abi != "aapcs-linux" && (p.System == BareMetal || strings.HasPrefix(p.abi, "aapcs"))
		}
	case RISCV:
		m.UnsignedChar = true
	case MIPS:
		if p.Bits == 32 {
			m.LongDoubleBytes, m.BiggestAlign = 8, 8
		}
	case PowerPC:
		m.UnsignedChar = true
		if p.System != Linux || p.IsMusl {
			m.LongDoubleBytes = 0
		}
	case S390:
		m.UnsignedChar = true
		m.MaxAlign, m.BiggestAlign = 8, 8
	case SPARC:
		if p.Bits == 32 {
			m.LongDoubleBytes, m.BiggestAlign = 0, 8
		}
	case M68K:
		m.LongDoubleBytes, m.LooseFloats = 0, true
		// gcc aligns an `int` to 2 here, and clang to 4.
		m.MaxAlign, m.BiggestAlign = -1, 2
		m.BitFields = ctype.OtherBitFields
	case Xtensa:
		m.UnsignedChar, m.LongDoubleBytes = true, 8
		if isBareGCC {
			m.WideRank, m.UnsignedWide = ctype.ShortRank, true
		}
	case Wasm:
		m.SizeRank, m.Int64Rank = ctype.LongRank, ctype.LongLongRank
	case BPF:
		m.LongDoubleBytes, m.BiggestAlign = 8, 8
	case AVR:
		p.followAVR(m)
	case MSP430:
		m.Int16Rank, m.LongDoubleBytes = ctype.ShortRank, 8
		m.MaxAlign, m.BiggestAlign = 2, 2
		m.ShortChar32 = p.Compiler != GCC
		if isBareGCC && p.Triple != "msp430" {
			// msp430-elf-gcc follows the processor's ABI in these. Clang and the older msp430-gcc do not.
			m.UnsignedChar, m.WideRank = true, ctype.LongRank
		}
	case MCS51, EightBit:
		m.UnsignedChar, m.UnsignedBitFields, m.ShortEnums = true, true, true
		m.WideRank, m.UnsignedWide = ctype.LongRank, true
		m.DoubleBytes, m.LongDoubleBytes = 4, 4
		if p.Processor == MCS51 {
			m.PointerBits, m.MixedPointers = 24, true
		}
	}
	if isBareGCC && p.Bits == 32 && (p.Processor == ARM || p.Processor == RISCV) {
		m.Int32Rank = ctype.LongRank
	}
}

func (p Platform) followX86(m *ctype.Machine) {
	m.LooseFloats = p.usesX87 || p.Bits == 32
	if m.PointerBits == 32 && p.Compiler != Clang && p.System == Linux {
		m.WideRank = ctype.LongRank
	}
	switch {
	case p.Bits == 32:
		m.LongDoubleBytes, m.VaListBytes, m.MaxAlign = 12, 4, 4
	case !p.ShortPointers:
		m.VaListBytes = 24
	}
	if p.Bits == 32 && p.System == Android {
		m.LongDoubleBytes = 8
	}
}

func (p Platform) followAVR(m *ctype.Machine) {
	m.DoubleBytes, m.LongDoubleBytes = 4, 4
	if p.doubleBits == 64 {
		m.DoubleBytes, m.LongDoubleBytes = 8, 8
	} else if p.Compiler == GCC {
		// Its size changed with gcc 10.
		m.LongDoubleBytes = 0
	}
	if p.hasInt8 {
		m.Widths = [...]int{8, 8, 8, 16, 32}
		m.SizeRank, m.WideRank = ctype.LongRank, ctype.LongRank
		m.Int16Rank, m.Int32Rank = ctype.LongRank, ctype.LongLongRank
	}
}

func (p Platform) followSystem(m *ctype.Machine) {
	switch p.System {
	case Apple:
		m.UnsignedChar, m.UnsignedWide = false, false
		m.SizeRank, m.Int64Rank = ctype.LongRank, ctype.LongLongRank
		m.BitFields = ctype.SystemVBitFields
		if p.Processor == ARM {
			m.LongDoubleBytes, m.BiggestAlign = 8, 8
		}
		if p.Processor == ARM && p.ShortPointers {
			// On watchOS the type of a bit-field does not align it.
			m.BitFields = ctype.OtherBitFields
		}
	case NetBSD:
		m.UnsignedWide = false
	case OpenBSD:
		m.UnsignedWide = false
		m.SizeRank, m.Int64Rank = ctype.LongRank, ctype.LongLongRank
	case Emscripten:
		// Its `long double` has 16 bytes, and is aligned to 8.
		m.LongDoubleBytes = 0
	case Windows, MinGW, Cygwin:
		p.followWindows(m)
	}
}

func (p Platform) followWindows(m *ctype.Machine) {
	m.UnsignedChar = false
	m.WideRank, m.UnsignedWide = ctype.ShortRank, true
	m.MaxAlign, m.VaListBytes = 0, 0
	m.BitFields = ctype.OtherBitFields
	m.Microsoft = p.System == Windows
	if p.Bits == 64 && p.System != Cygwin {
		m.Widths[ctype.LongRank] = 32
		m.SizeRank, m.Int64Rank = ctype.LongLongRank, ctype.LongLongRank
	}
	if m.Microsoft || p.Processor == ARM {
		m.LongDoubleBytes = 8
	}
}

// LongDoubleDigits counts the binary digits of `long double`. It is 0 if they are not known.
func (p Platform) LongDoubleDigits() int {
	switch bytes := p.Machine().LongDoubleBytes; {
	case bytes <= 8:
		return map[int64]int{4: 24, 8: 53}[bytes]
	case p.Processor == PowerPC:
		// It is a pair of doubles, or a number of 113 digits, as the compiler was set up.
		return 0
	case p.Processor == X86 && p.System != Android:
		return 64
	}
	return 113
}

// WideInt returns `wint_t`.
func (p Platform) WideInt(m ctype.Machine) ctype.Type {
	switch {
	case p.IsWindows():
		return m.Ranked(ctype.ShortRank, false)
	case p.Compiler == SDCC:
		return m.WideChar()
	}
	isUnsigned := p.System == Linux || p.System == Android || p.Processor == RISCV || p.Compiler == GCC && p.System == BareMetal && p.Processor != AVR
	return m.Ranked(ctype.IntRank, !isUnsigned)
}

// SignalAtomic returns `sig_atomic_t`.
func (p Platform) SignalAtomic(m ctype.Machine) ctype.Type {
	if p.Processor == AVR {
		return m.Ranked(ctype.CharRank, true)
	}
	return m.Int()
}

// FastWidth returns the width of `int_fast16_t` or one of its like. Each C library has made its own choice.
func (p Platform) FastWidth(m ctype.Machine, bits int) int {
	isBSD := p.System == FreeBSD || p.System == NetBSD || p.System == OpenBSD
	switch {
	case p.IsFreestanding && p.Compiler == Clang:
		return bits
	case isBSD, p.System == BareMetal && p.Compiler == GCC && p.Processor != AVR:
		return max(bits, m.Widths[ctype.IntRank])
	case bits == 8:
		return bits
	case p.IsMusl || p.System == Emscripten || p.System == Windows:
		return max(bits, 32)
	case p.System == Linux || p.System == Android || p.System == Cygwin:
		return max(bits, m.PointerBits)
	}
	return bits
}
