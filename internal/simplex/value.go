package simplex

import (
	"lariat/internal/linear"
	"lariat/internal/rat"
)

// Value is Real + Epsilon·ε for a positive infinitesimal ε, which turns the
// strict bound x > 0 into x >= ε.
type Value struct {
	Real, Epsilon rat.Rat
}

func (a Value) addScaled(k rat.Rat, b Value) Value {
	return Value{a.Real.Add(k.Mul(b.Real)), a.Epsilon.Add(k.Mul(b.Epsilon))}
}

func (a Value) sub(b Value) Value { return Value{a.Real.Sub(b.Real), a.Epsilon.Sub(b.Epsilon)} }

func (a Value) scale(k rat.Rat) Value { return Value{}.addScaled(k, a) }

// Cmp returns the sign of a - b.
func (a Value) Cmp(b Value) int {
	if order := a.Real.Cmp(b.Real); order != 0 {
		return order
	}
	return a.Epsilon.Cmp(b.Epsilon)
}

// Sign returns -1, 0 or 1.
func (a Value) Sign() int { return a.Cmp(Value{}) }

// IsInt reports whether a is an integer.
func (a Value) IsInt() bool { return a.Epsilon.IsZero() && a.Real.IsInt() }

// Floor returns the greatest integer that is at most a.
func (a Value) Floor() rat.Rat {
	if a.Real.IsInt() && a.Epsilon.Sign() < 0 {
		return a.Real.Sub(rat.One)
	}
	return a.Real.Floor()
}

// Below returns the constraint that a is a lower bound on t.
func (a Value) Below(t linear.Term) linear.Atom {
	atom := linear.Atom{Term: t.Plus(a.Real.Neg())}
	if a.Epsilon.Sign() > 0 {
		atom.Relation = linear.Positive
	}
	return atom.Normal()
}
