package ctype

import (
	"slices"
	"strings"
)

// Target is what a build says about types and objects.
type Target struct {
	Machine
	// Wraps and LooseAliasing are -fwrapv and -fno-strict-aliasing.
	Wraps, LooseAliasing bool
	// Freestanding and Common are -ffreestanding and -fcommon. OldLiterals gives literals the types of C90.
	Freestanding, Common, OldLiterals bool
	// HasGlibc says that the C library is GNU's.
	HasGlibc bool
	// Pack, if set, limits the alignment of members where no `#pragma pack` does.
	Pack int64
}

// Overflows reports whether arithmetic that leaves a type's limits is undefined, rather than wrapping.
func (t Target) Overflows(of Type) bool {
	return of.Kind == Pointer || of.Kind == Integer && of.Signed && of.Bits >= t.Widths[IntRank] && !t.Wraps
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
		return t.Ranked(CharRank, signed)
	case has("short"):
		return t.Ranked(ShortRank, signed)
	default:
		return t.Ranked(IntRank+Rank(min(longs, 2)), signed)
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
	case "_Float64", "_Float32x":
		result.Bytes = 8
	case "double":
		result.Bytes = t.DoubleBytes
	case "long double":
		result.Bytes = t.LongDoubleBytes
	case "_Float64x":
		if t.LongDoubleBytes > 8 {
			result.Bytes = t.LongDoubleBytes
		}
	case "__int128", "unsigned __int128", "_Float128", "__float128":
		result.Bytes = 16
	case "__builtin_va_list":
		result.Bytes = t.VaListBytes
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
		if !t.MixedPointers {
			return int64(t.PointerBits / 8)
		}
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
	// The greatest power of two that divides the size: a `long double` of 12 bytes is aligned to 4.
	natural := size & -size
	if t.MaxAlign < 0 && size > 1 {
		return 0
	}
	if t.MaxAlign <= 0 || natural == t.BiggestAlign {
		return natural
	}
	return min(natural, t.MaxAlign)
}
