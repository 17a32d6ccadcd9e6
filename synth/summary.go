package synth

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/growth"
	"lariat/synth/internal/invariant"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
)

// Summarise returns a checked invariant that relates the state at a loop's head
// to the state on entry, or nil. The substitution onEntry gives, for each
// variable that the loop changes, an unused variable to stand for its value on entry.
// With mayIdle it tells, at every level, a loop that has not gone round from one that has.
func Summarise(s solve.Solver, l *lasso.Lasso, onEntry linear.Substitution, level int, mayIdle bool) *check.Proof[*linear.Formula] {
	if level == DriftLevel {
		return summariseDrift(s, l, onEntry)
	}
	remembering, unchanged := withEntry(l, onEntry)
	options := invariant.Options{Pairs: level >= pairsLevel, OnEntry: onEntry}
	if options.Pairs {
		options.Hints = growth.Steady(s.Ctx, l)
	}
	always := invariant.Infer(s.Ctx, remembering, options)
	summary := linear.And(reduced(s, nil, always)...)
	if level < pairsLevel && summary != linear.False && mayIdle {
		_, moved := drift(s, l, summary, onEntry)
		summary = linear.And(summary, linear.Or(linear.And(unchanged...), linear.And(moved...)))
	}
	if level >= pairsLevel && summary != linear.False && len(unchanged) > 0 {
		// After at least one iteration more is known: the guard held, and the variables have moved.
		start := linear.And(summary, linear.And(unchanged...))
		moved := invariant.Infer(s.Ctx, afterOneIteration(remembering.Assuming(summary), start), options)
		summary = linear.And(summary, linear.Or(linear.And(unchanged...), linear.And(reduced(s, always, moved)...)))
	}
	if level > pairsLevel && summary != linear.False {
		for _, split := range entrySplits(s, l, always) {
			var sides []*linear.Formula
			for _, side := range []*linear.Formula{split, linear.Not(split)} {
				side = side.Apply(onEntry)
				facts := invariant.Infer(s.Ctx, remembering.Entering(side).Assuming(side), options)
				sides = append(sides, linear.And(side, linear.And(reduced(s, always, facts)...)))
			}
			summary = linear.And(summary, linear.Or(sides...))
		}
	}
	proof, _ := check.Invariant(s, remembering, summary)
	return proof
}

// withEntry returns a lasso whose state also has the values on entry, and the facts that the variables still have those.
func withEntry(l *lasso.Lasso, onEntry linear.Substitution) (*lasso.Lasso, []*linear.Formula) {
	remembering := &lasso.Lasso{State: slices.Clone(l.State), Stem: l.Stem.Apply(nil), Loop: l.Loop.Apply(nil), Supply: l.Supply}
	var unchanged []*linear.Formula
	for i, v := range l.State {
		if ghost, changes := onEntry[v]; changes {
			remembering.State = append(remembering.State, ghost.Parts[0].Var)
			remembering.Stem.Next = append(remembering.Stem.Next, l.Stem.Next[i])
			remembering.Loop.Next = append(remembering.Loop.Next, ghost)
			unchanged = append(unchanged, linear.Equals(v.Term(), ghost))
		}
	}
	return remembering, unchanged
}

const maxEntrySplits = 2

// entrySplits returns conditions on entry that change what the loop does: the
// sign of what it adds to a variable, and the tests of its branches. A loop
// around it may know which holds only by induction, so the summary states both cases.
func entrySplits(s solve.Solver, l *lasso.Lasso, known []*linear.Formula) []*linear.Formula {
	steps, _ := paths.Loop(s.Ctx, l)
	var atoms []linear.Atom
	for _, drift := range paths.Drifts(l.State, steps, l.State.Terms()) {
		atoms = paths.AddInequalities(atoms, linear.Atom{Term: drift})
	}
	var splits []*linear.Formula
	for _, a := range paths.AddInequalities(atoms, paths.Guards(s.Ctx, l.State, steps)...) {
		undecided := func(side linear.Atom) bool {
			return !s.Impossible(linear.And(known...), l.Loop.Formula, side.Formula())
		}
		mirrors := func(f *linear.Formula) bool { return f.Atom.Equal(a.Opposite()) }
		if len(splits) < maxEntrySplits && !slices.ContainsFunc(splits, mirrors) && undecided(a) && undecided(a.Opposite()) {
			splits = append(splits, a.Formula())
		}
	}
	return splits
}

// afterOneIteration returns the lasso that is entered one iteration after any start state.
func afterOneIteration(l *lasso.Lasso, start *linear.Formula) *lasso.Lasso {
	later := *l
	values := make([]linear.Term, len(l.State))
	for i, v := range l.State {
		values[i] = later.Supply.Fresh(v.IsInt()).Term()
	}
	later.Stem, _ = l.Then(lasso.Transition{Formula: start.Apply(l.State.To(values)), Next: values}, &later.Supply)
	return &later
}

// reduced returns the facts without the bounds that follow from the others and from those known.
func reduced(s solve.Solver, known, facts []*linear.Formula) []*linear.Formula {
	isBound := func(f *linear.Formula) bool { return f.Kind == linear.Atomic && !f.Atom.IsCongruence() }
	var bounds []linear.Atom
	for _, f := range slices.Concat(known, facts) {
		if isBound(f) {
			bounds = append(bounds, f.Atom)
		}
	}
	kept := linear.All(polyhedra.Irredundant(s.Ctx, bounds)).Conjuncts()
	kept = slices.DeleteFunc(slices.Concat(kept, slices.DeleteFunc(slices.Clone(facts), isBound)), func(f *linear.Formula) bool {
		return hasAtom(known, f)
	})
	return invariant.Joined(kept)
}
