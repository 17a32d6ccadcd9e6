package templates

import "lariat/internal/linear"

// Nested is a multiphase form without disjunction: each affine part rises by
// less than the value of the one before it.
var Nested Form = nested{}

type nested struct{ phases }

func (nested) words() (string, string) { return "nested", "nested" }

// The paper gives this form no recipe. The one here keeps the promise, since a
// step that raises no part cannot undo the fall of any.
func (nested) recipe(r Ranking, s *step) recipe {
	f, k := r.Functions(), len(r.Functions())
	decreasing := linear.And(s.drops(f[0], f[0], s.size()),
		all(k-1, func(i int) *linear.Formula { return s.above(f[i+1].Add(f[i]), f[i+1].Apply(s.next)) }))
	return recipe{
		nonIncreasing: linear.Or(decreasing, all(k, func(i int) *linear.Formula { return s.stays(f[i], f[i]) })),
		decreasing:    decreasing,
		bounded:       s.positive(f[k-1]),
	}
}
