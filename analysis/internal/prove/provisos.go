package prove

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/synth"
	"lariat/synth/lasso"
)

// The searches here write their trials through pointers, so that what they have found is kept if their steps run out.

// searchWithoutProvisos tries the loop's own guard. On the way it looks ahead, under the provisos that are offered.
func (a *attempt) searchWithoutProvisos(l *flow.Loop, offered []program.Provided, plain, ahead *trial) {
	*plain = a.climb(l, nil, ladder[:1])
	if !plain.proves() && !a.hasComments() {
		*ahead = a.lookAhead(l, offered)
		if !ahead.Unrankable && l.Size() <= hugeLoop {
			*plain = a.climb(l, nil, ladder[1:ownRungs])
		}
	}
	if !plain.proves() && ahead.prospect == synth.TooLarge {
		if spine := a.climb(l, nil, []rung{spineRung}); spine.proves() {
			*plain = spine
		}
	}
	a.noteIf(plain.proves(), Proved)
}

// searchWithProvisos replaces a look ahead by the proof with the fewest that it can find, or else by the failure with all.
func (a *attempt) searchWithProvisos(l *flow.Loop, offered []program.Provided, best *trial) {
	ahead := *best
	a.within(AllProvisos, func() {
		*best = a.climb(l, offered, ahead.worthTrying(ladder))
		// A chain limits the forms of proof, so the others get a turn by themselves.
		others := without(offered, isOfKind(program.Chain))
		if !best.proves() && !best.Unrankable && len(others) < len(offered) {
			*best = a.climb(l, others, ahead.worthTrying(ladder))
		}
		a.noteTrial(*best)
	})
	if !best.proves() {
		best.prospect, best.view = ahead.prospect, cmp.Or(ahead.view, best.view)
		return
	}
	a.within(DroppingProvisos, func() { a.dropProvisos(l, best) })
	a.noteTrial(*best)
}

// dropProvisos replaces a proof by one that needs fewer: first many at once, and then one by one.
func (a *attempt) dropProvisos(l *flow.Loop, best *trial) {
	sameRung := func() []rung { return []rung{best.rung} }
	walks := hasKind(best.provisos, program.Chain) || hasKind(best.provisos, program.Scan)
	if argument := best.Ends.Argument(); argument.Growth == nil && !walks {
		// Most often only what the proof speaks of has to be left unchanged.
		spoken := a.spokenOf(argument)
		a.tryWithout(l, best, sameRung(), func(p program.Provided) bool {
			about, _ := p.About.(*program.Variable)
			return p.Kind == program.Unchanged && !slices.Contains(spoken, about)
		})
	}
	a.tryWithout(l, best, sameRung(), func(p program.Provided) bool {
		about, _ := p.About.(*program.Variable)
		return about != nil && p.Kind != program.Strings && !best.view.Tracks(about)
	})
	a.tryWithout(l, best, ladder[ownRungs:], func(program.Provided) bool { return true })

	// Conditions go first, and then limits and scans, which say less than the length of a string does.
	a.tryWithout(l, best, ladder, func(p program.Provided) bool { return p.Kind.IsCondition() })
	for _, condition := range conditionsIn(best.provisos) {
		a.tryWithout(l, best, sameRung(), isProviso(condition))
	}
	for _, kind := range []program.ProvisoKind{program.Limits, program.Scan} {
		a.tryWithout(l, best, ladder[:len(ladder)-1], isOfKind(kind))
		for _, one := range ofKind(best.provisos, kind) {
			a.tryWithout(l, best, sameRung(), isProviso(one))
		}
	}
	a.noteTrial(*best)
}

// tryWithout replaces a proof by one on some rungs that does without some of its provisos, if there is one.
func (a *attempt) tryWithout(l *flow.Loop, best *trial, rungs []rung, isDropped func(program.Provided) bool) {
	fewer := without(best.provisos, isDropped)
	if len(fewer) == len(best.provisos) {
		return
	}
	part := FewerProvisos
	// A single rung is not cut short, since it has an allowance of its own.
	if len(rungs) == 1 || len(conditionsIn(fewer)) < len(conditionsIn(best.provisos)) {
		part = FewerWithEffort
	}
	a.within(part, func() {
		if len(rungs) > 1 && !a.hasComments() {
			rungs = a.lookAhead(l, fewer).worthTrying(rungs)
		}
		t := a.climb(l, fewer, rungs)
		if t.proves() && len(t.faults) <= len(best.faults) {
			*best = t
			a.noteTrial(t)
		}
	})
}

// spokenOf returns the variables of an argument, and those that they are derived from.
func (a *attempt) spokenOf(argument lasso.Termination) []*program.Variable {
	spoken := a.goal.Variables(slices.Concat(argument.Ranking.Vars(), linear.And(argument.Invariants...).Vars()))
	for i := 0; i < len(spoken); i++ {
		spoken = append(spoken, spoken[i].Operands...)
	}
	return spoken
}

func without(provisos []program.Provided, isDropped func(program.Provided) bool) []program.Provided {
	return slices.DeleteFunc(slices.Clone(provisos), isDropped)
}

func isOfKind(kind program.ProvisoKind) func(program.Provided) bool {
	return func(p program.Provided) bool { return p.Kind == kind }
}

func isProviso(one program.Proviso) func(program.Provided) bool {
	return func(p program.Provided) bool { return p.Proviso == one }
}
