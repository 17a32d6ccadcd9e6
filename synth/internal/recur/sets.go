package recur

import (
	"iter"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/simplex"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
)

// Sets narrows the guard of a lap until the lap cannot leave it. A condition
// that the lap can break is mended by asking that its term does not fall, or
// that it holds one lap later too.
type Sets struct{}

const (
	maxMendings = 5
	setsBudget  = 24
)

// Propose implements [Technique].
func (Sets) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	return func(yield func(lasso.Recurrence) bool) {
		for _, lap := range s.laps() {
			whole, budget := s.whole(lap), setsBudget
			for set := range s.closed(whole, paths.AddInequalities(nil, whole.guard...), maxMendings, &budget) {
				if argument, reached := s.reach(s.stages(lap, set)...); reached && !yield(argument) {
					return
				}
			}
		}
	}
}

// closed yields non-empty subsets of a set that a turn maps into themselves.
func (s *Search) closed(t turn, set []linear.Atom, mendings int, budget *int) iter.Seq[[]linear.Atom] {
	return func(yield func([]linear.Atom) bool) {
		tableau, next := simplex.New(s.solver.Ctx, set...), s.state.To(t.next)
		if *budget--; *budget < 0 || !tableau.Feasible() {
			return
		}
		broken := slices.IndexFunc(set, func(a linear.Atom) bool { return !tableau.Entails(a.Apply(next)) })
		if broken < 0 {
			yield(set)
			return
		}
		if mendings == 0 {
			return
		}
		a := set[broken]
		for _, mending := range []linear.Atom{linear.Atom{Term: a.Term.Apply(next).Sub(a.Term)}.Normal(), a.Apply(next)} {
			for subset := range s.closed(t, append(slices.Clone(set), mending), mendings-1, budget) {
				if !yield(subset) {
					return
				}
			}
		}
	}
}

// stages returns the stages of a lap that starts and ends in a set.
func (s *Search) stages(lap []turn, set []linear.Atom) []lasso.Stage {
	stages := make([]lasso.Stage, len(lap))
	stages[0] = lasso.Stage{States: linear.All(set), Picks: lap[0].picks}
	for i := len(lap) - 1; i > 0; i-- {
		set = s.before(lap[i], set)
		stages[i] = lasso.Stage{States: linear.All(set), Picks: lap[i].picks}
	}
	return stages
}
