// Package ctype describes C's types as gcc lays them out on x86-64 (LP64), and
// the conversions between them.
package ctype

import (
	"math/big"
	"strconv"
)

// Kind is the broad class of a type.
type Kind int

// The kinds of type.
const (
	// Opaque is a type that the file uses and does not define. It could be any of the others.
	Opaque Kind = iota
	// Unmodelled is a type of which nothing may be assumed, such as `double`.
	Unmodelled
	Void
	Integer
	Pointer
	Array
	Record
	Function
)

// Type is a C type. The zero value is a nameless opaque type.
type Type struct {
	Kind Kind
	// Name spells any type but a pointer, an array or a function. It may be empty.
	Name string
	// Bits is the width of an integer: 1 for `bool`, and any number for a bit-field.
	// With Signed, it gives an integer type below which an opaque type cannot rank.
	Bits            int
	Signed          bool
	Const, Volatile bool
	// Elem is what a pointer points to, an array holds or a function returns.
	Elem *Type
	// Length is an array's length, or 0 if that is not known.
	Length int64
	Layout *Layout
}

// Layout lists the members of a struct or union. It is known by its address.
type Layout struct {
	// Overlaid says that members may share storage, as in a union.
	Overlaid bool
	// Members is nil until the type is defined.
	Members map[string]Type
}

// The integer types that the language's own rules mention.
var (
	Bool         = Type{Kind: Integer, Name: "bool", Bits: 1}
	Char         = Type{Kind: Integer, Name: "char", Bits: 8, Signed: true}
	Int          = Sized(32, true)
	Unsigned     = Sized(32, false)
	Long         = Sized(64, true)
	UnsignedLong = Sized(64, false)
)

// Sized returns the integer type of a width and signedness.
func Sized(bits int, signed bool) Type {
	name := "int:" + strconv.Itoa(bits)
	switch bits {
	case 8:
		name = "char"
	case 16:
		name = "short"
	case 32:
		name = "int"
	case 64:
		name = "long"
	}
	if !signed {
		name = "unsigned " + name
	} else if bits == 8 {
		name = "signed char"
	}
	return Type{Kind: Integer, Name: name, Bits: bits, Signed: signed}
}

// PointerTo returns the type of a pointer to elem.
func PointerTo(elem Type) Type { return Type{Kind: Pointer, Elem: &elem} }

// IsBool reports whether a conversion to t tests for zero.
func (t Type) IsBool() bool { return t.Kind == Integer && t.Name == Bool.Name }

// IsPlainChar reports whether t's signedness depends on the platform.
func (t Type) IsPlainChar() bool { return t.Kind == Integer && t.Name == Char.Name }

// IsScalar reports whether t's values are modelled as integers.
func (t Type) IsScalar() bool { return t.Kind == Integer || t.Kind == Pointer }

// Overflows reports whether arithmetic that leaves t's limits is undefined, rather than wrapping.
func (t Type) Overflows() bool {
	return t.Kind == Pointer || t.Kind == Integer && t.Signed && t.Bits >= Int.Bits
}

// Limits returns the least and greatest values of an integer type.
func (t Type) Limits() (least, greatest *big.Int) {
	one := big.NewInt(1)
	if t.Signed {
		half := new(big.Int).Lsh(one, uint(t.Bits-1))
		return new(big.Int).Neg(half), half.Sub(half, one)
	}
	size := new(big.Int).Lsh(one, uint(t.Bits))
	return new(big.Int), size.Sub(size, one)
}

// Holds reports whether every value of the integer type u is a value of t.
func (t Type) Holds(u Type) bool {
	if t.Signed == u.Signed {
		return t.Bits >= u.Bits
	}
	return t.Signed && t.Bits > u.Bits
}

// Promoted applies the integer promotions.
func (t Type) Promoted() Type {
	if t.Bits < Int.Bits {
		return Int
	}
	return Sized(t.Bits, t.Signed)
}

// Common applies the usual arithmetic conversions to two integer types.
func Common(a, b Type) Type {
	a, b = a.Promoted(), b.Promoted()
	if a.Bits > b.Bits || a.Bits == b.Bits && !a.Signed {
		return a
	}
	return b
}

// Mixed gives the type of arithmetic on a and b, one of which is not an integer.
func Mixed(a, b Type) Type {
	if isPlain := func(t Type) bool { return t.Kind == Opaque || t.IsScalar() }; !isPlain(a) || !isPlain(b) {
		return Type{Kind: Unmodelled}
	}
	least := Common(a, b)
	return Type{Bits: least.Bits, Signed: least.Signed}
}

// Qualified adds the qualifiers of outer, as a member gets those of its struct.
func (t Type) Qualified(outer Type) Type {
	t.Const = t.Const || outer.Const
	t.Volatile = t.Volatile || outer.Volatile
	return t
}

// Size returns `sizeof`, or 0 if that is not known.
func (t Type) Size() int64 {
	const largest = 1 << 40
	switch t.Kind {
	case Integer:
		return int64(t.Bits+7) / 8
	case Pointer:
		return 8
	case Array:
		if size := t.Elem.Size(); size > 0 && t.Length < largest/size {
			return size * t.Length
		}
	case Unmodelled:
		return map[string]int64{"float": 4, "double": 8}[t.Name]
	}
	return 0
}

// Same reports whether two types are certainly alike, qualifiers aside.
func Same(a, b Type) bool {
	if a.Kind != b.Kind {
		return false
	}
	switch a.Kind {
	case Integer:
		return a.Bits == b.Bits && a.Signed == b.Signed && a.IsBool() == b.IsBool()
	case Pointer, Function:
		return Same(*a.Elem, *b.Elem)
	case Array:
		return a.Length > 0 && a.Length == b.Length && Same(*a.Elem, *b.Elem)
	case Record:
		return a.Layout == b.Layout
	case Void:
		return true
	}
	return a.Name != "" && a.Name == b.Name
}

// SameStride reports whether adding 1 moves two pointers equally far.
func SameStride(a, b Type) bool {
	stride := func(elem *Type) int64 {
		if elem.Kind == Void {
			return 1
		}
		return elem.Size()
	}
	return Same(*a.Elem, *b.Elem) || stride(a.Elem) > 0 && stride(a.Elem) == stride(b.Elem)
}

// MayAlias reports whether C lets a store of one type change an object of the other.
func MayAlias(a, b Type) bool {
	class := func(t Type) int64 {
		switch {
		case t.Kind == Pointer:
			return -1
		case t.Kind == Integer && t.Bits > 8 && t.Bits&(t.Bits-1) == 0:
			return int64(t.Bits)
		case t.Kind == Unmodelled && t.Size() > 0:
			return -2
		}
		return 0
	}
	return class(a) == 0 || class(b) == 0 || class(a) == class(b)
}
