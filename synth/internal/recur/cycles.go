package recur

import (
	"iter"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/lasso"
)

// Cycles asks the solver for a run that is back in an earlier state within Length iterations.
type Cycles struct{ Length int }

// Propose implements [Technique].
func (c Cycles) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	return func(yield func(lasso.Recurrence) bool) {
		for length := 1; length <= c.Length; length++ {
			if t, start, found := s.cycle(length); found && !yield(s.lap(t, start)) {
				return
			}
		}
	}
}

// cycle returns a run of a given length whose last state is the one it had after start iterations.
func (s *Search) cycle(length int) (t trace, start int, found bool) {
	run := s.run(length)
	var returns []*linear.Formula
	for start := range length {
		returns = append(returns, equal(s.run(start).Next, run.Next))
	}
	model, found := s.solver.Possible(run.Formula, linear.Or(returns...))
	if !found {
		return t, 0, false
	}
	return s.traceOf(model, length), slices.IndexFunc(returns, func(f *linear.Formula) bool { return f.Holds(model) }), true
}

// HasCycle reports whether a lasso comes back to a state within a few
// iterations. That says nothing about the loop, but the lasso has no ranking function.
func HasCycle(solver solve.Solver, l *lasso.Lasso, iterations int) bool {
	s := newSearch(solver, &lasso.Exact{State: l.State, Stem: lasso.Move{Transition: l.Stem}, Loop: lasso.Move{Transition: l.Loop}, Supply: l.Supply})
	for length := 1; length <= iterations; length++ {
		if _, _, found := s.cycle(length); found {
			return true
		}
	}
	return false
}
