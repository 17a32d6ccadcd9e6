package prove

import (
	"errors"
	"time"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/symex"
	"lariat/internal/linear"
	"lariat/internal/smt"
	"lariat/synth"
	"lariat/templates"
)

// Failure says why there is no verdict.
type Failure struct {
	Kind FailureKind
	// Goal is the one in the graph that was searched, or nil if there was none.
	Goal *goal.Goal
	// Causes are set for one that is Unmodelled, the nearest to the loop's exits first, and Gap for one that is Unanalysable.
	Causes []program.Cause
	Gap    *program.Gap
	// Barrier may be set for one that is Refuted. It is a step before the loop that may crash, and so keeps a witness from being found.
	Barrier *program.Cause
	// Trouble is set for SolverFailed or SolverMissing, Replayed for one that is Unconfirmed, and After for one that is Cut.
	Trouble  error
	Replayed symex.Replayed
	After    time.Duration

	// HasSearched says that a search has come to its end. Pool holds its templates, if the user has chosen them.
	HasSearched bool
	Pool        []templates.Template
	// Stuck and Condition are as in a [synth.Outcome].
	Stuck, Condition *linear.Formula
	DeadExit         *DeadExit
}

// FailureKind is the class of a failure.
type FailureKind uint8

// The kinds of failure.
const (
	// Unmodelled could go on for ever by values that are not modelled.
	Unmodelled FailureKind = iota + 1
	Unanalysable
	// Unconfirmed has a witness that its replay has not borne out.
	Unconfirmed
	// Refuted has no instance of any template that was tried, and with GaveUp some could not be refuted.
	Refuted
	GaveUp
	SolverFailed
	SolverMissing
	OutOfSteps
	// Cut was stopped by the clock or the caller, with steps left.
	Cut
)

// DeadExit is an exit that no run takes, because the variable that it tests keeps one value.
type DeadExit struct {
	Variable string
	// Other, if set, is the unknown value on which the loop's only other exit depends.
	Other *program.Cause
}

func (*Failure) Verdict() Verdict { return Unknown }

func (f *Failure) reason() Reason {
	switch f.Kind {
	case Refuted:
		return NoRankingFunction
	case SolverFailed, SolverMissing:
		return NoSolver
	case GaveUp, OutOfSteps, Cut:
		return Timeout
	default:
		return Unsupported
	}
}

func (a *attempt) unanalysable(gap program.Gap) *Failure {
	return &Failure{Kind: Unanalysable, Goal: a.goal, Gap: &gap}
}

// failure says why a search has proved nothing. The causes are those of a lasso that has an endless run.
func (a *attempt) failure(outcome synth.Outcome, causes []program.Cause) *Failure {
	f := &Failure{Goal: a.goal, HasSearched: true, Pool: a.options.Pool, Stuck: outcome.Stuck}
	trouble := a.solver.Trouble()
	switch {
	case len(causes) > 0:
		f.Kind, f.Causes = Unmodelled, causes
	case outcome.Refuted && outcome.Unrankable:
		f.Kind, f.Barrier = Refuted, a.lastBarrier()
	case outcome.Refuted:
		f.Kind = Refuted
	case errors.Is(trouble, smt.ErrNotFound):
		f.Kind, f.Trouble = SolverMissing, trouble
	case trouble != nil:
		f.Kind, f.Trouble = SolverFailed, trouble
	case a.solver.Remaining() == 0:
		f.Kind = OutOfSteps
	default:
		f.Kind = GaveUp
	}
	// A pointer's value is nothing that the user could assume.
	if outcome.Condition != nil && !a.hasPointer(outcome.Condition.Vars()) {
		f.Condition = outcome.Condition
	}
	return f
}

// lastBarrier returns the last step before the loop that no witness may pass, or nil.
func (a *attempt) lastBarrier() (cause *program.Cause) {
	for _, b := range a.blocksBefore() {
		if barrier, _ := b.Cond.(program.Unknown); barrier.OnlyStops {
			cause = &barrier.What
		}
	}
	return cause
}

// deadExit returns one of a loop's, or nil.
func (a *attempt) deadExit(l *flow.Loop) *DeadExit {
	v := a.graph().DeadExit(l)
	if v == nil {
		return nil
	}
	alone, _ := a.excerpt(l, nil, loopAlone)
	others := alone.Unknowns()
	if len(others) != 1 || a.graph().Exits(l) != 2 || alone.Width() > 1 {
		return &DeadExit{Variable: v.Name}
	}
	return &DeadExit{Variable: v.Name, Other: &others[0]}
}
