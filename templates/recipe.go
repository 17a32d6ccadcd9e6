package templates

import (
	"lariat/internal/linear"
	"lariat/internal/rat"
)

// recipe is the paper's composed template recipe. Every form keeps one
// promise, from which well-foundedness follows: decreasing implies
// nonIncreasing, and along a run that is always nonIncreasing and decreasing
// again and again, bounded is in the end false for ever.
type recipe struct {
	nonIncreasing, decreasing, bounded *linear.Formula
}

// outermost is a form that has a wider relation when no other form relies on its recipe.
type outermost interface {
	falls(r Ranking, s *step) *linear.Formula
}

// Reading is one of three ways to read a ranking function, each wider than the last.
type Reading int

const (
	// parametric is the paper's formula, with a parameter for each step size.
	parametric Reading = iota
	// Paper is the paper's relation, except that a function may fall by exactly the step size.
	Paper
	// Positive asks of an outermost lex, and of pieces, only that the function in use is positive.
	Positive
	// Lenient also lets a function be 0, as people write it. It is what the checker accepts.
	Lenient
)

// step builds the atoms that speak of one iteration.
type step struct {
	reading Reading
	next    linear.Substitution
	delta   rat.Rat
	// supply and deltas serve the parametric reading.
	supply linear.Supply
	deltas []linear.Var
}

func (r Ranking) falls(s *step) *linear.Formula {
	if form, ok := r.Form.(outermost); ok && s.reading > Paper {
		return form.falls(r, s)
	}
	whole := r.Form.recipe(r, s)
	return linear.And(whole.decreasing, whole.bounded)
}

func (s *step) recipes(r Ranking) []recipe {
	recipes := make([]recipe, len(r.Parts))
	for i, part := range r.Parts {
		recipes[i] = part.Form.recipe(part, s)
	}
	return recipes
}

// size returns a step size δ.
func (s *step) size() linear.Term {
	if s.reading != parametric {
		return linear.Constant(s.delta)
	}
	s.deltas = append(s.deltas, s.supply.Fresh(false))
	return s.deltas[len(s.deltas)-1].Term()
}

// above is the paper's t > u.
func (s *step) above(t, u linear.Term) *linear.Formula {
	if s.reading == Lenient {
		return linear.AtLeast(t, u)
	}
	return linear.Greater(t, u)
}

// positive is f(x) > 0.
func (s *step) positive(f linear.Term) *linear.Formula { return s.above(f, linear.Term{}) }

// drops is g(x') < f(x) - δ.
func (s *step) drops(f, g, delta linear.Term) *linear.Formula {
	if s.reading == parametric {
		return linear.Greater(f.Sub(delta), g.Apply(s.next))
	}
	return linear.AtLeast(f.Sub(delta), g.Apply(s.next))
}

// stays is g(x') <= f(x).
func (s *step) stays(f, g linear.Term) *linear.Formula { return linear.AtLeast(f, g.Apply(s.next)) }

// all is the conjunction over 0 <= i < k.
func all(k int, part func(i int) *linear.Formula) *linear.Formula {
	return linear.And(each(k, part)...)
}

// some is the disjunction over 0 <= i < k.
func some(k int, part func(i int) *linear.Formula) *linear.Formula {
	return linear.Or(each(k, part)...)
}

func each[T any](k int, part func(i int) T) []T {
	parts := make([]T, k)
	for i := range parts {
		parts[i] = part(i)
	}
	return parts
}
