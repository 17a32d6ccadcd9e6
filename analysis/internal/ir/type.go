package ir

import (
	"math/big"
	"strconv"
)

// Type is that of a scalar. An integer has no sign of its own: the operation says how it is read.
type Type struct {
	Kind Kind
	// Bits is 1 to 64 for an integer, and 32 or 64 for a float. The width of a pointer is the target's.
	Bits uint8
}

// Kind is the class of a type.
type Kind uint8

// The kinds of type.
const (
	IntKind Kind = iota + 1
	FloatKind
	PointerKind
)

// The common types. Floats are those of IEEE 754, rounded to the nearest.
var (
	Bool    = Int(1)
	I8      = Int(8)
	I16     = Int(16)
	I32     = Int(32)
	I64     = Int(64)
	F32     = Type{FloatKind, 32}
	F64     = Type{FloatKind, 64}
	Pointer = Type{Kind: PointerKind}
)

// Int returns the integer type of a width.
func Int(bits int) Type { return Type{IntKind, uint8(bits)} }

// IsInt reports whether t is an integer type.
func (t Type) IsInt() bool { return t.Kind == IntKind }

// IsFloat reports whether t is a floating type.
func (t Type) IsFloat() bool { return t.Kind == FloatKind }

func (t Type) isValid() bool {
	return t.IsInt() && 1 <= t.Bits && t.Bits <= 64 || t == F32 || t == F64 || t == Pointer
}

func (t Type) String() string {
	switch t.Kind {
	case IntKind:
		return "i" + strconv.Itoa(int(t.Bits))
	case FloatKind:
		return "f" + strconv.Itoa(int(t.Bits))
	case PointerKind:
		return "ptr"
	}
	return "invalid"
}

// Mask returns a number whose low bits, so many of them, are set.
func Mask(bits int) uint64 { return ^uint64(0) >> (64 - bits) }

// Signed reads the low bits of a number in two's complement.
func Signed(value uint64, bits int) int64 { return int64(value<<(64-bits)) >> (64 - bits) }

// Limits returns the least and the greatest value of an integer of some width.
func Limits(bits int, isSigned bool) (least, greatest *big.Int) {
	least, greatest = new(big.Int), new(big.Int).Lsh(big.NewInt(1), uint(bits))
	if isSigned {
		least.Neg(greatest.Rsh(greatest, 1))
	}
	return least, greatest.Sub(greatest, big.NewInt(1))
}
