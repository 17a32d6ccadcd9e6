package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth"
	"lariat/synth/check"
	"lariat/synth/lasso"
)

// attempt judges a loop in one graph.
type attempt struct {
	loop    *Loop
	options Options
	solver  solve.Solver
	names   linear.Names
	// faults says, by index, why comments that could be read do not hold.
	faults map[int]string
	// hasNoWitness says that none was found for any arguments, so that the callers, which only limit those, are not searched for one.
	hasNoWitness bool
	// usedStem says that a proof relies on the code before the loop, and usedCallees on the summary of a function.
	usedStem, usedCallees bool
}

// view is one copy of a loop.
type view interface {
	synth.Loop
	Parts(lasso any) unfold.Parts
	Approximations() []string
}

// judgeWhole makes the whole search, with all the code before the loop and no proviso.
func (a *attempt) judgeWhole(l *flow.Loop) Result {
	v := a.loop.function.View(a.solver.Ctx, l)
	if v.Width() > unfold.MaxWidth {
		return unsupported(fmt.Sprintf("a loop whose tests depend on more than %d variables", unfold.MaxWidth))
	}
	return a.judge(v)
}

func (a *attempt) judge(v view) Result {
	review := a.review(v)
	outcome := synth.Outcome{Ends: review.Ends}
	if pool := a.options.Templates.pool; review.Ends == nil || pool != nil {
		outcome = synth.Prove(a.solver, v, review.Facts, pool)
	}
	switch {
	case outcome.Ends != nil && review.Ends == nil && a.loop.outgrows(outcome.Ends):
		return a.unknown(outcome, append(v.Approximations(), "a length that may grow for as long as there is memory"))
	case outcome.Ends != nil:
		return a.terminating(outcome.Ends, v)
	case outcome.Endless != nil:
		return a.nonterminating(outcome.Endless, v.Parts(outcome.Endless.Exact))
	case outcome.Unrankable && a.options.Templates.pool == nil:
		return a.unknown(outcome, v.Approximations())
	}
	return a.unknown(outcome, nil)
}

// review checks the loop's comments, and notes those that do not hold.
func (a *attempt) review(v view) synth.Review {
	var claims synth.Claims
	var invariants, rankings []int
	for i, c := range a.loop.claims {
		if c.invariant != nil {
			claims.Invariants, invariants = append(claims.Invariants, c.invariant), append(invariants, i)
		} else if c.ranking != nil {
			claims.Rankings, rankings = append(claims.Rankings, *c.ranking), append(rankings, i)
		}
	}
	indexes := slices.Concat(invariants, rankings)
	if len(indexes) == 0 {
		return synth.Review{}
	}
	const unchecked = "this comment could not be checked in the steps allowed"
	for _, i := range indexes {
		if a.faults[i] == "" {
			a.faults[i] = unchecked
		}
	}
	review := synth.Verify(a.solver, v, claims)
	for n, err := range slices.Concat(review.Invariants, review.Rankings) {
		if i := indexes[n]; err != nil {
			a.faults[i] = a.fault(a.loop.Comments[i], err)
		} else if a.faults[i] == unchecked {
			delete(a.faults, i)
		}
	}
	return review
}

func (a *attempt) fault(comment Comment, err error) string {
	said := fmt.Sprintf("`%s %s`", comment.Kind, comment.Text)
	var refutation *check.Refutation
	if !errors.As(err, &refutation) {
		if trouble := a.solver.Trouble(); trouble != nil {
			err = trouble
		}
		return fmt.Sprintf("%s could not be checked: %v", said, err)
	}
	state := ""
	if values := a.bindings(refutation.State()); len(values) > 0 {
		state = " with " + listBindings(values)
	}
	switch {
	case comment.Kind == Requires:
		return "this call may break " + said + " of `" + a.loop.plan.Checks.Name + "`" + strings.Replace(state, " with", ", as with", 1)
	case comment.Kind == Decreases:
		return said + " does not hold: it is negative or does not fall in an iteration that starts" + cmp.Or(state, " in any state")
	case refutation.OnEntry:
		return said + " does not hold: the loop can be entered" + cmp.Or(state, " at all")
	}
	return said + " does not hold after an iteration that starts" + cmp.Or(state, " in any state")
}

func (a *attempt) broken() []BrokenComment {
	var broken []BrokenComment
	for i, c := range a.loop.claims {
		if c.err != nil {
			broken = append(broken, BrokenComment{i, c.err.Error()})
		} else if a.faults[i] != "" {
			broken = append(broken, BrokenComment{i, a.faults[i]})
		}
	}
	return broken
}

// unreachable is a loop that no edge of the graph leads to.
type unreachable struct{ loop *Loop }

func (u unreachable) Lasso(solve.Solver, int) *lasso.Lasso {
	var state lasso.State
	for _, c := range u.loop.claims {
		if c.invariant != nil {
			state = append(state, c.invariant.Vars()...)
		} else if c.ranking != nil {
			state = append(state, c.ranking.Vars()...)
		}
	}
	slices.Sort(state)
	state = slices.Compact(state)
	never := lasso.Transition{Formula: linear.False, Next: make([]linear.Term, len(state))}
	return &lasso.Lasso{State: state, Stem: never, Loop: never}
}

func (unreachable) Exact(solve.Solver, int) (*lasso.Exact, bool) { return nil, false }

func (unreachable) Parts(any) unfold.Parts { return unfold.Parts{} }

func (unreachable) Approximations() []string { return nil }
