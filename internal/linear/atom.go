package linear

import "lariat/internal/rat"

// Relation is what an [Atom] says of its term.
type Relation int8

// The relations.
const (
	NonNegative Relation = iota
	Positive
	Zero
	Multiple    // of the atom's Modulus
	NotMultiple // of the atom's Modulus
)

// Atom is one constraint on a term.
type Atom struct {
	Term     Term
	Relation Relation
	// Modulus is a positive integer for Multiple and NotMultiple, whose term is an integer.
	Modulus rat.Rat
}

// IsCongruence reports whether a is about a remainder, not an order.
func (a Atom) IsCongruence() bool { return a.Relation >= Multiple }

// Normal returns an equivalent atom with coprime integer coefficients. Over
// the integers it is also tight: 2x > 1 becomes x - 1 >= 0.
func (a Atom) Normal() Atom {
	if a.Term.IsConst() {
		return a
	}
	if a.IsCongruence() {
		return a.reduced()
	}
	t := a.Term.Primitive()
	if a.Relation == Zero && t.Parts[0].Coeff.Sign() < 0 {
		t = t.Neg()
	}
	if !t.Only(Var.IsInt) {
		return Atom{Term: t, Relation: a.Relation}
	}
	switch {
	case a.Relation == Positive:
		return Atom{Term: Term{t.Parts, t.Const.Ceil().Sub(rat.One)}}
	case a.Relation == NonNegative:
		return Atom{Term: Term{t.Parts, t.Const.Floor()}}
	case t.Const.IsInt():
		return Atom{Term: t, Relation: Zero}
	}
	return Atom{Term: Int(-1)}
}

// reduced drops the parts of a congruence that the modulus divides.
func (a Atom) reduced() Atom {
	t := Constant(a.Term.Const.Mod(a.Modulus))
	for _, p := range a.Term.Parts {
		if !p.Coeff.Mod(a.Modulus).IsZero() {
			t.Parts = append(t.Parts, p)
		}
	}
	return Atom{t, a.Relation, a.Modulus}
}

// Apply returns a with s applied, in normal form.
func (a Atom) Apply(s Substitution) Atom {
	return Atom{a.Term.Apply(s), a.Relation, a.Modulus}.Normal()
}

// Holds reports whether a is true in m.
func (a Atom) Holds(m Model) bool {
	value := a.Term.Eval(m)
	switch a.Relation {
	case NonNegative:
		return value.Sign() >= 0
	case Positive:
		return value.Sign() > 0
	case Zero:
		return value.IsZero()
	default:
		return value.Mod(a.Modulus).IsZero() == (a.Relation == Multiple)
	}
}

// Equal reports whether a and b are the same atom.
func (a Atom) Equal(b Atom) bool {
	return a.Relation == b.Relation && a.Term.Equal(b.Term) && a.Modulus.Equal(b.Modulus)
}

// Inequalities returns an equality as its two halves, and any other atom as it is.
func (a Atom) Inequalities() []Atom {
	if a.Relation == Zero {
		return []Atom{{Term: a.Term}, {Term: a.Term.Neg()}}
	}
	return []Atom{a}
}

// Opposite returns the negation of a, which must not be an equality.
func (a Atom) Opposite() Atom {
	switch a.Relation {
	case NonNegative:
		return Atom{Term: a.Term.Neg(), Relation: Positive}.Normal()
	case Positive:
		return Atom{Term: a.Term.Neg()}.Normal()
	case Multiple:
		return Atom{a.Term, NotMultiple, a.Modulus}
	case NotMultiple:
		return Atom{a.Term, Multiple, a.Modulus}
	default:
		panic("the negation of an equality is no atom")
	}
}

// WithoutCongruence returns atoms that say the same as a, by a fresh quotient if need be.
func (a Atom) WithoutCongruence(supply *Supply) []Atom {
	if !a.IsCongruence() {
		return []Atom{a}
	}
	remainder := a.Term.AddScaled(a.Modulus.Neg(), supply.Fresh(true).Term())
	if a.Relation == Multiple {
		return []Atom{Atom{Term: remainder, Relation: Zero}.Normal()}
	}
	return []Atom{
		Atom{Term: remainder, Relation: Positive}.Normal(),
		Atom{Term: Constant(a.Modulus).Sub(remainder), Relation: Positive}.Normal(),
	}
}
