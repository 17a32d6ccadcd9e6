package check

import (
	"fmt"

	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/lasso"
)

// Recurrence checks that some run reaches the loop and goes round it for ever.
func Recurrence(s solve.Solver, e *lasso.Exact, argument lasso.Recurrence) (*Proof[lasso.Recurrence], error) {
	stages := argument.Stages
	e, ok := e.Extended(argument.Products)
	if !ok || argument.CycleStart < 0 || argument.CycleStart >= len(stages) || !wellPicked(e.Stem, argument.Inputs, nil) {
		return nil, errMalformed
	}
	obligations := Arrival(e, e.Stem, lasso.Stage{States: linear.True, Picks: argument.Inputs}, stages[0].States, "the start")
	for i, stage := range stages {
		if !e.State.Covers(stage.States.Vars()) || !wellPicked(e.Loop, stage.Picks, e.State) {
			return nil, errMalformed
		}
		obligations = append(obligations, Arrival(e, e.Loop, stage, stages[argument.After(i)].States, fmt.Sprint("stage ", i+1))...)
	}
	if argument.Polynomial {
		for i := range obligations {
			obligations[i].products = e.Lasso().Products()
		}
	}
	return prove(s, argument, obligations...)
}

// Arrival claims that a move from a stage surely comes to the loop's head, in one of the target states.
func Arrival(e *lasso.Exact, move lasso.Move, from lasso.Stage, target *linear.Formula, name string) []Obligation {
	start := from.Start(move)
	return []Obligation{{
		Claim:          "from " + name + " the run comes to the loop's head",
		Counterexample: linear.And(start, move.Leave),
	}, {
		Claim:          "from " + name + " the run arrives in the next stage",
		Counterexample: linear.And(start, move.Formula, linear.Not(target).Apply(e.State.To(move.Next))),
	}}
}

// wellPicked reports whether each pick is a value of its choice's sort in every
// state. Any other pick would meet its obligations by having no run at all.
func wellPicked(move lasso.Move, picks linear.Substitution, known lasso.State) bool {
	for _, choice := range move.Choices {
		if pick := picks[choice]; !pick.Only(known.Has) || choice.IsInt() && !pick.IsInt() {
			return false
		}
	}
	return true
}

// Passage checks that with some picks a run surely gets through a stem, and arrives in one of some states.
func Passage(s solve.Solver, e *lasso.Exact, argument lasso.Stage) (*Proof[lasso.Stage], error) {
	if !e.State.Covers(argument.States.Vars()) || !wellPicked(e.Stem, argument.Picks, nil) {
		return nil, errMalformed
	}
	obligations := Arrival(e, e.Stem, lasso.Stage{States: linear.True, Picks: argument.Picks}, argument.States, "")
	obligations[0].Claim, obligations[1].Claim = "the run gets through this code", "it then has the values that the next proof starts with"
	return prove(s, argument, obligations...)
}
