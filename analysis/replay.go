package analysis

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/program"
)

// replayed withdraws a hang or a stall whose run, in the interpreter, crashes before it comes to the loop.
// The checker cannot see that, since the program form does not know which addresses are valid.
func (q *inquiry) replayed(r Result) Result {
	w := cmp.Or(r.Witness, r.Stall)
	if w == nil || !slices.Contains(r.Assumptions, program.ValidMemory) {
		return r
	}
	cause := q.crashOf(w)
	if cause == "" {
		return r
	}
	return Result{
		Verdict: Unknown, Reason: Unsupported, Broken: r.Broken,
		Detail:      "the endless run that was found crashes before the loop: " + cause,
		Explanation: "Look for a memory error on the way to the loop.",
	}
}

// crashOf returns why the run of a witness crashes before its loop, or "" if it is not seen to.
func (q *inquiry) crashOf(w *Witness) string {
	l := q.loop
	if l.unit.replay == nil {
		return ""
	}
	text, err := l.repro(w, program.Repro{Name: "repro.c", IsForReplay: true})
	if err != nil {
		return ""
	}
	replay := program.Replay{Program: text, Loop: l.Extent}
	if l.IsRecursion {
		replay = program.Replay{Program: text, Recursion: l.Function}
	}
	return l.unit.replay(q.solver.Ctx, replay)
}
