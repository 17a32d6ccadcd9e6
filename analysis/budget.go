package analysis

import (
	"cmp"
	"time"

	"lariat/internal/halt"
	"lariat/internal/solve"
)

// loopBudget is the number of steps, as package halt counts them, that a loop gets with the default timeout.
const loopBudget = 500_000

// backstop is the time after which the clock stops a proof, if no timeout is given. No loop should need it, even on a busy machine.
const backstop = 10 * DefaultTimeout

// steps returns the budget for a whole loop, which is in proportion to the timeout.
func (o Options) steps() int64 {
	timeout := cmp.Or(o.Timeout, DefaultTimeout)
	return int64(timeout / (DefaultTimeout / loopBudget))
}

// clock returns the time after which a proof is cut, however many steps it has left.
func (o Options) clock() time.Duration { return cmp.Or(o.Timeout, backstop) }

// These are the budgets for parts of the search, with the default timeout.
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
	climbBudget = 48_000
	// plainerBudget is for each try at a proof with fewer provisos.
	plainerBudget = 8_000
	// extraBudget is for a suggested contract.
	extraBudget = 60_000
)

// afford runs some work within a budget, which grows with the timeout.
func afford(s solve.Solver, options Options, steps int64, work func(solve.Solver)) {
	spend(s, steps*max(1, int64(options.Timeout/DefaultTimeout)), work)
}

// share runs some work on a fraction of the steps that are left, and reports whether that was enough.
func share(s solve.Solver, parts, of int64, work func(solve.Solver)) bool {
	return spend(s, s.Remaining()/of*parts, work)
}

// spend, unlike [solve.Solver.Try], does not halt, even if the solver's own budget is spent.
func spend(s solve.Solver, steps int64, work func(solve.Solver)) bool {
	return halt.Run(func() { work(s.With(halt.WithBudget(s.Ctx, steps))) }) == nil
}

// afford is for work that uses the attempt's own solver. It halts if that has run out.
func (a *attempt) afford(steps int64, work func()) {
	afford(a.solver, a.options, steps, a.using(work))
	halt.If(a.solver.Ctx)
}

// share is for work that uses the attempt's own solver. It gets one in so many of the steps that are left.
func (a *attempt) share(oneIn int64, work func()) bool {
	return share(a.solver, 1, oneIn, a.using(work))
}

// using lends the attempt another solver for some work.
func (a *attempt) using(work func()) func(solve.Solver) {
	return func(s solve.Solver) {
		whole := a.solver
		defer func() { a.solver = whole }()
		a.solver = s
		work()
	}
}
