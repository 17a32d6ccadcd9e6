package prove

import (
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/lasso"
)

// Wraparound is a proof that is true and of no use: the counter only comes to the end of a 64-bit type.
type Wraparound struct {
	Counter string
	// Pushed names the bound, if the loop pushes that ahead of the counter. Otherwise the counter moves away from it.
	Pushed string
}

// halfway lies between 0 and the end of a signed 64-bit type. No machine counts that far.
var halfway = rat.Int(1 << 62)

// isAtLeast compares the magnitude of a number with a limit.
func isAtLeast(n, limit rat.Rat) bool { return n.Abs().Cmp(limit) >= 0 }

// farOut is past any limit that a program means to reach, and within the length that a Go slice may have.
const farOut = 1 << 40

// wraparound gives nil unless a proof counts to the end of a type by what looks like a mistake.
//
// A bound that an unknown call may change gets such a proof too, but nothing suggests a mistake there.
func (a *attempt) wraparound(l *flow.Loop, p *Proof) (found *Wraparound) {
	counter, step, countsToEnd := a.counterToEnd(l, p.Argument())
	if !countsToEnd {
		return nil
	}
	a.within(WraparoundCheck, func() {
		if a.hasOtherExits(l) {
			return
		}
		iteration := a.withExitsOnly(l)
		var mistake *Wraparound
		for _, test := range iteration.Tests {
			if test.Coeff(counter).IsZero() {
				continue
			}
			mistake = a.keepsDistance(l, iteration, test, counter, step)
			// One bound that the counter approaches is enough to end the loop in time.
			if mistake == nil {
				return
			}
		}
		found = mistake
		a.noteIf(found != nil, Found)
	})
	return found
}

// hasOtherExits reports whether the body has an exit, or a check that may panic, which depends on what the loop moves.
// Such a one may end the loop early in a way that no linear test shows, as `n%8 == 0` does.
func (a *attempt) hasOtherExits(l *flow.Loop) bool {
	_, own := a.excerpt(l, nil, rung{tests: flow.Own})
	_, guards := a.excerpt(l, nil, rung{tests: flow.Guards})
	return guards.Tests > max(own.Tests, 1)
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
func (a *attempt) counterToEnd(l *flow.Loop, argument lasso.Termination) (counter linear.Var, step int, found bool) {
	if argument.Growth != nil {
		return 0, 0, false
	}
	functions := slices.DeleteFunc(argument.Ranking.Functions(), linear.Term.IsConst)
	if len(functions) != 1 {
		return 0, 0, false
	}
	graph := a.graph()
	isWide := isAtLeast(functions[0].Const, halfway)
	var moving []linear.Part
	for _, part := range functions[0].Parts {
		if len(graph.Assigned(l, a.goal.Variable(part.Var))) > 0 {
			moving = append(moving, part)
		} else if isAtLeast(part.Coeff, halfway) {
			// The end of the type may be weighed by a flag, such as whether a pointer is nil.
			isWide = true
		}
	}
	// A counter that doubles comes to any end within 64 iterations.
	if !isWide || len(moving) != 1 || slices.ContainsFunc(graph.Assigned(l, a.goal.Variable(moving[0].Var)), isProduct) {
		return 0, 0, false
	}
	return moving[0].Var, -moving[0].Coeff.Sign(), true
}

// keepsDistance says how a loop keeps its counter from the bound in a test, or gives nil.
func (a *attempt) keepsDistance(l *flow.Loop, iteration *lasso.Lasso, test linear.Term, counter linear.Var, step int) *Wraparound {
	// A test against the end of the type means to go that far.
	if !iteration.State.Covers(test.Vars()) || isAtLeast(test.Const, halfway.Div(rat.Int(2))) {
		return nil
	}
	// From here on, the test rises as the counter moves.
	if test.Coeff(counter).Sign() != step {
		test = test.Neg()
	}
	solver := a.solver.InProcess()
	for _, behind := range []*linear.Formula{linear.Greater(linear.Term{}, test), linear.AtLeast(linear.Term{}, test)} {
		// The values that end the loop lie behind the counter.
		if solver.Impossible(iteration.Loop.Formula, behind) && !solver.Impossible(a.goal.Function.WithinTypes(iteration.State), behind) {
			return &Wraparound{Counter: a.nameOf(counter)}
		}
	}
	for _, bound := range test.Parts {
		ahead := -bound.Coeff.Sign()
		if bound.Var != counter && a.onlySteps(l, bound.Var, ahead) && a.keepsMoving(l, bound.Var, ahead) {
			return &Wraparound{Counter: a.nameOf(counter), Pushed: a.nameOf(bound.Var)}
		}
	}
	return nil
}

// onlySteps reports whether the loop's code steps a variable in one direction, and nowhere in the other.
func (a *attempt) onlySteps(l *flow.Loop, v linear.Var, direction int) bool {
	var signs []int
	for _, value := range a.graph().Assigned(l, a.goal.Variable(v)) {
		signs = append(signs, stepSign(a.goal.Variable(v), value))
	}
	return slices.Contains(signs, direction) && !slices.Contains(signs, -direction)
}

// keepsMoving reports whether two iterations in a row can move a variable further in a direction, however far out it is.
// That rules out a step that is made once, or only up to a limit.
func (a *attempt) keepsMoving(l *flow.Loop, v linear.Var, direction int) bool {
	view, _ := a.excerpt(l, nil, loopAlone)
	whole := view.Lasso(a.solver, 0)
	at := slices.Index(whole.State, v)
	if at < 0 {
		return false
	}
	supply := whole.Supply
	twice, _ := whole.Then(whole.Loop, &supply)
	values := []linear.Term{v.Term(), whole.Loop.Next[at], twice.Next[at]}
	if direction < 0 {
		values = []linear.Term{values[0].Neg(), values[1].Neg(), values[2].Neg()}
	}
	moves := linear.And(linear.Greater(values[0], linear.Int(farOut)), linear.Greater(values[1], values[0]), linear.Greater(values[2], values[1]))
	return !a.solver.InProcess().Impossible(twice.Formula, moves)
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
		// A negative amount that is made unsigned looks like a huge one.
		switch amount := e.Right.(type) {
		case program.Wrap:
			return 0
		case program.Number:
			if isAtLeast(rat.FromBig(amount.Value), halfway) {
				return 0
			}
			return sign * amount.Value.Sign()
		}
		return sign
	}
	return 0
}
