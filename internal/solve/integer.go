package solve

import (
	"context"
	"slices"

	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/rat"
	"lariat/internal/simplex"
)

// integerPoint looks for a solution of atoms in which the integer variables are
// whole. Rounding alone never refutes 2x == 2y + 1, so it first solves the equalities.
func integerPoint(ctx context.Context, atoms []linear.Atom) (linear.Model, Status) {
	type definition struct {
		v     linear.Var
		value linear.Term
	}
	var definitions []definition
	define := func(v linear.Var, value linear.Term) { definitions = append(definitions, definition{v, value}) }
	var supply linear.Supply
	for _, v := range linear.All(atoms).Vars() {
		supply.Avoid(v)
	}
	rest := polyhedra.Image{Atoms: atoms}
	for {
		halt.If(ctx)
		var ok bool
		if rest, ok = rest.Substituted(func(linear.Var) bool { return false }, define); !ok {
			return nil, Unsat
		}
		at := slices.IndexFunc(rest.Atoms, func(a linear.Atom) bool { return a.Relation == linear.Zero })
		if at < 0 {
			break
		}
		v, value := euclidStep(rest.Atoms[at].Term, supply.Fresh(true))
		define(v, value)
		rest = rest.Apply(linear.Substitution{v: value})
	}
	budget := 48
	model, status := round(simplex.New(ctx, rest.Atoms...), &budget)
	if status != Sat {
		model, status = interior(ctx, rest.Atoms, status)
	}
	if status == Sat {
		for _, d := range slices.Backward(definitions) {
			model[d.v] = d.value.Eval(model)
		}
	}
	return model, status
}

// euclidStep changes one variable so that the other coefficients of t become
// remainders modulo its smallest.
func euclidStep(t linear.Term, fresh linear.Var) (linear.Var, linear.Term) {
	smallest := slices.MinFunc(t.Parts, func(p, q linear.Part) int { return p.Coeff.Abs().Cmp(q.Coeff.Abs()) })
	value := fresh.Term()
	for _, p := range t.Parts {
		if p.Var != smallest.Var {
			value = value.AddScaled(p.Coeff.Div(smallest.Coeff).Floor().Neg(), p.Var.Term())
		}
	}
	return smallest.Var, value
}

// round is branch and bound.
func round(tableau *simplex.Tableau, budget *int) (linear.Model, Status) {
	if !tableau.Feasible() {
		return nil, Unsat
	}
	v, found := tableau.Fractional()
	if !found {
		return tableau.Model(), Sat
	}
	if *budget--; *budget < 0 {
		return nil, Undecided
	}
	result := Unsat
	for _, side := range around(v, tableau).Parts {
		mark := tableau.Mark()
		tableau.Assert(side.Atom, 0)
		model, status := round(tableau, budget)
		tableau.Undo(mark)
		if status == Sat {
			return model, Sat
		}
		result = min(result, status)
	}
	return nil, result
}

// interior looks for a point so deep inside that rounding it down stays inside.
// It finds one in a wide region, along whose edge branching can run for ever.
func interior(ctx context.Context, atoms []linear.Atom, otherwise Status) (linear.Model, Status) {
	if otherwise == Unsat {
		return nil, Unsat
	}
	tableau := simplex.New(ctx)
	for _, a := range atoms {
		for _, p := range a.Term.Parts {
			if p.Var.IsInt() {
				a.Term = a.Term.Plus(rat.Max(p.Coeff, rat.Zero).Neg())
			}
		}
		tableau.Assert(a, 0)
	}
	if !tableau.Feasible() {
		return nil, Undecided
	}
	model := tableau.Model()
	for v, value := range model {
		if v.IsInt() {
			model[v] = value.Floor()
		}
	}
	return model, Sat
}
