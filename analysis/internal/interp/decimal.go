package interp

import (
	"errors"
	"math"
	"math/big"
	"strconv"
	"strings"

	"lariat/analysis/internal/ir"
)

// formatFloat takes a buffer, a number, the letter `e` or `f`, and how many digits follow the point.
// It writes the number as C's printf does, correctly rounded, and gives the length.
func (m *Machine) formatFloat(arguments []Value) Value {
	number, letter, precision := ir.FloatValue(ir.F64, arguments[1].bits), arguments[2].bits, int64(arguments[3].bits)
	if letter != 'e' && letter != 'f' {
		stop(BadCall, "%d is not the letter of a format", letter)
	}
	// The buffer bounds the precision, before any work is done.
	m.access(arguments[0], precision, true)
	m.spend(precision)
	text := strconv.AppendFloat(nil, number, byte(letter), int(precision), 64)
	m.putBytes(arguments[0], text)
	return Number(uint64(len(text)))
}

// mostDigits is the length up to which strconv keeps every digit.
const mostDigits = 800

// parseFloat takes a decimal or hexadecimal number without a sign, its length, the width to round to, and where to store the result as an f64.
// It gives 1 if the number overflows or underflows, as IEEE 754 defines those, and else 0.
func (m *Machine) parseFloat(arguments []Value) Value {
	text, width := strings.ToLower(string(m.bytesAt(arguments[0], int64(arguments[1].bits)))), int(arguments[2].bits)
	if len(text) > mostDigits {
		stop(Opaque, "a number of more than %d characters", mostDigits)
	}
	m.spend(int64(len(text)))
	exponentLetter := "e"
	if strings.HasPrefix(text, "0x") {
		exponentLetter = "p"
	}
	digits, _, hasExponent := strings.Cut(text, exponentLetter)
	if !hasExponent {
		text += exponentLetter + "0"
	}
	number, err := strconv.ParseFloat(text, width)
	if errors.Is(err, strconv.ErrSyntax) {
		stop(BadCall, "%q is no number", text)
	}
	m.store(ir.F64, arguments[3], float(ir.F64, number))
	if number == 0 {
		return truth(strings.Trim(digits, "0x.") != "")
	}
	return truth(math.IsInf(number, 0) || underflows(text, number, width))
}

// underflows reports whether a text, which rounds to a number other than 0, is both tiny and inexact.
func underflows(text string, rounded float64, width int) bool {
	leastNormal := 0x1p-1022
	if width == 32 {
		leastNormal = 0x1p-126
	}
	if rounded > leastNormal {
		return false
	}
	exact, isNumber := new(big.Rat).SetString(text)
	if !isNumber {
		stop(BadCall, "%q is no number", text)
	}
	order := exact.Cmp(new(big.Rat).SetFloat64(rounded))
	if rounded == leastNormal && order < 0 {
		stop(Opaque, "machines differ on whether a number that rounds up to the least normal one underflows")
	}
	return rounded < leastNormal && order != 0
}
