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

func (affine) explain(r Ranking, names linear.Names) string {
	if r.Function.IsConst() {
		return "No run comes back to the start of the loop"
	}
	return quoted(r, names) + " falls on every iteration, and the loop goes on only while it is not below 0"
}
