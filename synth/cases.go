package synth

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
)

// Limits on the cases of a summary. Each case is another path through every loop that makes the call.
const (
	maxCases = 4
	// maxSplits is for a recursion.
	maxSplits = 3
)

// exitCase is what is known of the exits at which a condition holds.
type exitCase struct {
	when   *linear.Formula
	facts  []*linear.Formula
	rounds int
}

// exitCases returns conditions of which one holds at each exit, with nothing known yet of any.
func exitCases(s solve.Solver, l *lasso.Lasso, signature Signature, isRecursive bool) (cases []*exitCase) {
	conditions := byOutcome
	if isRecursive {
		conditions = byBaseCase
	}
	for _, c := range conditions(s, l, signature) {
		cases = append(cases, &exitCase{when: c, facts: []*linear.Formula{linear.False}})
	}
	return cases
}

// byBaseCase splits a recursive function by the tests of its inputs. The lasso has only the exits that need no further call.
func byBaseCase(s solve.Solver, l *lasso.Lasso, signature Signature) []*linear.Formula {
	var splits []linear.Atom
	for _, entry := range paths.Entries(s.Ctx, l) {
		for _, a := range paths.Arrival(s.Ctx, l.State, entry) {
			if a.Term.Only(signature.Inputs.Has) && a.Term.Const.Bits() < 30 {
				splits = paths.AddInequalities(splits, a)
			}
		}
	}
	conditions := []*linear.Formula{linear.True}
	for _, split := range splits[:min(len(splits), maxSplits)] {
		conditions = refined(conditions, split.Formula(), func(c *linear.Formula) bool { return s.Impossible(c) })
	}
	return conditions
}

// byOutcome splits any other function by what tells its caller how the call went, as far as that leaves few cases.
func byOutcome(s solve.Solver, l *lasso.Lasso, signature Signature) []*linear.Formula {
	neverHolds := func(c *linear.Formula) bool { return s.Impossible(l.Entering(c).Stem.Formula) }
	conditions := []*linear.Formula{linear.True}
	for _, split := range signature.outcomes(l) {
		if len(conditions) == maxCases {
			break
		}
		finer := refined(conditions, split, neverHolds)
		if len(conditions) < len(finer) && len(finer) <= maxCases {
			conditions = finer
		}
	}
	return conditions
}

// outcomes lists the tests to split by, the likeliest to matter first.
func (s Signature) outcomes(l *lasso.Lasso) []*linear.Formula {
	if len(s.Results) > 1 {
		return slices.Concat(s.signs(), s.handedBack(l))
	}
	return slices.Concat(s.handedBack(l), s.signs())
}

// handedBack lists the tests that a result is some input, where a path returns just that, as a parser may the end of its data.
func (s Signature) handedBack(l *lasso.Lasso) (splits []*linear.Formula) {
	for _, result := range s.Results {
		for _, input := range s.Inputs {
			split := linear.Equals(result, input.Term())
			atExit, isStated := split.Apply(l.State.To(l.Stem.Next)), false
			l.Stem.Formula.EachAtom(func(a linear.Atom) {
				isStated = isStated || atExit.Kind == linear.Atomic && a.Equal(atExit.Atom)
			})
			if isStated {
				splits = append(splits, split)
			}
		}
	}
	return splits
}

// signs lists the tests that may tell success from failure, the likeliest first.
// By custom an error is the last result, and else the sign of a count tells. A cursor that stays is often at its end.
func (s Signature) signs() (splits []*linear.Formula) {
	terms := slices.Clone(s.Results)
	slices.Reverse(terms)
	for _, t := range append(terms, s.Moves...) {
		splits = append(splits, linear.AtLeast(t, linear.Int(0)), linear.AtLeast(linear.Int(0), t))
	}
	return splits
}

// refined splits each condition in two, and leaves out the halves that are empty.
func refined(conditions []*linear.Formula, split *linear.Formula, isEmpty func(*linear.Formula) bool) (finer []*linear.Formula) {
	for _, c := range conditions {
		finer = append(finer, linear.And(c, split), linear.And(c, linear.Not(split)))
	}
	return slices.DeleteFunc(finer, isEmpty)
}
