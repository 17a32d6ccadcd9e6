package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/simplex"
	"lariat/internal/solve"
	"lariat/templates"
)

// fitting collects what some iterations ask of the coefficients of a template's
// functions. With the iterations known, that is linear. Functions scale, so
// "more than 0" and "more than some δ" both become "at least 1".
type fitting struct {
	templates.Template
	problem     *Problem
	constraints []*linear.Formula
}

// pair is a state and the next, each with a last value for the constant to multiply.
type pair struct{ before, after []rat.Rat }

// sample is an iteration, and perhaps a direction in which there are more without end.
type sample struct{ point, ray *pair }

// unknown is the ith coefficient of a function symbol. The last is its constant.
func (f *fitting) unknown(symbol, i int) linear.Var {
	return linear.NewVar(symbol*(len(f.problem.state)+1)+i, false)
}

func (f *fitting) isDelta(v linear.Var) bool { return slices.Contains(f.Deltas, v) }

func (f *fitting) unitSteps(size rat.Rat) linear.Substitution {
	values := linear.Substitution{}
	for _, delta := range f.Deltas {
		values[delta] = linear.Constant(size)
	}
	return values
}

// withUnitStep lets a function fall by exactly its step.
func (f *fitting) withUnitStep(a linear.Atom) linear.Atom {
	if slices.ContainsFunc(a.Term.Vars(), f.isDelta) {
		a.Relation = linear.NonNegative
	}
	return a
}

// over writes a term of the template at a pair of states, over the unknowns.
func (f *fitting) over(t linear.Term, states *pair) linear.Term {
	values := f.unitSteps(states.before[len(states.before)-1])
	for symbol := range f.Symbols {
		var before, after linear.Term
		for i := range states.before {
			unknown := f.unknown(symbol, i).Term()
			before, after = before.AddScaled(states.before[i], unknown), after.AddScaled(states.after[i], unknown)
		}
		values[templates.Before(symbol)], values[templates.After(symbol)] = before, after
	}
	return t.Apply(values)
}

// require says that a clause holds at a sample's point, and far out along its ray.
func (f *fitting) require(clause []linear.Atom, s sample) {
	var here, far []*linear.Formula
	for _, a := range clause {
		least := linear.Int(0)
		if f.withUnitStep(a).Relation == linear.Positive {
			least = linear.Int(1)
		}
		holds := linear.AtLeast(f.over(a.Term, s.point), least)
		if here = append(here, holds); s.ray == nil {
			continue
		}
		slope := f.over(a.Term, s.ray)
		if far = append(far, linear.And(holds, linear.AtLeast(slope, linear.Int(0)))); len(clause) > 1 {
			far = append(far, linear.AtLeast(slope, linear.Int(1)))
		}
	}
	if f.constraints = append(f.constraints, linear.Or(here...)); s.ray != nil {
		f.constraints = append(f.constraints, linear.Or(far...))
	}
}

// functions returns functions with small integer coefficients that meet the constraints.
func (f *fitting) functions() ([]linear.Term, solve.Status) {
	s, state, all := f.problem.solver, f.problem.state, linear.And(f.constraints...)
	model, status := s.Solve(all)
	if status != solve.Sat {
		return nil, status
	}
	tableau, supply := simplex.New(s.Ctx, all.Implicant(model)...), linear.Supply(f.Symbols*(len(state)+1))
	var size linear.Term
	for _, v := range all.Vars() {
		magnitude := supply.Fresh(false).Term()
		tableau.Assert(linear.Atom{Term: magnitude.Sub(v.Term())}, 0)
		tableau.Assert(linear.Atom{Term: magnitude.Add(v.Term())}, 0)
		size = size.Add(magnitude)
	}
	tableau.Feasible()
	tableau.Minimize(size)
	model = tableau.Model()
	unit := rat.One
	for _, v := range all.Vars() {
		unit = rat.GCD(unit, model[v])
	}
	functions := make([]linear.Term, f.Symbols)
	for symbol := range functions {
		for i, t := range append(state.Terms(), linear.Int(1)) {
			functions[symbol] = functions[symbol].AddScaled(model[f.unknown(symbol, i)].Div(unit), t)
		}
	}
	return functions, solve.Sat
}
