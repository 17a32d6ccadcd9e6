package recur

import (
	"iter"
	"slices"

	"lariat/internal/linear"
	"lariat/synth/lasso"
)

// Guards tries the loop's own test as the set that recurs. That settles a loop
// with no exit, or whose test looks at nothing that changes.
type Guards struct{}

// Propose implements [Technique].
func (Guards) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	return func(yield func(lasso.Recurrence) bool) {
		model, ok := s.solver.Possible(s.run(1).Formula)
		if !ok {
			return
		}
		t := s.traceOf(model, 1)
		picks, ok := s.picksAt(t.states[0], s.exact.Loop.Formula)
		if !ok {
			return
		}
		stage := lasso.Stage{States: linear.And(s.guards(picks, t.states[0])...), Picks: picks}
		if s.stays(stage) {
			yield(s.argument(t, 0, stage))
		}
	}
}

// guards returns the conditions on the state that every iteration asks for, and that hold in a given one.
func (s *Search) guards(picks linear.Substitution, state linear.Model) []*linear.Formula {
	return slices.DeleteFunc(slices.Clone(s.exact.Loop.Formula.Apply(picks).Conjuncts()), func(f *linear.Formula) bool {
		return !s.state.Covers(f.Vars()) || !f.Holds(state)
	})
}
