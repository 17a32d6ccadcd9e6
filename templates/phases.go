package templates

import "lariat/internal/linear"

// Phases is the multiphase form: each part falls once the one before it is no longer positive.
var Phases Form = phases{}

type phases struct{}

func (phases) words() (string, string) { return "phases", "phase" }

func (phases) recipe(r Ranking, s *step) recipe {
	t, k := s.recipes(r), len(r.Parts)
	return recipe{
		nonIncreasing: linear.And(t[0].nonIncreasing,
			all(k-1, func(i int) *linear.Formula { return linear.Or(t[i+1].nonIncreasing, t[i].bounded) })),
		decreasing: linear.And(t[0].decreasing,
			all(k-1, func(i int) *linear.Formula { return linear.Or(t[i+1].decreasing, t[i].bounded) })),
		bounded: some(k, func(i int) *linear.Formula { return t[i].bounded }),
	}
}

func (phases) ordinal(r Ranking, p printer) (string, ordinal) {
	return p.sequence(r, func(i int) string {
		if part := r.Parts[i]; part.Form == Affine || part.Form == Paced {
			return p.names.Formula(linear.Greater(part.Functions()[0], linear.Term{}))
		}
		return r.Parts[i].Format(p.names) + " > 0"
	})
}
