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
	var known echelon
	for _, t := range given {
		known.add(t, linear.Term{})
	}
	for _, a := range path.Atoms {
		if a.Relation == linear.Zero {
			known.add(a.Term, linear.Term{})
		}
	}
	var kernel []linear.Term
	next := state.To(path.Terms)
	for _, t := range terms {
		halt.If(ctx)
		if combination, dependent := known.add(t.Apply(next), t); dependent {
			kernel = append(kernel, combination)
		}
	}
	return kernel
}

// echelon is Gaussian elimination that tracks, in a tag, what each row was combined from.
type echelon []struct{ row, tag linear.Term }

// add reduces a row by the earlier ones. If nothing is left, it returns the tag and true.
func (e *echelon) add(row, tag linear.Term) (linear.Term, bool) {
	for _, pivot := range *e {
		own, theirs := row.Const, pivot.row.Const
		if !pivot.row.IsConst() {
			own, theirs = row.Coeff(pivot.row.Parts[0].Var), pivot.row.Parts[0].Coeff
		}
		factor := own.Div(theirs).Neg()
		row, tag = row.AddScaled(factor, pivot.row), tag.AddScaled(factor, pivot.tag)
	}
	if row.IsZero() {
		return tag, true
	}
	*e = append(*e, struct{ row, tag linear.Term }{row, tag})
	return linear.Term{}, false
}
