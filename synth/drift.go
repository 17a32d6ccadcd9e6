package synth

import (
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/lasso"
)

// DriftLevel is the level of [Summarise] for a loop with too many paths to list.
const DriftLevel = 0

// summariseDrift says only which way each variable moves, and that those which every iteration moves have done so, unless there has been none.
func summariseDrift(s solve.Solver, l *lasso.Lasso, onEntry linear.Substitution) *check.Proof[*linear.Formula] {
	always, moved := drift(s, l, linear.True, onEntry)
	if len(always) == 0 {
		return nil
	}
	remembering, unchanged := withEntry(l, onEntry)
	summary := linear.And(linear.And(always...), linear.Or(linear.And(unchanged...), linear.And(moved...)))
	proof, _ := check.Invariant(s, remembering, summary)
	return proof
}

// drift says of each variable that never moves back on which side of its value on entry it is, and of each that always moves that it has left that value.
// That is much cheaper to find than all that holds after an iteration.
func drift(s solve.Solver, l *lasso.Lasso, known *linear.Formula, onEntry linear.Substitution) (always, moved []*linear.Formula) {
	for i, v := range l.State {
		first, changes := onEntry[v]
		if !changes {
			continue
		}
		step, distance := l.Loop.Next[i].Sub(v.Term()), v.Term().Sub(first)
		for _, way := range [][2]linear.Term{{step, distance}, {step.Neg(), distance.Neg()}} {
			step, distance := way[0], way[1]
			if !s.Impossible(known, l.Loop.Formula, linear.Greater(linear.Int(0), step)) {
				continue
			}
			always = append(always, linear.AtLeast(distance, linear.Int(0)))
			if s.Impossible(known, l.Loop.Formula, linear.AtLeast(linear.Int(0), step)) {
				moved = append(moved, linear.Greater(distance, linear.Int(0)))
			}
		}
	}
	return always, moved
}
