// Package lasso is the vocabulary of the provers: a loop with the code that
// leads to it, and the arguments that can be made about it.
//
//	assume k >= 1; while (i < n) { i := i + k; }
//
// is a stem with the formula k0 >= 1 that arrives with (i0, n0, k0), and a loop
// with the formula i < n that comes back with (i + k, n, k).
//
// A [Lasso] may have more runs than the program, so it can only prove
// termination. An [Exact] says which runs surely exist, so only it can disprove it.
package lasso

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/templates"
)

// Transition is a way to arrive at the loop's head. Variables that are not part
// of the state are its own, and take any values that satisfy Formula.
type Transition struct {
	Formula *linear.Formula
	// Next holds the value of each state variable on arrival.
	Next []linear.Term
	// Products say what some of its own variables stand for. Formula has only lemmas about them.
	Products []linear.Product
}

// Apply returns t with s applied.
func (t Transition) Apply(s linear.Substitution) Transition {
	next := make([]linear.Term, len(t.Next))
	for i, term := range t.Next {
		next[i] = term.Apply(s)
	}
	var products []linear.Product
	for _, p := range t.Products {
		products = append(products, p.Apply(s))
	}
	return Transition{t.Formula.Apply(s), next, products}
}

// locals returns the variables of t that are not part of the state, sorted.
func (t Transition) locals(state State) []linear.Var {
	vars := t.Formula.Vars()
	for _, term := range t.Next {
		vars = append(vars, term.Vars()...)
	}
	for _, p := range t.Products {
		vars = append(vars, p.Vars()...)
	}
	slices.Sort(vars)
	return slices.DeleteFunc(slices.Compact(vars), state.Has)
}

// State lists the variables at the loop's head.
type State []linear.Var

// Has reports whether v is a state variable.
func (s State) Has(v linear.Var) bool { return slices.Contains(s, v) }

// Covers reports whether every one of vars is a state variable.
func (s State) Covers(vars []linear.Var) bool {
	for _, v := range vars {
		if !s.Has(v) {
			return false
		}
	}
	return true
}

// Terms returns the variables as terms.
func (s State) Terms() []linear.Term {
	terms := make([]linear.Term, len(s))
	for i, v := range s {
		terms[i] = v.Term()
	}
	return terms
}

// To returns the substitution that gives the variables these values.
func (s State) To(values []linear.Term) linear.Substitution {
	substitution := make(linear.Substitution, len(s))
	for i, v := range s {
		if !values[i].Equal(v.Term()) {
			substitution[v] = values[i]
		}
	}
	return substitution
}

// Lasso has every run of a loop, and perhaps more.
type Lasso struct {
	State State
	Side  SideConditions
	// Stem mentions no state variable, and shares no variable with Loop.
	Stem, Loop Transition
	// Supply is past every variable of the lasso.
	Supply linear.Supply
	// Approximate says that the loop has a value that is not modelled exactly.
	Approximate bool
	// Wraps says that the loop has arithmetic that may wrap. It only guides the search.
	Wraps bool
	// Summarised says that another loop stands in it by a summary, which a higher level may make closer.
	Summarised bool
	// Tests are the terms whose signs the loop's own branches look at. They only guide the search.
	Tests []linear.Term
}

// Then returns t followed by one iteration, and the substitution that made the
// copy of the loop. The copy's own variables come from supply.
func (l *Lasso) Then(t Transition, supply *linear.Supply) (Transition, linear.Substitution) {
	renaming := l.State.To(t.Next)
	for _, v := range l.Loop.locals(l.State) {
		renaming[v] = supply.Fresh(v.IsInt()).Term()
	}
	next := l.Loop.Apply(renaming)
	return Transition{linear.And(t.Formula, next.Formula), next.Next, slices.Concat(t.Products, next.Products)}, renaming
}

// Assuming returns the lasso whose iterations start only where fact holds.
func (l *Lasso) Assuming(fact *linear.Formula) *Lasso {
	narrowed := *l
	narrowed.Loop.Formula = linear.And(l.Loop.Formula, fact)
	return &narrowed
}

// Entering returns the lasso that is entered only where condition holds.
func (l *Lasso) Entering(condition *linear.Formula) *Lasso {
	narrowed := *l
	narrowed.Stem.Formula = linear.And(l.Stem.Formula, condition.Apply(l.State.To(l.Stem.Next)))
	return &narrowed
}

// Peeled returns the lasso that is entered after the first iteration.
func (l *Lasso) Peeled() *Lasso {
	peeled := *l
	peeled.Stem, _ = l.Then(l.Stem, &peeled.Supply)
	return &peeled
}

// Repeated returns the lasso whose one iteration is n of l's.
func (l *Lasso) Repeated(n int) *Lasso {
	repeated := *l
	for range n - 1 {
		repeated.Loop, _ = l.Then(repeated.Loop, &repeated.Supply)
	}
	return &repeated
}

// Termination argues that a loop ends: wherever the invariants hold, each
// iteration is in the ranking function's relation.
type Termination struct {
	Invariants []*linear.Formula
	Ranking    templates.Ranking
	// Step is the least amount by which a function that falls does so.
	Step rat.Rat
	// Growth, if set, takes the place of Ranking and Step.
	Growth *Growth
	// SkipsFirst says that all this is claimed only from the second iteration on.
	SkipsFirst bool
}
