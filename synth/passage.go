package synth

import (
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/recur"
	"lariat/synth/lasso"
)

// Pass finds a run through a stem that cannot overflow, or gives nil.
func Pass(s solve.Solver, e *lasso.Exact) (*check.Proof[lasso.Stage], lasso.Visit) {
	stem := e.Stem
	model, found := s.Possible(stem.Formula, stem.Fits())
	if !found || len(stem.Products) > 0 {
		return nil, lasso.Visit{}
	}
	start := lasso.Stage{States: linear.True, Picks: linear.Substitution{}}
	for _, choice := range stem.Choices {
		start.Picks[choice] = linear.Constant(model[choice])
	}
	if !s.Impossible(start.Start(stem), stem.Formula, linear.Not(stem.Fits())) || stem.Risks != nil {
		return nil, lasso.Visit{}
	}
	arrival := recur.Replay(s, e, lasso.Recurrence{Inputs: start.Picks})[0]
	var known []*linear.Formula
	for _, v := range e.State {
		if value, isCertain := arrival.State[v]; isCertain {
			known = append(known, linear.Equals(v.Term(), linear.Constant(value)))
		}
	}
	proof, _ := check.Passage(s, e, lasso.Stage{States: linear.And(known...), Picks: start.Picks})
	return proof, arrival
}
