// Package solve decides formulas of linear arithmetic over integers and reals.
//
// Starting Z3 costs more than most whole proofs, so a formula with few cases is
// split over the simplex in this process. That search learns nothing and has a
// fixed budget; whatever exceeds it goes to Z3. So does a question about products
// that their signs do not settle.
package solve

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/rat"
	"lariat/internal/smt"
)

// Status is the answer to whether a formula has a model.
type Status int

// The answers.
const (
	Undecided Status = iota
	Sat
	Unsat
)

// Solver answers questions until its budget is spent or its context ends; then its methods halt. It belongs to one goroutine.
type Solver struct {
	Ctx context.Context
	// Z3 may be nil, to stay in this process.
	Z3      *smt.Pool
	trouble *error
	// products are set by [Solver.Knowing].
	products []linear.Product
}

// New returns a solver.
func New(ctx context.Context, z3 *smt.Pool) Solver {
	return Solver{Ctx: ctx, Z3: z3, trouble: new(error)}
}

// With returns the same solver under another context.
func (s Solver) With(ctx context.Context) Solver {
	s.Ctx = ctx
	return s
}

// Try runs work with a solver that halts after so many steps, and reports
// whether it finished. It still halts if this solver's own budget is spent.
func (s Solver) Try(steps int64, work func(Solver)) bool {
	err := halt.Run(func() { work(s.With(halt.WithBudget(s.Ctx, steps))) })
	halt.If(s.Ctx)
	return err == nil
}

// polishBudget is the number of steps for making one proof read better.
const polishBudget = 50_000

// Polish runs work that only makes a proof read better. It has a budget of its own, so that a proof
// reads as well when it is found with the last step as with the first. It halts only if the context ends.
func (s Solver) Polish(work func(Solver)) {
	_ = halt.Run(func() { work(s.With(halt.WithOwnBudget(s.Ctx, polishBudget))) })
	halt.IfEnded(s.Ctx)
}

// Remaining returns the number of steps until the solver halts.
func (s Solver) Remaining() int64 { return halt.Left(s.Ctx) }

// InProcess returns the same solver without Z3, for questions that are not worth it.
func (s Solver) InProcess() Solver {
	s.Z3 = nil
	return s
}

// Trouble returns why Z3 was needed and could not be used, or nil.
func (s Solver) Trouble() error { return *s.trouble }

// Solve looks for a model of the conjunction of parts.
func (s Solver) Solve(parts ...*linear.Formula) (linear.Model, Status) {
	f := linear.And(parts...)
	if len(s.products) > 0 {
		return s.polynomial(f)
	}
	model, status := split(s.Ctx, f, splitBudget/10)
	if status == Undecided {
		budget := splitBudget
		if s.Z3 != nil && !s.Z3.Available() {
			budget *= 20
		}
		f = polyhedra.WithLemmas(s.Ctx, f, nil)
		model, status = split(s.Ctx, f, budget)
	}
	if status != Undecided {
		return model, status
	}
	return s.askAbout(f, nil)
}

// askAbout gives a formula to Z3, and checks the model.
func (s Solver) askAbout(f *linear.Formula, products []linear.Product) (linear.Model, Status) {
	var script strings.Builder
	products, vars := linear.Defining(products, f.Vars())
	WriteQuery(&script, f, Symbol, products...)
	model, status := s.Ask(logic(vars, len(products) > 0), script.String(), vars)
	if status == Sat && !f.Holds(model) {
		return nil, Undecided
	}
	return model, status
}

// Possible returns a model of the conjunction of parts, if it finds one.
func (s Solver) Possible(parts ...*linear.Formula) (linear.Model, bool) {
	model, status := s.Solve(parts...)
	return model, status == Sat
}

// Impossible reports whether the conjunction of parts surely has no model.
func (s Solver) Impossible(parts ...*linear.Formula) bool {
	_, status := s.Solve(parts...)
	return status == Unsat
}

// These price Z3's effort in steps, so that a step takes about as long there as in this process.
const (
	stepsPerQuery = 2000
	workPerStep   = 5
)

// untimedChecks replace the strategies that Z3 has for some logics, which move from one tactic to the next by the clock.
var untimedChecks = map[string]string{
	"QF_LIA": "(check-sat-using (then simplify propagate-values solve-eqs smt))",
	"QF_NRA": "(check-sat-using (then simplify propagate-values qfnra-nlsat))",
}

// Ask gives Z3 a script in some logic, whose variables are named by [Symbol], and reads the values of vars.
func (s Solver) Ask(logic, script string, vars []linear.Var) (linear.Model, Status) {
	if s.Z3 == nil {
		return nil, Undecided
	}
	halt.Spend(s.Ctx, stepsPerQuery)
	steps := min(s.Remaining(), smt.MaxWork/workPerStep-1) + 1
	query := smt.Query{Script: "(set-logic " + logic + ")\n" + script, Check: untimedChecks[logic], Limit: steps * workPerStep}
	for _, v := range vars {
		query.Values = append(query.Values, Symbol(v))
	}
	answer, err := s.Z3.Check(s.Ctx, query)
	halt.Spend(s.Ctx, answer.Work/workPerStep)
	switch {
	case errors.Is(err, smt.ErrNotFound), errors.Is(err, smt.ErrFailed):
		*s.trouble = cmp.Or(*s.trouble, err)
		return nil, Undecided
	case err != nil:
		return nil, Undecided
	case !answer.Sat:
		return nil, Unsat
	}
	model := linear.Model{}
	for _, v := range vars {
		value := answer.Values[Symbol(v)]
		if value == nil || v.IsInt() && !value.IsInt() {
			return nil, Undecided
		}
		model[v] = rat.FromBig(value)
	}
	return model, Sat
}
