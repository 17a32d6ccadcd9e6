package recur

import (
	"maps"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/invariant"
	"lariat/synth/lasso"
)

// Replay follows a proved run to its first stage, and through each stage once.
func Replay(solver solve.Solver, e *lasso.Exact, argument lasso.Recurrence) []lasso.Visit {
	visits := []lasso.Visit{visit(solver, e.State, e.Stem, lasso.Stage{States: linear.True, Picks: argument.Inputs})}
	for i, stage := range argument.Stages {
		visits = append(visits, visit(solver, e.State, e.Loop, narrowed(e.State, stage, visits[i])))
	}
	return visits
}

// narrowed returns the part of a stage that a visit may be in.
func narrowed(state lasso.State, stage lasso.Stage, at lasso.Visit) lasso.Stage {
	known := []*linear.Formula{stage.States}
	for _, v := range state {
		if value, ok := at.State[v]; ok {
			known = append(known, linear.Equals(v.Term(), linear.Constant(value)))
		}
	}
	return lasso.Stage{States: linear.And(known...), Picks: stage.Picks}
}

// FirstOverflow returns the index of the first visit that a run cannot make without overflowing, or else their number.
// Doubtful says that the solver could not tell for an earlier one.
func FirstOverflow(solver solve.Solver, e *lasso.Exact, argument lasso.Recurrence, visits []lasso.Visit) (index int, doubtful bool) {
	move, from := e.Stem, lasso.Stage{States: linear.True, Picks: argument.Inputs}
	for i, arrival := range visits {
		if i > 0 {
			move, from = e.Loop, narrowed(e.State, argument.Stages[i-1], visits[i-1])
		}
		// A way need not have the right values for products.
		if move.Overflows == nil || len(move.Products) == 0 && move.Fits().Holds(arrival.Way) {
			continue
		}
		_, status := solver.Solve(from.Start(move), move.Formula, move.Fits())
		if status == solve.Unsat {
			return i, doubtful
		}
		doubtful = doubtful || status != solve.Sat
	}
	return len(visits), doubtful
}

// Risky reports whether a run may overflow, on its way to one of the visits, in iterations that a move passes over.
func Risky(solver solve.Solver, e *lasso.Exact, argument lasso.Recurrence, visits []lasso.Visit) bool {
	if risks(solver, e.Stem, lasso.Stage{States: linear.True, Picks: argument.Inputs}) {
		return true
	}
	for i, stage := range argument.Stages {
		if risks(solver, e.Loop, narrowed(e.State, stage, visits[i])) {
			return true
		}
	}
	return false
}

func risks(solver solve.Solver, move lasso.Move, from lasso.Stage) bool {
	return move.Risks != nil && !solver.Impossible(from.Start(move), move.Formula, move.Risks)
}

func visit(solver solve.Solver, state lasso.State, move lasso.Move, from lasso.Stage) lasso.Visit {
	given := linear.And(from.Start(move), move.Formula)
	model, ok := solver.Possible(given)
	if !ok {
		return lasso.Visit{}
	}
	visit := lasso.Visit{Way: model, State: linear.Model{}}
	for i, v := range state {
		value := move.Next[i].Eval(model)
		if solver.Impossible(given, linear.Not(linear.Equals(move.Next[i], linear.Constant(value)))) {
			visit.State[v] = value
		}
	}
	return visit
}

// Periodic reports whether a proved run is surely back in the same state after each cycle of stages.
func Periodic(e *lasso.Exact, argument lasso.Recurrence, visits []lasso.Visit) bool {
	start, again := visits[argument.CycleStart].State, visits[len(visits)-1].State
	return len(start) == len(e.State) && maps.EqualFunc(start, again, rat.Rat.Equal)
}

// Bounded returns the state variables that surely stay within bounds on a proved
// run. Fits is false if what is known of its later iterations leaves room for an overflow.
func Bounded(solver solve.Solver, e *lasso.Exact, argument lasso.Recurrence, visits []lasso.Visit) (bounded lasso.State, fits bool) {
	if Periodic(e, argument, visits) {
		return e.State, true
	}
	start := visits[argument.CycleStart].State
	unbounded := func() (lasso.State, bool) {
		return nil, !slices.ContainsFunc(argument.Stages[argument.CycleStart:], func(stage lasso.Stage) bool {
			return risks(solver, e.Loop, stage) || e.Loop.Overflows != nil && !solver.Impossible(stage.Start(e.Loop), e.Loop.Formula, e.Loop.Overflows)
		})
	}
	if len(start) < len(e.State) || argument.CycleStart != len(argument.Stages)-1 {
		return unbounded()
	}
	s, stage := newSearch(solver, e), argument.Stages[argument.CycleStart]
	steered := s.steered(lasso.Transition{Formula: linear.True, Next: s.constants(start)}, stage.Picks).Assuming(stage.States)
	facts := linear.And(invariant.Infer(solver.Ctx, steered, invariant.Options{})...)
	if _, err := check.Invariant(s.solver, steered, facts); err != nil {
		return unbounded()
	}
	fits = s.solver.Impossible(facts, stage.Start(e.Loop), e.Loop.Formula, linear.Not(e.Loop.Fits())) &&
		!risks(s.solver, e.Loop, lasso.Stage{States: linear.And(facts, stage.States), Picks: stage.Picks})
	return slices.DeleteFunc(slices.Clone(e.State), func(v linear.Var) bool {
		sides := map[int]bool{}
		for _, fact := range facts.Conjuncts() {
			if a := fact.Atom; len(a.Term.Parts) == 1 && !a.IsCongruence() {
				sides[a.Term.Coeff(v).Sign()] = true
			}
		}
		return !sides[1] || !sides[-1]
	}), fits
}
