// Package motzkin turns "no point satisfies these constraints" into "some
// multipliers exist", by Motzkin's transposition theorem. The constraints may
// have unknown coefficients, which the result then constrains too.
//
// Rows a·z + c >= 0 and a·z + c > 0 have no common solution exactly if some
// non-negative multipliers make the sum of the a's zero and the sum of the c's
// at most zero, and either that sum is negative or a strict row was used.
package motzkin

import (
	"maps"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/internal/paths"
)

// Form is affine in the program's variables, with coefficients that are linear in the unknowns.
type Form struct {
	coeffs   map[linear.Var]linear.Term
	constant linear.Term
}

// AddScaled returns f + k·g.
func (f Form) AddScaled(k rat.Rat, g Form) Form {
	sum := Form{make(map[linear.Var]linear.Term, len(f.coeffs)), f.constant.AddScaled(k, g.constant)}
	maps.Copy(sum.coeffs, f.coeffs)
	for v, coeff := range g.coeffs {
		if sum.coeffs[v] = sum.coeffs[v].AddScaled(k, coeff); sum.coeffs[v].IsZero() {
			delete(sum.coeffs, v)
		}
	}
	return sum
}

// Sub returns f - g.
func (f Form) Sub(g Form) Form { return f.AddScaled(rat.Int(-1), g) }

// Plus returns f + c.
func (f Form) Plus(c rat.Rat) Form { return Form{f.coeffs, f.constant.Plus(c)} }

// Function is an affine function whose coefficients are unknowns.
type Function struct {
	coeffs   []linear.Var
	constant linear.Var
}

// At returns the function applied to a term for each argument.
func (f Function) At(arguments []linear.Term) Form {
	form := Form{map[linear.Var]linear.Term{}, f.constant.Term()}
	for i, argument := range arguments {
		unknown := f.coeffs[i].Term()
		form.constant = form.constant.AddScaled(argument.Const, unknown)
		for _, p := range argument.Parts {
			form.coeffs[p.Var] = form.coeffs[p.Var].AddScaled(p.Coeff, unknown)
		}
	}
	return form
}

// In returns the function that a solution gives, over the given variables.
func (f Function) In(solution linear.Model, vars []linear.Var) linear.Term {
	t := linear.Constant(solution[f.constant])
	for i, v := range vars {
		t = t.AddScaled(solution[f.coeffs[i]], v.Term())
	}
	return t
}

// Multiplier says which values the multiplier of a [Row] may take. The fewer,
// the easier the system, and the more solutions it may miss.
type Multiplier int

// The kinds of multiplier.
const (
	One       Multiplier = iota // keeps the system linear
	ZeroOrOne                   // linear, with case splits
	Any                         // nonlinear
)

// Row is the constraint Form >= 0, or Form > 0 if it is strict.
type Row struct {
	Form       Form
	Strict     bool
	Multiplier Multiplier
}

// Negated returns the row that holds where r does not.
func (r Row) Negated() Row { return Row{Form{}.Sub(r.Form), !r.Strict, r.Multiplier} }

// Constraint is an atom over the unknowns, with products added to its term.
type Constraint struct {
	linear.Atom
	products []product
}

type product struct {
	multiplier linear.Var
	factor     linear.Term
}

// System hands out unknowns, and remembers those that multiply others.
type System struct {
	supply      linear.Supply
	functions   []Function
	multipliers []linear.Var
	kinds       map[linear.Var]Multiplier
}

// NewFunction returns an unknown function of so many arguments.
func (s *System) NewFunction(arguments int) Function {
	f := Function{constant: s.supply.Fresh(false)}
	for range arguments {
		f.coeffs = append(f.coeffs, s.supply.Fresh(false))
	}
	s.functions = append(s.functions, f)
	return f
}

// Implies returns constraints under which goal holds all over a path, which must be feasible.
func (s *System) Implies(path []linear.Atom, goal Row) []Constraint {
	return s.Refute(path, goal.Negated())
}

// Refute returns constraints under which no point of a feasible path satisfies all the rows.
func (s *System) Refute(path []linear.Atom, rows ...Row) []Constraint {
	var constraints []Constraint
	sums := map[linear.Var]Constraint{}
	var constant Constraint
	var strictWeight linear.Term
	for _, row := range rows {
		weight := linear.Int(1)
		if row.Multiplier != One {
			weight = s.newMultiplier(row.Multiplier).Term()
		}
		for v, coeff := range row.Form.coeffs {
			sums[v] = sums[v].plus(weight, coeff)
		}
		constant = constant.plus(weight, Form{}.Sub(row.Form).constant)
		if row.Strict {
			strictWeight = strictWeight.Add(weight)
		}
	}
	// A part of the path that shares no variable with the rows cannot help, since it has a solution.
	for _, a := range paths.Connected(path, atomVars, slices.Collect(maps.Keys(sums))) {
		weight := s.supply.Fresh(false).Term()
		if a.Relation != linear.Zero {
			constraints = append(constraints, Constraint{Atom: linear.Atom{Term: weight}})
		}
		for _, p := range a.Term.Parts {
			sums[p.Var] = sums[p.Var].plus(linear.Constant(p.Coeff), weight)
		}
		constant = constant.plus(linear.Constant(a.Term.Const.Neg()), weight)
		if a.Relation == linear.Positive {
			strictWeight = strictWeight.Add(weight)
		}
	}
	for _, v := range slices.Sorted(maps.Keys(sums)) {
		sum := sums[v]
		sum.Relation = linear.Zero
		constraints = append(constraints, sum)
	}
	constraints = append(constraints, constant)
	if strictWeight.Const.IsZero() {
		// Both summands are non-negative, so their sum is positive if either is.
		constant.Term, constant.Relation = constant.Term.Add(strictWeight), linear.Positive
		constraints = append(constraints, constant)
	}
	return constraints
}

func (s *System) newMultiplier(kind Multiplier) linear.Var {
	v := s.supply.Fresh(false)
	if s.kinds == nil {
		s.kinds = map[linear.Var]Multiplier{}
	}
	s.multipliers, s.kinds[v] = append(s.multipliers, v), kind
	return v
}

// plus adds weight·factor, where weight is a constant or one multiplier.
func (c Constraint) plus(weight, factor linear.Term) Constraint {
	if weight.IsConst() {
		c.Term = c.Term.AddScaled(weight.Const, factor)
	} else {
		c.products = append(c.products, product{weight.Parts[0].Var, factor})
	}
	return c
}

func atomVars(a linear.Atom) []linear.Var { return a.Term.Vars() }
