package lasso

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
)

// Growth argues that a loop ends from its closed form: in the long run each
// trend has the sign of its fastest term, and then no iteration can start.
type Growth struct {
	// Stride is the number of iterations that make one step of the trends.
	Stride int
	// Products are those of state variables that the trends speak of.
	Products []linear.Product
	Trends   []Trend
	// FromEntry says that the argument needs the trends' signs on entry.
	FromEntry bool
}

// Trend is a closed form, written as a chain. A step multiplies each term by its
// rate and adds the next term. The rates ascend from 0, so a later term is a faster one:
//
//	a, b := 2*a, 3*b    gives a - b the chain    a - b at the rate 2, -b at the rate 3
type Trend []Link

// Link is one term of a [Trend].
type Link struct {
	Term linear.Term
	Rate rat.Rat
}

// Driver returns what a step adds to the ith term.
func (t Trend) Driver(i int) linear.Term {
	if i+1 == len(t) {
		return linear.Term{}
	}
	return t[i+1].Term
}

// Modes returns, for each rate from the fastest down, a term that a step only multiplies by it.
func (t Trend) Modes() []Link {
	var modes []Link
	for i, mode := range slices.Backward(t) {
		if i+1 < len(t) && t[i+1].Rate.Equal(mode.Rate) {
			continue
		}
		weight := rat.One
		for _, faster := range t[i+1:] {
			weight = weight.Div(mode.Rate.Sub(faster.Rate))
			mode.Term = mode.Term.AddScaled(weight, faster.Term)
		}
		modes = append(modes, mode)
	}
	return modes
}

// Extended returns the lasso whose state also has some products of its
// variables. It returns false unless each has a new variable of the right sort.
func (l *Lasso) Extended(products []linear.Product) (*Lasso, bool) {
	extended := *l
	for _, p := range products {
		isInt := !slices.ContainsFunc(p.Factors, func(t linear.Term) bool { return !t.IsInt() })
		if p.Var.Index() < int(extended.Supply) || p.Var.IsInt() != isInt || len(p.Factors) < 2 || !l.State.Covers(p.Vars()[1:]) {
			return nil, false
		}
		extended.Supply.Avoid(p.Var)
		extended.State = append(slices.Clip(extended.State), p.Var)
	}
	extended.Loop.Products = slices.Concat(products, l.Loop.Products)
	for _, t := range []*Transition{&extended.Stem, &extended.Loop} {
		arrival := l.State.To(t.Next)
		for _, p := range products {
			p = p.Apply(arrival)
			p.Var = extended.Supply.Fresh(p.Var.IsInt())
			t.Next, t.Products = append(slices.Clip(t.Next), p.Var.Term()), append(slices.Clip(t.Products), p)
		}
	}
	return &extended, true
}

// Extended is [Lasso.Extended] for an exact loop.
func (e *Exact) Extended(products []linear.Product) (*Exact, bool) {
	l, ok := e.Lasso().Extended(products)
	if !ok {
		return nil, false
	}
	extended := *e
	extended.State, extended.Stem.Transition, extended.Loop.Transition, extended.Supply = l.State, l.Stem, l.Loop, l.Supply
	return &extended, true
}

// Products returns those of the stem and of the loop.
func (l *Lasso) Products() []linear.Product { return slices.Concat(l.Stem.Products, l.Loop.Products) }
