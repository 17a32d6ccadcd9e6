// Package ctype describes C's types as a target lays them out, and the
// conversions between them.
package ctype

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/ir"
)

// Kind is the broad class of a type.
type Kind int

// The kinds of type.
const (
	// Opaque is a type whose definition was not found. It could be any of the others.
	Opaque Kind = iota
	// Unmodelled is a type of whose values nothing may be assumed, such as `double`.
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
	Bits int
	// Longs counts the `long`s in an integer type's name.
	Longs           int
	Signed          bool
	Const, Volatile bool
	// Acquires says that a read may synchronise with another thread, as that of an `_Atomic` object does.
	Acquires bool
	// AliasesAll says that, as with `char`, an access of this type may be to any object.
	AliasesAll bool
	// IsEnum marks the integer type of an enum.
	IsEnum bool
	// Enum, if set, has its constants.
	Enum *Enum
	// Variable marks an array whose length is worked out at run time, and Incomplete one that is declared without.
	Variable, Incomplete bool
	// IsVector marks GNU C's vectors, whose comparisons give vectors.
	IsVector bool
	// Elem is what a pointer points to, an array holds or a function returns.
	Elem *Type
	// Length is an array's length, or 0 if that is not known.
	Length int64
	// Bytes is the size of an unmodelled type, or 0 if that is not known.
	Bytes int64
	// Align is an alignment that overrides the usual one. It is negative if it is not known.
	Align  int64
	Layout *Layout
	// Signature is nil for a function that is declared without a prototype.
	Signature *Signature
}

// Enum lists the constants of one.
type Enum struct{ Enumerators []Enumerator }

// Enumerator is a constant of an enum, in two's complement.
type Enumerator struct {
	Name string
	Bits uint64
}

// Signature is what a function takes.
type Signature struct {
	Parameters []Type
	Variadic   bool
}

// Bool is the same on every target.
var Bool = Type{Kind: Integer, Name: "bool", Bits: 1}

// PointerTo returns the type of a pointer to elem.
func PointerTo(elem Type) Type { return Type{Kind: Pointer, Elem: &elem} }

// IsBool reports whether a conversion to t tests for zero.
func (t Type) IsBool() bool { return t.Kind == Integer && t.Name == Bool.Name }

// IsPlainChar reports whether t's signedness depends on the build.
func (t Type) IsPlainChar() bool { return t.Kind == Integer && t.Name == "char" }

// IsScalar reports whether t's values are modelled as integers.
func (t Type) IsScalar() bool { return t.Kind == Integer || t.Kind == Pointer }

// IsVariablyModified reports whether working out t may evaluate an expression.
func (t Type) IsVariablyModified() bool {
	return t.Variable || t.Elem != nil && t.Elem.IsVariablyModified()
}

// HasVariableSize reports whether `sizeof` evaluates an operand of this type.
func (t Type) HasVariableSize() bool {
	return t.Variable || t.Kind == Array && t.Elem.HasVariableSize() || t.Kind == Record && t.Layout.Variable
}

// Limits returns the least and greatest values of an integer type.
func (t Type) Limits() (least, greatest *big.Int) { return ir.Limits(t.Bits, t.Signed) }

// Holds reports whether every value of the integer type u is a value of t.
func (t Type) Holds(u Type) bool {
	if t.Signed == u.Signed {
		return t.Bits >= u.Bits
	}
	return t.Signed && t.Bits > u.Bits
}

// Unsigned returns the unsigned type that goes with a promoted one.
func (t Type) Unsigned() Type {
	if t.Signed {
		t.Name, t.Signed = "unsigned "+t.Name, false
	}
	return t
}

// Qualified adds the qualifiers of outer, as a member gets those of its struct.
func (t Type) Qualified(outer Type) Type {
	t.Const = t.Const || outer.Const
	t.Volatile = t.Volatile || outer.Volatile
	t.Acquires = t.Acquires || outer.Acquires
	t.AliasesAll = t.AliasesAll || outer.AliasesAll
	return t
}

// Decayed returns the type of the value of an object or a function.
func (t Type) Decayed() Type {
	switch t.Kind {
	case Array:
		return PointerTo(t.Elem.Qualified(t))
	case Function:
		return PointerTo(t)
	}
	return t.Unqualified()
}

// Unqualified drops `const`, `volatile` and `_Atomic`.
func (t Type) Unqualified() Type {
	t.Const, t.Volatile, t.Acquires = false, false, false
	return t
}

// Same reports whether two types certainly have the same values, held in the same way.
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

// Compatible reports whether `_Generic` takes one type for the other, if that is known.
func Compatible(a, b Type) (compatible, known bool) {
	isVague := func(t Type) bool { return t.Kind == Opaque || t.Kind == Unmodelled && t.Name == "" }
	switch {
	case isVague(a) || isVague(b):
		return false, false
	case a.Kind != b.Kind:
		return false, true
	case a.Kind == Function || a.Kind == Array:
		compatible, known = Compatible(a.Elem.Unqualified(), b.Elem.Unqualified())
		return false, known && !compatible
	case a.Const != b.Const || a.Volatile != b.Volatile:
		return false, true
	case a.Volatile:
		// Either may be `_Atomic`, which counts as `volatile` here.
		return false, false
	case a.Kind == Pointer:
		return Compatible(*a.Elem, *b.Elem)
	case a.Kind == Record:
		return a.Layout == b.Layout, true
	}
	return a.Name == b.Name, a.Name != b.Name || !a.IsEnum || !b.IsEnum
}

// MayCall reports whether a pointer to one function type may well lead to a function of another.
// Programs cast between those that differ in signedness, or by `void *`.
func MayCall(pointed, function Type) bool {
	var alike func(a, b Type) bool
	alike = func(a, b Type) bool {
		switch {
		case a.Kind == Opaque || b.Kind == Opaque:
			return true
		case a.Kind == Pointer && b.Kind == Pointer:
			return a.Elem.Kind == Void || b.Elem.Kind == Void || alike(*a.Elem, *b.Elem)
		}
		return a.Kind == b.Kind && a.Bits == b.Bits && a.Layout == b.Layout
	}
	a, b := pointed.Signature, function.Signature
	return (pointed.Elem.Kind == Void || alike(*pointed.Elem, *function.Elem)) &&
		(a == nil || b == nil || a.Variadic || b.Variadic || slices.EqualFunc(a.Parameters, b.Parameters, alike))
}
