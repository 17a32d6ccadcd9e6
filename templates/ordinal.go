package templates

import (
	"slices"
	"strconv"
	"strings"

	"lariat/internal/linear"
	"lariat/internal/rat"
)

// Ordinal returns the ordinal-valued function that r denotes with the step size
// delta, and an ordinal that it stays below. ⌈f⌉ counts as 0 where f is negative.
func (r Ranking) Ordinal(names linear.Names, delta rat.Rat) (value, bound string) {
	value, limit := r.Form.ordinal(r, printer{names, delta})
	return value, limit.String()
}

// ordinal is ω^exponent·factor. Other ordinals are rounded up to this shape.
type ordinal struct{ exponent, factor int }

var (
	one   = ordinal{0, 1}
	omega = ordinal{1, 1}
)

func (a ordinal) plus(b ordinal) ordinal {
	switch {
	case a.exponent < b.exponent:
		return b
	case a.exponent == b.exponent:
		return ordinal{a.exponent, a.factor + b.factor}
	}
	return ordinal{a.exponent, a.factor + 1}
}

func (a ordinal) times(b ordinal) ordinal { return ordinal{a.exponent + b.exponent, b.factor} }

// naturalSum bounds the natural sum of an ordinal below a and one below b.
func (a ordinal) naturalSum(b ordinal) ordinal {
	switch {
	case a.exponent < b.exponent:
		return b
	case a.exponent == b.exponent:
		return ordinal{a.exponent, a.factor + b.factor - 1}
	}
	return a
}

func (a ordinal) String() string {
	text := "ω"
	if a.exponent > 1 {
		text += "^" + strconv.Itoa(a.exponent)
	}
	if a.factor > 1 {
		text += "·" + strconv.Itoa(a.factor)
	}
	return text
}

type printer struct {
	names linear.Names
	delta rat.Rat
}

// steps prints the paper's ordinal ranking equivalent of f.
func (p printer) steps(f linear.Term) string {
	return "⌈" + p.names.Term(f.Scale(p.delta.Inv())) + "⌉"
}

// operand prints a part so that it can stand in a sum or a product.
func (p printer) operand(r Ranking) (string, ordinal) {
	value, bound := r.Form.ordinal(r, p)
	if r.Form != Affine && r.Form != Paced && r.Form != Pieces {
		value = "(" + value + ")"
	}
	return value, bound
}

// sequence prints parts that take over from one another, each above all that follow it.
func (p printer) sequence(r Ranking, condition func(i int) string) (string, ordinal) {
	branches := make([]string, len(r.Parts))
	var later ordinal
	for i, part := range slices.Backward(r.Parts) {
		value, bound := p.operand(part)
		if branches[i] = value; later != (ordinal{}) {
			branches[i] = later.String() + " + " + value + " if " + condition(i)
		}
		later = later.plus(bound)
	}
	return strings.Join(branches, ", else "), later
}
