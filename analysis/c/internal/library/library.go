// Package library says what the names of the standard headers mean, since
// Lariat reads no header. A definition in the file takes precedence.
package library

import (
	"math/big"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
)

// Type returns the type that a standard name stands for.
func Type(name string) (ctype.Type, bool) {
	switch name {
	case "bool":
		return ctype.Bool, true
	case "size_t", "uintptr_t", "uintmax_t", "ulong", "u_long":
		return ctype.UnsignedLong, true
	case "ssize_t", "ptrdiff_t", "intptr_t", "intmax_t", "off_t", "time_t":
		return ctype.Long, true
	case "char16_t":
		return ctype.Sized(16, false), true
	case "char32_t":
		return ctype.Unsigned, true
	case "float_t", "double_t", "__int128_t", "__uint128_t", "_Float16", "_Float32", "_Float64", "_Float128", "__float128":
		return ctype.Type{Kind: ctype.Unmodelled, Name: name}, true
	}
	if strings.HasPrefix(name, "atomic_") && !strings.Contains(name[len("atomic_"):], "_") || name == "sig_atomic_t" {
		return ctype.Type{Kind: ctype.Unmodelled, Name: name}, true
	}
	if stem, ok := strings.CutSuffix(name, "_t"); ok {
		return sizedInteger(stem)
	}
	return ctype.Type{}, false
}

// sizedInteger reads a stem of <stdint.h>, such as `uint8` or `int_least16`.
func sizedInteger(stem string) (ctype.Type, bool) {
	stem, unsigned := strings.CutPrefix(stem, "u")
	width, ok := strings.CutPrefix(stem, "int")
	switch width = strings.TrimPrefix(width, "_least"); width {
	case "8", "16", "32", "64":
		bits, _ := strconv.Atoi(width)
		return ctype.Sized(bits, !unsigned), ok
	}
	return ctype.Type{}, false
}

// Constant returns the value and type of a standard macro such as `INT_MAX`.
func Constant(name string) (*big.Int, ctype.Type, bool) {
	switch name {
	case "true", "TRUE", "EXIT_FAILURE":
		return big.NewInt(1), ctype.Int, true
	case "false", "FALSE", "EXIT_SUCCESS":
		return big.NewInt(0), ctype.Int, true
	case "NULL", "nullptr":
		return big.NewInt(0), ctype.PointerTo(ctype.Type{Kind: ctype.Void}), true
	case "EOF":
		return big.NewInt(-1), ctype.Int, true
	case "CHAR_BIT":
		return big.NewInt(8), ctype.Int, true
	}
	stem, isMax := strings.CutSuffix(name, "_MAX")
	stem, isMin := strings.CutSuffix(stem, "_MIN")
	t, ok := limitType(stem)
	if !ok || isMax == isMin {
		return nil, ctype.Type{}, false
	}
	least, greatest := t.Limits()
	if isMin {
		return least, t.Promoted(), true
	}
	return greatest, t.Promoted(), true
}

func limitType(stem string) (ctype.Type, bool) {
	var bits int
	switch strings.TrimPrefix(stem, "U") {
	case "CHAR", "SCHAR":
		bits = 8
	case "SHRT":
		bits = 16
	case "INT":
		bits = 32
	case "LONG", "LLONG":
		bits = 64
	default:
		if stem != strings.ToUpper(stem) || stem == "TIME" || stem == "OFF" {
			return ctype.Type{}, false
		}
		t, ok := Type(strings.ToLower(stem) + "_t")
		return t, ok && t.Kind == ctype.Integer
	}
	return ctype.Sized(bits, stem[0] != 'U'), true
}
