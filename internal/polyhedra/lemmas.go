package polyhedra

import (
	"context"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/simplex"
)

// maxDirections bounds the terms that are bounded for one disjunction.
const maxDirections = 6

// WithLemmas returns a formula equivalent to f that also states bounds which all
// the cases of a disjunction share. Given k >= 1, "d == k or d == 2" yields d >= 1.
// A sum of forty such steps is then bounded without a case split.
//
// It bounds the variables that each case defines, and their share in each of the
// given terms and of the formula's other atoms.
func WithLemmas(ctx context.Context, f *linear.Formula, terms []linear.Term) *linear.Formula {
	tableau := simplex.New(ctx, plainAtoms(f)...)
	terms = slices.Clone(terms)
	f.EachAtom(func(a linear.Atom) {
		if a.Relation != linear.Zero && len(a.Term.Parts) > 1 {
			terms = append(terms, a.Term)
		}
	})
	parts := []*linear.Formula{f}
	for _, disjunction := range f.Conjuncts() {
		if disjunction.Kind != linear.Disjunction {
			continue
		}
		for _, lemma := range sharedBounds(tableau, disjunction.Parts, directions(defined(disjunction.Parts), terms)) {
			tableau.Assert(lemma, 0)
			parts = append(parts, lemma.Formula())
		}
	}
	return linear.And(parts...)
}

// plainAtoms returns the conjuncts of f that the simplex can take.
func plainAtoms(f *linear.Formula) []linear.Atom {
	var atoms []linear.Atom
	for _, part := range f.Conjuncts() {
		if part.Kind == linear.Atomic && !part.Atom.IsCongruence() {
			atoms = append(atoms, part.Atom)
		}
	}
	return atoms
}

// defined returns the variables that are the newest in some equality of every case.
func defined(cases []*linear.Formula) []linear.Var {
	var shared []linear.Var
	for i, c := range cases {
		var own []linear.Var
		for _, a := range plainAtoms(c) {
			if a.Relation == linear.Zero {
				own = append(own, a.Term.Parts[len(a.Term.Parts)-1].Var)
			}
		}
		if i == 0 {
			shared = own
		}
		shared = slices.DeleteFunc(shared, func(v linear.Var) bool { return !slices.Contains(own, v) })
	}
	return shared
}

// directions returns the variables, and what each term has of them, with both signs.
func directions(vars []linear.Var, terms []linear.Term) []linear.Term {
	var set linear.TermSet
	add := func(t linear.Term) {
		if !t.IsConst() && len(set.Terms) < 2*maxDirections {
			set.Add(t.Primitive())
			set.Add(t.Primitive().Neg())
		}
	}
	for _, t := range terms {
		var share linear.Term
		for _, v := range vars {
			share = share.AddScaled(t.Coeff(v), v.Term())
		}
		add(share)
	}
	for _, v := range vars {
		add(v.Term())
	}
	return set.Terms
}

// sharedBounds returns the lower bounds on the terms that hold in every case that the tableau allows.
func sharedBounds(tableau *simplex.Tableau, cases []*linear.Formula, terms []linear.Term) []linear.Atom {
	least := make([]*simplex.Value, len(terms))
	unbounded := make([]bool, len(terms))
	for _, c := range cases {
		if !slices.Contains(unbounded, false) {
			return nil
		}
		mark := tableau.Mark()
		for _, a := range plainAtoms(c) {
			tableau.Assert(a, 0)
		}
		for i := 0; i < len(terms) && tableau.Feasible(); i++ {
			value, bounded := tableau.Minimize(terms[i])
			if unbounded[i] = unbounded[i] || !bounded; least[i] == nil || value.Cmp(*least[i]) < 0 {
				least[i] = &value
			}
		}
		tableau.Undo(mark)
	}
	var lemmas []linear.Atom
	for i, t := range terms {
		if least[i] != nil && !unbounded[i] {
			lemmas = append(lemmas, least[i].Below(t))
		}
	}
	return lemmas
}
