package recur

import (
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/lasso"
)

// Replay follows a proved run to its first stage, and through each stage once.
func Replay(solver solve.Solver, e *lasso.Exact, argument lasso.Recurrence) []lasso.Visit {
	visits := []lasso.Visit{visit(solver, e.State, e.Stem, lasso.Stage{States: linear.True, Picks: argument.Inputs})}
	for i, stage := range argument.Stages {
		known := []*linear.Formula{stage.States}
		for _, v := range e.State {
			if value, ok := visits[i].State[v]; ok {
				known = append(known, linear.Equals(v.Term(), linear.Constant(value)))
			}
		}
		visits = append(visits, visit(solver, e.State, e.Loop, lasso.Stage{States: linear.And(known...), Picks: stage.Picks}))
	}
	return visits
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
