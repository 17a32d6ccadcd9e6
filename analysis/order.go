package analysis

import (
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/synth"
)

// Numbers of atoms in a loop's formula.
const (
	tinyLoop  = 12
	smallLoop = 100
)

// judgeCopy gives the verdict for one copy of the loop, by the cheapest search that can.
func (a *attempt) judgeCopy(l *flow.Loop) Result {
	graph := a.loop.function.Graph
	if a.options.Templates.pool != nil || !l.Repeats() {
		return a.judgeWhole(l)
	}
	offered := graph.Provisos(l)
	if len(offered) == 0 && !graph.HasUnknowns(l) {
		if !a.isSmall() && len(a.loop.claims) == 0 {
			if t := a.climb(l, nil, ladder[:nearRungs]); t.Ends != nil {
				return a.provided(t)
			}
			// That is cheaper than summarising the loops before it.
			if found := a.witness(l); found != nil {
				return *found
			}
		} else if a.loop.plan.Target != nil && len(a.loop.claims) == 0 {
			// A programmer expects to hear of the loop's own guard first.
			if t := a.climb(l, nil, ladder[:1]); t.Ends != nil {
				return a.provided(t)
			}
		}
		return a.judgePlain(l)
	}
	var first, best trial
	a.share(4, func() {
		if first = a.climb(l, nil, ladder[:1]); first.Ends == nil && len(a.loop.claims) == 0 {
			if best = a.lookAhead(l, offered); !best.Unrankable && l.Size() <= hugeLoop {
				first = a.climb(l, nil, ladder[1:ownRungs])
			}
		}
	})
	if first.Ends != nil && len(first.faults) == 0 {
		return a.provided(first)
	}
	prospect := best.prospect
	if prospect != synth.Hopeless && l.Size() <= hugeLoop {
		a.share(2, func() { a.searchProvisos(l, offered, &best) })
	}
	if best.Ends != nil && len(best.faults) == 0 && (len(conditionsIn(best.provisos)) == 0 || hasKind(best.provisos, program.InRange)) {
		return a.provided(best)
	}
	var outright Result
	isFinished := a.share(1, func() { outright = a.judgeOutright(l, best, first.tests > 0) })
	switch {
	case outright.Verdict == Terminates || outright.Verdict == Nonterminating:
		return outright
	case best.Ends != nil && len(grouped(best.provisos)) <= maxConditions:
		return a.provided(best)
	case !isFinished:
		return a.unknown(synth.Outcome{}, nil)
	}
	outright.isIdle = prospect == synth.TooLarge || prospect == synth.Hopeless && a.hasUnknownGuard(l, offered)
	return outright
}

// hasUnknownGuard reports whether, under some provisos, the loop's own test is of a value that is not modelled.
func (a *attempt) hasUnknownGuard(l *flow.Loop, provisos []program.Provided) bool {
	_, taken := a.excerpt(l, provisos, ladder[0])
	return taken.Tests == 0 || taken.TestsForgotten(taken.Loop)
}

// judgePlain makes the whole search. Wrap-around and long functions give that more cases than it can finish, so there it has a budget.
func (a *attempt) judgePlain(l *flow.Loop) (r Result) {
	v := a.loop.function.View(a.solver.Ctx, l)
	if a.loop.plan.Target == nil || len(a.loop.claims) > 0 || v.Width() > unfold.MaxWidth {
		return a.judgeWhole(l)
	}
	// A witness that needs a pointer from the caller is left to package symex.
	body := v.Lasso(a.solver, 0)
	testsPointer := slices.ContainsFunc(a.variablesIn(body.State), func(v *program.Variable) bool { return v.IsPointer })
	isTiny := body.Loop.Formula.Size() <= 2*tinyLoop && !testsPointer
	if a.isSmall() && !a.hasNoWitness && (!body.Wraps && !body.Approximate || isTiny) {
		return a.judgeWhole(l)
	}
	r = outOfSteps()
	a.afford(plainBudget, func() {
		a.solver = a.solver.InProcess()
		r = a.judgeWhole(l)
	})
	return r
}

// judgeOutright searches the whole function, as far as the best trial leaves any hope.
func (a *attempt) judgeOutright(l *flow.Loop, best trial, isGuarded bool) Result {
	alone, _ := a.excerpt(l, nil, rung{tests: flow.All})
	if alone.Width() > unfold.MaxWidth {
		return a.judgeWhole(l)
	}
	unknowns, size := alone.Unknowns(), smallLoop+1
	if l.Size() <= hugeLoop {
		size = alone.Lasso(a.solver, 0).Loop.Formula.Size()
	}
	// A tiny loop is worth the whole search even so, for the condition under which it would end.
	isWorthIt := best.Ends == nil && a.isSmall() && (!best.Unrankable || isGuarded && size <= tinyLoop)
	if len(best.faults) > 0 && best.Ends != nil || len(unknowns) == 0 && size <= smallLoop {
		return a.judgePlain(l)
	}
	var whole Result
	if isWorthIt && size <= smallLoop {
		a.afford(wholeBudget, func() { whole = a.judgeWhole(l) })
	}
	if whole.Verdict != "" && whole.Reason != Timeout {
		return whole
	}
	a.faults = best.faults
	// No witness breaks a condition.
	if best.Ends == nil && best.prospect != synth.TooLarge {
		if found := a.witness(l); found != nil {
			return *found
		}
	}
	// What is left under all the provisos is what really stands in the way.
	if best.view != nil {
		unknowns = append(best.view.Unknowns(), unknowns...)
	}
	if len(unknowns) == 0 {
		return unsupported("a loop with so many branches")
	}
	return a.unknown(synth.Outcome{}, unknowns)
}
