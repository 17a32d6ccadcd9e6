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
func integerPoint(ctx context.Context, atoms []linear.Atom, budget *int) (linear.Model, Status) {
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
		if rest, ok = rest.Substituted(ctx, func(linear.Var) bool { return false }, define); !ok {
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
	model, status := inequalities(ctx, rest.Atoms, budget)
	if status == Sat {
		for _, d := range slices.Backward(definitions) {
			model[d.v] = d.value.Eval(model)
		}
	}
	return model, status
}

// narrowWidth is the widest range of a term whose values are tried one by one.
const narrowWidth = 8

// inequalities first tries each value of a term that has few, such as a
// remainder, since that gives equalities to solve.
func inequalities(ctx context.Context, atoms []linear.Atom, budget *int) (linear.Model, Status) {
	tableau := simplex.New(ctx, atoms...)
	if !tableau.Feasible() {
		return nil, Unsat
	}
	if _, fractional := tableau.Fractional(); !fractional {
		return tableau.Model(), Sat
	}
	t, width, found := narrowest(atoms)
	if !found {
		model, status := round(tableau, budget)
		if status == Undecided {
			return interior(ctx, atoms)
		}
		return model, status
	}
	result := Unsat
	for value := rat.Zero; value.Cmp(width) <= 0; value = value.Add(rat.One) {
		if *budget--; *budget < 0 {
			return nil, Undecided
		}
		fixed := linear.Atom{Term: t.Plus(value.Neg()), Relation: linear.Zero}.Normal()
		model, status := integerPoint(ctx, append(slices.Clone(atoms), fixed), budget)
		if status == Sat {
			return model, Sat
		}
		result = min(result, status)
	}
	return nil, result
}

// narrowest returns an integer term with a coefficient other than ±1 that lies between 0 and a small width.
func narrowest(atoms []linear.Atom) (t linear.Term, width rat.Rat, found bool) {
	width = rat.Int(narrowWidth)
	for i, a := range atoms[:len(atoms)-1] {
		// Tidy puts the two bounds of a term side by side.
		sum := a.Term.Add(atoms[i+1].Term)
		if sum.IsConst() && sum.Const.Cmp(width) < 0 && a.Term.IsInt() && !a.Term.HasUnitCoefficients() {
			t, width, found = a.Term, sum.Const, true
		}
	}
	return t, width, found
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
func interior(ctx context.Context, atoms []linear.Atom) (linear.Model, Status) {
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
