package templates

import (
	"slices"
	"strings"

	"lariat/internal/linear"
)

// Lex is the lexicographic form: some part falls, and no part before it rises.
var Lex Form = lex{}

type lex struct{}

func (lex) words() (string, string) { return "lex", "lex" }

func (lex) recipe(r Ranking, s *step) recipe {
	t, k := s.recipes(r), len(r.Parts)
	decreasing := func(i int) *linear.Formula { return t[i].decreasing }
	ordered := func(i int) *linear.Formula { return linear.Or(t[i].nonIncreasing, some(i, decreasing)) }
	return recipe{
		nonIncreasing: all(k, ordered),
		decreasing:    linear.And(some(k, decreasing), all(k-1, ordered)),
		bounded:       all(k, func(i int) *linear.Formula { return t[i].bounded }),
	}
}

// falls asks only the part that falls to be bounded.
func (lex) falls(r Ranking, s *step) *linear.Formula {
	rest := linear.False
	for _, t := range slices.Backward(s.recipes(r)) {
		rest = linear.Or(linear.And(t.decreasing, t.bounded), linear.And(t.nonIncreasing, rest))
	}
	return rest
}

func (lex) ordinal(r Ranking, p printer) (string, ordinal) {
	summands, weight := make([]string, len(r.Parts)), one
	for i, part := range slices.Backward(r.Parts) {
		value, bound := p.operand(part)
		if summands[i] = value; weight != one {
			summands[i] = weight.String() + "·" + value
		}
		weight = weight.times(bound)
	}
	return strings.Join(summands, " + "), weight
}
