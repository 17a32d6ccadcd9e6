package prove

import (
	"context"
	"time"

	"lariat/internal/halt"
	"lariat/internal/solve"
)

// startClock gives the prover some time and some steps, from now on.
func (p *prover) startClock(limit time.Duration, steps int64) {
	p.clock, p.stopClock = context.WithTimeout(p.caller, limit)
	p.solver = solve.New(halt.WithBudget(p.clock, steps), p.options.Z3)
}

// offTheClock runs work that is not the goal's own. The goal then has as much time left as it had before.
func (p *prover) offTheClock(work func(context.Context)) {
	deadline, _ := p.clock.Deadline()
	left, steps := time.Until(deadline), p.solver.Remaining()
	p.stopClock()
	work(p.caller)
	p.startClock(left, steps)
}
