package prove

import (
	"context"
	"time"

	"lariat/analysis/internal/goal"
	"lariat/internal/smt"
	"lariat/internal/solve"
	"lariat/templates"
)

// Options limit one proof.
type Options struct {
	// Timeout scales the steps that the search may take. Zero is for [DefaultTimeout].
	Timeout time.Duration
	// Pool, if set, holds the only templates to try.
	Pool []templates.Template
	// Z3 may be nil, to stay in this process.
	Z3 *smt.Pool
}

// prover is the state of one call of [Prove].
type prover struct {
	goal    *goal.Goal
	options Options
	// solver halts when the current part of the budget is spent. clock ends only when the time is up, or caller has ended.
	solver        solve.Solver
	caller, clock context.Context
	stopClock     context.CancelFunc
	tracer
	// graphs counts those that have been searched.
	graphs int
	// used says what any proof has relied on so far.
	used goal.Reliance
	// isJoined says that the goal has the code of other files, through which only the search in the exact form seeks a witness.
	isJoined bool
	// restsOn names the other files whose code a proof has used.
	restsOn []string
}

// Prove finds a goal's verdict and checks its comments. It returns promptly, with a failure that is [Cut], when ctx ends.
func Prove(ctx context.Context, g *goal.Goal, options Options) Result {
	p := &prover{goal: g, options: options, caller: ctx}
	p.startClock(options.clock(), options.steps())
	defer func() { p.stopClock() }()
	result := p.decide()
	if p.clock.Err() != nil {
		// Whatever the search had found by then depends on the machine's speed.
		result = Result{Evidence: &Failure{Kind: Cut, After: options.clock()}, Faults: result.Faults}
	}
	if g.IsCallCheck() && result.Evidence.Verdict() != Terminates && len(result.Faults) == 0 {
		for i := range g.Comments {
			result.Faults = append(result.Faults, Fault{Index: i, Kind: UncheckedCall})
		}
	}
	result.Goal, result.Trace = g, p.tries
	result.Relies = p.reliance(result)
	return result
}

// reliance says which parts of the goal's context a result is tied to.
func (p *prover) reliance(r Result) goal.Reliance {
	failure, _ := r.Evidence.(*Failure)
	hasCondition := failure != nil && failure.Condition != nil
	hasClaims, mayOverflow := p.goal.HasClaims(), mayOverflow(r.Evidence) && !p.goal.IsCallCheck()
	// An edit to another function may prove what is not proved now.
	isOpen := r.Verdict() != Terminates || len(r.Faults) > 0 || mayOverflow
	return goal.Reliance{
		Stem:    p.used.Stem || hasCondition || hasClaims || mayOverflow,
		Callees: p.used.Callees || isOpen || hasClaims,
		Callers: p.used.Callers || isOpen,
		Project: p.used.Project,
	}
}
