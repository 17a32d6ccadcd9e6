package unfold

import (
	"math"
	"math/big"
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/solve"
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

// Margin is how far a value lies from the ends of its type, unless it is at the very end.
const Margin = 1 << 20

// inner returns the range of a wide signed type without its very ends.
func inner(r program.Range) program.Range {
	if r.Min == nil || r.Max == nil || r.Min.Cmp(big.NewInt(math.MinInt32)) > 0 {
		return r
	}
	return program.Range{Min: new(big.Int).Add(r.Min, big.NewInt(Margin)), Max: new(big.Int).Sub(r.Max, big.NewInt(Margin))}
}

// Overflow says whether the signed arithmetic that a loop's tests depend on can leave its type.
type Overflow int

// The answers.
const (
	Never Overflow = iota
	// AtEnds says that it can only if a value that the loop leaves alone is at the very end of its type.
	AtEnds
	Maybe
)

// Overflow looks at one iteration that starts where some invariant holds.
func (v *View) Overflow(s solve.Solver, invariant *linear.Formula) Overflow {
	f := v.function
	w := newWalker(s, f.Graph, v.tracked, f.supply())
	w.watchesOverflow = true
	w.enter = func(l *flow.Loop, p point, blocks []*flow.Block) { f.skip(w, l, p, blocks, 0) }
	start, _ := v.body(w)
	if len(w.overflows) == 0 {
		return Never
	}
	whole, ordinary := linear.And(invariant, start.holds, anyOf(start, w.overflows)), linear.True
	for _, n := range v.stateVars() {
		if t, limits := f.Symbol(n).Term(), f.Graph.Vars[n].Machine; limits.Min != nil && limits.Min.Sign() < 0 {
			if whole = linear.And(whole, Within(t, limits)); !slices.Contains(v.loop.Writes, n) {
				ordinary = linear.And(ordinary, Within(t, inner(limits)))
			}
		}
	}
	switch s = s.InProcess(); {
	case s.Impossible(whole):
		return Never
	case s.Impossible(whole, ordinary):
		return AtEnds
	}
	return Maybe
}
