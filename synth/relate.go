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

// Signature says what the variables at a function's exit hold.
type Signature struct {
	Inputs  lasso.State
	Results []linear.Term
	// Moves holds, for each place that the function writes, its last value less its first.
	Moves []linear.Term
	// Ranges are what the types say of the variables. A caller knows those, so a summary leaves them out.
	Ranges []*linear.Formula
}

// Limits on the search for summaries.
const (
	maxRounds = 16
	// exactRounds is how often a case's facts are inferred afresh. After that they are only dropped, so that the search ends.
	exactRounds = 3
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
			if widen(s, lassos[i], signature, cases[i]) {
				summaries[i], changed = summaryOf(s, signature, cases[i]), true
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

// widen makes the cases hold of a lasso's arrivals, and reports whether any had to change.
func widen(s solve.Solver, l *lasso.Lasso, signature Signature, cases []*exitCase) (changed bool) {
	for _, c := range cases {
		entering := l.Entering(c.when)
		fails := func(fact *linear.Formula) bool { return check.Initiation(entering, fact).Verify(s) != nil }
		if !fails(linear.And(c.facts...)) {
			continue
		}
		if changed, c.rounds = true, c.rounds+1; c.rounds <= exactRounds {
			c.facts = factsAtExit(s, entering, signature)
		} else {
			c.facts = slices.DeleteFunc(c.facts, fails)
		}
	}
	return changed
}

// factsAtExit infers what holds of a lasso's arrivals.
func factsAtExit(s solve.Solver, l *lasso.Lasso, signature Signature) []*linear.Formula {
	options := invariant.Options{Pairs: true, Hints: slices.Clone(signature.Moves)}
	for _, result := range signature.Results {
		for _, input := range signature.Inputs {
			options.Hints = append(options.Hints, result.Sub(input.Term()))
		}
	}
	if _, areFew := paths.StemCover(l).Images(s.Ctx); !areFew {
		return invariant.OnArrival(s, l, options)
	}
	return invariant.Infer(s.Ctx, l, options)
}

// summaryOf states once what all the cases have in common, so that a caller has that without a split.
func summaryOf(s solve.Solver, signature Signature, cases []*exitCase) *linear.Formula {
	facts := make([][]*linear.Formula, len(cases))
	for i, c := range cases {
		facts[i] = reduced(s, signature.Ranges, slices.Concat(c.when.Conjuncts(), c.facts))
	}
	var common, ways []*linear.Formula
	for _, own := range facts {
		var way []*linear.Formula
		for _, fact := range own {
			isLacking := func(others []*linear.Formula) bool { return !hasAtom(others, fact) }
			if slices.ContainsFunc(facts, isLacking) {
				way = append(way, fact)
			} else if isLacking(common) {
				common = append(common, fact)
			}
		}
		ways = append(ways, linear.And(way...))
	}
	shared, split := linear.And(common...), linear.Or(ways...)
	if saysNoMore := s.Impossible(linear.And(signature.Ranges...), shared, linear.Not(split)); saysNoMore {
		return shared
	}
	return linear.And(shared, split)
}

func hasAtom(facts []*linear.Formula, f *linear.Formula) bool {
	return f.Kind == linear.Atomic && slices.ContainsFunc(facts, func(known *linear.Formula) bool {
		return known.Kind == linear.Atomic && known.Atom.Equal(f.Atom)
	})
}
