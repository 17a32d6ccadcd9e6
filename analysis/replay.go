package analysis

import (
	"cmp"
	"fmt"

	"lariat/analysis/internal/program"
)

// replayed withdraws a hang or a stall that passes a memory access on its way, unless the interpreter sees its run come to the loop.
// The checker cannot show that, since the program form does not know which addresses are valid.
func (q *inquiry) replayed(r Result) Result {
	if !r.passesMemory || q.loop.unit.replay == nil {
		return r
	}
	if err := q.replay(cmp.Or(r.Witness, r.Stall)); err != nil {
		return Result{
			Verdict: Unknown, Reason: Unsupported, Broken: r.Broken,
			Detail:      "may never end, but the run that was found " + err.Error(),
			Explanation: "A run counts only if it is seen to pass its memory accesses and come to the loop.",
		}
	}
	return r
}

// replay returns a clause that says why the run of a witness is not seen to come to its loop, or nil.
func (q *inquiry) replay(w *Witness) error {
	l := q.loop
	text, err := l.repro(w, program.Repro{Name: "repro.c", IsForReplay: true})
	if err != nil {
		return fmt.Errorf("cannot be replayed: %w", err)
	}
	replay := program.Replay{Program: text, Loop: l.Extent}
	if l.IsRecursion {
		replay = program.Replay{Program: text, Recursion: l.Function}
	}
	return l.unit.replay(q.solver.Ctx, replay)
}
