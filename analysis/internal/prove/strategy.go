// Package prove decides what to try for a goal, and in which order. It returns typed evidence, and has no words for it.
//
// This file is the whole strategy. The other files each hold one of its moves, budget.go says how many steps each
// may take, and evidence.go what may come of it. No move is trusted: a verdict rests on what package check has
// admitted, or on a run that the interpreter has seen to repeat.
package prove

import (
	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/synth"
)

// decide is the strategy for a goal.
func (p *prover) decide() Result {
	// The loop is tried in its own function, and then in that function's callers. See [attempt.decideInstance].
	found := p.searchGraphs()
	// What is not settled is tried again with its callees in other files.
	found = p.searchWithOtherFiles(found)
	if found.evidence.Verdict() != Terminates {
		p.lowerForRuns()
	}
	// A witness counts only if the interpreter can make its run.
	found.evidence = p.replay(found.evidence)
	// What is still undecided goes to the search for hangs, in the exact form.
	found.evidence = p.searchForHang(found.evidence)

	// The extras change no verdict.
	result := Result{Evidence: found.evidence, Faults: found.faults}
	if found.worth() > 0 {
		result.RestsOn = p.restsOn
	}
	if showsEndlessRun(found.evidence) {
		result.Requires = p.suggestContract()
	}
	if found.evidence.Verdict() == Terminates && mayOverflow(found.evidence) {
		result.Overflow = p.searchForOverflow()
	}
	return result
}

// searchFrom tries the loop for every run that takes one way to it. If that proves too little, and all the
// callers are seen, it starts again in each of them, since they may rule out the arguments that are in the way.
func (p *prover) searchFrom(w way) outcome {
	if w.isComplete() {
		return p.searchFromOutermost(w)
	}
	var own outcome
	p.within(BeforeCallers, func() { own = p.searchGraph(w) })
	if own.isSettled() || !p.mayGainByCallers(w, own) {
		return own
	}
	return p.searchCallers(w, own)
}

// decideInstance gives the verdict for one copy of the loop in one graph, by the cheapest search that can.
func (a *attempt) decideInstance(l *flow.Loop) Evidence {
	if a.options.Pool != nil || !l.Repeats() {
		return a.searchWhole(l)
	}
	offered := a.graph().Provisos(l)
	if len(offered) == 0 && !a.graph().HasUnknowns(l) {
		return a.decideExact(l)
	}
	return a.decideApproximate(l, offered)
}

// decideExact is for a loop whose every value is modelled: a few excerpts, and then the whole search.
func (a *attempt) decideExact(l *flow.Loop) Evidence {
	switch {
	case a.hasComments():
		// A comment may rest on anything, so no excerpt will do.
	case !a.isSmall():
		// Both of these are cheaper than summarising the loops before this one.
		if t := a.climb(l, nil, ladder[:nearRungs]); t.proves() {
			return a.proofFrom(t)
		}
		if witness := a.searchForWitness(l); witness != nil {
			return witness
		}
	case a.isInFunction():
		// A programmer expects to hear of the loop's own guard first.
		if t := a.climb(l, nil, ladder[:1]); t.proves() {
			return a.proofFrom(t)
		}
	}
	return a.searchWholeIfCheap(l)
}

// decideApproximate is for a loop with provisos or unknown values: excerpts without provisos, then with them, and then the whole search.
func (a *attempt) decideApproximate(l *flow.Loop, offered []program.Provided) Evidence {
	var plain, best trial
	a.within(WithoutProvisos, func() { a.searchWithoutProvisos(l, offered, &plain, &best) })
	if plain.isFaultless() {
		return a.proofFrom(plain)
	}

	prospect := best.prospect
	if prospect != synth.Hopeless && l.Size() <= hugeLoop {
		a.within(WithProvisos, func() { a.searchWithProvisos(l, offered, &best) })
	}
	// The whole search would get round a condition on a range only by counting to the end of the type.
	isGoodEnough := len(conditionsIn(best.provisos)) == 0 || hasKind(best.provisos, program.InRange)
	if best.isFaultless() && isGoodEnough {
		return a.proofFrom(best)
	}

	var outright Evidence
	a.within(Outright, func() { outright = a.searchOutright(l, best, plain.tests > 0) })
	switch {
	case outright != nil && outright.Verdict() != Unknown:
		return outright
	case best.proves() && len(conditionsOf(best.provisos)) <= maxConditions:
		return a.proofFrom(best)
	case outright == nil:
		return a.failure(synth.Outcome{}, nil)
	}
	a.isBeyondCallers[outright] = prospect == synth.TooLarge || prospect == synth.Hopeless && a.hasUnknownGuard(l, offered)
	return outright
}
