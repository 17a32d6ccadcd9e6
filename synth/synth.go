// Package synth decides whether a loop ends. A lasso goes in, and an argument
// that the checker has accepted comes out:
//
//	stem  k0 >= 1, arriving with (i0, n0, k0)
//	loop  i < n, coming back with (i + k, n, k)
//
// gives the ranking function n - i with the invariant k >= 1. The package knows
// nothing of syntax or positions. Its functions halt when the solver's budget
// is spent or its context ends, unless they say otherwise.
package synth

import (
	"slices"

	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/recur"
	"lariat/synth/lasso"
	"lariat/templates"
)

// Levels is the number of levels of detail at which a [Loop] gives its lasso.
const Levels = 4

// Loop gives views of one loop, each at a cost, as they are asked for.
type Loop interface {
	// Lasso summarises the other loops of the program; more closely at a higher
	// level. Where a level adds nothing, it may give the very lasso of the level below.
	Lasso(s solve.Solver, level int) *lasso.Lasso
	// Exact gives the nth of a few ways to follow the other loops exactly. It may
	// give nil for a way that does not apply, and gives false past the last.
	Exact(s solve.Solver, n int) (*lasso.Exact, bool)
}

// Ends is a proof that a loop terminates.
type Ends struct {
	Lasso *lasso.Lasso
	*check.Proof[lasso.Termination]
}

// Endless is a proof that some run never leaves a loop.
type Endless struct {
	Exact *lasso.Exact
	*check.Proof[lasso.Recurrence]
	// Visits are the run's arrivals in each stage, and one more.
	Visits []lasso.Visit
	// Bounded lists the variables that surely do not grow without bound on the run.
	Bounded lasso.State
	// Overflows says that some arithmetic may leave a machine's range, later in the run or in a loop that it passes over.
	Overflows bool
	// Periodic says that each cycle of stages brings the run back to the same state, and not only to the same set.
	Periodic bool
}

// Outcome has a proof, or else what is known of why there is none.
type Outcome struct {
	Ends    *Ends
	Endless *Endless
	// Refuted says that no template that was tried has an instance.
	Refuted bool
	// Unrankable says why: the lasso has an endless run, which may not be a real one.
	Unrankable bool
	// Condition, if it held on entry, would make the loop end.
	Condition *linear.Formula
	// Stuck is the guard of a path on which nothing was found to fall.
	Stuck *linear.Formula
}

// Prove searches for either proof. The invariants are known to hold. A pool, if
// given, is the only thing to try. If it halts, it returns what it has.
func Prove(s solve.Solver, loop Loop, invariants []*linear.Formula, pool []templates.Template) Outcome {
	search := termination{solver: s, loop: loop, given: invariants}
	if pool != nil {
		_ = halt.Run(func() { search.onlyTemplates(pool) })
		return search.Outcome
	}
	var hopeless *lasso.Exact
	if halt.Run(func() { hopeless = search.quickly() }) != nil || search.Ends != nil {
		return search.Outcome
	}
	if hopeless != nil && !isSmall(hopeless) {
		_ = halt.Run(func() { search.Endless = endlessRun(s, hopeless, glance) })
		return search.Outcome
	}
	_ = halt.Run(search.thorough)
	return search.Outcome
}

// ProveEnds searches in this process, and only for termination.
func ProveEnds(s solve.Solver, loop Loop) *Ends {
	search := termination{solver: s.InProcess(), loop: loop}
	_ = search.steps(everyday) || search.steps(harder[:1]) || search.outgrows(search.solver, pairsLevel)
	return search.Ends
}

// Effort is how far [ProveSoon] goes.
type Effort int

// The efforts.
const (
	// Glance tries one affine function, without invariants.
	Glance Effort = iota
	Everyday
	// Keen adds closer summaries and case splits, for a small loop.
	Keen
)

// ProveSoon makes the attempts at termination that take little time. The invariants are known to hold.
// Its outcome has a proof, or may say that the loop is unrankable.
func ProveSoon(s solve.Solver, loop Loop, invariants []*linear.Formula, effort Effort) Outcome {
	search := termination{solver: s.InProcess(), loop: loop, given: invariants}
	search.soon(effort)
	return search.Outcome
}

// Prospect is what a look at a lasso shows.
type Prospect int

// The prospects.
const (
	Promising Prospect = iota
	// Simple is promising, and small enough to need no simplifying.
	Simple
	// Hopeless has an endless run, and so no ranking function.
	Hopeless
	// TooLarge is so for [ProveSoon].
	TooLarge
)

// Assess takes a short look at a lasso.
func Assess(s solve.Solver, l *lasso.Lasso) Prospect {
	switch s = s.InProcess(); {
	case l.Loop.Formula.Size() > 2*largeLoop:
		return TooLarge
	case recur.HasCycle(s, l, 1) || l.Loop.Formula.Size() <= smallLoop && recur.Prove(s, l.AsProgram(), recur.Guards{}) != nil:
		return Hopeless
	case l.Loop.Formula.Size() <= smallLoop:
		return Simple
	}
	return Promising
}

// MayBeEndless reports whether a glance finds an endless run of a loop that can start in any state.
func MayBeEndless(s solve.Solver, loop Loop) bool {
	e, _ := loop.Exact(s, 0)
	if e == nil || e.Loop.Formula.Size() > largeLoop {
		return false
	}
	// Whether a step is lost to rounding depends on where the run starts.
	return slices.ContainsFunc(e.State, func(v linear.Var) bool { return !v.IsInt() }) || recur.Prove(s.InProcess(), e, hunch...) != nil
}

// Disprove makes a short search, only for an endless run.
func Disprove(s solve.Solver, loop Loop) *Endless {
	for n := range 2 {
		if e, _ := loop.Exact(s, n); e != nil {
			if endless := endlessRun(s, e, slices.Concat(hunch, []recur.Technique{recur.Simulation{Starts: []int{2}, Length: 8}})); endless != nil {
				return endless
			}
		}
	}
	return nil
}

// Repeats reports whether a lasso has a run that goes round three times.
func Repeats(s solve.Solver, l *lasso.Lasso) bool {
	run, supply := l.Stem, l.Supply
	for range 3 {
		run, _ = l.Then(run, &supply)
	}
	_, possible := s.Possible(run.Formula)
	return possible
}
