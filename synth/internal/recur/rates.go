package recur

import (
	"iter"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/poly"
	"lariat/internal/polyhedra"
	"lariat/synth/internal/growth"
	"lariat/synth/lasso"
)

// Rates reads a recurrent set off the closed forms of a lap's guard: the states
// in which no term of a [lasso.Trend] is negative. A step only adds such terms,
// so it stays in the set, and a run that repeats the lap for ever ends up there.
type Rates struct{}

// maxApproach is the most iterations that a run is followed on its way into the set.
const maxApproach = 100

// Propose implements [Technique].
func (Rates) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	return func(yield func(lasso.Recurrence) bool) {
		c := closedForms{s, poly.NewRing(s.solver.Ctx, s.supply)}
		for _, lap := range s.laps() {
			if argument, found := c.repeating(lap); found && !yield(argument) {
				return
			}
		}
	}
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

// repeating asks the solver for a short run after which a lap repeats for ever.
func (c closedForms) repeating(lap []turn) (lasso.Recurrence, bool) {
	for _, stride := range growth.Strides {
		cycle, products, closed := c.cycle(slices.Repeat(lap, stride))
		if !closed {
			break
		}
		if cycle == nil {
			continue
		}
		for _, n := range prefixes {
			run := c.run(n)
			solver := c.solver.Knowing(slices.Concat(run.Products, products))
			if model, ok := solver.Possible(equal(c.state.Terms(), run.Next), run.Formula, cycle[0].States); ok {
				return c.polynomial(c.argument(c.traceOf(model, n), n, cycle...), products), true
			}
		}
		break
	}
	return lasso.Recurrence{}, false
}

func (c closedForms) polynomial(argument lasso.Recurrence, products []linear.Product) lasso.Recurrence {
	argument.Products, argument.Polynomial = products, len(products)+len(c.lasso.Products()) > 0
	return argument
}

// cycle returns the stages of a lap that starts and ends in its recurrent set.
// There are none if the lap needs a stride. Unless closed, no stride will do.
func (c closedForms) cycle(lap []turn) (stages []lasso.Stage, products []linear.Product, closed bool) {
	guard, ok := c.before(lap, nil)
	if !ok {
		return nil, nil, false
	}
	set, ok := c.settled(c.step(lap...), guard)
	if !ok {
		return nil, nil, !slices.ContainsFunc(guard, func(a linear.Atom) bool { _, closed := c.step(lap...).Rates(a.Term); return !closed })
	}
	var vars []linear.Var
	for i, t := range lap {
		states := set
		if i > 0 {
			if states, ok = c.before(lap[i:], set); !ok {
				return nil, nil, false
			}
		}
		stages = append(stages, lasso.Stage{States: linear.All(states), Picks: t.picks})
		vars = append(vars, stages[i].States.Vars()...)
	}
	return stages, c.ring.Monomials(vars), true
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
			if a.Term.IsConst() {
				set = append(set, a)
				continue
			}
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
