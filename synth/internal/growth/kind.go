package growth

import (
	"context"
	"slices"

	"lariat/internal/linear"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
)

// maxTests is more tests than a loop with one update is likely to have.
const maxTests = 16

// Kind says what closed forms a loop's tests have.
type Kind int

// The kinds.
const (
	None Kind = iota
	Linear
	// Polynomial is for a loop in which a test with a closed form depends on a product.
	Polynomial
)

// KindOf returns the kind of a loop. That is cheaper to find out than invariants are.
func KindOf(ctx context.Context, l *lasso.Lasso) Kind {
	tests := closedTests(ctx, l)
	if len(tests) == 0 {
		return None
	}
	var vars []linear.Var
	for _, test := range tests {
		vars = append(vars, test.Vars()...)
	}
	// Variables depend on one another through the updates, and through equalities.
	var links [][]linear.Var
	for i, v := range l.State {
		links = append(links, append(l.Loop.Next[i].Vars(), v))
	}
	for _, f := range l.Loop.Formula.Conjuncts() {
		if f.Kind == linear.Atomic && f.Atom.Relation == linear.Zero {
			links = append(links, f.Vars())
		}
	}
	vars = append(vars, slices.Concat(paths.Connected(links, slices.Clone, vars)...)...)
	if products, _ := linear.Defining(l.Loop.Products, vars); len(products) > 0 {
		return Polynomial
	}
	return Linear
}

// closedTests returns the tests that are polynomials of the state, and have closed forms.
func closedTests(ctx context.Context, l *lasso.Lasso) []linear.Term {
	if len(l.Tests) > maxTests {
		return nil
	}
	step, overState := Read(ctx, l, l.Supply)
	return slices.DeleteFunc(slices.Clone(l.Tests), func(test linear.Term) bool {
		t, ok := overState(test)
		if ok {
			_, ok = step.Rates(t)
		}
		return !ok
	})
}
