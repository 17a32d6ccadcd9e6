package ctype

import (
	"slices"
	"strings"
)

// Target is what a build's flags say about types and objects. The zero value is gcc's default on x86-64.
type Target struct {
	// ILP32 gives `long` and pointers 32 bits, as -m32 does.
	ILP32 bool
	// UnsignedChar, Wraps, LooseAliasing, ShortEnums and ShortWchar are -funsigned-char,
	// -fwrapv, -fno-strict-aliasing, -fshort-enums and -fshort-wchar.
	UnsignedChar, Wraps, LooseAliasing, ShortEnums, ShortWchar bool
	// Freestanding and Common are -ffreestanding and -fcommon. OldLiterals gives literals the types of C90.
	Freestanding, Common, OldLiterals bool
}

// Char returns plain `char`.
func (t Target) Char() Type {
	return Type{Kind: Integer, Name: "char", Bits: 8, Signed: !t.UnsignedChar}
}

// Long returns `long`.
func (t Target) Long() Type {
	return Type{Kind: Integer, Name: "long", Bits: 8 * int(t.wordSize()), Longs: 1, Signed: true}
}

// Word returns `ptrdiff_t`, whose unsigned twin is `size_t`.
func (t Target) Word() Type {
	if t.ILP32 {
		return Int
	}
	return t.Long()
}

// WideChar returns `wchar_t`.
func (t Target) WideChar() Type {
	switch {
	case t.ShortWchar:
		return Sized(16, false)
	case t.ILP32:
		return t.Long()
	}
	return Int
}

// Integer returns the type that <stdint.h> has for a width.
func (t Target) Integer(bits int, signed bool) Type {
	switch {
	case bits != 64 || t.ILP32:
		return Sized(bits, signed)
	case signed:
		return t.Long()
	}
	return t.Long().Unsigned()
}

func (t Target) wordSize() int64 {
	if t.ILP32 {
		return 4
	}
	return 8
}

// Overflows reports whether arithmetic that leaves a type's limits is undefined, rather than wrapping.
func (t Target) Overflows(of Type) bool {
	return of.Kind == Pointer || of.Kind == Integer && of.Signed && of.Bits >= Int.Bits && !t.Wraps
}

// FromKeywords returns the type that words such as `unsigned long int` spell.
func (t Target) FromKeywords(words ...string) Type {
	has := func(word string) bool { return slices.Contains(words, word) }
	longs := 0
	for _, word := range words {
		switch word {
		case "long":
			longs++
		case "char", "short", "int", "signed", "unsigned":
		case "void":
			return Type{Kind: Void, Name: word}
		case "_Bool":
			return Bool
		default:
			return t.unmodelled(words)
		}
	}
	switch signed := !has("unsigned"); {
	case has("char") && len(words) == 1:
		return t.Char()
	case has("char"):
		return Sized(8, signed)
	case has("short"):
		return Sized(16, signed)
	case longs == 1 && signed:
		return t.Long()
	case longs == 1:
		return t.Long().Unsigned()
	case longs > 1:
		return Sized(64, signed)
	default:
		return Sized(32, signed)
	}
}

func (t Target) unmodelled(words []string) Type {
	words = slices.DeleteFunc(slices.Clone(words), func(word string) bool { return word == "signed" })
	// One spelling for each type: `long double`, `unsigned __int128`.
	slices.SortStableFunc(words, func(a, b string) int {
		order := []string{"_Complex", "long", "unsigned"}
		return slices.Index(order, b) - slices.Index(order, a)
	})
	name := strings.Join(words, " ")
	part := strings.Replace(name, "_Complex ", "", 1)
	result := Type{Kind: Unmodelled, Name: name}
	switch part {
	case "_Float16":
		result.Bytes = 2
	case "float", "_Float32":
		result.Bytes = 4
	case "double", "_Float64", "_Float32x":
		result.Bytes = 8
	case "long double", "_Float64x":
		result.Bytes = 8 + t.wordSize()
	case "__int128", "unsigned __int128", "_Float128", "__float128":
		result.Bytes = 16
	case "__builtin_va_list":
		if result.Bytes, result.Align = 24, 8; t.ILP32 {
			result.Bytes, result.Align = 4, 4
		}
	}
	if part != name {
		result.Bytes, result.Align = 2*result.Bytes, t.AlignOf(result)
	}
	return result
}

// SizeOf returns `sizeof`, or 0 if that is not known.
func (t Target) SizeOf(of Type) int64 {
	switch of.Kind {
	case Integer:
		return int64(of.Bits+7) / 8
	case Pointer:
		return t.wordSize()
	case Array:
		if size := t.SizeOf(*of.Elem); size > 0 && of.Length < maxSize/size {
			return size * of.Length
		}
	case Record:
		return of.Layout.size
	case Unmodelled:
		return of.Bytes
	}
	return 0
}

// maxSize keeps sums of sizes, in bits, far from overflow.
const maxSize = 1 << 40

// AlignOf returns `_Alignof`, or 0 if that is not known.
func (t Target) AlignOf(of Type) int64 {
	switch {
	case of.Align != 0:
		return max(0, of.Align)
	case of.Kind == Array:
		return t.AlignOf(*of.Elem)
	case of.Kind == Record:
		return of.Layout.align
	}
	size := t.SizeOf(of)
	if t.ILP32 && size < 16 {
		return min(size, 4)
	}
	return size
}

// SameStride reports whether adding 1 moves two pointers equally far.
func (t Target) SameStride(a, b Type) bool {
	stride := func(elem *Type) int64 {
		if elem.Kind == Void {
			return 1
		}
		return t.SizeOf(*elem)
	}
	return Same(*a.Elem, *b.Elem) || stride(a.Elem) > 0 && stride(a.Elem) == stride(b.Elem)
}
