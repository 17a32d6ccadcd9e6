// Package polyhedra works on conjunctions of linear constraints: it gets them
// from formulas, simplifies them and projects them. Its functions halt when
// their context ends.
package polyhedra

import (
	"context"
	"slices"

	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/rat"
)

// Image is the set of values that Terms take where Atoms hold. It has no congruence.
type Image struct {
	Atoms []linear.Atom
	Terms []linear.Term
}

// Apply returns the image with s applied.
func (im Image) Apply(s linear.Substitution) Image {
	result := Image{make([]linear.Atom, len(im.Atoms)), make([]linear.Term, len(im.Terms))}
	for i, a := range im.Atoms {
		result.Atoms[i] = a
		if !a.Term.Only(func(v linear.Var) bool { _, replaced := s[v]; return !replaced }) {
			result.Atoms[i] = a.Apply(s)
		}
	}
	for i, t := range im.Terms {
		result.Terms[i] = t.Apply(s)
	}
	return result
}

// Equal reports whether two images are written alike, but for the order of their atoms.
func (im Image) Equal(other Image) bool {
	return len(im.Atoms) == len(other.Atoms) && slices.EqualFunc(im.Terms, other.Terms, linear.Term.Equal) &&
		!slices.ContainsFunc(im.Atoms, func(a linear.Atom) bool { return !slices.ContainsFunc(other.Atoms, a.Equal) })
}

// Simplify removes the variables other than those to keep, as far as that is
// cheap. The result has the same real points, and no fewer integer ones. It
// returns false if it finds that there are none.
func (im Image) Simplify(ctx context.Context, keep func(linear.Var) bool) (Image, bool) {
	im, ok := im.Substituted(ctx, keep, nil)
	if !ok {
		return im, false
	}
	im.Atoms = append(im.Atoms, cuts(ctx, im.Atoms)...)
	inTerms := map[linear.Var]bool{}
	for _, t := range im.Terms {
		for _, p := range t.Parts {
			inTerms[p.Var] = true
		}
	}
	im.Atoms, ok = eliminate(ctx, im.Atoms, func(v linear.Var) bool { return keep(v) || inTerms[v] }, 0)
	return im, ok
}

// Substituted removes the variables, other than those to keep, that an
// equality defines without loss. It tells each definition to note, unless that is nil.
func (im Image) Substituted(ctx context.Context, keep func(linear.Var) bool, note func(linear.Var, linear.Term)) (Image, bool) {
	for {
		var ok bool
		if im.Atoms, ok = Tidy(im.Atoms); !ok {
			return im, false
		}
		v, value, found := definition(im.Atoms, keep)
		if !found {
			return im, true
		}
		for found {
			halt.If(ctx)
			if note != nil {
				note(v, value)
			}
			im = im.Apply(linear.Substitution{v: value})
			v, value, found = definition(im.Atoms, keep)
		}
	}
}

func definition(atoms []linear.Atom, keep func(linear.Var) bool) (linear.Var, linear.Term, bool) {
	for _, a := range atoms {
		if a.Relation != linear.Zero {
			continue
		}
		for _, p := range slices.Backward(a.Term.Parts) {
			if !keep(p.Var) && (!p.Var.IsInt() || p.Coeff.IsUnit() && a.Term.IsInt()) {
				return p.Var, a.Term.SolveFor(p.Var), true
			}
		}
	}
	return 0, linear.Term{}, false
}

// cuts returns what rounding adds once the integer equalities are substituted:
// from x == 2k and x >= 1 follows k >= 1.
func cuts(ctx context.Context, atoms []linear.Atom) []linear.Atom {
	var found []linear.Atom
	for _, equality := range atoms {
		halt.If(ctx)
		if equality.Relation != linear.Zero || !equality.Term.IsInt() {
			continue
		}
		for _, p := range equality.Term.Parts {
			if !p.Coeff.IsUnit() {
				continue
			}
			for _, a := range atoms {
				coeff := a.Term.Coeff(p.Var)
				if coeff.IsZero() || a.Relation != linear.NonNegative {
					continue
				}
				t := a.Term.AddScaled(coeff.Mul(p.Coeff).Neg(), equality.Term)
				if !t.IsConst() && t.IsInt() && !t.Const.Div(t.Content()).IsInt() {
					found = append(found, linear.Atom{Term: t}.Normal())
				}
			}
		}
	}
	return found
}

// Project returns constraints on the variables to keep that follow from atoms.
// Where the exact projection would be large, it leaves constraints out.
func Project(ctx context.Context, atoms []linear.Atom, keep func(linear.Var) bool) []linear.Atom {
	im, ok := Image{Atoms: atoms}.Substituted(ctx, keep, nil)
	if ok {
		im.Atoms, ok = eliminate(ctx, im.Atoms, keep, 24)
	}
	if !ok {
		return []linear.Atom{{Term: linear.Int(-1)}}
	}
	return slices.DeleteFunc(im.Atoms, func(a linear.Atom) bool { return !a.Term.Only(keep) })
}

// eliminate is Fourier and Motzkin's method, on each variable whose removal
// adds at most growth atoms.
func eliminate(ctx context.Context, atoms []linear.Atom, keep func(linear.Var) bool, growth int) ([]linear.Atom, bool) {
	for combined := true; ; {
		halt.If(ctx)
		if combined {
			var ok bool
			if atoms, ok = Tidy(atoms); !ok {
				return nil, false
			}
		}
		v, found := cheapest(atoms, keep, growth)
		if !found {
			return atoms, true
		}
		atoms, combined = without(atoms, v)
	}
}

func cheapest(atoms []linear.Atom, keep func(linear.Var) bool, growth int) (best linear.Var, found bool) {
	type count struct{ below, above, equal int }
	counts := map[linear.Var]count{}
	for _, a := range atoms {
		for _, p := range a.Term.Parts {
			if keep(p.Var) {
				continue
			}
			c := counts[p.Var]
			switch {
			case a.Relation == linear.Zero:
				c.equal++
			case p.Coeff.Sign() > 0:
				c.below++
			default:
				c.above++
			}
			counts[p.Var] = c
		}
	}
	for v, c := range counts {
		added := c.below*c.above - c.below - c.above
		if c.equal > 0 {
			added = -1
		}
		if added < growth || added == growth && (!found || v > best) {
			best, growth, found = v, added, true
		}
	}
	return best, found
}

// without eliminates one variable, and reports whether that made any new atom.
func without(atoms []linear.Atom, v linear.Var) (rest []linear.Atom, combined bool) {
	var below, above []linear.Atom
	rest = make([]linear.Atom, 0, len(atoms))
	for _, a := range atoms {
		switch sign := a.Term.Coeff(v).Sign(); {
		case sign == 0:
			rest = append(rest, a)
		case a.Relation == linear.Zero:
			return Image{Atoms: atoms}.Apply(linear.Substitution{v: a.Term.SolveFor(v)}).Atoms, true
		case sign > 0:
			below = append(below, a)
		default:
			above = append(above, a)
		}
	}
	for _, a := range below {
		for _, b := range above {
			sum := a.Term.AddScaled(a.Term.Coeff(v).Div(b.Term.Coeff(v)).Neg(), b.Term)
			rest = append(rest, linear.Atom{Term: sum, Relation: max(a.Relation, b.Relation)}.Normal())
		}
	}
	return rest, len(below)*len(above) > 0
}

// Tidy keeps the tightest bounds on each term, and joins two that meet into an
// equality. It returns false if two contradict. The atoms must be in normal form.
func Tidy(atoms []linear.Atom) ([]linear.Atom, bool) {
	var terms linear.TermSet
	var bounds [][2]*linear.Atom
	for _, whole := range atoms {
		if whole.Term.IsConst() {
			if !whole.Holds(nil) {
				return nil, false
			}
			continue
		}
		lead := whole.Term.Parts[0].Coeff.Sign()
		i, added := terms.Add(whole.Term.Linear().Scale(rat.Int(int64(lead))))
		if added {
			bounds = append(bounds, [2]*linear.Atom{})
		}
		for _, a := range whole.Inequalities() {
			slot := &bounds[i][(1-a.Term.Parts[0].Coeff.Sign())/2]
			if *slot == nil || tighter(a, **slot) {
				*slot = &a
			}
		}
	}
	tidy := make([]linear.Atom, 0, len(atoms))
	for _, pair := range bounds {
		if low, high := pair[0], pair[1]; low != nil && high != nil {
			width := low.Term.Const.Add(high.Term.Const).Sign()
			if width < 0 || width == 0 && max(low.Relation, high.Relation) == linear.Positive {
				return nil, false
			}
			if width == 0 {
				tidy = append(tidy, linear.Atom{Term: low.Term, Relation: linear.Zero})
				continue
			}
		}
		for _, a := range pair {
			if a != nil {
				tidy = append(tidy, *a)
			}
		}
	}
	return tidy, true
}

func tighter(a, b linear.Atom) bool {
	order := a.Term.Const.Cmp(b.Term.Const)
	return order < 0 || order == 0 && a.Relation == linear.Positive
}
