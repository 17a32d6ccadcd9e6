package templates

import (
	"strings"

	"lariat/internal/linear"
)

// Pieces is one function made of affine parts, each of which applies where its condition holds.
var Pieces Form = pieces{}

type pieces struct{}

func (pieces) words() (string, string) { return "pieces", "piece" }

func (pieces) recipe(r Ranking, s *step) recipe {
	f, g, k, delta := r.Functions(), r.Conditions, len(r.Conditions), s.size()
	outside := each(k, func(i int) *linear.Formula { return linear.Not(g[i]) })
	landsOutside := each(k, func(i int) *linear.Formula { return outside[i].Apply(s.next) })
	between := func(moves func(from, to linear.Term) *linear.Formula) *linear.Formula {
		return linear.And(linear.Or(g...), all(k, func(i int) *linear.Formula {
			return all(k, func(j int) *linear.Formula { return linear.Or(outside[i], landsOutside[j], moves(f[i], f[j])) })
		}))
	}
	return recipe{
		nonIncreasing: between(s.stays),
		decreasing:    between(func(from, to linear.Term) *linear.Formula { return s.drops(from, to, delta) }),
		bounded: all(k, func(i int) *linear.Formula {
			if s.reading <= Paper {
				return s.positive(f[i])
			}
			return linear.Or(outside[i], s.positive(f[i]))
		}),
	}
}

func (pieces) ordinal(r Ranking, p printer) (string, ordinal) {
	parts := each(len(r.Parts), func(i int) string {
		return p.steps(r.Parts[i].Function) + " if " + p.names.Formula(r.Conditions[i])
	})
	return "max{" + strings.Join(parts, ", ") + "}", omega
}
