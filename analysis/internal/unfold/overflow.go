package unfold

import (
	"slices"

	"lariat/analysis/internal/flow"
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

// mark is how far a walker has come.
type mark struct {
	supply           linear.Supply
	overflows, risks int
}

func (w *walker) mark() mark { return mark{w.supply, len(w.overflows), len(w.risks)} }

// noteRisks takes the iteration that was walked from head since a mark for any of those that a run passes over.
// Its symbols are renamed, because the rest of the run pins them to the iteration that leaves the loop.
func (w *walker) noteRisks(l *flow.Loop, entry, head point, since mark) {
	ends := slices.Concat(w.overflows[since.overflows:], w.risks[since.risks:])
	if len(ends) == 0 {
		return
	}
	parts := []*linear.Formula{anyOf(entry.node, ends)}
	// Up to the first overflow, every variable fits its type.
	for slot, v := range w.tracked {
		if l.Head.Live.Test(v) {
			parts = append(parts, Within(head.values[slot], w.graph.Vars[v].Machine))
		}
	}
	risk, renamed := linear.And(parts...), linear.Substitution{}
	for _, v := range risk.Vars() {
		if v.Index() >= int(since.supply) {
			renamed[v] = w.supply.Fresh(v.IsInt()).Term()
		}
	}
	w.risks = append(w.risks[:since.risks], &node{entry.node, entry.depth + 1, risk.Apply(renamed)})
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
