package synth

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/invariant"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
)

// Signature says which variables at a function's exit hold its inputs, and which term, if any, its result.
type Signature struct {
	Inputs lasso.State
	Result linear.Term
}

// Limits on the search for summaries.
const (
	maxRounds = 16
	// exactRounds is how often a case's facts are inferred afresh. After that they are only dropped, so that the search ends.
	exactRounds = 3
	maxSplits   = 3
)

// Relate returns, for functions that may call one another, checked facts that hold at their exits, or nil.
// exit gives the lasso that arrives at that of one function, if the calls among them meet some summaries. It gives nil to give up.
func Relate(s solve.Solver, signatures []Signature, isRecursive bool, exit func(i int, summaries []*linear.Formula) *lasso.Lasso) []*check.Proof[*linear.Formula] {
	summaries, cases := slices.Repeat([]*linear.Formula{linear.False}, len(signatures)), make([][]*exitCase, len(signatures))
	lassos := make([]*lasso.Lasso, len(signatures))
	for range maxRounds {
		changed := false
		for i, signature := range signatures {
			if lassos[i] = exit(i, summaries); lassos[i] == nil {
				return nil
			}
			if cases[i] == nil {
				cases[i] = exitCases(s, lassos[i], signature, isRecursive)
			}
			if widen(s, lassos[i], cases[i]) {
				summaries[i], changed = summaryOf(s, cases[i]), true
			}
		}
		if !changed || !isRecursive {
			return checkAll(s, lassos, summaries)
		}
	}
	return nil
}

func checkAll(s solve.Solver, lassos []*lasso.Lasso, summaries []*linear.Formula) []*check.Proof[*linear.Formula] {
	proofs := make([]*check.Proof[*linear.Formula], len(lassos))
	for i, l := range lassos {
		if proofs[i], _ = check.Summary(s, l, summaries[i]); proofs[i] == nil {
			return nil
		}
	}
	return proofs
}

// exitCase is what is known of the exits at which a condition holds.
type exitCase struct {
	when   *linear.Formula
	facts  []*linear.Formula
	rounds int
}

// exitCases splits a recursive function by the tests of its base cases, and any other by the sign of its result, which often says whether it failed.
func exitCases(s solve.Solver, l *lasso.Lasso, signature Signature, isRecursive bool) (cases []*exitCase) {
	var splits []linear.Atom
	if result := signature.Result; !isRecursive && !result.IsZero() {
		splits = paths.AddInequalities(nil, linear.Atom{Term: result, Relation: linear.Zero})
	}
	for _, entry := range paths.Entries(s.Ctx, l) {
		for _, a := range paths.Arrival(s.Ctx, l.State, entry) {
			if isRecursive && a.Term.Only(signature.Inputs.Has) && a.Term.Const.Bits() < 30 {
				splits = paths.AddInequalities(splits, a)
			}
		}
	}
	conditions := []*linear.Formula{linear.True}
	for _, split := range splits[:min(len(splits), maxSplits)] {
		var finer []*linear.Formula
		for _, c := range conditions {
			finer = append(finer, linear.And(c, split.Formula()), linear.And(c, split.Opposite().Formula()))
		}
		conditions = slices.DeleteFunc(finer, func(c *linear.Formula) bool { return s.Impossible(c) })
	}
	for _, c := range conditions {
		cases = append(cases, &exitCase{when: c, facts: []*linear.Formula{linear.False}})
	}
	return cases
}

// widen makes the cases hold of a lasso's arrivals, and reports whether any had to change.
func widen(s solve.Solver, l *lasso.Lasso, cases []*exitCase) (changed bool) {
	for _, c := range cases {
		entering := l.Entering(c.when)
		fails := func(fact *linear.Formula) bool { return check.Initiation(entering, fact).Verify(s) != nil }
		if !fails(linear.And(c.facts...)) {
			continue
		}
		if changed, c.rounds = true, c.rounds+1; c.rounds <= exactRounds {
			c.facts = invariant.Infer(s.Ctx, entering, invariant.Options{Pairs: true})
		} else {
			c.facts = slices.DeleteFunc(c.facts, fails)
		}
	}
	return changed
}

func summaryOf(s solve.Solver, cases []*exitCase) *linear.Formula {
	var ways []*linear.Formula
	for _, c := range cases {
		ways = append(ways, linear.And(reduced(s, nil, append(c.when.Conjuncts(), c.facts...))...))
	}
	return linear.Or(ways...)
}
