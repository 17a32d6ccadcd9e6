package invariant

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/simplex"
	"lariat/internal/solve"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
)

// Limits on the paths that [OnArrival] looks at.
const (
	maxSamples = 24
	// guidingSamples is how many of them may suggest terms to bound.
	guidingSamples = 2
)

// OnArrival returns bounds that hold after a stem with too many paths to list.
// It starts from those of one path, and weakens them by a path that breaks them until there is none.
func OnArrival(s solve.Solver, l *lasso.Lasso, options Options) []*linear.Formula {
	cover := paths.StemCover(l)
	facts := []*linear.Formula{linear.False}
	var samples []paths.Path
	var all []*bound
	for range maxSamples {
		broken := linear.Not(linear.And(facts...)).Apply(l.State.To(cover.Terms))
		model, status := s.Solve(cover.Formula, broken)
		if status == solve.Unsat {
			return facts
		}
		if status == solve.Undecided {
			return nil
		}
		path, found := cover.ImageAt(s.Ctx, model)
		if !found {
			return nil
		}
		samples = append(samples, path)
		if len(samples) <= guidingSamples {
			all = entryBounds(s.Ctx, l.State, samples, directions(s.Ctx, l.State, samples, nil, nil, options))
			for _, b := range all {
				b.value, b.weakenings, b.rungs = b.entry, 1, rungs(b.term, nil)
			}
		} else {
			weakenBy(simplex.New(s.Ctx, path.Atoms...), l.State.To(path.Terms), all)
		}
		facts = linear.All(polyhedra.Fresh(s.Ctx, slices.DeleteFunc(atoms(all), isOfType))).Conjuncts()
	}
	return nil
}

// weakenBy makes some bounds hold at the end of a path.
func weakenBy(path *simplex.Tableau, arrival linear.Substitution, all []*bound) {
	if !path.Feasible() {
		return
	}
	for _, b := range all {
		if b.dropped {
			continue
		}
		least, isBounded := path.Minimize(b.term.Apply(arrival))
		if !isBounded {
			b.dropped = true
		} else if least = rounded(b.term, least); least.Cmp(b.value) < 0 {
			b.weaken(least)
		}
	}
}

// isOfType reports whether a bound is so loose that it most likely comes from the ends of a type.
func isOfType(a linear.Atom) bool {
	return a.Relation == linear.NonNegative && a.Term.Const.Sign() > 0 && a.Term.Const.Bits() >= 31
}
