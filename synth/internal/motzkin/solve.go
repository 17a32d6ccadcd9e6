package motzkin

import (
	"context"
	"fmt"
	"strings"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/simplex"
	"lariat/internal/solve"
)

// Program is a linear program over the unknowns of a system.
type Program struct {
	system  *System
	tableau *simplex.Tableau
}

// NewProgram returns a program without constraints.
func (s *System) NewProgram(ctx context.Context) Program { return Program{s, simplex.New(ctx)} }

// Add adds constraints without products, unless that would leave no solution.
func (p Program) Add(constraints []Constraint) bool {
	mark := p.tableau.Mark()
	for _, c := range constraints {
		p.tableau.Assert(c.Atom, 0)
	}
	if p.tableau.Feasible() {
		return true
	}
	p.tableau.Undo(mark)
	return false
}

// Simplest returns the solution with the least sum of absolute coefficients,
// which tends to use few variables, and then with the least constants.
func (p Program) Simplest() linear.Model {
	var coeffs, constants []linear.Var
	for _, f := range p.system.functions {
		coeffs, constants = append(coeffs, f.coeffs...), append(constants, f.constant)
	}
	for _, unknowns := range [][]linear.Var{coeffs, constants} {
		var size linear.Term
		for _, v := range unknowns {
			magnitude := p.system.supply.Fresh(false).Term()
			p.tableau.Assert(linear.Atom{Term: magnitude.Sub(v.Term())}, 0)
			p.tableau.Assert(linear.Atom{Term: magnitude.Add(v.Term())}, 0)
			size = size.Add(magnitude)
		}
		p.tableau.Feasible()
		p.tableau.Minimize(size)
		solution := p.tableau.Model()
		for _, v := range unknowns {
			p.tableau.Assert(linear.Atom{Term: v.Term().Plus(solution[v].Neg()), Relation: linear.Zero}, 0)
		}
	}
	p.tableau.Feasible()
	return p.tableau.Model()
}

// Solve solves constraints. Z3 finds the multipliers, if there are any; with
// those fixed, the rest is a linear program.
func (s *System) Solve(solver solve.Solver, constraints []Constraint) (linear.Model, solve.Status) {
	var multipliers linear.Model
	failure := solve.Unsat
	if len(s.multipliers) > 0 {
		var status solve.Status
		if multipliers, status = solver.Ask(s.logic(), s.script(constraints), s.multipliers); status != solve.Sat {
			return nil, status
		}
		failure = solve.Undecided
	}
	fixed := make([]Constraint, len(constraints))
	for i, c := range constraints {
		for _, p := range c.products {
			c.Term = c.Term.AddScaled(multipliers[p.multiplier], p.factor)
		}
		fixed[i].Atom = c.Atom
	}
	program := s.NewProgram(solver.Ctx)
	if !program.Add(fixed) {
		return nil, failure
	}
	return program.Simplest(), solve.Sat
}

func (s *System) logic() string {
	for _, kind := range s.kinds {
		if kind == Any {
			return "QF_NRA"
		}
	}
	return "QF_LRA"
}

func (s *System) script(constraints []Constraint) string {
	var out strings.Builder
	unknowns := make([]linear.Var, s.supply)
	for i := range unknowns {
		unknowns[i] = linear.NewVar(i, false)
	}
	solve.Declare(&out, unknowns, solve.Symbol)
	for _, v := range s.multipliers {
		format := "(assert (>= %s 0.0))\n"
		if s.kinds[v] == ZeroOrOne {
			format = "(declare-const use%[1]s Bool)\n(assert (= %[1]s (ite use%[1]s 1.0 0.0)))\n"
		}
		fmt.Fprintf(&out, format, solve.Symbol(v))
	}
	operators := map[linear.Relation]string{linear.NonNegative: ">=", linear.Positive: ">", linear.Zero: "="}
	zero := solve.Numeral(rat.Zero, false)
	for _, c := range constraints {
		summands := []string{zero, solve.TermText(c.Term, false, solve.Symbol)}
		for _, p := range c.products {
			multiplier, factor := solve.Symbol(p.multiplier), solve.TermText(p.factor, false, solve.Symbol)
			if s.kinds[p.multiplier] == ZeroOrOne {
				summands = append(summands, solve.Apply("ite", "use"+multiplier, factor, zero))
			} else {
				summands = append(summands, solve.Apply("*", multiplier, factor))
			}
		}
		fmt.Fprintf(&out, "(assert (%s %s %s))\n", operators[c.Relation], solve.Apply("+", summands...), zero)
	}
	return out.String()
}
