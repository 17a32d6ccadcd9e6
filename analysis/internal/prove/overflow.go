package prove

import (
	"fmt"
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/symex"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
)

var noOverflow = ir.Assumption{Kind: ir.NoOverflow}

// weighOverflow drops from a proof the assumption of no overflow if it has no need of that, or notes that an overflow may matter.
func (a *attempt) weighOverflow(p *Proof, v *unfold.View) {
	at := slices.Index(p.Assumptions, noOverflow)
	if at < 0 {
		return
	}
	argument, invariant := p.Argument(), linear.True
	if !argument.SkipsFirst {
		invariant = linear.And(argument.Invariants...)
	}
	overflow := unfold.AtEnds
	a.within(OverflowCheck, func() {
		overflow = v.Overflow(a.solver, invariant)
		a.noteIf(overflow != unfold.Never, Found)
	})
	if p.isVacuous() {
		return
	}
	// What an invariant or a lemma says may come from arithmetic elsewhere.
	parts := v.Parts(p.ends.Lasso)
	stemComputes := slices.Contains(parts.Stem.Assumptions, noOverflow) || len(parts.Stem.Lemmas) > 0
	restsOnMore := len(parts.Loop.Lemmas) > 0 || len(argument.Invariants) > 0 && stemComputes
	if overflow == unfold.Never && !restsOnMore && argument.Growth == nil {
		p.Assumptions = slices.Delete(p.Assumptions, at, at+1)
	}
	p.mayOverflow = overflow == unfold.Maybe
}

// mayOverflow reports whether some evidence is one argument, on every way to the loop, that an overflow may defeat.
func mayOverflow(e Evidence) bool {
	t, isProof := e.(Termination)
	if !isProof {
		return false
	}
	proofs := slices.DeleteFunc(t.Proofs(), func(p *Proof) bool { return IsUnreached(p) })
	if len(proofs) == 0 || !proofs[0].mayOverflow {
		return false
	}
	return !slices.ContainsFunc(proofs[1:], func(p *Proof) bool { return p.notation() != proofs[0].notation() })
}

// notation prints an argument in the user's names, since each graph has symbols of its own.
func (p *Proof) notation() string {
	argument, names := p.Argument(), p.Goal.Names()
	if p.Shape != Ranked {
		return fmt.Sprint(p.Shape)
	}
	return fmt.Sprint(argument.Ranking.Format(names), argument.SkipsFirst, names.Formula(linear.And(argument.Invariants...)))
}

// searchForOverflow returns a run that is endless if signed arithmetic wraps, or nil.
func (p *prover) searchForOverflow() (found *Finding) {
	if p.goal.Plan.Target == nil || p.goal.IsRecursion || p.options.Pool != nil {
		return nil
	}
	p.within(OverflowSearch, func() {
		finding := p.search(true).Finding
		if finding == nil || finding.Kind != symex.Hang || !finding.Repeats || needsEndOfType(finding) {
			return
		}
		// A proof alone owes nothing to the search, so only with a finding may an edit elsewhere take it off the screen.
		p.used.Project = true
		found = &Finding{finding, p.goal}
		p.note(Endless)
	})
	return found
}

// needsEndOfType reports whether a run has an input at the very end of a wide signed type.
// Nearly every `i <= n` hangs with such a one, so it is not worth a warning.
func needsEndOfType(finding *symex.Finding) bool {
	return slices.ContainsFunc(finding.Inputs.Used, func(v *input.Variable) bool {
		if v.Kind != input.Number || !v.Shape.IsSigned || v.Width() < 32 {
			return false
		}
		value, greatest := ir.Signed(finding.Inputs.Values.Of(v), v.Width()), int64(uint64(1)<<(v.Width()-1)-1)
		return value > greatest-unfold.Margin || value < -greatest-1+unfold.Margin
	})
}
