package analysis

import (
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/symex"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/synth"
)

// findOverflow gives a proof the run that is endless if its signed arithmetic wraps.
func (q *inquiry) findOverflow(r *Result) {
	finding := q.search(true).Finding
	if finding == nil || finding.Kind != symex.Hang || !finding.Repeats || needsEndOfType(finding) {
		return
	}
	// A proof alone owes nothing to the search, so only with a finding may an edit elsewhere take it off the screen.
	q.usedProject = true
	found := q.loop.describe(finding)
	found.Witness.Wraps = true
	r.Overflow, r.OverflowDetail = found.Witness, "if signed overflow wraps, it "+found.Detail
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

// weighOverflow drops from a proof the assumption that it has no need of, or notes that an overflow may matter.
func (a *attempt) weighOverflow(r *Result, v *unfold.View, ends *synth.Ends) {
	at := slices.Index(r.Assumptions, program.NoOverflow)
	if at < 0 {
		return
	}
	argument, invariant := ends.Argument(), linear.True
	if !argument.SkipsFirst {
		invariant = linear.And(argument.Invariants...)
	}
	overflow, parts := unfold.AtEnds, v.Parts(ends.Lasso)
	a.share(4, func() { overflow = v.Overflow(a.solver, invariant) })
	// What an invariant or a lemma says may come from arithmetic elsewhere.
	restsOnMore := len(parts.Loop.Lemmas) > 0 || len(argument.Invariants) > 0 && (slices.Contains(parts.Stem.Assumptions, program.NoOverflow) || len(parts.Stem.Lemmas) > 0)
	if overflow == unfold.Never && !restsOnMore && argument.Growth == nil && r.Detail != neverReached {
		r.Assumptions = slices.Delete(slices.Clone(r.Assumptions), at, at+1)
	}
	r.mayOverflow = overflow == unfold.Maybe && r.Detail != neverReached
}
