package prove

import (
	"slices"

	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth"
	"lariat/synth/check"
	"lariat/synth/lasso"
	"lariat/templates"
)

// Termination is evidence that a loop ends, perhaps under conditions: a [*Proof], or [*Cases] of them.
// No such value can be had but from an argument that the checker has admitted.
type Termination interface {
	Evidence
	// Proofs returns at least one.
	Proofs() []*Proof
}

// Proof is one checked argument that a loop ends.
type Proof struct {
	Support
	// Goal is the one in the graph that the argument speaks of.
	Goal  *goal.Goal
	Shape Shape
	// Conditions make it conditional.
	Conditions []Condition
	// Subjects are the arrays that it Scans, or the bounds toward which the Pointer Moves.
	Subjects []program.Subject
	Pointer  string
	// Zeros are terms of a closed form that are 0 in every iteration.
	Zeros []linear.Term

	// CountsToEndOfType says that the ranking function has the end of a type for its bound.
	// LostBound, if set, is the unknown value that keeps the loop's own bound from serving.
	CountsToEndOfType bool
	LostBound         *program.Cause
	// IsCounter says that the argument is only that one variable moves toward its bound by constant steps.
	IsCounter  bool
	Count      *Count
	Wraparound *Wraparound

	checked *check.Admitted[lasso.Termination]
	// ends is what the search has returned. It is kept only if the ranking function is worth a closer look.
	ends *synth.Ends
	// mayOverflow says that a search for an overflow could succeed.
	mayOverflow bool
}

// Shape is what a proof comes down to.
type Shape uint8

// The shapes.
const (
	// Ranked has a ranking function, and Grows has a closed form.
	Ranked Shape = iota
	Grows
	// Scans and Moves have a ranking function that counts to the end of all memory, which would tell the user nothing.
	Scans
	Moves
	// NeverRepeats is entered, but no run comes back to its head.
	NeverRepeats
	// NeverEntered has a stem that no run gets through. To one that is OutsideGraph no edge leads, and to the function of one that is NeverCalled, no call.
	NeverEntered
	OutsideGraph
	NeverCalled
)

// Cases has a proof for each way to a loop.
type Cases struct {
	// ByCaller says that the ways are the callers. Otherwise they are the copies of the loop in one graph.
	ByCaller bool
	parts    []Termination
}

// Argument returns what the checker has admitted.
func (p *Proof) Argument() lasso.Termination { return p.checked.Argument() }

// Parts returns the evidence for each way.
func (c *Cases) Parts() []Termination { return c.parts }

func (p *Proof) Proofs() []*Proof { return []*Proof{p} }

func (c *Cases) Proofs() (all []*Proof) {
	for _, part := range c.parts {
		all = append(all, part.Proofs()...)
	}
	return all
}

func (p *Proof) Verdict() Verdict { return verdictOf(p) }

func (c *Cases) Verdict() Verdict { return verdictOf(c) }

func verdictOf(t Termination) Verdict {
	if slices.ContainsFunc(t.Proofs(), func(p *Proof) bool { return len(p.Conditions) > 0 }) {
		return Unknown
	}
	return Terminates
}

// IsUnreached reports whether some evidence is only that no run comes to the loop.
func IsUnreached(t Termination) bool {
	return !slices.ContainsFunc(t.Proofs(), func(p *Proof) bool { return !p.isVacuous() || len(p.Conditions) > 0 })
}

func (p *Proof) isVacuous() bool { return p.Shape >= NeverEntered }

// newProof completes an admitted argument about a view of the loop.
func (a *attempt) newProof(v view, ends *synth.Ends, checked *check.Admitted[lasso.Termination]) *Proof {
	argument, parts := checked.Argument(), v.Parts(ends.Lasso)
	p := &Proof{Goal: a.goal, checked: checked}
	isUnreached := ends.Lasso.Stem.Formula == linear.False || slices.Contains(argument.Invariants, linear.False)
	usesStem := isUnreached || len(argument.Invariants) > 0
	switch {
	case isUnreached && argument.SkipsFirst:
		p.Shape = NeverRepeats
	case isUnreached:
		p.Shape = NeverEntered
	case argument.Growth != nil:
		var isZeroOnEntry bool
		p.Shape = Grows
		p.Zeros, isZeroOnEntry = a.zeroTerms(ends.Lasso, argument)
		usesStem = usesStem || isZeroOnEntry || argument.Growth.FromEntry
	}
	if usesStem {
		p.Support = a.supportOf(checked.Script, parts.Loop, parts.Stem)
	} else {
		p.Support = a.supportOf(checked.Script, parts.Loop)
	}
	if race := (ir.Assumption{Kind: ir.NoRace}); a.goal.MayRace && !slices.Contains(p.Assumptions, race) {
		p.Assumptions = append(p.Assumptions, race)
	}
	unfolded, isInGraph := v.(*unfold.View)
	if !isInGraph {
		return p
	}
	p.ends = ends
	a.weighOverflow(p, unfolded)
	p.CountsToEndOfType = p.Shape == Ranked && a.hasEndOfType(argument.Ranking)
	if p.CountsToEndOfType && unfolded.TestsForgotten() {
		p.LostBound = &unfolded.Unknowns()[0]
	}
	return p
}

// hasEndOfType reports whether some part of a ranking function is a distance from the end of an integer type.
func (a *attempt) hasEndOfType(ranking templates.Ranking) bool {
	return slices.ContainsFunc(ranking.Functions(), func(f linear.Term) bool {
		limit, _, isLimited := a.goal.Names().LimitOf(f)
		return isLimited && slices.ContainsFunc(a.goal.Source.Ends, func(end program.Limit) bool { return end.Name == limit.Name })
	})
}

// proofFrom completes the proof of a trial, with what its provisos mean for it.
func (a *attempt) proofFrom(t trial) *Proof {
	a.adoptFaults(t)
	a.used.Stem = a.used.Stem || len(t.provisos) > 0
	p := a.newProof(t.view, t.Ends, t.checked)
	ranked := a.goal.Variables(p.Argument().Ranking.Vars())
	pointer := slices.IndexFunc(ranked, func(v *program.Variable) bool { return v.IsPointer })
	switch {
	case hasKind(t.provisos, program.Scan):
		p.restOnMemory(Scans, subjectsOf(t.provisos, program.Scan))
	case hasKind(t.provisos, program.Limits) && pointer >= 0:
		p.restOnMemory(Moves, subjectsOf(t.provisos, program.Limits))
		p.Pointer = ranked[pointer].Name
	}
	p.Conditions = conditionsOf(t.provisos)
	for i, condition := range p.Conditions {
		if condition.Kind == program.Chain {
			p.Conditions[i].Starts = chainStarts(ranked)
		}
	}
	return p
}

// restOnMemory drops all that a proof says of its ranking function.
func (p *Proof) restOnMemory(shape Shape, subjects []program.Subject) {
	*p = Proof{Support: p.Support, Goal: p.Goal, Shape: shape, Subjects: subjects, checked: p.checked}
}

// proveUnreachable has the checker admit that a loop ends whose stem is false.
func (p *prover) proveUnreachable(shape Shape) Evidence {
	var evidence Evidence = &Failure{Kind: OutOfSteps}
	// The clock halts even a part that is free.
	_ = halt.Run(func() {
		p.within(Unreachable, func() {
			l := neverEntered(nil)
			argument := lasso.Termination{Invariants: []*linear.Formula{linear.False}, Ranking: templates.Linear(linear.Term{}), Step: rat.One}
			proof, err := check.Termination(p.solver, l, argument)
			if err != nil {
				return
			}
			checked, err := check.Admit(l, proof)
			if err != nil {
				return
			}
			evidence = &Proof{Support: Support{Lemmas: []*unfold.Lemma{{Script: checked.Script}}}, Goal: p.goal, Shape: shape, checked: checked}
			p.note(Proved)
		})
	})
	return evidence
}

// neverEntered returns the lasso of a loop that nothing leads to.
func neverEntered(state lasso.State) *lasso.Lasso {
	never := lasso.Transition{Formula: linear.False, Next: make([]linear.Term, len(state))}
	return &lasso.Lasso{State: state, Stem: never, Loop: never}
}
