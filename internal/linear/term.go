// Package linear is the vocabulary of linear arithmetic: variables, affine
// terms, atoms, and formulas in negation normal form. All values are immutable.
package linear

import (
	"cmp"
	"slices"

	"lariat/internal/rat"
)

// Var is a variable. It carries its sort, so a formula needs no declarations.
type Var int32

// NewVar returns the variable with the given index and sort.
func NewVar(index int, isInt bool) Var {
	if isInt {
		return Var(index<<1 | 1)
	}
	return Var(index << 1)
}

// Index returns the number that v was made with.
func (v Var) Index() int { return int(v >> 1) }

// IsInt reports whether v ranges over the integers, not the reals.
func (v Var) IsInt() bool { return v&1 == 1 }

// Term returns v as a term.
func (v Var) Term() Term { return Term{Parts: []Part{{v, rat.One}}} }

// Supply is the index of the next unused variable.
type Supply int

// Fresh returns a variable that this supply has not given out before.
func (s *Supply) Fresh(isInt bool) Var {
	*s++
	return NewVar(int(*s)-1, isInt)
}

// Avoid makes sure that the supply never gives out v.
func (s *Supply) Avoid(v Var) { *s = max(*s, Supply(v.Index()+1)) }

// Part is a variable times a coefficient that is not zero.
type Part struct {
	Var   Var
	Coeff rat.Rat
}

// Term is a sum of parts, sorted by variable, plus a constant. The zero value is 0.
type Term struct {
	Parts []Part
	Const rat.Rat
}

// Constant returns the term c.
func Constant(c rat.Rat) Term { return Term{Const: c} }

// Int returns the term n.
func Int(n int64) Term { return Term{Const: rat.Int(n)} }

// IsConst reports whether t has no variable.
func (t Term) IsConst() bool { return len(t.Parts) == 0 }

// IsZero reports whether t is the constant 0.
func (t Term) IsZero() bool { return t.IsConst() && t.Const.IsZero() }

// IsInt reports whether t's value is always an integer.
func (t Term) IsInt() bool {
	return t.Const.IsInt() && !slices.ContainsFunc(t.Parts, func(p Part) bool { return !p.Var.IsInt() || !p.Coeff.IsInt() })
}

// HasUnitCoefficients reports whether every coefficient is 1 or -1.
func (t Term) HasUnitCoefficients() bool {
	return !slices.ContainsFunc(t.Parts, func(p Part) bool { return !p.Coeff.IsUnit() })
}

// Only reports whether every variable of t is allowed.
func (t Term) Only(allowed func(Var) bool) bool {
	return !slices.ContainsFunc(t.Parts, func(p Part) bool { return !allowed(p.Var) })
}

// Linear returns t without its constant.
func (t Term) Linear() Term { return Term{Parts: t.Parts} }

// Coeff returns the coefficient of v in t.
func (t Term) Coeff(v Var) rat.Rat {
	if i, found := slices.BinarySearchFunc(t.Parts, v, func(p Part, v Var) int { return cmp.Compare(p.Var, v) }); found {
		return t.Parts[i].Coeff
	}
	return rat.Zero
}

// AddScaled returns t + k·u.
func (t Term) AddScaled(k rat.Rat, u Term) Term {
	constant := t.Const.Add(k.Mul(u.Const))
	if k.IsZero() || u.IsConst() {
		return Term{t.Parts, constant}
	}
	if t.IsConst() && k == rat.One {
		return Term{u.Parts, constant}
	}
	return Term{merged(t.Parts, k, u.Parts), constant}
}

func merged(rest []Part, k rat.Rat, more []Part) []Part {
	parts := make([]Part, 0, len(rest)+len(more))
	for _, p := range more {
		for len(rest) > 0 && rest[0].Var < p.Var {
			parts, rest = append(parts, rest[0]), rest[1:]
		}
		coeff := k.Mul(p.Coeff)
		if len(rest) > 0 && rest[0].Var == p.Var {
			coeff, rest = coeff.Add(rest[0].Coeff), rest[1:]
		}
		if !coeff.IsZero() {
			parts = append(parts, Part{p.Var, coeff})
		}
	}
	return append(parts, rest...)
}

// Add returns t + u.
func (t Term) Add(u Term) Term { return t.AddScaled(rat.One, u) }

// Sub returns t - u.
func (t Term) Sub(u Term) Term { return t.AddScaled(rat.Int(-1), u) }

// Plus returns t + c.
func (t Term) Plus(c rat.Rat) Term { return Term{t.Parts, t.Const.Add(c)} }

// Scale returns k·t.
func (t Term) Scale(k rat.Rat) Term {
	if k == rat.One {
		return t
	}
	return Term{}.AddScaled(k, t)
}

// Neg returns -t.
func (t Term) Neg() Term { return t.Scale(rat.Int(-1)) }

// Content returns the greatest rational that divides every coefficient, or 0 for a constant.
func (t Term) Content() rat.Rat {
	content := rat.Zero
	for _, p := range t.Parts {
		content = rat.GCD(content, p.Coeff)
	}
	return content
}

// Primitive returns the positive multiple of t whose coefficients are coprime integers.
func (t Term) Primitive() Term {
	if t.IsConst() {
		return t
	}
	return t.Scale(t.Content().Inv())
}

// SolveFor returns the value of v at which t is 0. The variable must occur in t.
func (t Term) SolveFor(v Var) Term {
	return v.Term().AddScaled(t.Coeff(v).Inv().Neg(), t)
}

// Equal reports whether t and u are the same term.
func (t Term) Equal(u Term) bool {
	return t.Const.Equal(u.Const) &&
		slices.EqualFunc(t.Parts, u.Parts, func(p, q Part) bool { return p.Var == q.Var && p.Coeff.Equal(q.Coeff) })
}

// Hash is equal for equal terms.
func (t Term) Hash() uint64 {
	const prime = 1099511628211
	hash := t.Const.Hash()
	for _, p := range t.Parts {
		hash = (hash*prime+uint64(p.Var)+1)*prime + p.Coeff.Hash()
	}
	return hash
}

// Substitution replaces variables by terms, all at once.
type Substitution map[Var]Term

// Apply returns t with s applied.
func (t Term) Apply(s Substitution) Term {
	first := slices.IndexFunc(t.Parts, func(p Part) bool { _, isReplaced := s[p.Var]; return isReplaced })
	if first < 0 {
		return t
	}
	var few [8]Part
	kept, result := append(few[:0], t.Parts[:first]...), Term{Const: t.Const}
	for _, p := range t.Parts[first:] {
		if replacement, isReplaced := s[p.Var]; isReplaced {
			result = result.AddScaled(p.Coeff, replacement)
		} else {
			kept = append(kept, p)
		}
	}
	if len(kept) == 0 {
		return result
	}
	return Term{merged(result.Parts, rat.One, kept), result.Const}
}

// Model gives variables values. A missing variable is 0.
type Model map[Var]rat.Rat

// Eval returns the value of t in m.
func (t Term) Eval(m Model) rat.Rat {
	value := t.Const
	for _, p := range t.Parts {
		value = value.Add(p.Coeff.Mul(m[p.Var]))
	}
	return value
}

// TermSet holds distinct terms in the order in which they came. The zero value is empty.
type TermSet struct {
	Terms []Term
	// hashes has one for each term that was added. A few are searched in turn, and past that byHash leads to the latest of each.
	hashes []hashed
	byHash map[uint64]int32
}

type hashed struct {
	hash  uint64
	index int32
}

// Add returns the place of t in Terms, and whether it is new there.
func (s *TermSet) Add(t Term) (index int, added bool) {
	const few = 48
	hash := t.Hash()
	last, mayBeKnown := int32(len(s.hashes)-1), true
	if s.byHash != nil {
		last, mayBeKnown = s.byHash[hash]
	}
	for ; mayBeKnown && last >= 0; last-- {
		if known := s.hashes[last]; known.hash == hash && s.Terms[known.index].Equal(t) {
			return int(known.index), false
		}
	}
	s.hashes, s.Terms = append(s.hashes, hashed{hash, int32(len(s.Terms))}), append(s.Terms, t)
	if len(s.hashes) == few {
		s.byHash = make(map[uint64]int32, 2*few)
		for i, known := range s.hashes {
			s.byHash[known.hash] = int32(i)
		}
	} else if s.byHash != nil {
		s.byHash[hash] = int32(len(s.hashes) - 1)
	}
	return len(s.Terms) - 1, true
}

// Vars returns the variables of t, sorted.
func (t Term) Vars() []Var {
	vars := make([]Var, len(t.Parts))
	for i, p := range t.Parts {
		vars[i] = p.Var
	}
	return vars
}
