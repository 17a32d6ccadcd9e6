package cpp

import (
	"cmp"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/internal/source"
)

// number is a value in `#if`, where every integer has 64 bits.
type number struct {
	bits     uint64
	unsigned bool
	// undefined marks a division by zero, which matters only if it is evaluated.
	undefined bool
}

func truth(holds bool) number {
	if holds {
		return number{bits: 1}
	}
	return number{}
}

// calculator evaluates a constant expression by precedence climbing.
type calculator struct {
	target ctype.Target
	rest   []Token
	depth  int
	failed bool
}

// evaluate gives the truth of an expanded condition, and reports whether it is one.
func (p *preprocessor) evaluate(tokens []Token) (holds, valid bool) {
	c := calculator{target: p.Target, rest: tokens}
	n := c.conditional()
	valid = !c.failed && len(c.rest) == 0 && !n.undefined
	return valid && n.bits != 0, valid
}

func (c *calculator) accept(text string) bool {
	if len(c.rest) == 0 || !c.rest[0].Is(text) {
		return false
	}
	c.rest = c.rest[1:]
	return true
}

func (c *calculator) expect(text string) { c.failed = !c.accept(text) || c.failed }

// Precedence ranks C's binary operators from 1, the weakest. It gives 0 for any other text.
func Precedence(operator string) int {
	switch operator {
	case "||":
		return 1
	case "&&":
		return 2
	case "|":
		return 3
	case "^":
		return 4
	case "&":
		return 5
	case "==", "!=":
		return 6
	case "<", "<=", ">", ">=":
		return 7
	case "<<", ">>":
		return 8
	case "+", "-":
		return 9
	case "*", "/", "%":
		return 10
	}
	return 0
}

func (c *calculator) conditional() number {
	c.depth++
	defer func() { c.depth-- }()
	condition := c.binary(1)
	if c.failed || !c.accept("?") {
		return condition
	}
	chosen := c.conditional()
	c.expect(":")
	other := c.conditional()
	if condition.bits == 0 {
		chosen, other = other, chosen
	}
	return number{chosen.bits, chosen.unsigned || other.unsigned, chosen.undefined || condition.undefined}
}

func (c *calculator) binary(weakest int) number {
	left := c.operand()
	for len(c.rest) > 0 && !c.failed && Precedence(c.rest[0].Text) >= weakest {
		operator := c.rest[0].Text
		c.rest = c.rest[1:]
		right := c.binary(Precedence(operator) + 1)
		settled := operator == "&&" && left.bits == 0 || operator == "||" && left.bits != 0
		undefined := left.undefined || right.undefined && !settled
		left = apply(operator, left, right)
		left.undefined = left.undefined || undefined
	}
	return left
}

func (c *calculator) operand() number {
	c.depth++
	defer func() { c.depth-- }()
	if c.failed = c.failed || len(c.rest) == 0 || c.depth > source.MaxDepth; c.failed {
		return number{}
	}
	t := c.rest[0]
	c.rest = c.rest[1:]
	var n number
	switch {
	case t.Kind == Word:
	case t.Kind == Number:
		digits := strings.TrimRight(t.Text, "uUlL")
		bits, err := strconv.ParseUint(strings.ReplaceAll(digits, "'", ""), 0, 64)
		n, c.failed = number{bits: bits, unsigned: strings.ContainsAny(t.Text[len(digits):], "uU") || bits>>63 == 1}, err != nil
	case t.Kind == Char:
		value, typ, known := c.target.ParseChar(t.Text)
		n, c.failed = number{bits: uint64(value), unsigned: !typ.Signed}, !known
	case t.Is("("):
		n = c.conditional()
		c.expect(")")
	case t.Is("+"):
		n = c.operand()
	case t.Is("-"):
		n = c.operand()
		n.bits = -n.bits
	case t.Is("~"):
		n = c.operand()
		n.bits = ^n.bits
	case t.Is("!"):
		n = c.operand()
		n.bits, n.unsigned = truth(n.bits == 0).bits, false
	default:
		c.failed = true
	}
	return n
}

func apply(operator string, a, b number) number {
	unsigned := a.unsigned || b.unsigned
	order := cmp.Compare(int64(a.bits), int64(b.bits))
	if unsigned {
		order = cmp.Compare(a.bits, b.bits)
	}
	switch operator {
	case "&&":
		return truth(a.bits != 0 && b.bits != 0)
	case "||":
		return truth(a.bits != 0 || b.bits != 0)
	case "==", "!=":
		return truth((order == 0) == (operator == "=="))
	case "<", ">=":
		return truth((order < 0) == (operator == "<"))
	case ">", "<=":
		return truth((order > 0) == (operator == ">"))
	case "<<", ">>":
		return number{bits: shift(operator == "<<", a, b), unsigned: a.unsigned}
	}
	if b.bits == 0 && (operator == "/" || operator == "%") {
		return number{unsigned: unsigned, undefined: true}
	}
	if unsigned {
		return number{bits: calculate(operator, a.bits, b.bits), unsigned: true}
	}
	return number{bits: uint64(calculate(operator, int64(a.bits), int64(b.bits)))}
}

// shift goes the other way for a negative count, as gcc does.
func shift(left bool, a, count number) uint64 {
	if !count.unsigned && int64(count.bits) < 0 {
		left, count.bits = !left, -count.bits
	}
	switch {
	case left:
		return a.bits << count.bits
	case a.unsigned:
		return a.bits >> count.bits
	}
	return uint64(int64(a.bits) >> count.bits)
}

func calculate[T int64 | uint64](operator string, a, b T) T {
	switch operator {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "/":
		return a / b
	case "%":
		return a % b
	case "&":
		return a & b
	case "|":
		return a | b
	}
	return a ^ b
}
