package ctype

import (
	"math/big"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// ParseInteger reads an integer literal. It fails on a floating one, and on one too large for any type.
func (t Target) ParseInteger(literal string) (*big.Int, Type, bool) {
	literal = strings.ToLower(strings.ReplaceAll(literal, "'", ""))
	digits := strings.TrimRight(literal, "ul")
	suffix := literal[len(digits):]
	value, err := strconv.ParseUint(digits, 0, 64)
	if err != nil || strings.Contains(digits, "_") {
		return nil, Type{}, false
	}
	unsigned, decimal := strings.Contains(suffix, "u"), digits[0] != '0'
	for _, signed := range []Type{t.Int(), t.Ranked(LongRank, true), t.Ranked(LongLongRank, true)} {
		switch {
		case signed.Longs < strings.Count(suffix, "l"):
		case !unsigned && value>>(signed.Bits-1) == 0:
			return new(big.Int).SetUint64(value), signed, true
		case (unsigned || !decimal || t.OldLiterals && signed.Longs > 0) && value>>(signed.Bits-1) <= 1:
			return new(big.Int).SetUint64(value), signed.Unsigned(), true
		}
	}
	return nil, Type{}, false
}

// ParseChar reads a character literal. The type is right even if the value is not known.
func (t Target) ParseChar(literal string) (value int64, typ Type, known bool) {
	prefix, body, _ := strings.Cut(literal[:len(literal)-1], "'")
	unit := t.unitOf(prefix)
	units, known := decode(body, unit.Bits)
	switch typ = unit; prefix {
	case "":
		typ = t.Int()
	case "u8":
		typ, unit = t.Ranked(CharRank, false), t.Ranked(CharRank, false)
	}
	if prefix == "" && len(units) > 1 {
		unit = t.Int()
	} else if len(units) != 1 {
		return 0, typ, false
	}
	for _, u := range units {
		value = (value<<8 | int64(u)) & (1<<unit.Bits - 1)
	}
	if unit.Signed && value>>(unit.Bits-1) == 1 {
		value -= 1 << unit.Bits
	}
	return value, typ, known
}

// StringType returns the array type of adjacent string literals.
func (t Target) StringType(literals []string) Type {
	unit := t.Char()
	for _, literal := range literals {
		if prefix, _, _ := strings.Cut(literal, `"`); strings.TrimSuffix(prefix, "R") != "" {
			unit = t.unitOf(strings.TrimSuffix(prefix, "R"))
		}
	}
	array := Type{Kind: Array, Elem: &unit, Length: 1}
	for _, literal := range literals {
		prefix, body, _ := strings.Cut(literal[:len(literal)-1], `"`)
		units, known := decode(body, unit.Bits)
		if array.Length += int64(len(units)); !known || strings.HasSuffix(prefix, "R") {
			return Type{Kind: Array, Elem: &unit}
		}
	}
	return array
}

// StringUnits returns the type and the values of the code units of adjacent string literals, without the final 0.
// It takes the source to be UTF-8.
func (t Target) StringUnits(literals []string) (unit Type, units []uint32, known bool) {
	unit = *t.StringType(literals).Elem
	for _, literal := range literals {
		prefix, body, _ := strings.Cut(literal[:len(literal)-1], `"`)
		if strings.HasSuffix(prefix, "R") {
			delimiter, rest, _ := strings.Cut(body, "(")
			body = strings.ReplaceAll(strings.TrimSuffix(rest, ")"+delimiter), `\`, `\\`)
		}
		if unit.Bits == 8 {
			body = EscapeBytes(body)
		}
		more, known := decode(body, unit.Bits)
		if !known {
			return unit, nil, false
		}
		units = append(units, more...)
	}
	return unit, units, true
}

// EscapeBytes spells each byte beyond ASCII in a literal as an octal escape.
func EscapeBytes(literal string) string {
	var escaped strings.Builder
	for _, b := range []byte(literal) {
		if b < utf8.RuneSelf {
			escaped.WriteByte(b)
		} else {
			escaped.WriteString(`\` + strconv.FormatUint(uint64(b), 8))
		}
	}
	return escaped.String()
}

// Unescape returns the bytes that a plain string literal stands for, if they are known.
func Unescape(literal string) (string, bool) {
	prefix, body, _ := strings.Cut(literal[:len(literal)-1], `"`)
	units, known := decode(body, 8)
	bytes := make([]byte, len(units))
	for i, u := range units {
		bytes[i] = byte(u)
	}
	return string(bytes), known && prefix == ""
}

func (t Target) unitOf(prefix string) Type {
	switch prefix {
	case "L":
		return t.WideChar()
	case "u":
		return t.Integer(16, false)
	case "U":
		return t.Char32()
	}
	return t.Char()
}

// decode returns the code units of a literal's body. The bytes of a character beyond
// ASCII are not known, since they depend on how the file was saved.
func decode(body string, bits int) (units []uint32, known bool) {
	for body != "" {
		r, size := utf8.DecodeRuneInString(body)
		if r >= utf8.RuneSelf && bits == 8 {
			return units, false
		}
		isCharacter := true
		if r == '\\' {
			var value uint64
			if value, size = escape(body); size == 0 || value>>32 != 0 {
				return units, false
			}
			r, isCharacter = rune(value), body[1] == 'u' || body[1] == 'U'
		}
		switch body = body[size:]; {
		case !isCharacter || bits == 32:
			units = append(units, uint32(r)&uint32(1<<bits-1))
		case bits == 16:
			for _, u := range utf16.AppendRune(nil, r) {
				units = append(units, uint32(u))
			}
		default:
			for _, u := range utf8.AppendRune(nil, r) {
				units = append(units, uint32(u))
			}
		}
	}
	return units, true
}

// escape reads the escape sequence that starts a text. Its size is 0 if it is none.
func escape(text string) (value uint64, size int) {
	if len(text) < 2 {
		return 0, 0
	}
	if i := strings.IndexByte(`abefnrtv\'"?`, text[1]); i >= 0 {
		return uint64("\a\b\x1b\f\n\r\t\v\\'\"?"[i]), 2
	}
	start, longest, base, alphabet := 2, len(text), 16, "0123456789abcdefABCDEF"
	switch text[1] {
	case 'x':
	case 'u':
		longest = 4
	case 'U':
		longest = 8
	default:
		start, longest, base, alphabet = 1, 3, 8, "01234567"
	}
	digits := text[start:min(len(text), start+longest)]
	digits = digits[:len(digits)-len(strings.TrimLeft(digits, alphabet))]
	value, err := strconv.ParseUint(digits, base, 64)
	if err != nil {
		return 0, 0
	}
	return value, start + len(digits)
}
