package growth

import (
	"context"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/invariant"
	"lariat/synth/lasso"
)

// maxTrends bounds an argument, in which a test takes a trend for each iteration of a stride.
const maxTrends = 32

// Prove returns a proof from the closed forms of a loop's tests, or nil. The facts are inductive together.
func Prove(s solve.Solver, l *lasso.Lasso, facts []*linear.Formula) *check.Proof[lasso.Termination] {
	for _, argument := range arguments(s, l) {
		for _, argument.FromEntry = range []bool{false, true} {
			if j := (judge{s, l, facts, argument}); j.ends() {
				s.Polish(func(hurried solve.Solver) { j = j.simplest(hurried) })
				proof, _ := check.Termination(s, l, lasso.Termination{Invariants: invariant.Joined(j.facts), Growth: &j.argument})
				return proof
			}
		}
	}
	return nil
}

// arguments returns one for each stride that gives more tests a trend than a shorter one does.
func arguments(s solve.Solver, l *lasso.Lasso) []lasso.Growth {
	var all []lasso.Growth
	tests, most := closedTests(s.Ctx, l), 0
	for _, stride := range Strides {
		if most == len(tests) {
			break
		}
		if argument, covered := withStride(s.Ctx, l, tests, stride); covered > most {
			all, most = append(all, argument), covered
		}
	}
	return all
}

// withStride follows each test in each iteration of a stride, and counts the tests that have trends.
func withStride(ctx context.Context, l *lasso.Lasso, tests []linear.Term, stride int) (argument lasso.Growth, covered int) {
	once, overState := Read(ctx, l, l.Repeated(stride).Supply)
	var seen linear.TermSet
	for _, test := range tests {
		t, _ := overState(test)
		for n := range stride {
			trend, ok := once.Times(stride).Trend(t)
			if !ok {
				break
			}
			if n == 0 {
				covered++
			}
			if _, added := seen.Add(unsigned(t)); added && !t.IsConst() && len(argument.Trends) < maxTrends {
				argument.Trends = append(argument.Trends, trend)
			}
			t, _ = once.After(t)
		}
	}
	argument.Stride, argument.Products = stride, once.Ring.Monomials(variables(argument.Trends))
	return argument, covered
}

func variables(trends []lasso.Trend) []linear.Var {
	var vars []linear.Var
	for _, link := range slices.Concat(trends...) {
		vars = append(vars, link.Term.Vars()...)
	}
	return vars
}

// unsigned returns the same term for all the multiples of t.
func unsigned(t linear.Term) linear.Term {
	if t = t.Primitive(); !t.IsConst() && t.Parts[0].Coeff.Sign() < 0 {
		return t.Neg()
	}
	return t
}

// judge says whether some trends and facts show that a loop ends.
type judge struct {
	solver   solve.Solver
	lasso    *lasso.Lasso
	facts    []*linear.Formula
	argument lasso.Growth
}

func (j judge) ends() bool {
	obligations, err := check.Growth(j.lasso, linear.And(j.facts...), j.argument)
	return err == nil && obligations[len(obligations)-1].Verify(j.solver) == nil
}

// simplest drops the facts and trends that are not needed.
func (j judge) simplest(s solve.Solver) judge {
	j.solver = s
	j.facts = invariant.Needed(s, j.lasso, j.facts, func(facts []*linear.Formula) bool { return judge{s, j.lasso, facts, j.argument}.ends() })
	for i := range slices.Backward(j.argument.Trends) {
		fewer := j
		if fewer.argument.Trends = slices.Delete(slices.Clone(j.argument.Trends), i, i+1); fewer.ends() {
			j = fewer
		}
	}
	j.argument.Products, _ = linear.Defining(j.argument.Products, variables(j.argument.Trends))
	return j
}
