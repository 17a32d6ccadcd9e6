package templates

import (
	"slices"

	"lariat/internal/linear"
)

// Cases splits the states by the first condition that holds. A run never goes
// back to an earlier case, and while it stays in one, that part falls. The form
// is not the paper's, and can only be outermost or directly inside [Every].
var Cases Form = cases{}

type cases struct{}

func (cases) words() (string, string) { return "cases", "case" }

func (cases) recipe(Ranking, *step) recipe { return recipe{linear.False, linear.False, linear.False} }

func (cases) falls(r Ranking, s *step) *linear.Formula {
	rest := linear.False
	for i, part := range slices.Backward(r.Parts) {
		inside := r.Conditions[i]
		leaves := linear.Not(inside).Apply(s.next)
		rest = linear.Or(
			linear.And(inside, linear.Or(leaves, part.falls(s))),
			linear.And(linear.Not(inside), leaves, rest))
	}
	return rest
}

func (cases) ordinal(r Ranking, p printer) (string, ordinal) {
	return p.sequence(r, func(i int) string { return p.names.Formula(r.Conditions[i]) })
}
