package analysis

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strings"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/symex"
)

// replayBudget is the number of the interpreter's steps that a replay gets. The timeout does not scale it, so a test can be written from the same run.
const replayBudget = 4_000_000

// replayed withdraws a witness or a stall of the prover unless the interpreter bears it out.
// The checker cannot, since the program form knows nothing of crashes, of other files or of what runs beside the code.
func (q *inquiry) replayed(r Result) Result {
	l, w := q.loop, cmp.Or(r.Witness, r.Stall)
	if w == nil || l.plan.Target == nil || l.plan.Checks != nil {
		return r
	}
	replay := l.replay(q.clock, w)
	isUnchecked := slices.ContainsFunc(r.Assumptions, isLeftToReplay)
	// Other files bear only on a run that calls or points into them, or that starts the program.
	q.usedProject = q.usedProject || isUnchecked || replay.Failure != symex.NoFailure || cmp.Or(w.From, l.Function) == "main"
	if stands(replay, isUnchecked, l.classOf(r) == Intended) {
		return r
	}
	return Result{
		Verdict: Unknown, Reason: Unsupported, Broken: r.Broken,
		Detail:      "may never end, but the run that was found " + describeFailure(replay),
		Explanation: "A run counts only if it is seen to come to the loop and go round, and if the real program can make it.",
	}
}

// isLeftToReplay reports whether an assumption stands for a step that the prover does not check: a memory access, or a call that it takes to return.
func isLeftToReplay(assumption string) bool {
	isOfCall := strings.HasSuffix(assumption, "` returns") || strings.HasSuffix(assumption, "that returns") || strings.HasSuffix(assumption, program.ReturnsAnyValue)
	return isOfCall || assumption == program.ValidMemory
}

// stands reports whether a witness outlives its replay.
func stands(replay symex.Replayed, isUnchecked, isIntended bool) bool {
	isDoubted := replay.Failure == symex.Doubted || replay.Failure == symex.UnknownStart
	switch {
	case replay.Failure == symex.NoFailure:
		return true
	case isIntended && (isDoubted || replay.Failure.IsInconclusive()):
		// The loop has no exit, so what steers it does not matter once a run is in it.
		return replay.HasArrived || !isUnchecked
	}
	return replay.Failure.IsInconclusive() && !isUnchecked
}

// replay makes the run of one of the prover's witnesses in the exact form.
func (l *Loop) replay(ctx context.Context, w *Witness) symex.Replayed {
	question, exact := l.question(ctx, replayBudget, w.Wraps)
	if exact == nil {
		return symex.Replayed{Failure: symex.Unlocated}
	}
	// If the clock has run out, the whole result is cut.
	replay, _ := symex.Replay(ctx, question, symex.Witness{
		From: w.From, Syntax: l.unit.syntax, IsIntrinsic: exact.IsIntrinsic, MayOverflow: w.MayOverflow,
		Inputs: numbers(w.Inputs), Choices: numbers(w.Choices), Repeats: numbers(w.Repeats),
	})
	return replay
}

// numbers reads the values of some bindings.
func numbers(bindings []Binding) (list []input.Binding) {
	words := map[string]string{"false": "0", "true": "1", "NULL": "0", "nil": "0"}
	for _, b := range bindings {
		value, _ := new(big.Rat).SetString(cmp.Or(words[b.Value], b.Value))
		list = append(list, input.Binding{Name: b.Name, Value: value})
	}
	return list
}

// describeFailure returns a clause whose subject is the run.
func describeFailure(replay symex.Replayed) string {
	where := "before the loop"
	if replay.HasArrived {
		where = "in the loop"
	}
	switch replay.Failure {
	case symex.Stopped:
		return "stops " + where + " when it is replayed (" + replay.Cause.String() + ")"
	case symex.Left:
		return "returns when it is replayed"
	case symex.Drifting:
		return "keeps moving through its own storage, and may run off the end"
	case symex.Interrupted:
		return "sets a timer, a handler or a thread going, which may end it"
	case symex.UnknownStart:
		return "depends on what runs before `main`"
	case symex.Doubted:
		return "depends on code that is not run, or on what may happen meanwhile"
	case symex.Unsettable:
		return "needs a value that a replay cannot give it"
	case symex.Unfollowed:
		if replay.Cause != interp.Abandoned {
			return "cannot be followed " + where + " (" + replay.Cause.String() + ")"
		}
	default:
	}
	return "cannot be replayed"
}
