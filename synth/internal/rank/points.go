package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/simplex"
	"lariat/internal/solve"
	"lariat/synth/lasso"
	"lariat/templates"
)

// Points solves a template over the loop's own sorts, where Motzkin's theorem
// sees only reals. It fits the functions to a few iterations, holds them against
// the loop's formula, and adds the iterations that break them most. For a template
// without disjunction those are corners and rays of the integral hull, of which there
// are finitely many. For the others even the hull would not do: a fractional point inside it may stay put.
type Points struct{ templates.Template }

const (
	maxRounds = 60
	// sureIterations is how far from the stem an iteration is known to be reached, whatever the invariants.
	sureIterations = 3
)

// solve also reports whether a refutation used only iterations that surely
// happen. Otherwise it holds for the problem's invariants, but perhaps not for all.
func (t Points) solve(p *Problem) (candidate Candidate, status solve.Status, sure bool) {
	fit := fitting{Template: t.Template, problem: p}
	var clauses [][]linear.Atom
	for _, clause := range t.Clauses {
		if !clause[0].Term.Only(fit.isDelta) {
			clauses = append(clauses, clause)
		}
	}
	anywhere, early := iteration{p.narrowed().Loop, p.state.Terms()}, p.earlyIterations()
	sure = true
	for range maxRounds {
		functions, status := fit.functions()
		if status != solve.Sat {
			return Candidate{}, status, sure
		}
		known := len(fit.constraints)
		for _, clause := range clauses {
			found, status := fit.breach(anywhere, clause, functions)
			if status == solve.Undecided {
				return Candidate{}, status, false
			}
			if status == solve.Unsat {
				continue
			}
			sure = sure && slices.ContainsFunc(early, func(it iteration) bool {
				reached, status := fit.breach(it, clause, functions)
				if status == solve.Sat {
					found = reached
				}
				return status == solve.Sat
			})
			fit.require(clause, found)
		}
		if len(fit.constraints) == known {
			return Candidate{Ranking: t.Instance(functions), edits: []edit{fewerVariables, flattened, fewerParts}}, solve.Sat, true
		}
	}
	return Candidate{}, solve.Undecided, false
}

// iteration is a transition with the state that it starts from.
type iteration struct {
	lasso.Transition
	from []linear.Term
}

func (p *Problem) earlyIterations() []iteration {
	var early []iteration
	run, supply := p.lasso.Stem, p.lasso.Supply
	for range sureIterations {
		from := run.Next
		run, _ = p.lasso.Then(run, &supply)
		early = append(early, iteration{run, from})
	}
	return early
}

// values gives the variables of the template their values in an iteration, with a step size of 1.
func (f *fitting) values(it iteration, functions []linear.Term) linear.Substitution {
	values, before, after := f.unitSteps(rat.One), f.problem.state.To(it.from), f.problem.state.To(it.Next)
	for symbol, function := range functions {
		values[templates.Before(symbol)], values[templates.After(symbol)] = function.Apply(before), function.Apply(after)
	}
	return values
}

// breach looks for an iteration that breaks a clause, and for as bad a one as it can find.
func (f *fitting) breach(it iteration, clause []linear.Atom, functions []linear.Term) (sample, solve.Status) {
	s, values := f.problem.solver, f.values(it, functions)
	var broken []linear.Atom
	var slack linear.Term
	for _, a := range clause {
		a = f.withUnitStep(a)
		a.Term = a.Term.Apply(values)
		broken, slack = append(broken, a.Opposite()), slack.Add(a.Term)
	}
	model, status := s.Solve(it.Formula, linear.All(broken))
	if status != solve.Sat {
		return sample{}, status
	}
	region := append(it.Formula.Implicant(model), broken...)
	// A remainder bounds nothing, and some multiple of any direction keeps it.
	bounds := slices.DeleteFunc(slices.Clone(region), linear.Atom.IsCongruence)
	tableau := simplex.New(s.Ctx, bounds...)
	tableau.Feasible()
	least, bounded := tableau.Minimize(slack)
	if !bounded {
		return sample{it.at(model, rat.One), it.at(f.steepest(bounds, slack), rat.Zero)}, solve.Sat
	}
	// The worst point of the loop's sorts is most often close to the worst real one.
	for _, share := range []int64{1 << 40, 1 << 20, 1 << 6, 2} {
		limit := least.Real.Add(slack.Eval(model).Sub(least.Real).Div(rat.Int(share)))
		if worse, ok := s.InProcess().Possible(linear.All(region), linear.AtLeast(linear.Constant(limit), slack)); ok {
			return sample{point: it.at(worse, rat.One)}, solve.Sat
		}
	}
	return sample{point: it.at(model, rat.One)}, solve.Sat
}

// steepest returns a direction in which a region goes on for ever, and a term falls fastest.
func (f *fitting) steepest(region []linear.Atom, t linear.Term) linear.Model {
	tableau := simplex.New(f.problem.solver.Ctx)
	for _, a := range region {
		for _, half := range a.Inequalities() {
			tableau.Assert(linear.Atom{Term: half.Term.Linear()}, 0)
		}
	}
	for _, v := range t.Vars() {
		tableau.Assert(linear.Atom{Term: v.Term().Plus(rat.One)}, 0)
		tableau.Assert(linear.Atom{Term: v.Term().Neg().Plus(rat.One)}, 0)
	}
	tableau.Feasible()
	tableau.Minimize(t)
	return tableau.Model()
}

// at returns the two states of an iteration in a model. The weight is 1 for a point, and 0 for a direction.
func (it iteration) at(model linear.Model, weight rat.Rat) *pair {
	values := func(terms []linear.Term) (values []rat.Rat) {
		for _, t := range terms {
			values = append(values, t.Linear().Eval(model).Add(t.Const.Mul(weight)))
		}
		return append(values, weight)
	}
	return &pair{values(it.from), values(it.Next)}
}
