package synth

import (
	"slices"
	"time"

	"lariat/internal/solve"
	"lariat/synth/internal/growth"
)

// nonlinearTurn is the time for closed forms whose products need Z3, which may never answer.
const nonlinearTurn = 400 * time.Millisecond

// outgrows tries the loop's closed forms with what each level knows, and reports whether they prove termination.
func (t *termination) outgrows(s solve.Solver, levels ...int) bool {
	if closed, _ := growth.Applies(s.Ctx, t.loop.Lasso(s, 0)); !closed {
		return false
	}
	for _, n := range levels {
		l := t.loop.Lasso(s, n)
		if n > pairsLevel && l == t.loop.Lasso(s, n-1) {
			continue
		}
		if proof := growth.Prove(s, l, t.facts(n)); proof != nil {
			t.Ends = &Ends{l, proof}
			return true
		}
	}
	return false
}

// isPolynomial reports whether a closed form knows products that the loop's formula leaves open.
func (t *termination) isPolynomial() bool {
	l := t.at(0).lasso
	if len(l.Loop.Products) == 0 {
		return false
	}
	_, polynomial := growth.Applies(t.solver.Ctx, l)
	return polynomial
}

// outgrowsWithZ3 gives Z3 the questions about products that their signs did not settle.
func (t *termination) outgrowsWithZ3() bool {
	if t.solver.Z3 != nil && t.solver.Z3.Available() {
		t.solver.Try(nonlinearTurn, func(s solve.Solver) { t.outgrows(s, pairsLevel) })
	}
	return t.Ends != nil
}

// persist runs the closed forms and the steps after them, and reports whether they prove termination.
func (t *termination) persist() bool {
	polynomial := t.isPolynomial()
	if !t.outgrows(t.solver.InProcess(), 1, pairsLevel, Levels-1) {
		return t.steps(slices.Concat(harder, overtaking, hardest)) || polynomial && t.outgrowsWithZ3()
	}
	if !polynomial {
		// A ranking function can be kept as a comment, so it is worth some more time.
		t.solver.Try(t.solver.Remaining()/4, func(s solve.Solver) {
			ranking := termination{solver: s, loop: t.loop, given: t.given, known: t.known}
			if ranking.steps(slices.Concat(harder, hardest)) {
				t.Ends = ranking.Ends
			}
		})
	}
	return true
}
