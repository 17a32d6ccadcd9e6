package analysis

import (
	"math/big"
	"slices"
	"strconv"

	"lariat/analysis/internal/flow"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth"
)

// count says how often a proved loop can repeat, or gives "".
func (a *attempt) count(l *flow.Loop, r Result) (text string) {
	if r.ends == nil || r.Ranking == "" || a.loop.IsRecursion {
		return ""
	}
	a.afford(tryBudget, func() {
		count, found := synth.Count(a.solver, r.ends)
		switch bound := count.Bound; {
		case !found:
		case count.IsLogarithmic() && bound.IsConst():
			text = "at most " + strconv.Itoa(bound.Const.Big().Num().BitLen())
		case count.IsLogarithmic():
			text = "about log2 of `" + a.names.Term(bound) + "`"
		default:
			text = "at most `" + a.names.Term(bound) + "`"
			if most, isKnown := a.greatestOnEntry(l, bound, r); isKnown {
				text = "at most " + most.String()
			}
		}
	})
	return text
}

// greatestOnEntry is for a count over one variable, which the code just before the loop may fix.
func (a *attempt) greatestOnEntry(l *flow.Loop, count linear.Term, r Result) (rat.Rat, bool) {
	if len(count.Parts) != 1 || a.namesAnEnd(r.Ranking) {
		return rat.Zero, false
	}
	const widestWord = 128
	if v := a.variable(count.Parts[0].Var); v.IsGhost {
		most := v.Range.Max
		if most == nil || most.Cmp(big.NewInt(widestWord)) > 0 || !count.Equal(count.Parts[0].Var.Term()) {
			return rat.Zero, false
		}
		return rat.FromBigInt(most), true
	}
	view, _ := a.excerpt(l, nil, rung{tests: flow.Guards, before: near / 4})
	entered := view.Entered(a.solver)
	most, isKnown := synth.Greatest(a.solver.InProcess(), entered, count)
	stem := view.Parts(entered).Stem
	if !isKnown || most.Sign() <= 0 || len(stem.Lemmas) > 0 || slices.ContainsFunc(stem.Assumptions, func(text string) bool { return !slices.Contains(r.Assumptions, text) }) {
		return rat.Zero, false
	}
	a.usedStem = true
	return most, true
}
