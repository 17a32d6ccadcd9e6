// Package recur searches for a run that never leaves a loop. Each [Technique]
// proposes sets of states that might recur; the checker has the last word.
package recur

import (
	"errors"
	"iter"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/invariant"
	"lariat/synth/lasso"
)

// Proof is a checked proof that a run is endless.
type Proof = check.Proof[lasso.Recurrence]

// Technique proposes endless runs.
type Technique interface {
	Propose(s *Search) iter.Seq[lasso.Recurrence]
}

// Search holds what the techniques share about one loop.
type Search struct {
	// solver stays in this process: guesses are many, and each is cheap to lose.
	solver solve.Solver
	exact  *lasso.Exact
	state  lasso.State
	lasso  *lasso.Lasso
	supply linear.Supply
	// runs[n] is the stem followed by n iterations, and copies[n] renames the loop to the last of them.
	runs   []lasso.Transition
	copies []linear.Substitution
	// turns and lookahead are filled on first use.
	turns     [][]turn
	lookahead *linear.Formula
}

func newSearch(solver solve.Solver, e *lasso.Exact) *Search {
	return &Search{
		solver: solver.InProcess(), exact: e, state: e.State, lasso: e.Lasso(), supply: e.Supply,
		runs: []lasso.Transition{e.Stem.Transition}, copies: []linear.Substitution{nil},
	}
}

// Prove returns the proof from the first technique that gives one, or nil.
func Prove(solver solve.Solver, e *lasso.Exact, techniques ...Technique) *Proof {
	s := newSearch(solver, e)
	if solver.Impossible(s.run(2).Formula) {
		return nil
	}
	for _, technique := range techniques {
		for argument := range technique.Propose(s) {
			proof, err := check.Recurrence(solver, e, argument)
			if argument.Polynomial {
				// Weakening and widening know nothing of products.
				if proof != nil {
					return proof
				}
				continue
			}
			if err != nil && s.weaken(argument) {
				proof, _ = check.Recurrence(solver, e, argument)
			}
			if proof != nil {
				solver.Polish(func(hurried solve.Solver) { proof = newSearch(hurried, e).widened(proof) })
				return proof
			}
		}
	}
	return nil
}

// weaken drops the conjuncts of each stage that a run can arrive without, and reports whether there were any.
func (s *Search) weaken(argument lasso.Recurrence) bool {
	stages, weakened := argument.Stages, false
	arrive := func(move lasso.Move, from lasso.Stage, to *lasso.Stage) bool {
		var broken *check.Refutation
		if !errors.As(check.Arrival(s.exact, move, from, to.States, "")[1].Verify(s.solver), &broken) {
			return false
		}
		arrival := s.values(move.Next, broken.Model)
		to.States = linear.And(slices.DeleteFunc(slices.Clone(to.States.Conjuncts()),
			func(f *linear.Formula) bool { return !f.Holds(arrival) })...)
		weakened = true
		return true
	}
	for changed := true; changed; {
		changed = arrive(s.exact.Stem, lasso.Stage{States: linear.True, Picks: argument.Inputs}, &stages[0])
		for i := range stages {
			changed = arrive(s.exact.Loop, stages[i], &stages[argument.After(i)]) || changed
		}
	}
	return weakened
}

// widened keeps of a recurrent set only the conditions that matter, which is what tells the user why.
func (s *Search) widened(proof *Proof) *Proof {
	argument := proof.Argument()
	if argument.CycleStart != len(argument.Stages)-1 {
		return proof
	}
	argument.Stages = slices.Clone(argument.Stages)
	argument.Stages[argument.CycleStart] = s.widest(argument.Stages[argument.CycleStart])
	if wider, err := check.Recurrence(s.solver, s.exact, argument); err == nil {
		return wider
	}
	return proof
}

// widest drops the conditions that a closed stage can do without.
func (s *Search) widest(stage lasso.Stage) lasso.Stage {
	steered := s.steered(s.exact.Stem.Transition, stage.Picks)
	needed := invariant.Needed(s.solver, steered, stage.States.Conjuncts(), func(facts []*linear.Formula) bool {
		return s.stays(lasso.Stage{States: linear.And(facts...), Picks: stage.Picks})
	})
	return lasso.Stage{States: linear.And(invariant.Joined(needed)...), Picks: stage.Picks}
}

// stays reports whether no iteration from a stage leaves the loop.
func (s *Search) stays(stage lasso.Stage) bool {
	return s.solver.Impossible(stage.Start(s.exact.Loop), s.exact.Loop.Leave)
}

// steered returns the lasso with the given stem in which the loop's choices are made by picks.
func (s *Search) steered(stem lasso.Transition, picks linear.Substitution) *lasso.Lasso {
	return &lasso.Lasso{State: s.state, Stem: stem, Loop: s.exact.Loop.Apply(picks), Supply: s.exact.Supply}
}
