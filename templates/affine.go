package templates

import "lariat/internal/linear"

// Affine is one function that is positive and falls on every iteration.
var Affine Form = affine{}

// Linear returns f as a ranking function.
func Linear(f linear.Term) Ranking { return Ranking{Form: Affine, Function: f} }

type affine struct{}

func (affine) words() (string, string) { return "", "affine" }

func (affine) recipe(r Ranking, s *step) recipe {
	f := r.Function
	return recipe{
		nonIncreasing: s.stays(f, f),
		decreasing:    s.drops(f, f, s.size()),
		bounded:       s.positive(f),
	}
}

func (affine) ordinal(r Ranking, p printer) (string, ordinal) { return p.steps(r.Function), omega }
