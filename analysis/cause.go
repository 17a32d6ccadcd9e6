package analysis

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth"
	"lariat/synth/lasso"
)

// cause says why a run is endless as a reviewer would, if it is of a known kind, and whether that holds for all values.
func (a *attempt) cause(endless *synth.Endless, w *Witness) (cause string, isAlways bool) {
	e, argument := endless.Exact, endless.Argument()
	cycle, state := argument.Stages[argument.CycleStart:], endless.Visits[argument.CycleStart].State
	if a.loop.plan.Target == nil || a.loop.IsRecursion || a.loop.NoExit || len(cycle) > 1 {
		return "", false
	}
	var tested, moving, still []linear.Var
	// A test that rests on a quotient or a wrap has a value of its own, whose source may well move.
	isHidden := false
	for _, test := range e.Tests {
		isHidden = isHidden || !e.State.Covers(test.Vars())
		tested = append(tested, slices.DeleteFunc(test.Vars(), func(v linear.Var) bool { return !e.State.Has(v) || slices.Contains(tested, v) })...)
	}
	for _, symbol := range tested {
		switch number, _, _ := a.loop.function.Variable(symbol); {
		case a.variable(symbol).Temporary:
		case slices.ContainsFunc(a.variable(symbol).Operands, func(v *program.Variable) bool { return slices.Contains(a.loop.writes, a.loop.function.Graph.Number(v)) }):
			// What is read there changes only because its place does.
			isHidden = true
		case slices.Contains(a.loop.writes, number):
			moving = append(moving, symbol)
		default:
			still = append(still, symbol)
		}
	}
	if text := a.alwaysTrue(endless, cycle[0].States); text != "" {
		return text, true
	}
	if len(moving) > 0 {
		counter := moving[0]
		zero, first := a.zeroIn(e, state, counter), endless.Visits[0].State[counter]
		switch wraps := a.wrapsFirst(endless, moving, state); {
		case wraps != "":
			return wraps, false
		case endless.Periodic && state[counter].IsZero() && !first.IsZero() && a.onlyBy(program.Mul, counter):
			return a.quoted(counter) + " wraps to 0 and stays there", false
		case endless.Periodic && len(moving) == 1 && argument.CycleStart <= 1 && first.Equal(state[counter]) && (zero != "" || len(w.Repeats) == 0):
			return zero + a.quoted(counter) + " does not move", false
		}
	}
	if len(moving) == 0 && !isHidden && len(still) > 0 && len(w.Repeats) == 0 && a.loop.source.Test != "" {
		names := make([]string, len(still))
		for i, symbol := range still {
			names[i] = a.quoted(symbol)
		}
		slices.Sort(names)
		return "the loop never changes " + strings.Join(names, " or "), false
	}
	return "", false
}

// deadExit says that a loop has an exit which no run takes, if it has another.
func (a *attempt) deadExit(l *flow.Loop) string {
	graph := a.loop.function.Graph
	v := graph.DeadExit(l)
	if v == nil {
		return ""
	}
	alone, _ := a.excerpt(l, nil, rung{tests: flow.All})
	others := alone.Unknowns()
	if len(others) != 1 || graph.Exits(l) != 2 || alone.Width() > 1 {
		return "`" + v.Name + "` never changes, so the exit that tests it is never taken"
	}
	return "`" + v.Name + "` never changes, so only " + strings.TrimPrefix(others[0], "the result of ") + " can end this loop"
}

func (a *attempt) variable(symbol linear.Var) *program.Variable {
	return a.variablesIn([]linear.Var{symbol})[0]
}

// spellEnd names the end of a type, unless everyone knows its number.
func (a *attempt) spellEnd(value *big.Int) string {
	for _, end := range a.loop.source.Ends {
		if end.Value.Cmp(value) == 0 && value.BitLen() > 16 {
			return "`" + end.Name + "`"
		}
	}
	return value.String()
}

func (a *attempt) quoted(symbol linear.Var) string { return "`" + a.names(symbol).Name + "`" }

// alwaysTrue is for a loop whose test its one variable's type makes true.
func (a *attempt) alwaysTrue(endless *synth.Endless, recurrent *linear.Formula) string {
	e := endless.Exact
	if a.loop.source.Test == "" || len(e.Tests) == 0 || len(e.Tests[0].Parts) != 1 || !e.State.Covers(e.Tests[0].Vars()) ||
		!a.solver.InProcess().Impossible(a.withinTypes(e.State), linear.Not(recurrent)) {
		return ""
	}
	symbol := e.Tests[0].Parts[0].Var
	limits, tested := a.variable(symbol).Range, e.Tests[0].SolveFor(symbol).Const
	since := "`" + a.loop.source.Test + "` is always true, since " + a.quoted(symbol)
	switch {
	// The first test of a `do` loop need not be its own.
	case !a.isOnlyTestOf(symbol) || a.loop.Trailer.End > 0 && len(e.Tests) > 1:
		return ""
	case limits.Min == nil || limits.Max == nil || a.variable(symbol).Temporary:
		return ""
	case tested.Cmp(rat.FromBigInt(limits.Max)) >= 0:
		return since + " cannot exceed " + a.spellEnd(limits.Max)
	case tested.Cmp(rat.FromBigInt(limits.Min)) > 0:
		return ""
	case limits.Min.Sign() == 0:
		return since + " is unsigned"
	}
	return since + " cannot be below " + limits.Min.String()
}

var comparison = regexp.MustCompile(`[^-<>](<|>|!=)[^<>]`)

// isOnlyTestOf reports whether the test in the loop's header is one comparison, and names a variable.
func (a *attempt) isOnlyTestOf(symbol linear.Var) bool {
	test := a.loop.source.Test
	named := regexp.MustCompile(`(^|\W)` + regexp.QuoteMeta(a.variable(symbol).Name) + `($|\W)`)
	return named.MatchString(test) && comparison.MatchString(test) && !strings.ContainsAny(test, "|&?,")
}

// zeroIn names the values that are 0 in a state, and with 1 would move the counter.
func (a *attempt) zeroIn(e *lasso.Exact, state linear.Model, counter linear.Var) string {
	var zeros []string
	stays := linear.Equals(counter.Term(), e.Loop.Next[slices.Index(e.State, counter)])
	for _, symbol := range e.State {
		if v := a.variable(symbol); symbol == counter || !state[symbol].IsZero() || v.Temporary || v.IsPointer {
			continue
		}
		iteration := []*linear.Formula{e.Loop.Formula, linear.Equals(symbol.Term(), linear.Int(1))}
		for _, other := range e.State {
			if other != symbol {
				iteration = append(iteration, linear.Equals(other.Term(), linear.Constant(state[other])))
			}
		}
		if s := a.solver.InProcess(); !s.Impossible(iteration...) && s.Impossible(append(iteration, stays)...) {
			zeros = append(zeros, a.quoted(symbol))
		}
	}
	switch len(zeros) {
	case 0:
		return ""
	case 1:
		return "when " + zeros[0] + " is 0, "
	}
	return "when " + strings.Join(zeros, " and ") + " are 0, "
}

// onlyBy reports whether the loop sets a variable only by one operation on itself: a sum, or a product with a constant above 1.
// From the second, it can come to 0 only by a wrap.
func (a *attempt) onlyBy(op program.Op, symbol linear.Var) bool {
	v, graph := a.variable(symbol), a.loop.function.Graph
	isOwn := func(e program.Expr) bool { operand, _ := e.(*program.Variable); return operand == v }
	isFactor := func(e program.Expr) bool {
		n, isConstant := e.(program.Number)
		return isConstant && n.Value.Cmp(big.NewRat(1, 1)) > 0
	}
	var fits func(program.Expr) bool
	fits = func(value program.Expr) bool {
		switch e := value.(type) {
		case program.Wrap:
			return fits(e.Operand)
		case program.Binary:
			if op == program.Add {
				return e.Op == program.Add && (isOwn(e.Left) || isOwn(e.Right))
			}
			return e.Op == program.Add && isOwn(e.Left) && e.Left == e.Right ||
				e.Op == program.Mul && (isOwn(e.Left) && isFactor(e.Right) || isFactor(e.Left) && isOwn(e.Right))
		}
		return false
	}
	return !slices.ContainsFunc(graph.Instances[a.loop.source], func(l *flow.Loop) bool {
		return slices.ContainsFunc(graph.Assigned(l, v), func(value program.Expr) bool { return !fits(value) })
	})
}

// wrapsFirst is for a counter that is tested against a bound at or past the end of its type.
func (a *attempt) wrapsFirst(endless *synth.Endless, moving []linear.Var, state linear.Model) string {
	for _, test := range endless.Exact.Tests {
		for _, counter := range moving {
			others := slices.DeleteFunc(test.Vars(), func(v linear.Var) bool { return v == counter })
			end := a.variable(counter).Range.Max
			if end == nil || !a.onlyBy(program.Add, counter) || len(others) != 1 || !test.Coeff(counter).Add(test.Coeff(others[0])).IsZero() || slices.Contains(moving, others[0]) {
				continue
			}
			// It must really count up, to within a step of the end.
			e, argument := endless.Exact, endless.Argument()
			step := endless.Visits[argument.CycleStart+1].State[counter].Sub(state[counter])
			if step.Sign() <= 0 {
				step = rat.One
			}
			next, last := e.Loop.Next[slices.Index(e.State, counter)], linear.Constant(rat.FromBigInt(end).Sub(step))
			if !a.solver.InProcess().Impossible(argument.Stages[argument.CycleStart].Start(e.Loop), e.Loop.Formula,
				linear.AtLeast(last, counter.Term()), linear.AtLeast(counter.Term(), next)) {
				continue
			}
			// And there it must fall, unlike one that saturates.
			if !a.solver.InProcess().Impossible(argument.Stages[argument.CycleStart].Start(e.Loop), e.Loop.Formula,
				linear.Equals(counter.Term(), linear.Constant(rat.FromBigInt(end))), linear.AtLeast(next, counter.Term())) {
				continue
			}
			wraps := a.quoted(counter) + " wraps at " + a.spellEnd(end) + " before it "
			switch bound, isKnown := state[others[0]]; {
			case !isKnown || a.variable(others[0]).Temporary:
			case bound.Cmp(rat.FromBigInt(end)) > 0:
				return wraps + "reaches " + a.quoted(others[0])
			case bound.Equal(rat.FromBigInt(end)):
				return wraps + "passes " + a.quoted(others[0])
			}
		}
	}
	return ""
}
