package polyhedra

import (
	"context"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/simplex"
)

// Fresh returns atoms without those that earlier ones imply.
func Fresh(ctx context.Context, atoms []linear.Atom) []linear.Atom {
	tableau := simplex.New(ctx)
	var kept []linear.Atom
	for _, a := range atoms {
		if !tableau.Entails(a) {
			tableau.Assert(a, 0)
			kept = append(kept, a)
		}
	}
	return kept
}

// Irredundant returns atoms without those that the others imply, keeping short ones.
func Irredundant(ctx context.Context, atoms []linear.Atom) []linear.Atom {
	atoms = slices.Clone(atoms)
	slices.SortStableFunc(atoms, func(a, b linear.Atom) int { return len(a.Term.Parts) - len(b.Term.Parts) })
	kept := Fresh(ctx, atoms)
	tableau := simplex.New(ctx)
	for i := len(kept) - 2; i >= 0; i-- {
		tableau.Undo(0)
		for j, a := range kept {
			if j != i {
				tableau.Assert(a, 0)
			}
		}
		if tableau.Entails(kept[i]) {
			kept = slices.Delete(kept, i, i+1)
		}
	}
	return kept
}
