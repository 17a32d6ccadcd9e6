package ctype

import (
	"math/big"
	"strconv"
	"strings"
)

// ParseInteger reads an integer literal. It fails on a floating one, and on one too large for any type.
func ParseInteger(literal string) (*big.Int, Type, bool) {
	literal = strings.ToLower(strings.ReplaceAll(literal, "'", ""))
	digits := strings.TrimRight(literal, "ul")
	suffix := literal[len(digits):]
	value, err := strconv.ParseUint(digits, 0, 64)
	if err != nil || strings.Contains(digits, "_") {
		return nil, Type{}, false
	}
	n := new(big.Int).SetUint64(value)
	unsigned, long := strings.Contains(suffix, "u"), strings.Contains(suffix, "l")
	decimal := digits[0] != '0'
	for _, t := range []Type{Int, Unsigned, Long, UnsignedLong} {
		if long && t.Bits < Long.Bits || unsigned && t.Signed || decimal && !unsigned && !t.Signed {
			continue
		}
		if _, greatest := t.Limits(); n.Cmp(greatest) <= 0 {
			return n, t, true
		}
	}
	return nil, Type{}, false
}

// ParseChar reads a plain character literal. It fails unless the value is the same on every platform.
func ParseChar(literal string) (int64, bool) {
	if len(literal) < 3 || literal[0] != '\'' || literal[len(literal)-1] != '\'' {
		return 0, false
	}
	body := literal[1 : len(literal)-1]
	if body[0] != '\\' {
		return int64(body[0]), len(body) == 1 && body[0] < 0x80
	}
	if len(body) == 2 {
		if i := strings.IndexByte(`abefnrtv\'"?`, body[1]); i >= 0 {
			return int64("\a\b\x1b\f\n\r\t\v\\'\"?"[i]), true
		}
	}
	digits, hex := strings.CutPrefix(body[1:], "x")
	base := 8
	if hex {
		base = 16
	} else if len(digits) > 3 {
		return 0, false
	}
	value, err := strconv.ParseUint(digits, base, 7)
	return int64(value), err == nil
}

// FromKeywords returns the type that words such as `unsigned long int` spell.
func FromKeywords(words []string) Type {
	bits, signed, explicit := 32, true, false
	for _, word := range words {
		switch word {
		case "void":
			return Type{Kind: Void, Name: word}
		case "_Bool":
			return Bool
		case "char":
			bits = 8
		case "short":
			bits = 16
		case "long":
			bits = 64
		case "unsigned":
			signed, explicit = false, true
		case "signed":
			explicit = true
		case "int":
		default:
			return Type{Kind: Unmodelled, Name: strings.Join(words, " ")}
		}
	}
	if bits == 8 && !explicit {
		return Char
	}
	return Sized(bits, signed)
}
