package prove

import (
	"lariat/internal/linear"
	"lariat/synth/lasso"
)

// zeroTerms returns terms of a closed form that are 0 in every iteration, and whether that rests on the code before the loop.
// An explanation that named them would mislead.
func (a *attempt) zeroTerms(l *lasso.Lasso, argument lasso.Termination) (zeros []linear.Term, usedStem bool) {
	l, ok := l.Assuming(linear.And(argument.Invariants...)).Extended(argument.Growth.Products)
	if !ok {
		return nil, false
	}
	entry := l.State.To(l.Stem.Next)
	// A step only multiplies the terms that are asked about, so one that starts at 0 stays there.
	addIfZero := func(t linear.Term) bool {
		switch s := a.solver.Knowing(l.Products()); {
		case t.IsConst():
			return false
		case s.Impossible(l.Loop.Formula, linear.Not(linear.Equals(t, linear.Term{}))):
		case s.Impossible(l.Stem.Formula, linear.Not(linear.Equals(t.Apply(entry), linear.Term{}))):
			usedStem = true
		default:
			return false
		}
		zeros = append(zeros, t)
		return true
	}
	a.within(ZeroTerms, func() {
		for _, trend := range argument.Growth.Trends {
			for _, mode := range trend.Modes()[1:] {
				addIfZero(mode.Term)
			}
			for len(trend) > 0 && addIfZero(trend[len(trend)-1].Term) {
				trend = trend[:len(trend)-1]
			}
		}
		a.noteIf(len(zeros) > 0, Found)
	})
	return zeros, usedStem
}
