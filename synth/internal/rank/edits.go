package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/internal/paths"
	"lariat/templates"
)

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
	if r.Form == templates.Paced {
		return r.Parts[:1]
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

// flattened tries any two functions of a composition in a form that needs no composing.
func flattened(r templates.Ranking) []templates.Ranking {
	if r.Conditions != nil || !slices.ContainsFunc(r.Parts, func(part templates.Ranking) bool { return part.Form != templates.Affine }) {
		return nil
	}
	var flat []templates.Ranking
	functions := slices.DeleteFunc(r.Functions(), linear.Term.IsConst)
	for i, f := range functions {
		for j, g := range functions {
			for _, form := range []templates.Form{templates.Phases, templates.Parallel, templates.Lex} {
				if i != j {
					flat = append(flat, templates.Of(form, templates.Linear(f), templates.Linear(g)))
				}
			}
		}
	}
	return flat
}

// fewerVariables leaves one variable out of a function.
func fewerVariables(r templates.Ranking) []templates.Ranking {
	var smaller []templates.Ranking
	for _, p := range r.Function.Parts {
		smaller = append(smaller, templates.Linear(r.Function.AddScaled(p.Coeff.Neg(), p.Var.Term())))
	}
	return smaller
}

// largeConstant is the size in bits from which a constant may be the end of a machine type.
const largeConstant = 7

// ownBound replaces a large constant by a bound that the loop tests: n - i, not 4294967295 - i.
func (p *Problem) ownBound(r templates.Ranking) []templates.Ranking {
	f := r.Function
	if r.Form != templates.Affine || f.IsConst() || f.Const.Bits() < largeConstant {
		return nil
	}
	var tested []templates.Ranking
	for _, guard := range paths.Guards(p.solver.Ctx, p.state, p.paths) {
		t, lead := guard.Term, f.Parts[0]
		if t.Const.Bits() < largeConstant-1 && t.Coeff(lead.Var).Sign() == lead.Coeff.Sign() {
			tested = append(tested, templates.Linear(t.Plus(rat.One)))
		}
	}
	return tested
}

// byMagnitude parts a function that weighs some variables by the size of a type: lex(m, n), not 4294967296*m + n.
func byMagnitude(r templates.Ranking) (templates.Ranking, bool) {
	const heavy = 16
	var major, minor linear.Term
	for _, p := range r.Function.Parts {
		if sign := rat.Int(int64(p.Coeff.Sign())); p.Coeff.Bits() >= heavy {
			major = major.AddScaled(sign, p.Var.Term())
		} else {
			minor = minor.AddScaled(sign, p.Var.Term())
		}
	}
	parted := templates.Of(templates.Lex, templates.Linear(major), templates.Linear(minor))
	return parted, r.Form == templates.Affine && !major.IsConst() && !minor.IsConst()
}
