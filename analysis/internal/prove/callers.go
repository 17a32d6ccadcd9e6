package prove

import (
	"slices"

	"lariat/analysis/internal/program"
)

// Limits on the callers that one loop is tried with.
const (
	maxGraphs = 24
	// maxDepth is for a loop that is not known to need them.
	maxDepth = 2
	// maxEntered is in tokens, for one graph.
	maxEntered = 2500
	// maxInRecursion is for one of fewMembers functions. Each member gets a graph of them all, so more would cost too much.
	maxInRecursion = 20_000
	fewMembers     = 8
)

// way is where a run starts, and the routines that it may enter on its way to the loop.
type way struct {
	root   *program.Routine
	enters []*program.Routine
	// depth counts the callers.
	depth int
	// hasNoWitness says that none was found for any arguments, so that the callers, which only limit those, are not searched for one.
	hasNoWitness bool
}

// outcome is what the search of one or more graphs has come to.
type outcome struct {
	evidence Evidence
	faults   []Fault
	// hasNoGraph says that none could be made, and isBeyondCallers that what is in the way is inside the loop.
	hasNoGraph, isBeyondCallers bool
}

func (o outcome) isSettled() bool { return o.evidence.Verdict() == Terminates && len(o.faults) == 0 }

// worth orders outcomes by what they prove.
func (o outcome) worth() int {
	switch {
	case o.evidence.Verdict() == Terminates:
		return 2
	case reasonOf(o.evidence) == Conditional:
		return 1
	}
	return 0
}

// isBetterThan reports whether an outcome is a proof, and says more than another does.
func (o outcome) isBetterThan(other outcome) bool {
	if o.worth() != other.worth() {
		return o.worth() > other.worth()
	}
	return o.worth() > 0 && len(o.faults) < len(other.faults)
}

// searchGraphs starts the search in the goal's own function.
func (p *prover) searchGraphs() (o outcome) {
	switch own := p.goal.Plan.Target; {
	case p.goal.IsContract():
		o.faults = faultsOf(p.goal, nil)
		o.evidence = &Contract{HasFlaws: len(o.faults) > 0}
	case own == nil:
		// With no callers and no extras to save steps for, the one graph gets them all.
		p.traced(Graph, func() { o = p.attempt(p.goal, way{}) })
	case own.Reach == program.Unreached:
		p.used.Callers = true
		o.evidence = p.proveUnreachable(NeverCalled)
	default:
		o = p.searchFrom(way{root: own, enters: p.goal.Plan.Enters})
	}
	return o
}

// isComplete reports whether nothing more is known of how runs come to the root.
func (w way) isComplete() bool {
	if w.root.Reach == program.Start {
		return len(w.root.Cycle) == 0 || slices.Contains(w.enters, w.root)
	}
	return w.root.Reach != program.Closed
}

// before returns the ways that start one step earlier. Together they hold every run.
func (w way) before() (ways []way) {
	members, enters := w.root.Members(), w.enters
	if !slices.Contains(enters, w.root) {
		enters = slices.Concat(enters, members)
	}
	var roots []*program.Routine
	for _, member := range members {
		if member.Reach != program.Closed {
			roots = append(roots, member)
		}
		for _, caller := range member.Callers {
			if !caller.IsWith(member) && !slices.Contains(roots, caller) {
				roots = append(roots, caller)
			}
		}
	}
	for _, root := range roots {
		ways = append(ways, way{root, enters, w.depth + 1, w.hasNoWitness})
	}
	return ways
}

// searchFromOutermost is for a root whose callers are not seen. If they are in the program, a witness is only a stall.
func (p *prover) searchFromOutermost(w way) outcome {
	o := p.searchGraph(w)
	if witness, isEndless := o.evidence.(*Witness); isEndless && w.root.Reach == program.Escaping {
		// A task or a handler without an exit is meant to go on for ever.
		o.evidence = &Stall{Witness: witness, Escaping: w.root, IsDismissed: p.goal.NoExit}
	}
	return o
}

// mayGainByCallers reports whether they are worth a search, given the outcome without them.
func (p *prover) mayGainByCallers(w way, own outcome) bool {
	switch {
	case own.hasNoGraph:
		return false
	case own.evidence.Verdict() == Nonterminating, len(own.faults) > 0, p.goal.Unit.IsWhole, p.goal.IsCallCheck():
		return true
	}
	return !own.isBeyondCallers && reasonOf(own.evidence) != Timeout && w.depth < maxDepth
}

// searchCallers looks for a witness from any caller, or else for a better proof from each.
func (p *prover) searchCallers(w way, own outcome) outcome {
	witness, isEndless := own.evidence.(*Witness)
	p.used.Callers, w.hasNoWitness = true, !isEndless && !p.goal.Unit.IsWhole
	var proofs []outcome
	isCovered := true
	for _, earlier := range w.before() {
		isCovered = isCovered && p.graphs < maxGraphs
		// Once a caller has no proof, only a witness is left to look for.
		if p.graphs >= maxGraphs || !isCovered && !isEndless {
			break
		}
		switch o := p.searchFrom(earlier); {
		case o.evidence.Verdict() == Nonterminating:
			return o
		case o.isBetterThan(own):
			proofs = append(proofs, o)
		case showsEndlessRun(o.evidence) && !isEndless && own.worth() == 0:
			return outcome{evidence: o.evidence, faults: own.faults}
		default:
			isCovered = false
		}
	}
	switch {
	case isCovered && len(proofs) > 0:
		return forEachCaller(proofs)
	case isEndless:
		return outcome{evidence: &Stall{Witness: witness}, faults: own.faults}
	}
	return own
}

// forEachCaller puts together outcomes that are all proofs. A comment's fault is taken from the first caller that reaches the loop, if it has one.
func forEachCaller(proofs []outcome) outcome {
	cases := &Cases{ByCaller: true}
	for _, o := range proofs {
		cases.parts = append(cases.parts, o.evidence.(Termination))
	}
	first := max(0, slices.IndexFunc(cases.parts, func(t Termination) bool { return !IsUnreached(t) }))
	faults := slices.Clone(proofs[first].faults)
	for _, o := range proofs {
		for _, fault := range o.faults {
			if !slices.ContainsFunc(faults, func(known Fault) bool { return known.Index == fault.Index }) {
				faults = append(faults, fault)
			}
		}
	}
	return outcome{evidence: cases, faults: faults}
}

// searchGraph tries the loop in the one graph that has the runs of a way.
func (p *prover) searchGraph(w way) outcome {
	p.graphs++
	o := outcome{evidence: &Failure{Kind: OutOfSteps}, hasNoGraph: true}
	p.within(Graph, func() {
		p.current().Root = w.root
		if p.goal.Function != nil && len(w.enters) == 0 {
			o = p.attempt(p.goal, w)
		} else {
			o = p.attemptInNewGraph(w)
		}
	})
	return o
}

func (p *prover) attemptInNewGraph(w way) outcome {
	graph, gap := p.lower(w)
	switch {
	case p.clock.Err() != nil:
		return outcome{evidence: &Failure{Kind: OutOfSteps}}
	case gap != nil:
		return outcome{evidence: &Failure{Kind: Unanalysable, Gap: gap}, hasNoGraph: true}
	}
	p.used.Project = p.used.Project || graph.UsesProject
	twin := p.goal.In(graph)
	if twin == nil {
		// No edge leads to the call that is to be checked, or to the label.
		evidence := p.proveUnreachable(OutsideGraph)
		p.noteEvidence(evidence)
		return outcome{evidence: evidence}
	}
	o := p.attempt(twin, w)
	if witness, isEndless := o.evidence.(*Witness); isEndless && w.root != p.goal.Plan.Target {
		witness.From = w.root.Name
	}
	return o
}

// lower makes the graph of a way.
func (p *prover) lower(w way) (*program.Function, *program.Gap) {
	size := 0
	for _, r := range w.enters {
		if r.Unsupported != nil {
			return nil, r.Unsupported
		}
		size += r.Size
	}
	limit := maxEntered
	if p.goal.IsRecursion && w.depth == 0 && len(w.enters) <= fewMembers {
		limit = maxInRecursion
	}
	if size > limit {
		return nil, &program.Gap{Kind: program.TooManyCallers, Limit: limit}
	}
	plan := p.goal.Plan
	plan.Enters = w.enters
	return w.root.Lower(p.solver.Ctx, plan)
}
