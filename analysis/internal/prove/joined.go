package prove

import (
	"context"

	"lariat/analysis/internal/goal"
)

// searchWithOtherFiles tries a goal again with the bodies and the summaries of its callees in other files.
// It comes second because most loops do without those, and their proofs then rest on their own file alone.
func (p *prover) searchWithOtherFiles(own outcome) outcome {
	if own.isSettled() || own.evidence.Verdict() == Nonterminating || p.options.Pool != nil || !p.goal.MayJoin() || p.clock.Err() != nil {
		return own
	}
	p.used.Project = true
	var twin *goal.Goal
	// To read a project takes as long as it takes, and is done once for all its loops.
	p.offTheClock(func(ctx context.Context) { twin = p.goal.Joined(ctx) })
	if twin == nil {
		return own
	}
	joined, alone := own, p.goal
	p.goal, p.graphs = twin, 0
	p.within(OtherFiles, func() {
		joined = p.searchGraphs()
		p.noteEvidence(joined.evidence)
	})
	p.goal = alone
	if !joined.replaces(own) {
		return own
	}
	p.restsOn = twin.Unit.RestsOn
	return joined
}

// replaces reports whether an outcome with the other files is to be shown in place of one without them.
func (o outcome) replaces(own outcome) bool {
	switch {
	case showsEndlessRun(o.evidence) || o.hasNoGraph:
		// An endless run through other files is for the search in the exact form to find.
		return false
	case o.worth() > 0:
		return o.worth() > own.worth() || o.worth() == own.worth() && len(o.faults) <= len(own.faults)
	}
	// The other files may show that a condition is false, and they tell better what is in the way.
	return own.worth() < 2 && !showsEndlessRun(own.evidence) && reasonOf(o.evidence) != Timeout
}
