package polyhedra

import (
	"context"
	"slices"

	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/simplex"
)

// Cover splits a formula into conjunctions.
type Cover struct {
	Formula *linear.Formula
	// Terms are carried along into each image.
	Terms []linear.Term
	// Keep says which variables must not be simplified away.
	Keep func(linear.Var) bool
	// Limit is the greatest number of images wanted.
	Limit  int
	Supply *linear.Supply
	// Empty, if set, spots conjunctions that have real points but no integer one.
	Empty func([]linear.Atom) bool
}

// Images returns the feasible disjuncts of the formula. If there are too many,
// it splits only some disjunctions and drops the rest, so the images cover
// more than the formula, and exact is false.
func (c Cover) Images(ctx context.Context) (images []Image, exact bool) {
	for attempt, depth := range []int{200, 4, 2, 0} {
		if attempt == 1 {
			c.Formula = WithLemmas(ctx, c.Formula, c.Terms)
		}
		e := enumeration{Cover: c, tableau: simplex.New(ctx), budget: 12*c.Limit + 64, exact: true}
		if !e.extend(c.Formula, nil, nil, depth) {
			continue
		}
		images = nil
		for _, atoms := range e.conjunctions {
			halt.If(ctx)
			if c.Empty != nil && c.Empty(atoms) {
				continue
			}
			if image, ok := (Image{atoms, c.Terms}).Simplify(ctx, c.Keep); ok && !slices.ContainsFunc(images, image.Equal) {
				images = append(images, image)
			}
		}
		if len(images) <= c.Limit {
			return images, e.exact
		}
	}
	panic("a formula that is never split has one image")
}

// ImageAt returns the disjunct that holds in a model of the formula.
func (c Cover) ImageAt(ctx context.Context, model linear.Model) (Image, bool) {
	var atoms []linear.Atom
	for _, a := range c.Formula.Implicant(model) {
		atoms = append(atoms, a.WithoutCongruence(c.Supply)...)
	}
	return Image{atoms, c.Terms}.Simplify(ctx, c.Keep)
}

type enumeration struct {
	Cover
	tableau      *simplex.Tableau
	conjunctions [][]linear.Atom
	budget       int
	exact        bool
}

// extend adds f to the conjunction and enumerates on. It returns false on going over the limit.
func (e *enumeration) extend(f *linear.Formula, atoms []linear.Atom, open []*linear.Formula, depth int) bool {
	defer e.tableau.Undo(e.tableau.Mark())
	open = slices.Clone(open)
	for _, part := range f.Conjuncts() {
		if part.Kind == linear.Disjunction {
			open = append(open, part)
			continue
		}
		for _, a := range part.Atom.WithoutCongruence(e.Supply) {
			e.tableau.Assert(a, 0)
			atoms = append(atoms, a)
		}
	}
	if slices.Contains(open, linear.False) || !e.tableau.Feasible() {
		return true
	}
	if e.budget--; e.budget < 0 {
		return false
	}
	for len(open) > 0 && depth > 0 {
		next := slices.MinFunc(open, func(f, g *linear.Formula) int { return max(len(f.Parts), 3) - max(len(g.Parts), 3) })
		open = slices.DeleteFunc(open, func(f *linear.Formula) bool { return f == next })
		if !slices.ContainsFunc(next.Parts, e.entailed) {
			return !slices.ContainsFunc(next.Parts, func(part *linear.Formula) bool { return !e.extend(part, atoms, open, depth-1) })
		}
	}
	e.exact = e.exact && len(open) == 0
	e.conjunctions = append(e.conjunctions, slices.Clone(atoms))
	// Some will turn out the same once simplified.
	return len(e.conjunctions) <= 2*e.Limit
}

func (e *enumeration) entailed(f *linear.Formula) bool {
	return f.Kind == linear.Atomic && !f.Atom.IsCongruence() && e.tableau.Entails(f.Atom)
}
