package synth

import (
	"time"

	"lariat/internal/solve"
	"lariat/synth/internal/growth"
)

// nonlinearTurn is the time for closed forms whose products need Z3, which may never answer.
const nonlinearTurn = 400 * time.Millisecond

// outgrows tries the loop's closed forms with what each level knows, and reports whether they prove termination.
func (t *termination) outgrows(s solve.Solver, levels ...int) bool {
	for _, n := range levels {
		l := t.loop.Lasso(s, n)
		if n > pairsLevel && l == t.loop.Lasso(s, n-1) || !growth.Applies(s.Ctx, l) {
			continue
		}
		if proof := growth.Prove(s, l, t.facts(n)); proof != nil {
			t.Ends = &Ends{l, proof}
			return true
		}
	}
	return false
}

// outgrowsWithZ3 gives Z3 the questions about products that their signs did not settle.
func (t *termination) outgrowsWithZ3() bool {
	if len(t.at(0).lasso.Loop.Products) > 0 && t.solver.Z3 != nil && t.solver.Z3.Available() {
		t.solver.Try(nonlinearTurn, func(s solve.Solver) { t.outgrows(s, pairsLevel) })
	}
	return t.Ends != nil
}
