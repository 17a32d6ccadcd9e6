package recur

import (
	"iter"
	"maps"
	"math/rand/v2"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/internal/growth"
	"lariat/synth/lasso"
)

// Polynomial is [Rates] for a loop that has one update, whatever its test and its
// products. Solvers are poor at finding values for products, so it first follows runs
// from small inputs, and takes the lap that one of them settles in.
type Polynomial struct {
	// NeedsProducts leaves linear loops alone.
	NeedsProducts bool
}

const (
	maxInputs = 100
	// maxSettled is how many runs that seem endless get a closer look.
	maxSettled = 4
)

// Propose implements [Technique].
func (p Polynomial) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	return func(yield func(lasso.Recurrence) bool) {
		if p.NeedsProducts && len(s.lasso.Loop.Products) == 0 {
			return
		}
		f, ok := s.asFunction()
		if !ok {
			return
		}
		settled := 0
		for t := range s.smallStarts() {
			if !f.follow(&t) {
				continue
			}
			if argument, found := f.settling(t); found && !yield(argument) {
				return
			}
			if settled++; settled == maxSettled {
				break
			}
		}
		for _, lap := range f.laps() {
			if argument, found := f.repeating(lap); found && !yield(argument) {
				return
			}
		}
	}
}

// function is a loop whose test and update are polynomials of the state.
type function struct {
	closedForms
	test *linear.Formula
	next []linear.Term
	// monomials are those of test and next.
	monomials []linear.Product
}

// asFunction leaves out of the loop's test whatever is no polynomial of the state.
func (s *Search) asFunction() (function, bool) {
	// The ring leaves room for the copies of the loop that are still to be made.
	step, overState := growth.Read(s.solver.Ctx, s.lasso, s.supply+s.exact.Supply*linear.Supply(slices.Max(prefixes)))
	f := function{closedForms: closedForms{s, step.Ring}}
	f.test = s.lasso.Loop.Formula.Map(func(a linear.Atom) *linear.Formula {
		isTest := slices.ContainsFunc(s.lasso.Tests, func(t linear.Term) bool {
			return t.Linear().Equal(a.Term.Linear()) || t.Linear().Equal(a.Term.Linear().Neg())
		})
		t, ok := overState(a.Term)
		if !isTest || !ok || a.IsCongruence() {
			return linear.True
		}
		return linear.Atom{Term: t, Relation: a.Relation}.Formula()
	})
	vars := f.test.Vars()
	for _, v := range s.state {
		next, ok := step.After(v.Term())
		if !ok {
			return f, false
		}
		f.next, vars = append(f.next, next), append(vars, next.Vars()...)
	}
	f.monomials = step.Ring.Monomials(vars)
	return f, true
}

// smallStarts yields runs that have just arrived: one from the solver, and then some whose inputs are drawn.
func (s *Search) smallStarts() iter.Seq[trace] {
	return func(yield func(trace) bool) {
		stem, random := s.exact.Stem, rand.New(rand.NewPCG(0, 0))
		found, ok := s.solver.Possible(stem.Formula)
		for n := int64(0); ok && n < maxInputs && (n == 0 || len(stem.Choices) > 0); n++ {
			model := maps.Clone(found)
			for _, choice := range stem.Choices {
				if size := 1 + n/10; n > 0 && random.IntN(4) > 0 {
					model[choice] = model[choice].Add(rat.Int(random.Int64N(2*size+1) - size))
				}
			}
			if model = withProducts(model, stem.Products); stem.Formula.Holds(model) && !yield(s.traceOf(model, 0)) {
				return
			}
		}
	}
}

func withProducts(state linear.Model, products []linear.Product) linear.Model {
	values := maps.Clone(state)
	for _, p := range products {
		values[p.Var] = p.Eval(values)
	}
	return values
}

// follow extends a trace, and reports whether the run is still going when it is long enough.
func (f function) follow(t *trace) bool {
	for {
		values := withProducts(t.last(), f.monomials)
		if !f.test.Holds(values) || slices.ContainsFunc(f.state, func(v linear.Var) bool { return values[v].Bits() > 10*maxBits }) {
			return false
		}
		if len(t.picks) == maxApproach {
			return true
		}
		t.states, t.picks = append(t.states, f.values(f.next, values)), append(t.picks, nil)
	}
}

// settling takes the last iterations of a run as the lap, and cuts the run where it first is in the lap's set.
func (f function) settling(t trace) (lasso.Recurrence, bool) {
	for _, stride := range growth.Strides {
		var lap []turn
		for _, state := range t.states[len(t.states)-stride:] {
			lap = append(lap, turn{guard: f.test.Implicant(withProducts(state, f.monomials)), next: f.next})
		}
		cycle, products, closed := f.cycle(lap)
		if !closed {
			break
		}
		if cycle == nil {
			continue
		}
		if n := slices.IndexFunc(t.states, func(state linear.Model) bool { return cycle[0].States.Holds(withProducts(state, products)) }); n >= 0 {
			return f.polynomial(f.argument(t, n, cycle...), products), true
		}
	}
	return lasso.Recurrence{}, false
}

// laps returns those of one or two ways to pass the test.
func (f function) laps() [][]turn {
	ways, _ := polyhedra.Cover{Formula: f.test, Keep: func(linear.Var) bool { return true }, Limit: maxSinglePaths}.Images(f.solver.Ctx)
	var singles, pairs [][]turn
	for i, way := range ways {
		singles = append(singles, []turn{{guard: way.Atoms, next: f.next}})
		for j := 0; j < i && i < maxPairedPaths; j++ {
			pairs = append(pairs, slices.Concat(singles[j], singles[i]))
		}
	}
	return append(singles, pairs...)
}

// Multiplying returns the solver and the loop with which to follow a proved run, whose stages may speak of products.
// An argument that holds for any value of a product still needs the real one to tell whether it overflows.
func Multiplying(s solve.Solver, e *lasso.Exact, argument lasso.Recurrence) (solve.Solver, *lasso.Exact) {
	mayOverflow := e.Stem.Overflows != nil || e.Loop.Overflows != nil
	if !argument.Polynomial && (!mayOverflow || len(e.Lasso().Products()) == 0) {
		return s, e
	}
	extended, _ := e.Extended(argument.Products)
	reserved := *e
	reserved.Supply = extended.Supply
	return s.InProcess().Knowing(extended.Lasso().Products()), &reserved
}
