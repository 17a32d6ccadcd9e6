package check

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/lasso"
)

// pace is what the form of an argument does not show of how many iterations it allows.
type pace struct {
	// leaps says that the iteration which the argument skips may take its ranking function from a small value to a huge one.
	leaps bool
	// doubles says that the one variable of the ranking function at least doubles, so that even a huge bound is near.
	doubles bool
}

// paceOf asks only about a loop that may run out of memory.
func paceOf(s solve.Solver, l *lasso.Lasso, argument lasso.Termination) pace {
	capacity := l.Side.Capacity
	switch {
	case capacity == nil || !capacity.MayRunOut || argument.Growth != nil:
		return pace{}
	case argument.SkipsFirst:
		return pace{leaps: mayLeap(s, l, argument)}
	}
	// Under a cap on lengths, what doubles may be a length, which does run out of memory.
	return pace{doubles: capacity.IsOfTypes && mayCountTo(capacity, argument) && doubles(s, l, argument)}
}

// mayLeap reports whether a first iteration may wrap to the end of a wide type, as `n--` does from 0.
func mayLeap(s solve.Solver, l *lasso.Lasso, argument lasso.Termination) bool {
	const margin = 1 << 10
	huge := linear.Constant(l.Side.Capacity.Greatest)
	small := huge.Scale(rat.One.Div(rat.Int(margin)))
	first := []*linear.Formula{l.Stem.Formula, l.Loop.Formula}
	for i, v := range l.State {
		first = append(first, linear.AtLeast(v.Term(), l.Stem.Next[i]), linear.AtLeast(l.Stem.Next[i], v.Term()))
	}
	for _, v := range argument.Ranking.Vars() {
		first = append(first, linear.AtLeast(small, v.Term()), linear.AtLeast(small.Add(v.Term()), linear.Int(0)))
	}
	next := l.State.To(l.Loop.Next)
	return slices.ContainsFunc(argument.Ranking.Functions(), func(f linear.Term) bool {
		steps := f.Apply(next).Scale(rat.One.Div(argument.Step))
		return !s.Impossible(linear.And(first...), linear.AtLeast(steps, huge))
	})
}

// doubles reports whether a ranking function is the distance to a bound from one positive counter, which each iteration at least doubles.
func doubles(s solve.Solver, l *lasso.Lasso, argument lasso.Termination) bool {
	functions := argument.Ranking.Functions()
	if len(functions) != 1 || len(functions[0].Parts) != 1 || functions[0].Parts[0].Coeff.Sign() > 0 {
		return false
	}
	counter := argument.Ranking.Vars()[0].Term()
	after := counter.Apply(l.State.To(l.Loop.Next))
	isSlow := linear.Or(linear.Greater(linear.Int(0), counter), linear.Greater(counter.Add(counter), after))
	return s.Impossible(linear.And(argument.Invariants...), l.Loop.Formula, isSlow)
}
