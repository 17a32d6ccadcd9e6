package templates

import (
	"strings"

	"lariat/internal/linear"
)

// Parallel is the form for independent tasks: no part rises, and some positive part falls.
var Parallel Form = parallel{}

type parallel struct{}

func (parallel) words() (string, string) { return "parallel", "parallel" }

func (parallel) recipe(r Ranking, s *step) recipe {
	t, k := s.recipes(r), len(r.Parts)
	nonIncreasing := all(k, func(i int) *linear.Formula { return t[i].nonIncreasing })
	return recipe{
		nonIncreasing: nonIncreasing,
		decreasing: linear.And(nonIncreasing,
			some(k, func(i int) *linear.Formula { return linear.And(t[i].decreasing, t[i].bounded) })),
		bounded: some(k, func(i int) *linear.Formula { return t[i].bounded }),
	}
}

func (parallel) ordinal(r Ranking, p printer) (string, ordinal) {
	summands, sum := make([]string, len(r.Parts)), omega
	for i, part := range r.Parts {
		value, bound := p.operand(part)
		summands[i], sum = value, sum.naturalSum(bound)
	}
	if sum == omega {
		return strings.Join(summands, " + "), sum
	}
	return strings.Join(summands, " ⊕ "), sum
}
