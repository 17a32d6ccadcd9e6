package analysis

import (
	"context"
	"time"

	"lariat/internal/halt"
	"lariat/internal/solve"
)

// Budgets, in the steps of package halt, for the default timeout.
const (
	// tryBudget is for one rung of the ladder, and doubles with each effort.
	tryBudget = 5_000
	// glanceBudget is to see whether a loop by itself has an endless run, and witnessBudget to find one from the start.
	glanceBudget  = 4_000
	witnessBudget = 16_000
	// wholeBudget is for the whole search, where values that are not modelled leave it little hope.
	wholeBudget = 20_000
	// plainBudget is for the whole search on a loop that wraps, or is in a long function, and for all the tries with fewer provisos.
	plainBudget = 60_000
	// climbBudget is for the ladder under all the provisos.
	climbBudget = 24_000
	// plainerBudget is for each try at a proof with fewer provisos.
	plainerBudget = 8_000
	// extraBudget is for an overflow or a suggested contract.
	extraBudget = 60_000
)

// afford runs some work within a budget, which grows with the timeout.
func afford(s solve.Solver, options Options, steps int64, work func(solve.Solver)) {
	budget := halt.WithBudget(s.Ctx, steps*max(1, int64(options.Timeout/DefaultTimeout)))
	_ = halt.Run(func() { work(s.With(budget)) })
}

// afford is for work that uses the attempt's own solver. It halts if that has run out.
func (a *attempt) afford(steps int64, work func()) {
	whole := a.solver
	defer func() { a.solver = whole }()
	afford(whole, a.options, steps, func(s solve.Solver) {
		a.solver = s
		work()
	})
	halt.If(whole.Ctx)
}

// within runs some work for a part of the time that is left, and reports whether that was enough.
func (a *attempt) within(parts int, work func()) bool {
	whole := a.solver
	defer func() { a.solver = whole }()
	return share(whole, 1, parts, func(s solve.Solver) {
		a.solver = s
		work()
	})
}

// share is like within. It does not halt, even if the solver's own time is up.
func share(s solve.Solver, parts, of int, work func(solve.Solver)) bool {
	ctx, cancel := context.WithTimeout(s.Ctx, s.Remaining()/time.Duration(of)*time.Duration(parts))
	defer cancel()
	return halt.Run(func() { work(s.With(ctx)) }) == nil && ctx.Err() == nil
}
