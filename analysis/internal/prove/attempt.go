package prove

import (
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/program"
	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/synth"
)

// attempt is the search in one graph.
type attempt struct {
	*prover
	// goal is the prover's, as this graph has it.
	goal *goal.Goal
	// hasNoWitness is as for a [way].
	hasNoWitness bool
	// faults holds, by index, those of the comments that could be read.
	faults map[int]Fault
	// isBeyondCallers holds the failures that no caller could mend.
	isBeyondCallers map[Evidence]bool
}

// attempt gives the verdict in one graph. It does not halt.
func (p *prover) attempt(g *goal.Goal, w way) outcome {
	a := &attempt{prover: p, goal: g, hasNoWitness: w.hasNoWitness || p.isJoined, faults: map[int]Fault{}, isBeyondCallers: map[Evidence]bool{}}
	var evidence Evidence
	err := halt.Run(func() { evidence = a.decideInstances() })
	if err != nil {
		evidence = a.failure(synth.Outcome{}, nil)
	}
	p.noteEvidence(evidence)
	return outcome{evidence: evidence, faults: faultsOf(g, a.faults), isBeyondCallers: a.isBeyondCallers[evidence]}
}

// decideInstances decides each copy of the loop, and sums them up. There are several if a jump into a loop was undone by copying.
func (a *attempt) decideInstances() Evidence {
	instances := a.goal.Instances()
	switch {
	case a.goal.Source.Unsupported != nil:
		return a.unanalysable(*a.goal.Source.Unsupported)
	case a.graph().Tangled:
		return a.unanalysable(program.Gap{Kind: program.Irreducible})
	case len(instances) == 0:
		return a.searchView(func() view { return unreachable{a.goal} })
	}
	var all []Evidence
	var proofs []Termination
	for _, l := range instances {
		evidence := a.decideInstance(l)
		all = append(all, evidence)
		if proof, isProof := evidence.(*Proof); isProof {
			a.lookCloser(l, proof)
			proofs = append(proofs, proof)
		}
	}
	if at := slices.IndexFunc(all, showsEndlessRun); at >= 0 {
		return all[at]
	}
	for i, evidence := range all {
		if failure, hasFailed := evidence.(*Failure); hasFailed {
			failure.DeadExit = a.deadExit(instances[i])
			return failure
		}
	}
	if len(proofs) == 1 {
		return proofs[0]
	}
	return &Cases{parts: proofs}
}

// lookCloser adds what a ranking function says of how long the loop runs.
func (a *attempt) lookCloser(l *flow.Loop, p *Proof) {
	if p.ends == nil {
		return
	}
	p.Count = a.count(l, p)
	p.IsCounter = a.isCounter(l, p)
	p.Wraparound = a.wraparound(l, p)
	p.ends = nil
}

func (a *attempt) graph() *flow.Graph { return a.goal.Function.Graph }

// smallFunction is the most blocks that are cheap enough to take whole.
const smallFunction = 120

func (a *attempt) isSmall() bool { return len(a.graph().Blocks) <= smallFunction }

func (a *attempt) hasComments() bool { return len(a.goal.Claims) > 0 }

// isInFunction is false for the while language, which has none.
func (a *attempt) isInFunction() bool { return a.goal.Plan.Target != nil }

func (a *attempt) hasPointer(symbols []linear.Var) bool {
	return slices.ContainsFunc(a.goal.Variables(symbols), func(v *program.Variable) bool { return v.IsPointer })
}

// blocksBefore returns those that come before each copy of the loop, even if they cannot affect it.
func (a *attempt) blocksBefore() (blocks []*flow.Block) {
	for _, l := range a.goal.Instances() {
		blocks = append(blocks, a.graph().Blocks[:l.Head.Index]...)
	}
	return blocks
}
