package synth

import (
	"slices"

	"lariat/internal/solve"
	"lariat/synth/internal/growth"
)

// outgrows tries the loop's closed forms with what each level knows, and reports whether they prove termination.
func (t *termination) outgrows(s solve.Solver, levels ...int) bool {
	if t.closedForm() == growth.None {
		return false
	}
	for _, n := range levels {
		l := t.loop.Lasso(s, n)
		if n > pairsLevel && l == t.loop.Lasso(s, n-1) {
			continue
		}
		if proof := growth.Prove(s, l, t.facts(s, n)); proof != nil {
			t.Ends = &Ends{l, proof}
			return true
		}
	}
	return false
}

func (t *termination) closedForm() growth.Kind {
	if t.kind == nil {
		t.kind = new(growth.KindOf(t.solver.Ctx, t.at(0).lasso))
	}
	return *t.kind
}

// outgrowsByProducts tries the closed forms if they know products that the loop's
// formula leaves open. The search for an endless run is still to come, so it takes only part of the steps.
func (t *termination) outgrowsByProducts() bool {
	if len(t.at(0).lasso.Loop.Products) == 0 || t.closedForm() != growth.Polynomial {
		return false
	}
	t.solver.Try(t.solver.Remaining()/2, func(s solve.Solver) { t.outgrows(s.InProcess(), 0, pairsLevel) })
	return t.Ends != nil || t.outgrowsWithZ3()
}

// outgrowsWithZ3 gives Z3 the questions about products that their signs did not settle.
func (t *termination) outgrowsWithZ3() bool {
	if t.solver.Z3 != nil && t.solver.Z3.Available() {
		t.solver.Try(t.solver.Remaining()/3, func(s solve.Solver) { t.outgrows(s, pairsLevel) })
	}
	return t.Ends != nil
}

// persist tries the closed forms, and then the harder steps.
func (t *termination) persist() {
	if !t.outgrows(t.solver.InProcess(), 1, pairsLevel) {
		// The top level's summaries are costly, so they wait until the steps have asked for them.
		_ = t.steps(harder) || t.outgrows(t.solver.InProcess(), Levels-1)
		return
	}
	if t.closedForm() == growth.Polynomial {
		return
	}
	// A ranking function can be kept as a comment, so it is worth some more steps.
	t.solver.Try(t.solver.Remaining()/2, func(s solve.Solver) {
		ranking := termination{solver: s, loop: t.loop, given: t.given, known: t.known}
		if ranking.steps(slices.Concat(harder, hardest)) {
			t.Ends = ranking.Ends
		}
	})
}

// insist tries the costliest steps.
func (t *termination) insist() {
	_ = t.steps(overtaking) || t.steps(hardest) || t.closedForm() == growth.Polynomial && t.outgrowsWithZ3()
}
