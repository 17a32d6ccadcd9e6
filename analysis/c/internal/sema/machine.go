package sema

import (
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/internal/ir"
)

// Types says how a target holds C's types.
type Types struct {
	ctype.Target
	BigEndian bool
}

var (
	void        = ctype.Type{Kind: ctype.Void, Name: "void"}
	voidPointer = ctype.PointerTo(void)
)

// Scalar returns the type of the register that holds a value, unless it lives in memory or is void.
func (m Types) Scalar(t ctype.Type) (ir.Type, bool) {
	switch {
	case t.IsBool():
		return ir.I8, true
	case t.Kind == ctype.Integer:
		return ir.Int(t.Bits), true
	case t.Kind == ctype.Pointer:
		return ir.Pointer, true
	case isFloat(t) && t.Bytes == 4:
		return ir.F32, true
	case isFloat(t):
		return ir.F64, true
	}
	return ir.Type{}, false
}

// Held returns the type of the register that stands for a value: its own, or else its address.
func (m Types) Held(t ctype.Type) ir.Type {
	if scalar, isScalar := m.Scalar(t); isScalar {
		return scalar
	}
	return ir.Pointer
}

// InMemory reports whether values of a type are handled by their addresses.
func InMemory(t ctype.Type) bool { return !IsScalar(t) && t.Kind != ctype.Void }

// Signature returns what a function of some type takes and gives. A result in memory goes where a first parameter points.
func (m Types) Signature(function ctype.Type) (s ir.Signature) {
	if result := *function.Elem; InMemory(result) {
		s.Parameters = []ir.Type{ir.Pointer}
	} else if IsScalar(result) {
		s.Results = []ir.Type{m.Held(result)}
	}
	if function.Signature == nil {
		return ir.Signature{Results: s.Results, Variadic: true}
	}
	for _, parameter := range function.Signature.Parameters {
		s.Parameters = append(s.Parameters, m.Held(parameter))
	}
	s.Variadic = function.Signature.Variadic
	return s
}

// Size returns `sizeof`, if that is a known constant. Unlike [ctype.Target.SizeOf] it tells a size of 0 from none.
func (m Types) Size(t ctype.Type) (int64, bool) {
	size := m.SizeOf(t)
	switch {
	case t.Variable || t.Incomplete:
		return 0, false
	case size > 0:
		return size, size>>(m.PointerBits-1) == 0
	case t.Kind == ctype.Array:
		elementSize, isKnown := m.Size(*t.Elem)
		return 0, isKnown && (t.Length == 0 || elementSize == 0)
	}
	return 0, t.Kind == ctype.Record && m.AlignOf(t) > 0
}

// Shape returns the size and the alignment of an object. One whose size is not known gets those of a placeholder.
func (m Types) Shape(t ctype.Type) (size, align int64) {
	size, isKnown := m.Size(t)
	if !isKnown {
		t = m.placeholder()
		size = t.Bytes
	}
	return size, max(1, m.AlignOf(t))
}

// placeholder stands for a type whose size is not known. Nothing but opaque code reads it, so any size would do.
func (m Types) placeholder() ctype.Type {
	const words = 16
	word := int64(m.PointerBits / 8)
	return ctype.Type{Kind: ctype.Unmodelled, Bytes: words * word, Align: word}
}

// BitFieldBytes returns how many bytes a bit-field touches, and the position of its lowest bit in the integer that they make.
func (m Types) BitFieldBytes(f *ctype.Field) (size, shift int64) {
	before := f.Start % 8
	size = (before + f.Width + 7) / 8
	if m.BigEndian {
		return size, 8*size - before - f.Width
	}
	return size, before
}

// Encode writes a number in the target's byte order.
func (m Types) Encode(to []byte, bits uint64) {
	for i := range to {
		to[m.byteAt(i, len(to))] = byte(bits >> (8 * i))
	}
}

// Decode is the inverse of [Types.Encode].
func (m Types) Decode(from []byte) (bits uint64) {
	for i := range from {
		bits |= uint64(from[m.byteAt(i, len(from))]) << (8 * i)
	}
	return bits
}

func (m Types) byteAt(significance, size int) int {
	if m.BigEndian {
		return size - 1 - significance
	}
	return significance
}

func (m Types) width(t ctype.Type) int {
	return ir.Target{PointerBits: m.PointerBits}.BitsOf(m.Held(t))
}

func (m Types) sizeType() ctype.Type { return m.Word().Unsigned() }

// offsetType is the signed integer that is as wide as a pointer.
func (m Types) offsetType() ctype.Type { return m.Integer(m.PointerBits, true) }

// floatRanks orders the floating types that can have IEEE 754's 32 or 64 bits.
var floatRanks = map[string]int{"float": 1, "_Float32": 2, "_Float32x": 3, "double": 4, "_Float64": 5, "long double": 6}

func isFloat(t ctype.Type) bool {
	return t.Kind == ctype.Unmodelled && (t.Bytes == 4 || t.Bytes == 8) && floatRanks[t.Name] > 0
}

func isInteger(t ctype.Type) bool    { return t.Kind == ctype.Integer }
func isPointer(t ctype.Type) bool    { return t.Kind == ctype.Pointer }
func isArithmetic(t ctype.Type) bool { return isInteger(t) || isFloat(t) }

// IsScalar reports whether a register can hold values of a type.
func IsScalar(t ctype.Type) bool { return isArithmetic(t) || isPointer(t) }
