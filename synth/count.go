package synth

import (
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/lasso"
	"lariat/templates"
)

// Count returns the tightest count of iterations that an affine ranking function gives.
func Count(s solve.Solver, ends *Ends) (count lasso.Count, found bool) {
	argument := ends.Argument()
	f := argument.Ranking.Function
	if argument.Growth != nil || argument.Ranking.Form != templates.Affine || f.IsConst() || !f.IsInt() {
		return count, false
	}
	var guesses []lasso.Count
	// A loop that only adds constants is not logarithmic, even if its range is so small that it could be said to be.
	if !f.Apply(ends.Lasso.State.To(ends.Lasso.Loop.Next)).Sub(f).IsConst() {
		guesses = append(guesses, lasso.Count{Bound: f, Halves: true})
		for _, p := range f.Parts {
			if p.Coeff.Equal(rat.Int(-1)) {
				guesses = append(guesses, lasso.Count{Bound: f.Add(p.Var.Term()), Doubles: p.Var.Term()})
			}
		}
	}
	for _, guess := range append(guesses, lasso.Count{Bound: f}) {
		if _, err := check.Count(s.InProcess(), ends.Lasso, ends.Proof, guess); err == nil {
			return guess, true
		}
	}
	return count, false
}

// Greatest returns a value that a term has when a loop is entered, if it can have no greater.
func Greatest(s solve.Solver, l *lasso.Lasso, t linear.Term) (rat.Rat, bool) {
	model, isEntered := s.Possible(l.Stem.Formula)
	value := t.Apply(l.State.To(l.Stem.Next)).Eval(model)
	_, err := check.Entry(s, l, linear.AtLeast(linear.Constant(value), t))
	return value, isEntered && err == nil
}
