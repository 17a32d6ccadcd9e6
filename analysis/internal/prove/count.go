package prove

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth"
	"lariat/templates"
)

// Count says how often a run comes back to the loop's head, by the values on entry.
type Count struct {
	// Bound is the most iterations or, if IsLogarithmic, about 2 to the power of that.
	Bound         linear.Term
	IsLogarithmic bool
	// Greatest is set if the most iterations is a known number.
	Greatest *rat.Rat
}

// count gives nil if the ranking function shows none.
func (a *attempt) count(l *flow.Loop, p *Proof) (result *Count) {
	if p.Shape != Ranked && p.Shape != NeverRepeats || a.goal.IsRecursion {
		return nil
	}
	a.within(Counting, func() {
		count, isFound := synth.Count(a.solver, p.ends)
		if !isFound {
			return
		}
		a.note(Found)
		// This much is kept even if the steps run out in what follows.
		result = &Count{Bound: count.Bound, IsLogarithmic: count.IsLogarithmic()}
		switch {
		case !result.IsLogarithmic:
			result.Greatest = a.greatestOnEntry(l, count.Bound, p)
		case count.Bound.IsConst():
			halvings := count.Bound.Const.Big().Num().BitLen()
			result.Greatest = new(rat.Int(int64(halvings)))
		}
	})
	return result
}

// widestWord is the most bits that a ghost may count.
const widestWord = 128

// greatestOnEntry is for a count over one variable, which its type or the code just before the loop may fix. It may give nil.
func (a *attempt) greatestOnEntry(l *flow.Loop, count linear.Term, p *Proof) *rat.Rat {
	if len(count.Parts) != 1 || p.CountsToEndOfType {
		return nil
	}
	if v := a.goal.Variable(count.Parts[0].Var); v.IsGhost {
		most := v.Range.Max
		if most == nil || most.Cmp(big.NewInt(widestWord)) > 0 || !count.Equal(count.Parts[0].Var.Term()) {
			return nil
		}
		return new(rat.FromBigInt(most))
	}
	view, _ := a.excerpt(l, nil, rung{tests: flow.Guards, before: near / 4})
	entered := view.Entered(a.solver)
	most, isKnown := synth.Greatest(a.solver.InProcess(), entered, count)
	// The number must rest on no more than the proof does.
	stem := view.Parts(entered).Stem
	assumesMore := slices.ContainsFunc(stem.Assumptions, func(assumption ir.Assumption) bool { return !slices.Contains(p.Assumptions, assumption) })
	if !isKnown || most.Sign() <= 0 || len(stem.Lemmas) > 0 || assumesMore {
		return nil
	}
	a.used.Stem = true
	return &most
}

// isCounter reports whether a proof is only that one variable moves toward the bound in the loop's test by constant steps.
func (a *attempt) isCounter(l *flow.Loop, p *Proof) bool {
	argument := p.Argument()
	if len(p.Conditions) > 0 || a.goal.IsRecursion || a.goal.Source.Test == "" || p.CountsToEndOfType {
		return false
	}
	if argument.Growth != nil || argument.Ranking.Form != templates.Affine {
		return false
	}
	counters := 0
	for _, v := range a.goal.Variables(argument.Ranking.Vars()) {
		values := a.graph().Assigned(l, v)
		if slices.ContainsFunc(values, func(value program.Expr) bool { return v.IsGhost || !isStep(v, value) }) {
			return false
		}
		counters += min(len(values), 1)
	}
	return counters == 1
}

// isStep reports whether a value is a constant away from a variable, or from a copy that the lowering made.
func isStep(v *program.Variable, value program.Expr) bool {
	switch e := value.(type) {
	case program.Wrap:
		return isStep(v, e.Operand)
	case program.Binary:
		from, _ := e.Left.(*program.Variable)
		_, isConstant := e.Right.(program.Number)
		return (e.Op == program.Add || e.Op == program.Sub) && isConstant && from != nil && (from == v || from.Temporary)
	}
	return false
}
