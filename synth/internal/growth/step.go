// Package growth works out closed forms, and proves from them that a loop ends.
//
//	a, b := 2*a, 3*b
//
// takes a - b to 2a - 3b and then to 4a - 9b, which is 5 times the second less 6
// times the first. The roots of r² - 5r + 6 are the rates, 2 and 3, and taking
// them off in turn gives a [lasso.Trend]. That works for every polynomial of a
// loop with triangular updates, whatever the variables in which it is triangular.
//
// Rates that are irrational, and complex ones that no stride makes real, are left out.
package growth

import (
	"context"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/poly"
	"lariat/internal/rat"
	"lariat/synth/lasso"
)

// Strides are the numbers of iterations worth taking as one. Two make a negative
// rate positive, and the others undo the turns that a rational matrix of size 2 can make.
var Strides = []int{1, 2, 3, 4, 6, 8, 12}

// maxLinks is the length of the longest trend.
const maxLinks = 32

// Step is what some iterations in a row do to the polynomials of a state.
type Step struct {
	Ctx   context.Context
	Ring  *poly.Ring
	State lasso.State
	// Updates has a polynomial for each variable that changes, in each iteration.
	Updates []linear.Substitution
}

// Read returns one iteration of a loop as a step, and a way to write the terms
// of its formula as polynomials of the state. The ring's variables come from supply.
func Read(ctx context.Context, l *lasso.Lasso, supply linear.Supply) (step Step, overState func(linear.Term) (linear.Term, bool)) {
	ring := poly.NewRing(ctx, supply)
	values := ring.Expand(l.Loop.Formula, l.Loop.Products, l.State.Has)
	step = Step{ctx, ring, l.State, []linear.Substitution{l.State.To(l.Loop.Apply(values).Next)}}
	return step, func(t linear.Term) (linear.Term, bool) {
		t = t.Apply(values)
		return t, ring.Only(t, l.State.Has)
	}
}

// Times returns the step taken n times.
func (s Step) Times(n int) Step {
	s.Updates = slices.Repeat(s.Updates, n)
	return s
}

// After returns the value of a polynomial after the step, if the state before it fixes that.
func (s Step) After(t linear.Term) (linear.Term, bool) {
	for _, update := range slices.Backward(s.Updates) {
		var ok bool
		if t, ok = s.Ring.Apply(t, update); !ok || !s.Ring.Only(t, s.State.Has) {
			return linear.Term{}, false
		}
	}
	return t, true
}

// Rates returns, in ascending order, those of a polynomial's closed form. A rate
// is repeated once for each power of n that goes with it. There are none for a
// polynomial whose closed form needs other numbers, and ok is false if it has none.
func (s Step) Rates(t linear.Term) (rates []rat.Rat, ok bool) {
	var values linear.Echelon
	degree, rises := s.Ring.Degree(t), 0
	for n := 0; n <= maxLinks; n++ {
		if relation, dependent := values.Add(t, linear.NewVar(n, false).Term()); dependent {
			coeffs := make([]rat.Rat, n+1)
			for _, p := range relation.Parts {
				coeffs[p.Var.Index()] = p.Coeff
			}
			return roots(s.Ctx, coeffs), true
		}
		if t, ok = s.After(t); !ok {
			break
		}
		if next := s.Ring.Degree(t); next > degree {
			degree = next
			rises++
		}
		// Under triangular updates the degree soon stops rising. That of a factorial never does, and each rise costs more.
		if rises > 2*len(s.State) {
			break
		}
	}
	return nil, false
}

// Trend returns the closed form of a polynomial, if it has one without a negative rate.
func (s Step) Trend(t linear.Term) (lasso.Trend, bool) {
	rates, _ := s.Rates(t)
	if len(rates) == 0 || rates[0].Sign() < 0 {
		return nil, false
	}
	var trend lasso.Trend
	for _, rate := range rates {
		next, ok := s.After(t)
		if !ok {
			return nil, false
		}
		trend, t = append(trend, lasso.Link{Term: t, Rate: rate}), next.AddScaled(rate.Neg(), t)
	}
	return trend, true
}

// Steady returns the linear terms that an iteration only multiplies by a rate
// other than 1. Their bounds are likely to be invariants.
func Steady(ctx context.Context, l *lasso.Lasso) []linear.Term {
	step := Step{ctx, poly.NewRing(ctx, l.Supply), l.State, []linear.Substitution{l.State.To(l.Loop.Next)}}
	var terms []linear.Term
	for _, v := range l.State {
		trend, _ := step.Trend(v.Term())
		for _, mode := range trend.Modes() {
			if !mode.Rate.Equal(rat.One) {
				terms = append(terms, mode.Term)
			}
		}
	}
	return terms
}
