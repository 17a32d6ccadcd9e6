// Package library says what the functions of the standard library do, and what
// its commonest names mean to a file that does not include their headers.
package library

import (
	"math/big"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
)

// Type returns the type that a standard name stands for.
func Type(target ctype.Target, name string) (ctype.Type, bool) {
	switch name {
	case "bool":
		return ctype.Bool, true
	case "size_t":
		return target.Word().Unsigned(), true
	case "ssize_t":
		return target.Word(), true
	case "ptrdiff_t", "intptr_t":
		return target.PointerDifference(), true
	case "uintptr_t":
		return target.PointerDifference().Unsigned(), true
	case "intmax_t":
		return target.Greatest(), true
	case "uintmax_t":
		return target.Greatest().Unsigned(), true
	case "__int128_t":
		return target.FromKeywords("__int128"), true
	case "__uint128_t":
		return target.FromKeywords("unsigned", "__int128"), true
	case "__builtin_va_list", "__builtin_ms_va_list", "__builtin_sysv_va_list":
		return target.FromKeywords(name), true
	}
	stem, isType := strings.CutSuffix(name, "_t")
	stem, unsigned := strings.CutPrefix(stem, "u")
	width, isInteger := strings.CutPrefix(stem, "int")
	switch width = strings.TrimPrefix(width, "_least"); width {
	case "8", "16", "32", "64":
		bits, _ := strconv.Atoi(width)
		return target.Integer(bits, !unsigned), isType && isInteger
	}
	return ctype.Type{}, false
}

// IsType reports whether [Type] knows a name.
func IsType(name string) bool {
	_, ok := Type(ctype.Target{}, name)
	return ok
}

// Constant returns the value and type of a standard macro such as `INT_MAX`.
func Constant(target ctype.Target, name string) (*big.Int, ctype.Type, bool) {
	switch name {
	case "true", "EXIT_FAILURE":
		return big.NewInt(1), target.Int(), true
	case "false", "EXIT_SUCCESS":
		return big.NewInt(0), target.Int(), true
	case "NULL", "nullptr":
		return big.NewInt(0), ctype.PointerTo(ctype.Type{Kind: ctype.Void}), true
	case "EOF":
		return big.NewInt(-1), target.Int(), true
	case "CHAR_BIT":
		return big.NewInt(8), target.Int(), true
	}
	stem, isMax := strings.CutSuffix(name, "_MAX")
	stem, isMin := strings.CutSuffix(stem, "_MIN")
	t, ok := limitType(target, stem)
	if !ok || isMax == isMin {
		return nil, ctype.Type{}, false
	}
	least, greatest := t.Limits()
	if isMin {
		return least, target.Promoted(t), true
	}
	return greatest, target.Promoted(t), true
}

func limitType(target ctype.Target, stem string) (ctype.Type, bool) {
	words, isBasic := map[string]string{
		"CHAR": "char", "SCHAR": "signed char", "SHRT": "short", "INT": "int", "LONG": "long", "LLONG": "long long",
	}[strings.TrimPrefix(stem, "U")]
	switch {
	case isBasic && stem[0] == 'U':
		return TypeSpelt(target, "unsigned "+words), true
	case isBasic:
		return TypeSpelt(target, words), true
	}
	t, ok := Type(target, strings.ToLower(stem)+"_t")
	return t, ok && t.Kind == ctype.Integer && stem == strings.ToUpper(stem)
}

// clockTicks stands for `time_t` and `clock_t`. Where `long` has 32 bits, libraries differ on them.
const clockTicks = "ticks"

// TypeSpelt reads a type as this package spells them: "size_t", "unsigned long" or "char *". It is opaque for "".
func TypeSpelt(target ctype.Target, spelling string) ctype.Type {
	if pointee, isPointer := strings.CutSuffix(spelling, " *"); isPointer {
		return ctype.PointerTo(TypeSpelt(target, pointee))
	}
	if spelling == clockTicks {
		if target.Widths[ctype.LongRank] < 64 {
			return ctype.Type{}
		}
		spelling = "long"
	}
	if t, ok := Type(target, spelling); ok || spelling == "" {
		return t
	}
	return target.FromKeywords(strings.Fields(spelling)...)
}
