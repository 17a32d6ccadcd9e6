package prove

import (
	"context"
	"slices"

	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/program"
)

// searchWithOtherFiles tries a goal again with what other files say of its callees: first their summaries, and then their bodies too.
// It comes second because most loops do without those, and their proofs then rest on their own file alone.
func (p *prover) searchWithOtherFiles(own outcome) outcome {
	if own.isSettled() || own.evidence.Verdict() == Nonterminating || own.needsNoCallee() {
		return own
	}
	// More code can only make it harder to build a graph.
	if own.hasNoGraph || p.options.Pool != nil || !p.goal.MayJoin() || p.clock.Err() != nil {
		return own
	}
	p.used.Project = true
	twin := p.join(false)
	if twin == nil {
		return own
	}
	// A conditional proof is tried again in a graph like its own. Any other loop has more to gain from a small one.
	if own.worth() == 0 {
		twin = twin.WithFewCopies()
	}
	best, summarised := own, p.searchTwin(OtherSummaries, twin)
	if summarised.replaces(own) {
		best, p.restsOn = summarised, twin.Unit.RestsOn
	}
	if best.isSettled() || best.needsNoBody() || reasonOf(summarised.evidence) == Timeout {
		return best
	}
	if twin = p.join(true); twin == nil {
		return best
	}
	if copied := p.searchTwin(OtherBodies, twin); copied.isUseful() && copied.isBetterThan(best) {
		best, p.restsOn = copied, twin.Unit.RestsOn
	}
	return best
}

// join is off the clock, since a project is read once for all its loops, however large it is.
func (p *prover) join(withBodies bool) (twin *goal.Goal) {
	p.offTheClock(func(ctx context.Context) { twin = p.goal.Joined(ctx, withBodies) })
	return twin
}

func (p *prover) searchTwin(part Part, twin *goal.Goal) outcome {
	o, alone := outcome{evidence: &Failure{Kind: OutOfSteps}}, p.goal
	p.goal, p.graphs, p.isJoined = twin, 0, true
	p.within(part, func() {
		o = p.searchGraphs()
		p.noteEvidence(o.evidence)
	})
	p.goal, p.isJoined = alone, false
	return o
}

// proofs gives nil for an outcome that has none.
func (o outcome) proofs() []*Proof {
	if termination, isProof := o.evidence.(Termination); isProof {
		return termination.Proofs()
	}
	return nil
}

// conditions returns those of all its proofs.
func (o outcome) conditions() (all []Condition) {
	for _, proof := range o.proofs() {
		all = append(all, proof.Conditions...)
	}
	return all
}

// needsNoCallee reports whether it is a proof that asks only for chains to end. No function's code can show that.
func (o outcome) needsNoCallee() bool {
	isOfCode := func(c Condition) bool { return c.Kind != program.Chain }
	return o.worth() > 0 && len(o.faults) == 0 && !slices.ContainsFunc(o.conditions(), isOfCode)
}

// needsNoBody reports whether it is a proof by a chain. That stays conditional, whatever the callees do.
func (o outcome) needsNoBody() bool {
	return len(o.faults) == 0 && slices.ContainsFunc(o.conditions(), func(c Condition) bool { return c.Kind == program.Chain })
}

// isUseful rules out a proof that counts to the end of a type. It would hide a hang that grows until an allocator in another file gives up.
func (o outcome) isUseful() bool {
	return !slices.ContainsFunc(o.proofs(), func(proof *Proof) bool { return proof.CountsToEndOfType })
}

// replaces reports whether an outcome with the summaries of other files is to be shown in place of one without them.
func (o outcome) replaces(own outcome) bool {
	if o.worth() > 0 {
		return o.isUseful() && (o.worth() > own.worth() || o.worth() == own.worth() && len(o.faults) <= len(own.faults))
	}
	// An endless run through other files is for the search in the exact form to find.
	isInconclusive := showsEndlessRun(o.evidence) || o.hasNoGraph || reasonOf(o.evidence) == Timeout
	// A conditional proof is lost only if a callee has been seen to do what a condition denies.
	return own.worth() == 1 && !isInconclusive
}
