package unfold

import (
	"slices"

	"lariat/analysis/internal/program"
	"lariat/internal/linear"
)

// noteOverflow records the runs that come to a point and there, under some guards, have a value outside a machine's range.
func (w *walker) noteOverflow(p point, guards []guard, value linear.Term, machine program.Range) {
	if !w.watchesOverflow || p.dead() || machine.Min == nil || machine.Min.Sign() == 0 {
		return
	}
	limits, bounds := intervalOfRange(machine), w.intervalOf(value)
	if bounds.atLeast(*limits.low) && bounds.atMost(*limits.high) {
		return
	}
	parts := []*linear.Formula{linear.Not(limits.holds(value))}
	for _, g := range guards {
		if !g.outcome {
			g.test = linear.Not(g.test)
		}
		parts = append(parts, g.test)
	}
	w.overflows = append(w.overflows, &node{p.node, p.depth + 1, linear.And(parts...)})
}

// noteOverflows does so for variables that get their values from a whole loop, whose arithmetic is not seen.
func (w *walker) noteOverflows(p point, vars []uint) {
	for _, v := range vars {
		if slot, tracked := slices.BinarySearch(w.tracked, v); tracked && !p.dead() {
			w.noteOverflow(p, nil, p.values[slot], w.graph.Vars[v].Machine)
		}
	}
}

// guard is an outcome that a test must have for a run to evaluate a part of an expression.
type guard struct {
	test    *linear.Formula
	outcome bool
}

func under[T any](e *evaluator, g guard, evaluate func(program.Expr) T, expr program.Expr) T {
	e.guards = append(e.guards, g)
	result := evaluate(expr)
	e.guards = e.guards[:len(e.guards)-1]
	return result
}
