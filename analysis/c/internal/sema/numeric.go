package sema

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

var (
	countingName = regexp.MustCompile(`^(popcount|parity|clz|ctz|ffs|clrsb)(l{0,2})$`)
	overflowName = regexp.MustCompile(`^([su]?)(add|sub|mul)(l{0,2})_overflow(_p)?$`)
	swapWidths   = map[string]int{"bswap16": 16, "bswap32": 32, "bswap64": 64}
)

func (c *checker) bitBuiltin(name string, arguments []*syntax.Node) *Expression {
	match, s := countingName.FindStringSubmatch(name), &steps{checker: c}
	switch {
	case len(arguments) != 1:
		return nil
	case swapWidths[name] > 0 && isInteger(c.Integer(swapWidths[name], false)):
		return s.result(c.swapBytes(s.let(c.convert(c.value(arguments[0]), c.Integer(swapWidths[name], false)))))
	case match == nil:
		return nil
	}
	t := c.Ranked(ctype.IntRank+ctype.Rank(len(match[2])), false)
	x := s.let(c.convert(c.value(arguments[0]), t))
	if match[1] == "clz" || match[1] == "ctz" {
		if isZero := c.not(c.truth(x)); isZero.Kind != Constant || isZero.Bits != 0 {
			s.do(c.choose(isZero, c.trap("`__builtin_"+name+"` of 0"), c.integer(0)))
		}
	}
	return s.result(c.convert(s.count(match[1], x), c.Int()))
}

func (c *checker) swapBytes(x *Expression) *Expression {
	t := x.Type
	swapped := c.constant(t, 0)
	for shift := 0; shift < t.Bits; shift += 8 {
		low := c.operation(ir.And, t, c.operation(ir.LShr, t, x, c.integer(int64(shift))), c.constant(t, 0xff))
		swapped = c.operation(ir.Or, t, swapped, c.operation(ir.Shl, t, low, c.integer(int64(t.Bits-8-shift))))
	}
	return swapped
}

// count brings each way of counting the bits of an unsigned value down to counting its ones.
func (s *steps) count(kind string, x *Expression) *Expression {
	one := s.integer(1)
	switch kind {
	case "parity":
		return s.binary("&", s.ones(x), one)
	case "ctz":
		return s.zerosBefore("<<", x)
	case "ffs":
		return s.choose(x, s.binary("+", s.zerosBefore("<<", x), one), s.integer(0))
	case "clrsb":
		sign := s.unary("-", s.binary(">>", x, s.integer(int64(x.Type.Bits-1))))
		return s.binary("-", s.count("clz", s.let(s.binary("^", x, sign))), one)
	case "clz":
		return s.zerosBefore(">>", x)
	}
	return s.ones(x)
}

// zerosBefore spreads the ones of a value in the direction of a shift, and counts the zeros that are left.
// So the count does not depend on the bits beyond the first one, which may never have been set.
func (s *steps) zerosBefore(direction string, x *Expression) *Expression {
	for shift := 1; shift < x.Type.Bits; shift *= 2 {
		x = s.let(s.binary("|", x, s.binary(direction, x, s.integer(int64(shift)))))
	}
	return s.ones(s.unary("~", x))
}

// ones adds neighbouring groups of bits, which double in width at each step.
func (s *steps) ones(x *Expression) *Expression {
	for width := 1; width < x.Type.Bits; width *= 2 {
		x = s.let(x)
		lowHalves := s.constant(x.Type, math.MaxUint64/(1<<width+1))
		high := s.binary(">>", x, s.integer(int64(width)))
		x = s.binary("+", s.binary("&", x, lowHalves), s.binary("&", high, lowHalves))
	}
	return x
}

// overflowBuiltin handles `__builtin_add_overflow` and its kin.
func (c *checker) overflowBuiltin(name string, arguments []*syntax.Node) *Expression {
	match := overflowName.FindStringSubmatch(name)
	if match == nil || len(arguments) != 3 {
		return nil
	}
	values, s := c.values(arguments), &steps{checker: c}
	x, y, t := values[0], values[1], values[2].Type
	if match[1] != "" {
		fixed := c.Ranked(ctype.IntRank+ctype.Rank(len(match[3])), match[1] == "s")
		x, y = c.convert(x, fixed), c.convert(y, fixed)
	}
	isStored := match[4] == ""
	if isStored && isPointer(t) {
		t = t.Elem.Unqualified()
	}
	if !isInteger(x.Type) || !isInteger(y.Type) || !isInteger(t) {
		e := c.unsupported(ctype.Bool, values...)
		e.Effects |= ir.WritesMemory
		return e
	}
	exact, isHuge := s.exactly(match[2], s.widen(x), s.widen(y))
	result := s.let(c.convert(exact.low, t))
	kept := s.widen(result)
	if isStored {
		s.do(c.assign(c.dereference(values[2]), result))
	} else {
		s.perhaps(values[2])
	}
	differs := c.binary("|", c.binary("!=", kept.low, exact.low), c.binary("!=", kept.high, exact.high))
	return s.result(c.convert(c.binary("|", differs, isHuge), ctype.Bool))
}

// wide is an integer in two unsigned halves of the greatest width.
type wide struct{ high, low *Expression }

func (s *steps) widen(x *Expression) wide {
	half := s.Greatest().Unsigned()
	x = s.let(x)
	return wide{s.let(s.unary("-", s.convert(s.binary("<", x, s.integer(0)), half))), s.let(s.convert(x, half))}
}

// exactly adds, subtracts or multiplies. For a product whose magnitude needs both halves, isHuge holds and only the low half is right.
func (s *steps) exactly(operation string, x, y wide) (result wide, isHuge *Expression) {
	switch operation {
	case "add":
		low := s.let(s.binary("+", x.low, y.low))
		return wide{s.binary("+", s.binary("+", x.high, y.high), s.binary("<", low, x.low)), low}, s.integer(0)
	case "sub":
		low := s.let(s.binary("-", x.low, y.low))
		return wide{s.binary("-", s.binary("-", x.high, y.high), s.binary("<", x.low, y.low)), low}, s.integer(0)
	}
	magnitude := func(w wide) *Expression { return s.let(s.binary("-", s.binary("^", w.low, w.high), w.high)) }
	a, b := magnitude(x), magnitude(y)
	product := s.let(s.binary("*", a, b))
	isHuge = s.binary("&&", a, s.binary("!=", s.binary("/", product, a), b))
	high := s.choose(product, s.binary("^", x.high, y.high), s.integer(0))
	return wide{high, s.let(s.binary("*", x.low, y.low))}, isHuge
}

// floatComparisons holds those that raise no exception on a NaN, which makes no difference here.
var floatComparisons = map[string]string{"isgreater": ">", "isgreaterequal": ">=", "isless": "<", "islessequal": "<="}

var floatQuestions = []string{"isnan", "isinf", "isinf_sign", "isfinite", "isnormal", "signbit", "signbitf"}

func (c *checker) floatBuiltin(name string, arguments []*syntax.Node) *Expression {
	t := c.FromKeywords("double")
	if name == "huge_valf" || name == "inff" || name == "nanf" || name == "fabsf" {
		name, t = strings.TrimSuffix(name, "f"), c.FromKeywords("float")
	}
	s := &steps{checker: c}
	switch count := len(arguments); {
	case name == "huge_val" || name == "inf":
		return c.infinity(t)
	case name == "nan" && count == 1 && arguments[0].Name() == `""`:
		return c.constant(t, quietNaN(c.Held(t)))
	case name == "fabs" && count == 1:
		return c.magnitude(c.convert(c.value(arguments[0]), t))
	case floatComparisons[name] != "" && count == 2:
		return c.binary(floatComparisons[name], c.value(arguments[0]), c.value(arguments[1]))
	case name == "isunordered" && count == 2:
		return s.result(c.binary("|", s.classify("isnan", c.value(arguments[0])), s.classify("isnan", c.value(arguments[1]))))
	case name == "islessgreater" && count == 2:
		x, y := s.let(c.value(arguments[0])), s.let(c.value(arguments[1]))
		return s.result(c.binary("|", c.binary("<", x, y), c.binary(">", x, y)))
	case name == "fpclassify" && count == 6:
		v := c.values(arguments)
		x := s.let(v[5])
		finite := c.choose(s.classify("isnormal", x), v[2], c.choose(x, v[3], v[4]))
		return s.result(c.choose(s.classify("isnan", x), v[0], c.choose(s.classify("isinf", x), v[1], finite)))
	case count == 1 && slices.Contains(floatQuestions, name):
		return s.result(s.classify(name, c.value(arguments[0])))
	}
	return nil
}

func (c *checker) infinity(t ctype.Type) *Expression {
	return c.constant(t, ir.FloatBits(c.Held(t), math.Inf(1)))
}

func (c *checker) encodingOf(x *Expression) *Expression {
	return c.operation(ir.Bitcast, ctype.Type{Kind: ctype.Integer, Bits: c.width(x.Type), Signed: true}, x)
}

func (c *checker) magnitude(x *Expression) *Expression {
	bits := c.encodingOf(x)
	return c.operation(ir.Bitcast, x.Type, c.operation(ir.And, bits.Type, bits, c.constant(bits.Type, ir.Mask(bits.Type.Bits-1))))
}

func (s *steps) classify(question string, x *Expression) *Expression {
	if !isFloat(x.Type) {
		return s.unsupported(s.Int(), x)
	}
	x = s.let(x)
	infinity := s.infinity(x.Type)
	switch question {
	case "isnan":
		return s.binary("!=", x, x)
	case "isinf":
		return s.binary("==", s.magnitude(x), infinity)
	case "isinf_sign":
		return s.binary("-", s.binary("==", x, infinity), s.binary("==", x, s.unary("-", infinity)))
	case "isfinite":
		return s.binary("<", s.magnitude(x), infinity)
	case "isnormal":
		// The least normal number has only the lowest bit of the exponent.
		least := s.constant(x.Type, infinity.Bits&-infinity.Bits)
		return s.binary("&", s.binary(">=", s.magnitude(x), least), s.classify("isfinite", x))
	}
	bits := s.encodingOf(x)
	return s.compare("<", bits, s.constant(bits.Type, 0))
}
