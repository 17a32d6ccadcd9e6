package ctype

// Rank orders the standard integer types.
type Rank int

// The ranks.
const (
	CharRank Rank = iota
	ShortRank
	IntRank
	LongRank
	LongLongRank
)

// BitFieldRule is how an ABI places bit-fields.
type BitFieldRule int

// The rules.
const (
	SystemVBitFields BitFieldRule = iota
	// ARMBitFields differ in that one without a name also aligns its struct.
	ARMBitFields
	// OtherBitFields leave the size of their struct unknown.
	OtherBitFields
)

// Machine is what a processor's ABI says about types. A size of 0 is one that is not known.
type Machine struct {
	// Widths holds the bits of the integer type of each [Rank].
	Widths      [5]int
	PointerBits int
	// MixedPointers says that a pointer's size depends on the memory that it leads to, as on the 8051.
	MixedPointers bool
	// These are the ranks of `size_t`, `wchar_t`, `int16_t`, `int32_t` and `int64_t`.
	SizeRank, WideRank, Int16Rank, Int32Rank, Int64Rank Rank
	UnsignedChar, UnsignedWide                          bool
	// ShortChar32 says that `char32_t` is an `unsigned int` of 16 bits.
	ShortChar32 bool

	DoubleBytes, LongDoubleBytes, VaListBytes int64
	// LooseFloats says that a floating value may be more or less precise than its type, as in the registers of the x87.
	LooseFloats bool

	// MaxAlign, if set, limits the alignment of scalars; it is negative if theirs is not known.
	// BiggestAlign is the most that any type needs.
	MaxAlign, BiggestAlign int64
	BitFields              BitFieldRule
	// Microsoft says that every enum is an `int`, and that a requested alignment wins over packing.
	Microsoft  bool
	ShortEnums bool
	// UnsignedBitFields says that a bit-field may be unsigned though its type is signed.
	UnsignedBitFields bool
}

var rankNames = [...]string{"char", "short", "int", "long", "long long"}

// Ranked returns a standard integer type.
func (m *Machine) Ranked(rank Rank, signed bool) Type {
	t := Type{Kind: Integer, Name: rankNames[rank], Bits: m.Widths[rank], Longs: int(max(0, rank-IntRank)), Signed: true}
	switch {
	case !signed:
		return t.Unsigned()
	case rank == CharRank:
		t.Name = "signed char"
	}
	return t
}

// Char returns plain `char`.
func (m *Machine) Char() Type {
	return Type{Kind: Integer, Name: "char", Bits: 8, Signed: !m.UnsignedChar}
}

// Int returns `int`.
func (m *Machine) Int() Type { return m.Ranked(IntRank, true) }

// Word returns the signed twin of `size_t`.
func (m *Machine) Word() Type { return m.Ranked(m.SizeRank, true) }

// PointerDifference returns `ptrdiff_t`, which is also `intptr_t`.
func (m *Machine) PointerDifference() Type {
	if m.MixedPointers {
		return m.Ranked(LongRank, true)
	}
	return m.Word()
}

// WideChar returns `wchar_t`.
func (m *Machine) WideChar() Type { return m.Ranked(m.WideRank, !m.UnsignedWide) }

// Char32 returns `char32_t`.
func (m *Machine) Char32() Type {
	if m.ShortChar32 {
		return m.Ranked(IntRank, false)
	}
	return m.Integer(32, false)
}

// Integer returns the type that <stdint.h> has for a width. It is opaque if the machine has none.
func (m *Machine) Integer(bits int, signed bool) Type {
	for _, rank := range [...]Rank{CharRank, m.Int16Rank, m.Int32Rank, m.Int64Rank} {
		if m.Widths[rank] == bits {
			return m.Ranked(rank, signed)
		}
	}
	return Type{}
}

// Greatest returns `intmax_t`.
func (m *Machine) Greatest() Type { return m.Integer(m.Widths[LongLongRank], true) }

// Promoted applies the integer promotions. Where `short` is as wide as `int`, `unsigned short` becomes `unsigned int`.
func (m *Machine) Promoted(t Type) Type {
	if t.Longs > 0 {
		return Type{Kind: Integer, Name: t.Name, Bits: t.Bits, Longs: t.Longs, Signed: t.Signed}
	}
	return m.Ranked(IntRank, t.Signed || t.Bits < m.Widths[IntRank])
}

// Balanced applies the usual arithmetic conversions to two integer types.
func (m *Machine) Balanced(a, b Type) Type {
	a, b = m.Promoted(a), m.Promoted(b)
	if a.Longs < b.Longs {
		a, b = b, a
	}
	if a.Holds(b) || b.Signed {
		return a
	}
	return a.Unsigned()
}
