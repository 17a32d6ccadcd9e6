package motzkin

import (
	"testing"

	"lariat/internal/linear"
	"lariat/internal/linear/lineartest"
	"lariat/internal/simplex"
)

// TestTheTheoremHoldsInFull covers strict and non-strict constraints on both sides.
func TestTheTheoremHoldsInFull(t *testing.T) {
	counts := map[bool]int{}
	for seed := range uint64(4000) {
		g := lineartest.New(seed, 0, 2)
		path, goal := []linear.Atom{g.Atom(), g.Atom(), g.Atom()}, g.Atom()
		if goal.Relation == linear.Zero {
			// The same term on both sides is where strictness decides.
			goal = linear.Atom{Term: path[0].Term, Relation: linear.Relation(g.IntN(2))}
		}
		tableau := simplex.New(t.Context(), path...)
		if !tableau.Feasible() {
			continue
		}
		form := Form{map[linear.Var]linear.Term{}, linear.Constant(goal.Term.Const)}
		for _, p := range goal.Term.Parts {
			form.coeffs[p.Var] = linear.Constant(p.Coeff)
		}
		var system System
		got := system.NewProgram(t.Context()).Add(system.Implies(path, Row{Form: form, Strict: goal.Relation == linear.Positive}))
		if counts[got]++; got != tableau.Entails(goal) {
			t.Fatalf("seed %d: multipliers exist: %v, for %v implies %v", seed, got, path, goal)
		}
	}
	if min(counts[true], counts[false]) < 500 {
		t.Errorf("the cases are lopsided: %v", counts)
	}
}
