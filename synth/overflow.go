package synth

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/recur"
	"lariat/synth/lasso"
)

// endlessRun looks for one that a machine can start: nothing need overflow before the end of its first iteration.
func endlessRun(s solve.Solver, e *lasso.Exact, techniques []recur.Technique) *Endless {
	guide := *e
	for _, narrowed := range []*lasso.Move{&guide.Stem, &guide.Loop, nil} {
		proof := recur.Prove(s, &guide, techniques...)
		if proof != nil && narrowed != &guide.Stem {
			// The narrower loop only guides the search.
			proof, _ = check.Recurrence(s, e, proof.Argument())
		}
		if proof == nil {
			return nil
		}
		argument := proof.Argument()
		multiplying, replayed := recur.Multiplying(s, e, argument)
		visits := recur.Replay(multiplying, replayed, argument)
		if !argument.Polynomial && slices.ContainsFunc(visits, func(v lasso.Visit) bool { return v.Way == nil }) {
			// The products were too hard, and the argument does without them.
			visits = recur.Replay(s, e, argument)
		}
		if overflowsAt, doubtful := recur.FirstOverflow(multiplying, replayed, argument, visits); overflowsAt > 1 {
			bounded, fits := recur.Bounded(multiplying, replayed, argument, visits)
			overflows := overflowsAt < len(visits) || doubtful || !fits || recur.Risky(multiplying, replayed, argument, visits)
			return &Endless{e, proof, visits, bounded, overflows, recur.Periodic(e, argument, visits)}
		}
		if narrowed != nil {
			narrowed.Formula = linear.And(narrowed.Formula, narrowed.Fits())
		}
	}
	return nil
}
