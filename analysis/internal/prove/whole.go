package prove

import (
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/solve"
	"lariat/synth"
	"lariat/synth/check"
	"lariat/synth/lasso"
)

// Numbers of atoms in a loop's formula.
const (
	tinyLoop  = 12
	smallLoop = 100
)

// view is one copy of a loop, as package synth sees it.
type view interface {
	synth.Loop
	Parts(of any) unfold.Parts
	Approximations() []program.Cause
	Width() int
}

// searchWhole tries all that package synth has, with all the code before the loop and no proviso.
func (a *attempt) searchWhole(l *flow.Loop) Evidence {
	return a.searchView(func() view { return a.goal.Function.View(a.solver.Ctx, l) })
}

// searchView takes a function, so that the trace counts the steps of making the view.
func (a *attempt) searchView(makeView func() view) (evidence Evidence) {
	a.within(Whole, func() {
		evidence = a.decideView(makeView())
		a.noteEvidence(evidence)
	})
	return evidence
}

func (a *attempt) decideView(v view) Evidence {
	if v.Width() > unfold.MaxWidth {
		a.note(TooLarge)
		return a.unanalysable(program.Gap{Kind: program.TooWide, Limit: unfold.MaxWidth})
	}
	review := a.review(v, a.faults)
	outcome := synth.Outcome{Ends: review.Ends}
	if !isAdmissible(review.Ends) || a.options.Pool != nil {
		outcome = synth.Prove(a.solver, v, review.Facts, a.options.Pool)
	}
	a.noteIf(outcome.Unrankable, Unrankable)
	switch {
	case outcome.Ends != nil:
		return a.admit(v, outcome)
	case outcome.Endless != nil:
		return a.admitRun(outcome.Endless, v.Parts(outcome.Endless.Exact))
	case outcome.Unrankable && a.options.Pool == nil:
		return a.failure(outcome, v.Approximations())
	}
	return a.failure(outcome, nil)
}

// isAdmissible reports whether there is a proof that meets its side conditions. A comment may be true, and still give none.
func isAdmissible(ends *synth.Ends) bool {
	if ends == nil {
		return false
	}
	_, err := check.Admit(ends.Lasso, ends.Proof)
	return err == nil
}

// admit has the checker test a proof's side conditions. Without provisos, the only one is that on the capacity of memory.
func (a *attempt) admit(v view, outcome synth.Outcome) Evidence {
	checked, err := check.Admit(outcome.Ends.Lasso, outcome.Ends.Proof)
	if err != nil {
		a.note(Inadmissible)
		return a.failure(outcome, append(v.Approximations(), program.Cause{Kind: program.GrowingLength}))
	}
	return a.newProof(v, outcome.Ends, checked)
}

// searchWholeIfCheap cuts the whole search short where wrap-around or a long function gives it more cases than it can finish.
func (a *attempt) searchWholeIfCheap(l *flow.Loop) Evidence {
	v := a.goal.Function.View(a.solver.Ctx, l)
	if !a.isInFunction() || a.hasComments() || v.Width() > unfold.MaxWidth {
		return a.searchWhole(l)
	}
	body := v.Lasso(a.solver, 0)
	// A witness that needs a pointer from the caller is left to package symex.
	isTiny := body.Loop.Formula.Size() <= 2*tinyLoop && !a.hasPointer(body.State)
	isPlain := !body.Wraps && !body.Approximate
	if a.isSmall() && !a.hasNoWitness && (isPlain || isTiny) {
		return a.searchWhole(l)
	}
	var evidence Evidence = &Failure{Kind: OutOfSteps, Goal: a.goal}
	a.within(costlyWhole, func() { evidence = a.searchWhole(l) })
	return evidence
}

// searchOutright looks for a verdict without conditions, as far as the best trial leaves any hope.
// isGuarded says that the loop's own test is of something that it moves.
func (a *attempt) searchOutright(l *flow.Loop, best trial, isGuarded bool) (evidence Evidence) {
	defer func() {
		if evidence != nil {
			a.noteEvidence(evidence)
		}
	}()
	alone, _ := a.excerpt(l, nil, loopAlone)
	if alone.Width() > unfold.MaxWidth {
		return a.searchWhole(l)
	}
	unknowns, size := alone.Unknowns(), smallLoop+1
	if l.Size() <= hugeLoop {
		size = alone.Lasso(a.solver, 0).Loop.Formula.Size()
	}
	if best.proves() && len(best.faults) > 0 || len(unknowns) == 0 && size <= smallLoop {
		return a.searchWholeIfCheap(l)
	}

	// A tiny loop is worth the whole search even if it is unrankable, for the condition under which it would end.
	hasHope := !best.Unrankable || isGuarded && size <= tinyLoop
	if hasHope && !best.proves() && a.isSmall() && size <= smallLoop {
		var whole Evidence
		a.within(unlikelyWhole, func() { whole = a.searchWhole(l) })
		if whole != nil && reasonOf(whole) != Timeout {
			return whole
		}
	}
	a.adoptFaults(best)
	// No witness breaks a condition.
	if !best.proves() && best.prospect != synth.TooLarge {
		if witness := a.searchForWitness(l); witness != nil {
			return witness
		}
	}
	// What is left under all the provisos is what really stands in the way.
	if best.view != nil {
		unknowns = append(best.view.Unknowns(), unknowns...)
	}
	if len(unknowns) == 0 {
		return a.unanalysable(program.Gap{Kind: program.TooManyBranches})
	}
	return a.failure(synth.Outcome{}, unknowns)
}

// unreachable is the view of a loop that no edge of its graph leads to. Its state is what its comments speak of.
type unreachable struct{ goal *goal.Goal }

func (u unreachable) Lasso(solve.Solver, int) *lasso.Lasso {
	var state lasso.State
	for _, claim := range u.goal.Claims {
		if claim.Invariant != nil {
			state = append(state, claim.Invariant.Vars()...)
		} else if claim.Ranking != nil {
			state = append(state, claim.Ranking.Vars()...)
		}
	}
	slices.Sort(state)
	return neverEntered(slices.Compact(state))
}

func (unreachable) Exact(solve.Solver, int) (*lasso.Exact, bool) { return nil, false }

func (unreachable) Parts(any) unfold.Parts { return unfold.Parts{} }

func (unreachable) Approximations() []program.Cause { return nil }

func (unreachable) Width() int { return 0 }
