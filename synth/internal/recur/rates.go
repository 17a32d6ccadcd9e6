package recur

import (
	"iter"
	"maps"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/poly"
	"lariat/internal/polyhedra"
	"lariat/internal/solve"
	"lariat/synth/internal/growth"
	"lariat/synth/lasso"
)

// Rates reads a recurrent set off the closed forms of a lap's guard: the states
// in which no term of a [lasso.Trend] is negative. A step only adds such terms,
// so it stays in the set, and a run that repeats the lap for ever ends up there.
type Rates struct {
	// Polynomial works from the loop's products, and only on a loop that has some.
	Polynomial bool
}

// maxApproach is the most iterations that a run is followed on its way into the set.
const maxApproach = 100

// Propose implements [Technique].
func (r Rates) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	return func(yield func(lasso.Recurrence) bool) {
		c := closedForms{Search: s}
		var laps [][]turn
		if r.Polynomial {
			c.ring, laps = s.polynomialLaps()
		} else {
			c.ring, laps = poly.NewRing(s.solver.Ctx, s.supply), s.laps()
		}
		for _, lap := range laps {
			if argument, found := c.repeating(lap); found && !yield(argument) {
				return
			}
		}
	}
}

// polynomialLaps returns laps of one or two turns whose guards and updates are polynomials.
func (s *Search) polynomialLaps() (*poly.Ring, [][]turn) {
	if len(s.lasso.Loop.Products) == 0 {
		return nil, nil
	}
	// Once the runs are built, the search takes no more variables, and the rest are the ring's.
	s.run(slices.Max(prefixes))
	step, overState := growth.Read(s.solver.Ctx, s.lasso, s.supply)
	tests := s.lasso.Loop.Formula.Map(func(a linear.Atom) *linear.Formula {
		isTest := slices.ContainsFunc(s.lasso.Tests, func(t linear.Term) bool {
			return t.Linear().Equal(a.Term.Linear()) || t.Linear().Equal(a.Term.Linear().Neg())
		})
		t, ok := overState(a.Term)
		if !isTest || !ok || a.IsCongruence() {
			return linear.True
		}
		return linear.Atom{Term: t, Relation: a.Relation}.Formula()
	})
	ways, _ := polyhedra.Cover{Formula: tests, Keep: func(linear.Var) bool { return true }, Limit: maxSinglePaths}.Images(s.solver.Ctx)
	next := polyhedra.Image{Terms: s.state.Terms()}.Apply(step.Updates[0]).Terms
	var singles, pairs [][]turn
	for i, way := range ways {
		singles = append(singles, []turn{{guard: way.Atoms, next: next}})
		for j := 0; j < i && i < maxPairedPaths; j++ {
			pairs = append(pairs, slices.Concat(singles[j], singles[i]))
		}
	}
	return step.Ring, append(singles, pairs...)
}

// closedForms is a search whose terms are the polynomials of a ring.
type closedForms struct {
	*Search
	ring *poly.Ring
}

func (c closedForms) step(lap ...turn) growth.Step {
	step := growth.Step{Ctx: c.solver.Ctx, Ring: c.ring, State: c.state}
	for _, t := range lap {
		step.Updates = append(step.Updates, c.state.To(t.next))
	}
	return step
}

// repeating looks for a run that repeats a lap for ever.
func (c closedForms) repeating(lap []turn) (lasso.Recurrence, bool) {
	for _, stride := range growth.Strides {
		long := slices.Repeat(lap, stride)
		guard, ok := c.before(long, nil)
		if !ok {
			break
		}
		if set, ok := c.settled(c.step(long...), guard); ok {
			return c.into(long, set)
		}
		if slices.ContainsFunc(guard, func(a linear.Atom) bool { _, closed := c.step(long...).Rates(a.Term); return !closed }) {
			break
		}
	}
	return lasso.Recurrence{}, false
}

// before returns the states from which some turns lead into a set.
func (c closedForms) before(turns []turn, set []linear.Atom) ([]linear.Atom, bool) {
	for _, t := range slices.Backward(turns) {
		earlier := slices.Clone(t.guard)
		for _, a := range set {
			term, ok := c.step(t).After(a.Term)
			if !ok {
				return nil, false
			}
			earlier = append(earlier, linear.Atom{Term: term, Relation: a.Relation}.Normal())
		}
		set = polyhedra.Fresh(c.solver.Ctx, earlier)
	}
	return set, true
}

// settled returns the states in which a guard holds, and no term of its trends works against it.
func (c closedForms) settled(step growth.Step, guard []linear.Atom) (set []linear.Atom, ok bool) {
	for _, whole := range guard {
		for _, a := range whole.Inequalities() {
			trend, ok := step.Trend(a.Term)
			if !ok {
				return nil, false
			}
			for _, link := range trend {
				set = append(set, linear.Atom{Term: link.Term, Relation: a.Relation}.Normal())
				// A term with the rate 0 is replaced by the next, which must then be as strict.
				if link.Rate.Sign() > 0 {
					a.Relation = linear.NonNegative
				}
			}
		}
	}
	return polyhedra.Irredundant(c.solver.Ctx, set), true
}

// into looks for a run into a set that a lap maps into itself.
func (c closedForms) into(lap []turn, set []linear.Atom) (lasso.Recurrence, bool) {
	cycle := []lasso.Stage{{States: linear.All(set), Picks: lap[0].picks}}
	vars := cycle[0].States.Vars()
	for i := 1; i < len(lap); i++ {
		states, ok := c.before(lap[i:], set)
		if !ok {
			return lasso.Recurrence{}, false
		}
		cycle, vars = append(cycle, lasso.Stage{States: linear.All(states), Picks: lap[i].picks}), append(vars, linear.All(states).Vars()...)
	}
	products := c.ring.Monomials(vars)
	t, reached := c.approach(lap, cycle[0].States, products)
	argument := c.argument(t, len(t.picks), cycle...)
	argument.Products = products
	return argument, reached
}

// approach asks the solver for a short run into a set. Failing that, it follows one run for longer.
func (c closedForms) approach(lap []turn, set *linear.Formula, products []linear.Product) (trace, bool) {
	var longest trace
	for _, n := range prefixes {
		run, solver := c.run(n), c.solver
		if len(products) > 0 {
			solver = solver.Knowing(slices.Concat(run.Products, products))
		}
		if _, ok := solver.Possible(set); !ok {
			return trace{}, false
		}
		if model, ok := solver.Possible(equal(c.state.Terms(), run.Next), run.Formula, set); ok {
			return c.traceOf(model, n), true
		}
		model, ok := solver.Possible(run.Formula)
		if !ok {
			return trace{}, false
		}
		longest = c.traceOf(model, n)
	}
	return c.follow(longest, lap, set)
}

// follow extends a trace by whichever turns of a lap apply, until it is in a set.
func (c closedForms) follow(t trace, lap []turn, set *linear.Formula) (trace, bool) {
	for len(t.picks) <= maxApproach {
		holds := func(f *linear.Formula) bool { return f.Holds(c.withMonomials(t.last(), f.Vars())) }
		if holds(set) {
			return t, true
		}
		at := slices.IndexFunc(lap, func(next turn) bool { return holds(linear.All(next.guard)) })
		if at < 0 || slices.ContainsFunc(c.state, func(v linear.Var) bool { return t.last()[v].Bits() > maxBits }) {
			break
		}
		next := linear.Model{}
		for i, term := range lap[at].next {
			next[c.state[i]] = term.Eval(c.withMonomials(t.last(), term.Vars()))
		}
		t.states, t.picks = append(t.states, next), append(t.picks, lap[at].picks)
	}
	return trace{}, false
}

// withMonomials returns the values in a state of some variables, which may be monomials.
func (c closedForms) withMonomials(state linear.Model, vars []linear.Var) linear.Model {
	values := maps.Clone(state)
	for _, p := range c.ring.Monomials(vars) {
		values[p.Var] = p.Eval(state)
	}
	return values
}

// Multiplying returns the solver and the loop with which to follow a proved run whose stages speak of products.
func Multiplying(s solve.Solver, e *lasso.Exact, argument lasso.Recurrence) (solve.Solver, *lasso.Exact) {
	if len(argument.Products) == 0 {
		return s, e
	}
	extended, _ := e.Extended(argument.Products)
	reserved := *e
	reserved.Supply = extended.Supply
	return s.InProcess().Knowing(extended.Lasso().Products()), &reserved
}
