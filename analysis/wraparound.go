package analysis

import (
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/synth/lasso"
)

// wideBits is the size of a constant that only the end of a 64-bit type explains. No machine counts that far.
const wideBits = 63

// wraparound returns a warning for a proof that is true and of no use: the counter only comes to the end of a
// 64-bit type, because the loop moves it away from its bound, or pushes the bound ahead. Otherwise it returns "".
//
// A bound that an unknown call may change gets such a proof too, but nothing suggests a mistake there.
func (a *attempt) wraparound(l *flow.Loop, r Result) (warning string) {
	counter, step, found := a.counterToEnd(l, r)
	if !found {
		return ""
	}
	a.solver.Polish(a.using(func() {
		iteration := a.withExitsOnly(l)
		for _, test := range iteration.Tests {
			if mistake := a.keepsDistance(l, iteration, test, counter, step); mistake != "" {
				warning = mistake + ", so it may go on until " + a.quoted(counter) + " reaches the end of its 64-bit type"
				return
			}
		}
	}))
	return warning
}

// withExitsOnly returns a lasso that keeps only the test in the loop's header or, if that has none, those of its exits.
func (a *attempt) withExitsOnly(l *flow.Loop) *lasso.Lasso {
	view, taken := a.excerpt(l, nil, rung{tests: flow.Own})
	if taken.Tests == 0 {
		view, _ = a.excerpt(l, nil, rung{tests: flow.Guards})
	}
	return view.Lasso(a.solver, 0)
}

// counterToEnd returns the variable of a proof that only counts to the end of a wide type, and the sign of its steps.
func (a *attempt) counterToEnd(l *flow.Loop, r Result) (counter linear.Var, step int, found bool) {
	if r.ends == nil || r.ends.Argument().Growth != nil {
		return 0, 0, false
	}
	functions := slices.DeleteFunc(r.ends.Argument().Ranking.Functions(), linear.Term.IsConst)
	if len(functions) != 1 {
		return 0, 0, false
	}
	graph := a.loop.function.Graph
	isWide := functions[0].Const.Bits() >= wideBits
	var moving []linear.Part
	for _, part := range functions[0].Parts {
		if len(graph.Assigned(l, a.variable(part.Var))) > 0 {
			moving = append(moving, part)
		} else if part.Coeff.Bits() >= wideBits {
			// The end of the type may be weighed by a flag, such as whether a pointer is nil.
			isWide = true
		}
	}
	// A counter that doubles comes to any end within 64 iterations.
	if !isWide || len(moving) != 1 || slices.ContainsFunc(graph.Assigned(l, a.variable(moving[0].Var)), isProduct) {
		return 0, 0, false
	}
	return moving[0].Var, -moving[0].Coeff.Sign(), true
}

// keepsDistance says how a loop keeps its counter from the bound in a test, or gives "".
func (a *attempt) keepsDistance(l *flow.Loop, iteration *lasso.Lasso, test linear.Term, counter linear.Var, step int) string {
	// A test against the end of the type means to go that far.
	if test.Coeff(counter).IsZero() || !iteration.State.Covers(test.Vars()) || test.Const.Bits() >= wideBits-1 {
		return ""
	}
	// From here on, the test rises as the counter moves.
	if test.Coeff(counter).Sign() != step {
		test = test.Neg()
	}
	solver := a.solver.InProcess()
	for _, behind := range []*linear.Formula{linear.Greater(linear.Term{}, test), linear.AtLeast(linear.Term{}, test)} {
		// The values that end the loop lie behind the counter.
		if solver.Impossible(iteration.Loop.Formula, behind) && !solver.Impossible(a.withinTypes(iteration.State), behind) {
			return a.quoted(counter) + " moves away from its bound"
		}
	}
	for _, bound := range test.Parts {
		values := a.loop.function.Graph.Assigned(l, a.variable(bound.Var))
		isPushed := slices.ContainsFunc(values, func(value program.Expr) bool { return stepSign(a.variable(bound.Var), value) == -bound.Coeff.Sign() })
		if bound.Var != counter && isPushed {
			return "the loop pushes " + a.quoted(bound.Var) + " ahead of " + a.quoted(counter)
		}
	}
	return ""
}

func isProduct(value program.Expr) (found bool) {
	program.Walk(value, func(e program.Expr) {
		binary, isBinary := e.(program.Binary)
		found = found || isBinary && binary.Op == program.Mul
	})
	return found
}

// stepSign returns 1 if a value adds to a variable, or to a copy that the lowering made, -1 if it takes from it, and otherwise 0.
func stepSign(v *program.Variable, value program.Expr) int {
	switch e := value.(type) {
	case program.Wrap:
		return stepSign(v, e.Operand)
	case program.Binary:
		from, _ := e.Left.(*program.Variable)
		if from == nil || from != v && !from.Temporary {
			return 0
		}
		sign := map[program.Op]int{program.Add: 1, program.Sub: -1}[e.Op]
		if amount, isConstant := e.Right.(program.Number); isConstant {
			sign *= amount.Value.Sign()
		}
		return sign
	}
	return 0
}
