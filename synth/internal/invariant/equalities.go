package invariant

import (
	"context"

	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
)

// equalities returns a basis of the terms that are 0 at every visit, judging by
// assignments and equalities alone (Karr's analysis).
func equalities(ctx context.Context, state lasso.State, entries, steps []paths.Path) []linear.Term {
	basis := append(state.Terms(), linear.Int(1))
	for _, entry := range entries {
		basis = preserved(ctx, basis, state, entry, nil)
	}
	for size := -1; size != len(basis); {
		size = len(basis)
		for _, path := range steps {
			basis = preserved(ctx, basis, state, path, basis)
		}
	}
	return basis
}

// preserved returns a basis of the combinations of terms that are 0 after a path, if the given ones were before.
func preserved(ctx context.Context, terms []linear.Term, state lasso.State, path paths.Path, given []linear.Term) []linear.Term {
	var known linear.Echelon
	for _, t := range given {
		known.Add(t, linear.Term{})
	}
	for _, a := range path.Atoms {
		if a.Relation == linear.Zero {
			known.Add(a.Term, linear.Term{})
		}
	}
	var kernel []linear.Term
	next := state.To(path.Terms)
	for _, t := range terms {
		halt.If(ctx)
		if combination, dependent := known.Add(t.Apply(next), t); dependent {
			kernel = append(kernel, combination)
		}
	}
	return kernel
}
