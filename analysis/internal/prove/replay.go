package prove

import (
	"cmp"
	"context"
	"slices"

	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/symex"
)

// replay withdraws a witness or a stall unless the interpreter bears it out.
// The checker cannot, since the program form knows nothing of crashes, of other files or of what runs beside the code.
func (p *prover) replay(e Evidence) Evidence {
	w, isHang := e.(*Witness)
	if stall, isStall := e.(*Stall); isStall && !stall.IsDismissed {
		w = stall.Witness
	}
	if w == nil || p.goal.Plan.Target == nil || p.goal.IsCallCheck() {
		return e
	}
	p.within(Replay, func() {
		replayed := ReplayRun(p.clock, p.goal, symex.Witness{
			From: w.From, MayOverflow: w.MayOverflow, Inputs: numbers(w.Inputs), Choices: numbers(w.Choices), Repeats: numbers(w.Repeats),
		}, false)
		p.current().Steps += replayed.Steps
		isUnchecked := slices.ContainsFunc(w.Assumptions, isLeftToReplay)
		// Other files bear only on a run that calls or points into them, or that starts the program.
		startsProgram := cmp.Or(w.From, p.goal.FunctionName) == "main"
		p.used.Project = p.used.Project || isUnchecked || replayed.Failure != symex.NoFailure || startsProgram
		p.noteIf(replayed.Failure == symex.NoFailure, Confirmed)
		if !stands(replayed, isUnchecked, isHang && isIntended(p.goal)) {
			p.note(Withdrawn)
			e = &Failure{Kind: Unconfirmed, Replayed: replayed}
		}
	})
	return e
}

// isLeftToReplay reports whether an assumption stands for a step that the prover does not check: a memory access, or a call that it takes to return.
func isLeftToReplay(assumption ir.Assumption) bool {
	switch assumption.Kind {
	case ir.ValidAccess, ir.CalleeReturns, ir.UndeclaredReturns, ir.ReturnsAnyValue:
		return true
	default:
		return false
	}
}

// stands reports whether a witness outlives its replay.
func stands(replayed symex.Replayed, isUnchecked, isIntended bool) bool {
	isDoubted := replayed.Failure == symex.Doubted || replayed.Failure == symex.UnknownStart
	switch {
	case replayed.Failure == symex.NoFailure:
		return true
	case isIntended && (isDoubted || replayed.Failure.IsInconclusive()):
		// The loop has no exit, so what steers it does not matter once a run is in it.
		return replayed.HasArrived || !isUnchecked
	}
	return replayed.Failure.IsInconclusive() && !isUnchecked
}

// ReplayRun makes the run of a witness in the exact form, where signed arithmetic may wrap. It fills in what the witness needs to know of the language.
func ReplayRun(ctx context.Context, g *goal.Goal, w symex.Witness, wraps bool) symex.Replayed {
	question, exact := questionOf(ctx, g, replaySteps, wraps)
	if exact == nil {
		return symex.Replayed{Failure: symex.Unlocated}
	}
	w.Syntax, w.IsIntrinsic = g.Unit.Syntax, exact.IsIntrinsic
	// If the clock has run out, the whole result is cut.
	replayed, _ := symex.Replay(ctx, question, w)
	return replayed
}

// numbers leaves without a value each binding that depends on the state.
func numbers(bindings []Binding) (list []input.Binding) {
	for _, b := range bindings {
		number := input.Binding{Name: b.Name}
		if b.Value.IsConst() {
			number.Value = b.Value.Const.Big()
		}
		list = append(list, number)
	}
	return list
}
