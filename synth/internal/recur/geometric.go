package recur

import (
	"iter"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
)

// Geometric looks for a run whose steps are y, λy, λ²y and so on, after Leike
// and Heizmann's geometric non-termination arguments. Such a run stays on a ray.
type Geometric struct{}

const maxRatio = 9

// Propose implements [Technique].
func (Geometric) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	return func(yield func(lasso.Recurrence) bool) {
		for _, lap := range s.laps() {
			whole := s.whole(lap)
			for ratio := range int64(maxRatio) {
				start := s.geometricStart(whole, rat.Int(ratio+1))
				if _, possible := s.solver.Possible(start); !possible {
					continue
				}
				t, reached := s.traceInto(start)
				if reached && !yield(s.argument(t, len(t.picks), s.stages(lap, s.ray(whole, t.last()))...)) {
					return
				}
			}
		}
	}
}

// geometricStart says of a state that each step from it is ratio times the
// last, and that no step moves toward the edge of the guard.
func (s *Search) geometricStart(t turn, ratio rat.Rat) *linear.Formula {
	next := s.state.To(t.next)
	parts := []*linear.Formula{linear.All(t.guard)}
	for _, a := range paths.AddInequalities(nil, t.guard...) {
		parts = append(parts, linear.AtLeast(a.Term.Apply(next), a.Term))
	}
	for i, v := range s.state {
		step := t.next[i].Sub(v.Term())
		parts = append(parts, linear.Equals(step.Apply(next), step.Scale(ratio)))
	}
	return linear.And(parts...)
}

// ray returns the states from start onwards in the direction of the first step.
func (s *Search) ray(t turn, start linear.Model) []linear.Atom {
	second := s.values(t.next, start)
	var distance linear.Term
	if at := slices.IndexFunc(s.state, func(v linear.Var) bool { return !second[v].Equal(start[v]) }); at >= 0 {
		v := s.state[at]
		distance = v.Term().Plus(start[v].Neg()).Scale(second[v].Sub(start[v]).Inv())
	}
	atoms := []linear.Atom{{Term: distance}}
	for _, v := range s.state {
		offset := v.Term().Plus(start[v].Neg()).AddScaled(start[v].Sub(second[v]), distance)
		atoms = append(atoms, linear.Atom{Term: offset, Relation: linear.Zero})
	}
	return atoms
}
