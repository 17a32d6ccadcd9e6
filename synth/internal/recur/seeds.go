package recur

import (
	"iter"
	"slices"

	"lariat/internal/linear"
	"lariat/synth/internal/invariant"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
)

// Seeds follows a run from a state on each path, reachable or not, and then
// looks for a way into what that run repeats. It finds the rare branch that
// sends a run back, which the solver's smallest inputs never take.
type Seeds struct{ Length int }

// Propose implements [Technique].
func (seeds Seeds) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	return func(yield func(lasso.Recurrence) bool) {
		plausible := linear.And(invariant.Infer(s.solver.Ctx, s.lasso, invariant.Options{Pairs: true})...)
		all := s.paths()
		twice := s.lasso.Repeated(2).Loop.Formula
		for _, path := range all[:min(len(all), maxSinglePaths)] {
			model, ok := s.solver.Possible(plausible, twice, linear.All(paths.Guard(s.solver.Ctx, s.state, path)))
			if !ok {
				continue
			}
			t := trace{states: []linear.Model{s.values(s.state.Terms(), model)}}
			repeated, alive := s.extend(&t, seeds.Length)
			if !alive {
				continue
			}
			for _, n := range []int{0, len(t.picks) - 1} {
				if stage, ok := s.generalised(t, n); ok {
					if argument, reached := s.reach(s.widest(stage)); reached && !yield(argument) {
						return
					}
				}
			}
			if repeated >= 0 {
				if argument, reached := s.reachAnywhere(s.lap(t, repeated).Stages[repeated:]); reached && !yield(argument) {
					return
				}
			}
		}
	}
}

// reachAnywhere looks for a short run into any stage of a cycle.
func (s *Search) reachAnywhere(cycle []lasso.Stage) (lasso.Recurrence, bool) {
	sets := make([]*linear.Formula, len(cycle))
	for i, stage := range cycle {
		sets[i] = stage.States
	}
	t, reached := s.traceInto(linear.Or(sets...))
	if !reached {
		return lasso.Recurrence{}, false
	}
	at := slices.IndexFunc(sets, func(set *linear.Formula) bool { return set.Holds(t.last()) })
	return s.argument(t, len(t.picks), slices.Concat(cycle[at:], cycle[:at])...), true
}
