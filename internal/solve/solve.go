// Package solve decides formulas of linear arithmetic over integers and reals.
//
// Starting Z3 costs more than most whole proofs, so a formula with few cases is
// split over the simplex in this process. That search learns nothing and has a
// fixed budget; whatever exceeds it goes to Z3. So does a question about products
// that their signs do not settle.
package solve

import (
	"context"
	"errors"
	"math"
	"strings"
	"sync/atomic"
	"time"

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

// Solver answers questions until its context ends; then its methods halt.
type Solver struct {
	Ctx context.Context
	// Z3 may be nil, to stay in this process.
	Z3      *smt.Pool
	trouble *atomic.Pointer[error]
	// products are set by [Solver.Knowing].
	products []linear.Product
}

// New returns a solver.
func New(ctx context.Context, z3 *smt.Pool) Solver {
	return Solver{Ctx: ctx, Z3: z3, trouble: new(atomic.Pointer[error])}
}

// With returns the same solver under another context.
func (s Solver) With(ctx context.Context) Solver {
	s.Ctx = ctx
	return s
}

// Try runs work with a solver that halts after the given time, and reports
// whether it finished. It still halts if this solver's own context ends.
func (s Solver) Try(limit time.Duration, work func(Solver)) bool {
	ctx, cancel := context.WithTimeout(s.Ctx, limit)
	defer cancel()
	err := halt.Run(func() { work(s.With(ctx)) })
	halt.If(s.Ctx)
	return err == nil
}

// Remaining returns the time until the solver halts.
func (s Solver) Remaining() time.Duration {
	if deadline, ok := s.Ctx.Deadline(); ok {
		return time.Until(deadline)
	}
	return math.MaxInt64
}

// InProcess returns the same solver without Z3, for questions that are not worth it.
func (s Solver) InProcess() Solver {
	s.Z3 = nil
	return s
}

// Trouble returns why Z3 was needed and could not be used, or nil.
func (s Solver) Trouble() error {
	if err := s.trouble.Load(); err != nil {
		return *err
	}
	return nil
}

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
	script.WriteString("(set-logic " + logic(vars, len(products) > 0) + ")\n")
	WriteQuery(&script, f, Symbol, products...)
	model, status := s.Ask(script.String(), vars)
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

// Ask gives Z3 a script whose variables are named by [Symbol], and reads the
// values of vars.
func (s Solver) Ask(script string, vars []linear.Var) (linear.Model, Status) {
	if s.Z3 == nil {
		return nil, Undecided
	}
	query := smt.Query{Script: script}
	for _, v := range vars {
		query.Values = append(query.Values, Symbol(v))
	}
	answer, err := s.Z3.Check(s.Ctx, query)
	halt.If(s.Ctx)
	switch {
	case errors.Is(err, smt.ErrNotFound), errors.Is(err, smt.ErrFailed):
		s.trouble.CompareAndSwap(nil, &err)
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
