package analysis

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/synth"
	"lariat/templates"
)

// maxConditions is the most that a user is asked to believe of one loop.
const maxConditions = 4

// searchProvisos keeps, in best, the proof with the fewest that it has found so far, or else the failure with all.
func (a *attempt) searchProvisos(l *flow.Loop, offered []program.Provided, best *trial) {
	// A chain limits the forms of proof, so the others get a turn by themselves.
	others := without(offered, func(p program.Provided) bool { return p.Kind == program.Chain })
	ahead := *best
	a.afford(climbBudget, func() {
		if *best = a.climb(l, offered, ahead.reach(ladder)); best.Ends == nil && !best.Unrankable && len(others) < len(offered) {
			*best = a.climb(l, others, ahead.reach(ladder))
		}
	})
	if best.Ends == nil {
		best.prospect, best.view = ahead.prospect, cmp.Or(ahead.view, best.view)
		return
	}
	a.afford(plainBudget, func() { a.dropProvisos(l, best) })
}

// dropProvisos replaces a proof by one that needs fewer.
func (a *attempt) dropProvisos(l *flow.Loop, best *trial) {
	tryWithout := func(rungs []rung, drop func(program.Provided) bool) {
		if fewer := without(best.provisos, drop); len(fewer) < len(best.provisos) {
			budget := int64(plainerBudget)
			if len(rungs) == 1 || len(conditionsIn(fewer)) < len(conditionsIn(best.provisos)) {
				budget = climbBudget
			}
			a.afford(budget, func() {
				if len(rungs) > 1 && len(a.loop.claims) == 0 {
					rungs = a.lookAhead(l, fewer).reach(rungs)
				}
				if t := a.climb(l, fewer, rungs); t.Ends != nil && len(t.faults) <= len(best.faults) {
					*best = t
				}
			})
		}
	}
	same := func() []rung { return []rung{best.rung} }
	if argument := best.Ends.Argument(); argument.Growth == nil {
		// Most often only what the proof speaks of has to be left alone.
		spoken := a.variablesIn(slices.Concat(argument.Ranking.Vars(), linear.And(argument.Invariants...).Vars()))
		for i := 0; i < len(spoken); i++ {
			spoken = append(spoken, spoken[i].Operands...)
		}
		tryWithout(same(), func(p program.Provided) bool {
			about, _ := p.About.(*program.Variable)
			return p.Kind == program.Unchanged && !slices.Contains(spoken, about) && !hasKind(best.provisos, program.Chain) && !hasKind(best.provisos, program.Scan)
		})
	}
	tryWithout(same(), func(p program.Provided) bool {
		about, _ := p.About.(*program.Variable)
		return about != nil && p.Kind != program.Strings && !best.view.Tracks(about)
	})
	tryWithout(ladder[ownRungs:], func(program.Provided) bool { return true })
	// Conditions go first, and then limits and scans, which say less than the length of a string does.
	tryWithout(ladder, func(p program.Provided) bool { return p.Kind.IsCondition() })
	for _, condition := range conditionsIn(best.provisos) {
		tryWithout(same(), func(p program.Provided) bool { return p.Proviso == condition })
	}
	for _, kind := range []program.ProvisoKind{program.Limits, program.Scan} {
		tryWithout(ladder[:len(ladder)-1], func(p program.Provided) bool { return p.Kind == kind })
		for _, one := range provisosOf(best.provisos, kind) {
			tryWithout(same(), func(p program.Provided) bool { return p.Proviso == one })
		}
	}
}

func without(provisos []program.Provided, drop func(program.Provided) bool) []program.Provided {
	return slices.DeleteFunc(slices.Clone(provisos), drop)
}

// admits reports whether a proof is of a form that its provisos allow.
func (a *attempt) admits(t trial) bool {
	if hasKind(t.provisos, program.Chain) && len(a.chainStarts(t.Ends)) == 0 {
		return false
	}
	if a.loop.outgrows(t.Ends) {
		return false
	}
	// A loop that could go round only if a call changed something is there because the call does.
	argument := t.Ends.Argument()
	return !hasKind(t.provisos, program.Unchanged) || argument.Growth != nil || len(argument.Ranking.Vars()) > 0
}

// outgrows reports whether a proof may only show that the memory runs out.
func (l *Loop) outgrows(ends *synth.Ends) bool {
	size, argument := l.source.MayOutgrow, ends.Argument()
	if size == nil || argument.Growth != nil || argument.Ranking.Iterations() > 1 {
		return size != nil
	}
	return slices.ContainsFunc(argument.Ranking.Functions(), func(f linear.Term) bool {
		isCounter := len(f.Parts) == 1 && f.HasUnitCoefficients() && f.Const.Bits() > size.BitLen()+8 && l.source.MayCountToEnd
		return f.Const.Bits() >= size.BitLen()-1 && !isCounter
	})
}

func provisosOf(provisos []program.Provided, kind program.ProvisoKind) (distinct []program.Proviso) {
	for _, p := range provisos {
		if p.Kind == kind && !slices.Contains(distinct, p.Proviso) {
			distinct = append(distinct, p.Proviso)
		}
	}
	return distinct
}

// chainStarts names the pointers whose lengths a proof counts down. A length that the model has lost may
// be endless, so only an affine function will do: that cannot outlast the loss of one that it needs.
func (a *attempt) chainStarts(ends *synth.Ends) (names []string) {
	argument := ends.Argument()
	if argument.Growth != nil || argument.Ranking.Form != templates.Affine {
		return nil
	}
	for _, v := range a.variablesIn(argument.Ranking.Vars()) {
		if v.IsGhost && v.Name == program.ChainLength+"("+v.Operands[0].Name+")" {
			names = append(names, v.Operands[0].Name)
		}
	}
	return names
}

func (a *attempt) variablesIn(symbols []linear.Var) (variables []*program.Variable) {
	f := a.loop.function
	for _, symbol := range symbols {
		if number, _, ok := f.Variable(symbol); ok {
			variables = append(variables, f.Graph.Vars[number])
		}
	}
	return variables
}

func hasKind(provisos []program.Provided, kind program.ProvisoKind) bool {
	return slices.ContainsFunc(provisos, func(p program.Provided) bool { return p.Kind == kind })
}

func conditionsIn(provisos []program.Provided) (conditions []program.Proviso) {
	for _, p := range provisos {
		if p.Kind.IsCondition() && !slices.Contains(conditions, p.Proviso) {
			conditions = append(conditions, p.Proviso)
		}
	}
	return conditions
}
