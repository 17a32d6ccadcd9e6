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
	accept := func(variant templates.Ranking) bool {
		if budget--; budget < 0 || !ranks(variant) {
			return false
		}
		r = variant
		return true
	}
	for _, edit := range slices.Concat([]edit{coprime, fewerParts, widerConditions, joinedCases, fewerParts, plainer, coprime}, edits) {
		// Variants before the one that was accepted have failed, and would again.
		for failed, changed := 0, true; changed; {
			changed = false
			tried := 0
			for variant := range variants(r, edit) {
				if tried++; tried <= failed {
					continue
				}
				if changed = accept(variant); changed {
					break
				}
				failed++
			}
		}
	}
	for leaf := range r.Functions() {
		shrinkConstant(r.Functions()[leaf].Const, func(c rat.Rat) bool { return accept(withConstant(r, leaf, c)) })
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
	return r.Form == templates.Affine || r.Form == templates.Nested || r.Form == templates.Pieces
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

// coprime divides by the coefficients' common factor, and rounds the constants up.
func coprime(r templates.Ranking) []templates.Ranking {
	content := rat.Zero
	for _, f := range r.Functions() {
		content = rat.GCD(content, f.Content())
	}
	if !scalesTogether(r) || content.Cmp(rat.One) <= 0 {
		return nil
	}
	return []templates.Ranking{mapFunctions(r, func(f linear.Term) linear.Term {
		return f.Linear().Scale(content.Inv()).Plus(f.Const.Div(content).Ceil())
	})}
}

// plainer tries a function with fewer variables, or with all coefficients ±1.
// The linear program prefers what falls fastest, which need not be what reads best.
func plainer(r templates.Ranking) []templates.Ranking {
	f := r.Function
	if r.Form != templates.Affine || len(f.Parts) > 4 || f.HasUnitCoefficients() {
		return nil
	}
	signs := linear.Constant(f.Const.Abs().Add(rat.One))
	var plain []templates.Ranking
	for _, p := range f.Parts {
		sign := rat.Int(int64(p.Coeff.Sign()))
		signs = signs.AddScaled(sign, p.Var.Term())
		plain = append(plain, templates.Linear(p.Var.Term().Scale(sign).Plus(signs.Const)))
	}
	return append(plain, templates.Linear(signs))
}

func fewerParts(r templates.Ranking) []templates.Ranking {
	if len(r.Parts) == 1 {
		return r.Parts
	}
	var smaller []templates.Ranking
	for i := range r.Parts {
		smaller = append(smaller, withoutPart(r, i))
	}
	return smaller
}

func withoutPart(r templates.Ranking, i int) templates.Ranking {
	r.Parts = slices.Delete(slices.Clone(r.Parts), i, i+1)
	if r.Conditions != nil {
		r.Conditions = slices.Delete(slices.Clone(r.Conditions), i, i+1)
	}
	if len(r.Parts) == 1 && r.Conditions == nil {
		return r.Parts[0]
	}
	return r
}

// widerConditions leaves one conjunct out of a condition, or out of one of its disjuncts.
func widerConditions(r templates.Ranking) []templates.Ranking {
	var variants []templates.Ranking
	for i, condition := range r.Conditions {
		for _, wider := range widenings(condition) {
			variant := r
			variant.Conditions = slices.Clone(r.Conditions)
			variant.Conditions[i] = wider
			variants = append(variants, variant)
		}
	}
	return variants
}

func widenings(f *linear.Formula) []*linear.Formula {
	var wider []*linear.Formula
	for i, part := range f.Parts {
		if f.Kind == linear.Conjunction {
			wider = append(wider, linear.And(slices.Delete(slices.Clone(f.Parts), i, i+1)...))
			continue
		}
		for _, widerPart := range widenings(part) {
			wider = append(wider, linear.Or(slices.Replace(slices.Clone(f.Parts), i, i+1, widerPart)...))
		}
	}
	return wider
}

// joinedCases lets one part serve for its neighbour's condition too, or leaves a part out.
func joinedCases(r templates.Ranking) []templates.Ranking {
	if r.Conditions == nil {
		return nil
	}
	joined := fewerParts(r)
	if r.Form == templates.Pieces {
		joined = append(joined, r.Parts[0])
	}
	for i := range len(r.Parts) - 1 {
		if slices.EqualFunc(r.Parts[i].Functions(), r.Parts[i+1].Functions(), linear.Term.Equal) {
			variant := withoutPart(r, i)
			variant.Conditions[i] = linear.Or(r.Conditions[i], r.Conditions[i+1])
			joined = append(joined, variant)
		}
	}
	return joined
}

// regrouped writes parts of a lex in a form that says more, where that is true of them.
func regrouped(r templates.Ranking) []templates.Ranking {
	if r.Form != templates.Lex {
		return nil
	}
	groupings := []templates.Ranking{templates.Of(templates.Phases, r.Parts...), templates.Of(templates.Parallel, r.Parts...)}
	for i := 0; len(r.Parts) > 2 && i+1 < len(r.Parts); i++ {
		group := templates.Of(templates.Phases, r.Parts[i], r.Parts[i+1])
		if r.Parts[i].Form == templates.Phases {
			group.Parts = append(slices.Clone(r.Parts[i].Parts), r.Parts[i+1])
		}
		groupings = append(groupings, templates.Of(templates.Lex, slices.Replace(slices.Clone(r.Parts), i, i+2, group)...))
	}
	return groupings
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
