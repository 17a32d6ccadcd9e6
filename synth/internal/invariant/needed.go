package invariant

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/lasso"
)

// Needed returns a few of the facts that are inductive together and still
// suffice, preferring earlier ones. All of them together must be and do so.
func Needed(s solve.Solver, l *lasso.Lasso, facts []*linear.Formula, suffice func([]*linear.Formula) bool) []*linear.Formula {
	preserves := func(given, goals []*linear.Formula) bool {
		return check.Consecution(l, linear.And(given...), linear.And(goals...)).Verify(s) == nil
	}
	needed := fewest(nil, facts, suffice)
	first := len(needed)
	for unsupported := needed; len(unsupported) > 0; {
		others := slices.DeleteFunc(slices.Clone(facts), func(f *linear.Formula) bool { return slices.Contains(needed, f) })
		goals := unsupported
		unsupported = fewest(needed, others, func(given []*linear.Formula) bool { return preserves(given, goals) })
		needed = slices.Concat(needed, unsupported)
	}
	// A fact that was added for support may make an earlier one needless.
	for i := first - 1; i >= 0 && len(needed) > first; i-- {
		if rest := slices.Delete(slices.Clone(needed), i, i+1); suffice(rest) && preserves(rest, rest) {
			needed = rest
		}
	}
	return needed
}

// fewest returns candidates that suffice with base, none of which can be left out.
func fewest[T any](base, candidates []T, suffice func([]T) bool) []T {
	if len(candidates) == 0 || suffice(base) {
		return nil
	}
	return halve(base, candidates, suffice)
}

// halve is Junker's QuickXplain. It needs base alone not to suffice.
func halve[T any](base, candidates []T, suffice func([]T) bool) []T {
	if len(candidates) == 1 {
		return candidates
	}
	early, late := candidates[:len(candidates)/2], candidates[len(candidates)/2:]
	late = fewest(slices.Concat(base, early), late, suffice)
	if len(late) == 0 {
		return halve(base, early, suffice)
	}
	return slices.Concat(fewest(slices.Concat(base, late), early, suffice), late)
}

// Shortened drops from each disjunction the cases without which the facts are still invariants.
func Shortened(s solve.Solver, l *lasso.Lasso, facts []*linear.Formula) []*linear.Formula {
	for i := range facts {
		for j := len(facts[i].Parts) - 1; j >= 0 && facts[i].Kind == linear.Disjunction; j-- {
			stronger := slices.Clone(facts)
			stronger[i] = linear.Or(slices.Delete(slices.Clone(facts[i].Parts), j, j+1)...)
			if _, err := check.Invariant(s, l, linear.And(stronger...)); err == nil {
				facts = stronger
			}
		}
	}
	return facts
}

// Rounded replaces bounds by ones that read better and still suffice: y >= 9 for
// 65*y >= 581, and y >= 1 for y > 1.
func Rounded(s solve.Solver, l *lasso.Lasso, facts []*linear.Formula, suffice func([]*linear.Formula) bool) []*linear.Formula {
	for i, fact := range facts {
		a := fact.Atom
		if fact.Kind != linear.Atomic || a.Relation > linear.Positive || a.Relation == linear.NonNegative && a.Term.Const.IsInt() {
			continue
		}
		for _, constant := range []rat.Rat{a.Term.Const.Floor(), a.Term.Const.Ceil()} {
			rounded := slices.Clone(facts)
			rounded[i] = linear.AtLeast(a.Term.Linear().Plus(constant), linear.Term{})
			if _, err := check.Invariant(s, l, linear.And(rounded...)); err == nil && suffice(rounded) {
				facts = rounded
				break
			}
		}
	}
	return facts
}

// Joined returns the facts with each two bounds that meet written as an equality.
func Joined(facts []*linear.Formula) []*linear.Formula {
	var atoms []linear.Atom
	var others []*linear.Formula
	for _, f := range facts {
		if f.Kind == linear.Atomic && !f.Atom.IsCongruence() {
			atoms = append(atoms, f.Atom)
		} else {
			others = append(others, f)
		}
	}
	tidy, consistent := polyhedra.Tidy(atoms)
	if !consistent {
		return facts
	}
	return slices.Concat(linear.All(tidy).Conjuncts(), others)
}
