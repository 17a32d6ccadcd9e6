package linear

import (
	"slices"

	"lariat/internal/rat"
)

// Kind is the top connective of a [Formula].
type Kind int8

// The kinds of formula.
const (
	Atomic Kind = iota
	Conjunction
	Disjunction
)

// Formula is an atom, or a conjunction or disjunction of formulas. Formulas
// share their parts, so code that walks one must remember what it has seen.
type Formula struct {
	Kind  Kind
	Atom  Atom
	Parts []*Formula
}

// The constants. The constructors return these very values.
var (
	True  = &Formula{Kind: Conjunction}
	False = &Formula{Kind: Disjunction}
)

// Formula returns a as a formula in normal form.
func (a Atom) Formula() *Formula {
	a = a.Normal()
	switch {
	case !a.Term.IsConst():
		return &Formula{Atom: a}
	case a.Holds(nil):
		return True
	}
	return False
}

// AtLeast returns t >= u.
func AtLeast(t, u Term) *Formula { return Atom{Term: t.Sub(u)}.Formula() }

// Greater returns t > u.
func Greater(t, u Term) *Formula { return Atom{Term: t.Sub(u), Relation: Positive}.Formula() }

// Equals returns t == u.
func Equals(t, u Term) *Formula { return Atom{Term: t.Sub(u), Relation: Zero}.Formula() }

// Divides says that the integer term t is a multiple of the positive integer m.
func Divides(m rat.Rat, t Term) *Formula { return Atom{t, Multiple, m}.Formula() }

// And returns the conjunction of parts.
func And(parts ...*Formula) *Formula { return connect(True, False, parts) }

// Or returns the disjunction of parts.
func Or(parts ...*Formula) *Formula { return connect(False, True, parts) }

// All returns the conjunction of atoms.
func All(atoms []Atom) *Formula {
	parts := make([]*Formula, len(atoms))
	for i, a := range atoms {
		parts[i] = a.Formula()
	}
	return And(parts...)
}

func connect(neutral, absorbing *Formula, parts []*Formula) *Formula {
	kept := make([]*Formula, 0, len(parts))
	for _, part := range parts {
		switch {
		case part == absorbing:
			return absorbing
		case part.Kind == neutral.Kind:
			kept = append(kept, part.Parts...)
		default:
			kept = append(kept, part)
		}
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	}
	return &Formula{Kind: neutral.Kind, Parts: kept}
}

// Conjuncts returns the formulas whose conjunction f is.
func (f *Formula) Conjuncts() []*Formula {
	if f.Kind == Conjunction {
		return f.Parts
	}
	return []*Formula{f}
}

// Not returns the negation of f.
func Not(f *Formula) *Formula {
	return f.rebuild(Or, And, func(a Atom) *Formula {
		if a.Relation == Zero {
			return Or(Greater(a.Term, Term{}), Greater(Term{}, a.Term))
		}
		return a.Opposite().Formula()
	})
}

// Apply returns f with s applied.
func (f *Formula) Apply(s Substitution) *Formula {
	if len(s) == 0 {
		return f
	}
	return f.Map(func(a Atom) *Formula { return Atom{a.Term.Apply(s), a.Relation, a.Modulus}.Formula() })
}

// Map returns f with each atom replaced.
func (f *Formula) Map(replace func(Atom) *Formula) *Formula { return f.rebuild(And, Or, replace) }

func (f *Formula) rebuild(and, or func(...*Formula) *Formula, replace func(Atom) *Formula) *Formula {
	if f.Kind == Atomic {
		return replace(f.Atom)
	}
	done := map[*Formula]*Formula{}
	var visit func(*Formula) *Formula
	visit = func(f *Formula) *Formula {
		if f.Kind == Atomic {
			return replace(f.Atom)
		}
		if done[f] == nil {
			parts := make([]*Formula, len(f.Parts))
			for i, part := range f.Parts {
				parts[i] = visit(part)
			}
			if f.Kind == Conjunction {
				done[f] = and(parts...)
			} else {
				done[f] = or(parts...)
			}
		}
		return done[f]
	}
	return visit(f)
}

// EachAtom calls visit on the atoms of f, in order.
func (f *Formula) EachAtom(visit func(Atom)) {
	seen := map[*Formula]bool{}
	var walk func(*Formula)
	walk = func(f *Formula) {
		if f.Kind == Atomic {
			visit(f.Atom)
		} else if !seen[f] {
			seen[f] = true
			for _, part := range f.Parts {
				walk(part)
			}
		}
	}
	walk(f)
}

// Vars returns the variables of f, sorted.
func (f *Formula) Vars() []Var {
	var vars []Var
	f.EachAtom(func(a Atom) {
		for _, p := range a.Term.Parts {
			vars = append(vars, p.Var)
		}
	})
	slices.Sort(vars)
	return slices.Compact(vars)
}

// Holds reports whether f is true in m.
func (f *Formula) Holds(m Model) bool {
	return NewValuation(func(a Atom) bool { return a.Holds(m) }).Holds(f)
}

// Valuation evaluates formulas from the truth of their atoms.
type Valuation struct {
	atom  func(Atom) bool
	known map[*Formula]bool
}

// NewValuation returns the valuation in which the atoms are as atom says.
func NewValuation(atom func(Atom) bool) Valuation { return Valuation{atom, map[*Formula]bool{}} }

// Holds reports whether f is true.
func (v Valuation) Holds(f *Formula) bool {
	switch f.Kind {
	case Atomic:
		return v.atom(f.Atom)
	case Conjunction:
		return !slices.ContainsFunc(f.Parts, func(part *Formula) bool { return !v.Holds(part) })
	default:
		holds, known := v.known[f]
		if !known {
			holds = slices.ContainsFunc(f.Parts, v.Holds)
			v.known[f] = holds
		}
		return holds
	}
}

// Implicant returns atoms that are true in m and together imply f, which must hold in m.
func (f *Formula) Implicant(m Model) []Atom {
	valuation := NewValuation(func(a Atom) bool { return a.Holds(m) })
	var atoms []Atom
	var collect func(*Formula)
	collect = func(f *Formula) {
		switch f.Kind {
		case Atomic:
			atoms = append(atoms, f.Atom)
		case Conjunction:
			for _, part := range f.Parts {
				collect(part)
			}
		default:
			collect(f.Parts[slices.IndexFunc(f.Parts, valuation.Holds)])
		}
	}
	collect(f)
	return atoms
}

// Size returns the number of atoms in f.
func (f *Formula) Size() int {
	size := 0
	f.EachAtom(func(Atom) { size++ })
	return size
}
