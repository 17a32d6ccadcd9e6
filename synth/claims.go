package synth

import (
	"cmp"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/invariant"
	"lariat/synth/internal/rank"
	"lariat/synth/lasso"
	"lariat/templates"
)

// Claims are what a user says of a loop. They are checked, never trusted.
type Claims struct {
	Invariants []*linear.Formula
	Rankings   []templates.Ranking
}

// Review says which claims hold. Each error is nil for a claim that does, a
// [*check.Refutation] for one that does not, or else why that is not known.
type Review struct {
	Invariants, Rankings []error
	// Facts are the invariants that hold, with any that they rely on.
	Facts []*linear.Formula
	// Ends is the proof from the first ranking function that holds.
	Ends *Ends
}

// Verify checks claims, with the help of inferred invariants where they need it.
func Verify(s solve.Solver, loop Loop, claims Claims) Review {
	var review Review
	for level := range Levels {
		review = reviewAt(s, loop.Lasso(s, level), level, claims)
		if !slices.ContainsFunc(slices.Concat(review.Invariants, review.Rankings), func(err error) bool { return err != nil }) {
			break
		}
	}
	return review
}

func reviewAt(s solve.Solver, l *lasso.Lasso, level int, claims Claims) Review {
	review := Review{Invariants: make([]error, len(claims.Invariants))}
	known := inferred(s, l, level, nil)
	if _, err := check.Invariant(s, l, linear.And(known...)); err != nil {
		known = nil
	}
	for i, fact := range claims.Invariants {
		review.Invariants[i] = check.Initiation(l, fact).Verify(s)
	}
	// Claims may lean on one another, so each failure calls the others into question again.
	var held []*linear.Formula
	for changed := true; changed; {
		changed, held = false, nil
		for i, fact := range claims.Invariants {
			if review.Invariants[i] == nil {
				held = append(held, fact)
			}
		}
		given := linear.And(slices.Concat(held, known)...)
		for i, fact := range claims.Invariants {
			if review.Invariants[i] == nil {
				review.Invariants[i] = check.Consecution(l, given, fact).Verify(s)
				changed = changed || review.Invariants[i] != nil
			}
		}
	}
	facts := slices.Concat(held, known)
	if len(held) > 0 {
		review.Facts = facts
		facts = inferred(s, l, max(level, 1), facts)
	}
	for _, ranking := range claims.Rankings {
		proof, err := rank.Check(s, l, facts, ranking)
		var ends *Ends
		if err == nil {
			ends = &Ends{l, withNeededInvariants(s, l, proof)}
		} else if peeled := l.Peeled(); l.Wraps && level > 0 {
			if proof, failure := rank.Check(s, peeled, factsAfterFirst(s, peeled, facts, ranking), ranking); failure == nil {
				ends = skippingFirst(s, l, withNeededInvariants(s, peeled, proof))
			}
		}
		if ends != nil {
			review.Ends, err = cmp.Or(review.Ends, ends), nil
		}
		review.Rankings = append(review.Rankings, err)
	}
	return review
}

// factsAfterFirst returns invariants of a peeled lasso. Inference may miss in a large one that the claimed function is positive, so that is tried too.
func factsAfterFirst(s solve.Solver, peeled *lasso.Lasso, facts []*linear.Formula, ranking templates.Ranking) []*linear.Formula {
	facts = inferred(s, peeled, 1, facts)
	for _, f := range ranking.Functions() {
		more := append(slices.Clip(facts), linear.Greater(f, linear.Term{}))
		if _, err := check.Invariant(s, peeled, linear.And(more...)); err == nil {
			facts = more
		}
	}
	return facts
}

func withNeededInvariants(s solve.Solver, l *lasso.Lasso, proof *rank.Proof) *rank.Proof {
	argument := proof.Argument()
	argument.Invariants = invariant.Joined(invariant.Needed(s, l, argument.Invariants, func(facts []*linear.Formula) bool {
		return check.Descent(l, lasso.Termination{Invariants: facts, Ranking: argument.Ranking, Step: argument.Step}).Verify(s) == nil
	}))
	if smaller, err := check.Termination(s, l, argument); err == nil {
		return smaller
	}
	return proof
}
