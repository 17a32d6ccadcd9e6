package rank

import (
	"iter"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/templates"
)

// edit yields variants of one node of a ranking function.
type edit func(templates.Ranking) []templates.Ranking

// simplifyBudget bounds the variants that are tried for one ranking function.
const simplifyBudget = 250

// simplify returns the simplest variant of a ranking function that it finds and that still ranks.
func simplify(r templates.Ranking, ranks func(templates.Ranking) bool, edits ...edit) templates.Ranking {
	budget := simplifyBudget
	affordable := func(variant templates.Ranking) bool {
		budget--
		return budget >= 0 && ranks(variant)
	}
	for _, edit := range slices.Concat([]edit{coprime, fewerParts, widerConditions, joinedCases, fewerParts, plainer, coprime}, edits) {
		r = edited(r, edit, affordable)
	}
	for leaf := range r.Functions() {
		shrinkConstant(r.Functions()[leaf].Const, func(c rat.Rat) bool {
			variant := withConstant(r, leaf, c)
			if !affordable(variant) {
				return false
			}
			r = variant
			return true
		})
	}
	return r
}

// edited makes an edit for as long as the result ranks.
func edited(r templates.Ranking, edit edit, ranks func(templates.Ranking) bool) templates.Ranking {
	// Variants before the one that was accepted have failed, and would again.
	for failed, changed := 0, true; changed; {
		changed = false
		tried := 0
		for variant := range variants(r, edit) {
			if tried++; tried <= failed {
				continue
			}
			if changed = ranks(variant); changed {
				r = variant
				break
			}
			failed++
		}
	}
	return r
}

// variants yields r with an edit made at one node.
func variants(r templates.Ranking, edit edit) iter.Seq[templates.Ranking] {
	return func(yield func(templates.Ranking) bool) {
		for _, variant := range edit(r) {
			if !yield(variant) {
				return
			}
		}
		if scalesTogether(r) {
			return
		}
		for i, part := range r.Parts {
			for variant := range variants(part, edit) {
				whole := r
				whole.Parts = slices.Clone(r.Parts)
				if whole.Parts[i] = variant; !yield(whole) {
					return
				}
			}
		}
	}
}

// scalesTogether reports whether r's relation compares its functions with one another.
func scalesTogether(r templates.Ranking) bool {
	return r.Form == templates.Affine || r.Form == templates.Nested || r.Form == templates.Pieces || r.Form == templates.Paced
}

func mapFunctions(r templates.Ranking, change func(linear.Term) linear.Term) templates.Ranking {
	return r.Map(change, func(f *linear.Formula) *linear.Formula { return f })
}

// integral scales the functions to integers, which keeps r a ranking function.
func integral(r templates.Ranking) templates.Ranking {
	if !scalesTogether(r) {
		r.Parts = slices.Clone(r.Parts)
		for i := range r.Parts {
			r.Parts[i] = integral(r.Parts[i])
		}
		return r
	}
	content := rat.Zero
	for _, f := range r.Functions() {
		content = rat.GCD(content, rat.GCD(f.Content(), f.Const))
	}
	if content.IsZero() {
		return r
	}
	return mapFunctions(r, func(f linear.Term) linear.Term { return f.Scale(content.Inv()) })
}

// ordered sorts the parts whose order means nothing, so that it does not depend on the solver.
func ordered(r templates.Ranking) templates.Ranking {
	places := make([]int, len(r.Parts))
	for i := range places {
		places[i] = i
	}
	if r.Form == templates.Parallel || r.Form == templates.Pieces {
		slices.SortStableFunc(places, func(i, j int) int { return slices.Compare(r.Parts[i].Vars(), r.Parts[j].Vars()) })
	}
	sorted := r
	sorted.Parts, sorted.Conditions = nil, nil
	for _, i := range places {
		sorted.Parts = append(sorted.Parts, ordered(r.Parts[i]))
		if r.Conditions != nil {
			sorted.Conditions = append(sorted.Conditions, r.Conditions[i])
		}
	}
	return sorted
}

func withConstant(r templates.Ranking, leaf int, c rat.Rat) templates.Ranking {
	return mapFunctions(r, func(f linear.Term) linear.Term {
		if leaf--; leaf == -1 {
			return f.Linear().Plus(c)
		}
		return f
	})
}

// shrinkConstant looks for the integer nearest 0 that is accepted, given that good is.
func shrinkConstant(good rat.Rat, accept func(rat.Rat) bool) {
	sign := rat.Int(int64(good.Sign()))
	if good.IsZero() || accept(rat.Zero) || good.IsUnit() || !accept(good.Sub(sign)) {
		return
	}
	// The answer is most often small, so double up from 0 before halving.
	bad, high := rat.Zero, good.Abs().Sub(rat.One)
	for high.Sub(bad).Cmp(rat.One) > 0 {
		probe := rat.Min(bad.Add(bad).Add(rat.One), bad.Add(high).Div(rat.Int(2)).Floor())
		if accept(probe.Mul(sign)) {
			high = probe
		} else {
			bad = probe
		}
	}
}
