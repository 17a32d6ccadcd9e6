package recur

import (
	"iter"

	"lariat/internal/linear"
	"lariat/synth/lasso"
)

// Cycles asks the solver for a run that is back in an earlier state within Length iterations.
type Cycles struct{ Length int }

// Propose implements [Technique].
func (c Cycles) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	return func(yield func(lasso.Recurrence) bool) {
		for length := 1; length <= c.Length; length++ {
			run := s.run(length)
			var returns []*linear.Formula
			for start := range length {
				returns = append(returns, equal(s.run(start).Next, run.Next))
			}
			model, found := s.solver.Possible(run.Formula, linear.Or(returns...))
			for start := 0; found && start < length; start++ {
				if returns[start].Holds(model) && !yield(s.lap(s.traceOf(model, length), start)) {
					return
				}
			}
		}
	}
}
