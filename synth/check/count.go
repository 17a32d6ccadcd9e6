package check

import (
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/lasso"
)

// Count checks how often a loop can repeat, given the proof that it ends, whose invariants it may use.
func Count(s solve.Solver, l *lasso.Lasso, ends *Proof[lasso.Termination], argument lasso.Count) (*Proof[lasso.Count], error) {
	bound, grows, next, one := argument.Bound, argument.Doubles, l.State.To(l.Loop.Next), linear.Int(1)
	if ends.argument.SkipsFirst || !l.State.Covers(bound.Vars()) || !l.State.Covers(grows.Vars()) {
		return nil, errMalformed
	}
	after := bound.Apply(next)
	holds := linear.AtLeast(bound.Sub(one), after)
	if argument.Halves {
		holds = linear.AtLeast(bound, after.Add(after))
	} else if !grows.IsConst() {
		holds = linear.And(linear.AtLeast(grows, one), linear.AtLeast(bound, grows), linear.AtLeast(grows.Apply(next), grows.Add(grows)), linear.AtLeast(bound, after))
	}
	return prove(s, argument, Obligation{
		Claim:          "each iteration uses up its share of the count",
		Counterexample: linear.And(linear.And(ends.argument.Invariants...), l.Loop.Formula, linear.Not(linear.And(linear.AtLeast(bound, one), holds))),
	})
}

// Entry checks that a fact holds when a loop is entered.
func Entry(s solve.Solver, l *lasso.Lasso, fact *linear.Formula) (*Proof[*linear.Formula], error) {
	if !l.State.Covers(fact.Vars()) {
		return nil, errMalformed
	}
	return prove(s, fact, Initiation(l, fact))
}
