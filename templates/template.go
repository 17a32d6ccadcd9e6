package templates

import (
	"slices"

	"lariat/internal/linear"
)

// Template is a ranking function whose affine functions are still to be found,
// with its relation in conjunctive normal form.
type Template struct {
	// Symbols is the number of function symbols.
	Symbols int
	// Deltas are the parameters for step sizes.
	Deltas []linear.Var
	// Clauses are over the Deltas and over [Before] and [After] of each symbol.
	Clauses [][]linear.Atom
	shape   Ranking
}

// Before is the variable that stands for f(x), where f is the given function symbol.
func Before(symbol int) linear.Var { return linear.NewVar(2*symbol, false) }

// After is the variable that stands for f(x').
func After(symbol int) linear.Var { return linear.NewVar(2*symbol+1, false) }

// Name returns the template's name, as [ParseList] reads it.
func (t Template) Name() string { return t.shape.Shape() }

// IsLinear reports whether the template has no disjunction, so that finding an
// instance is a linear program.
func (t Template) IsLinear() bool {
	return !slices.ContainsFunc(t.Clauses, func(clause []linear.Atom) bool { return len(clause) > 1 })
}

// Instance returns the ranking function in which each symbol is the given function.
func (t Template) Instance(functions []linear.Term) Ranking {
	values := linear.Substitution{}
	for symbol, f := range functions {
		values[Before(symbol)] = f
	}
	return t.shape.Map(
		func(f linear.Term) linear.Term { return f.Apply(values) },
		func(g *linear.Formula) *linear.Formula { return g.Apply(values) })
}

// newTemplate takes a ranking function over the first few symbols. It fails if
// the normal form has more than maxClauses clauses.
func newTemplate(shape Ranking, symbols int) (Template, bool) {
	s := step{reading: parametric, next: linear.Substitution{}, supply: linear.Supply(2 * symbols)}
	for symbol := range symbols {
		s.next[Before(symbol)] = After(symbol).Term()
	}
	relation := shape.falls(&s)
	positiveSteps := all(len(s.deltas), func(i int) *linear.Formula { return s.positive(s.deltas[i].Term()) })
	clauses, ok := conjunctiveForm(linear.And(positiveSteps, relation))
	return Template{symbols, s.deltas, clauses, shape}, ok
}

func conjunctiveForm(f *linear.Formula) ([][]linear.Atom, bool) {
	if f.Kind == linear.Atomic {
		return [][]linear.Atom{{f.Atom}}, true
	}
	var clauses [][]linear.Atom
	for i, part := range f.Parts {
		own, ok := conjunctiveForm(part)
		switch {
		case !ok:
			return nil, false
		case i == 0 || f.Kind == linear.Conjunction:
			clauses = append(clauses, own...)
		case len(clauses)*len(own) > maxClauses:
			return nil, false
		default:
			clauses = distribute(clauses, own)
		}
	}
	clauses = withoutSubsumed(clauses)
	return clauses, len(clauses) <= maxClauses
}

func distribute(left, right [][]linear.Atom) [][]linear.Atom {
	var clauses [][]linear.Atom
	for _, a := range left {
		for _, b := range right {
			clause := slices.Clone(a)
			for _, atom := range b {
				if !slices.ContainsFunc(a, atom.Equal) {
					clause = append(clause, atom)
				}
			}
			clauses = append(clauses, clause)
		}
	}
	return clauses
}

func withoutSubsumed(clauses [][]linear.Atom) [][]linear.Atom {
	slices.SortStableFunc(clauses, func(a, b []linear.Atom) int { return len(a) - len(b) })
	var kept [][]linear.Atom
	for _, clause := range clauses {
		within := func(shorter []linear.Atom) bool {
			return !slices.ContainsFunc(shorter, func(a linear.Atom) bool { return !slices.ContainsFunc(clause, a.Equal) })
		}
		if !slices.ContainsFunc(kept, within) {
			kept = append(kept, clause)
		}
	}
	return kept
}
