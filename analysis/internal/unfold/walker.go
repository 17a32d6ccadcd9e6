package unfold

import (
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/solve"
)

// walker runs blocks on symbols instead of numbers.
type walker struct {
	solver solve.Solver
	graph  *flow.Graph
	supply linear.Supply
	// tracked lists the variables that have a value in a point, sorted. Any other reads as a new symbol.
	tracked []uint
	// enter follows a loop from its head; blocks are those of the loop that are being walked.
	enter func(l *flow.Loop, p point, blocks []*flow.Block)
	// callee, if set, gives the summaries that hold of a call.
	callee func(*program.Returned) []*Lemma

	// waiting holds the points that have come to each block that is yet to be walked.
	waiting map[*flow.Block][]point
	// left holds the points that went to any other block, or stopped.
	left []*node
	work int

	ranges  map[linear.Var]interval
	results map[operation]linear.Term
	terms   linear.TermSet

	products []linear.Product
	wraps    bool
	// tests holds the terms that branches compare with 0.
	tests linear.TermSet

	// imposed counts the reasons for which choices are not the prover's to make just now.
	imposed  int
	choices  []Choice
	turns    []Turn
	unknowns []linear.Var
	// overflows holds the runs whose arithmetic leaves a machine's range, if the walker watches for that.
	overflows       []*node
	watchesOverflow bool
	isExact         bool
	// risks holds the runs that may do so in an iteration that is passed over.
	risks []*node
	Notes
}

func newWalker(s solve.Solver, g *flow.Graph, tracked []uint, supply linear.Supply) *walker {
	return &walker{
		solver: s, graph: g, tracked: tracked, supply: supply, waiting: map[*flow.Block][]point{},
		ranges: map[linear.Var]interval{}, results: map[operation]linear.Term{},
	}
}

// start returns a point at a block, with the values that value gives the live variables.
func (w *walker) start(b *flow.Block, value func(v uint) linear.Term) point {
	p := point{&node{holds: linear.True}, make([]linear.Term, len(w.tracked))}
	var inRange []*linear.Formula
	for slot, v := range w.tracked {
		if b.Live.Test(v) {
			if p.values[slot] = value(v); w.graph.Vars[v].Assumption.Kind != 0 {
				w.Assumptions = addAll(w.Assumptions, w.graph.Vars[v].Assumption)
			}
			inRange = append(inRange, Within(p.values[slot], w.graph.Vars[v].Range))
		} else {
			p.values[slot] = w.anyValue(v)
		}
	}
	p.holds = linear.And(inRange...)
	return p
}

func (w *walker) anyValue(v uint) linear.Term {
	return w.symbol(w.graph.Vars[v].Sort, w.graph.Vars[v].Range)
}

func (w *walker) value(p point, v uint) linear.Term {
	if slot, tracked := slices.BinarySearch(w.tracked, v); tracked {
		return p.values[slot]
	}
	return w.anyValue(v)
}

// forget gives variables any values of their ranges.
func (w *walker) forget(p point, vars []uint) point {
	if p.dead() || len(vars) == 0 {
		return p
	}
	p.values = slices.Clone(p.values)
	var inRange []*linear.Formula
	for _, v := range vars {
		if slot, tracked := slices.BinarySearch(w.tracked, v); tracked {
			p.values[slot] = w.anyValue(v)
			inRange = append(inRange, Within(p.values[slot], w.graph.Vars[v].Range))
		}
	}
	return w.assume(p, linear.And(inRange...))
}

// expect makes blocks take the points that come to them.
func (w *walker) expect(blocks ...*flow.Block) {
	for _, b := range blocks {
		if _, expected := w.waiting[b]; !expected {
			w.waiting[b] = nil
		}
	}
}

func (w *walker) send(p point, to *flow.Block) {
	if waiting, expected := w.waiting[to]; p.dead() {
		return
	} else if expected {
		w.waiting[to] = append(waiting, p)
	} else {
		w.left = append(w.left, p.node)
	}
}

// collect joins and removes the points that wait at a block.
func (w *walker) collect(b *flow.Block) point {
	points := w.waiting[b]
	w.waiting[b] = nil
	return w.join(points, b.Live)
}

// walk runs the points that wait at blocks, which are in order.
func (w *walker) walk(blocks []*flow.Block) {
	for len(blocks) > 0 {
		b, size := blocks[0], 1
		p, loop := w.collect(b), b.Heads()
		for loop != nil && size < len(blocks) && loop.Holds(blocks[size]) {
			size++
		}
		switch {
		case p.dead():
		case loop != nil:
			w.enter(loop, p, blocks[:size])
		default:
			w.run(b, p)
		}
		blocks = blocks[size:]
	}
}

// iterate runs a loop's blocks once from its head, and returns the points that come back.
func (w *walker) iterate(p point, blocks []*flow.Block) []point {
	head := blocks[0]
	if !p.dead() {
		w.run(head, p)
		w.walk(blocks[1:])
	}
	back := w.waiting[head]
	w.waiting[head] = nil
	return back
}

func (w *walker) run(b *flow.Block, p point) {
	halt.If(w.solver.Ctx)
	w.work++
	w.Assumptions = addAll(w.Assumptions, b.Assumptions...)
	e := evaluator{walker: w, at: p}
	if len(b.Statements) > 0 {
		e.at.values = slices.Clone(p.values)
	}
	for _, statement := range b.Statements {
		switch statement := statement.(type) {
		case program.Assign:
			e.assign(statement)
		case program.Given:
			relevant := false
			w.graph.Reads(statement.Fact, func(v uint) { relevant = relevant || slices.Contains(w.tracked, v) })
			if relevant {
				e.define(e.condition(statement.Fact))
			}
		}
	}
	cond := linear.True
	if unknown, isFree := freeBranch(b.Cond); isFree && !w.isExact {
		// Only an exact loop has to say which way a run goes.
		if unknown.Kind != 0 {
			e.approximate(unknown)
		}
		p = w.assume(e.at, linear.And(e.definitions...))
		w.send(p, b.Then)
		w.send(p, b.Else)
		return
	}
	if b.Cond != nil {
		cond = e.condition(b.Cond)
		cond.EachAtom(func(a linear.Atom) { w.tests.Add(a.Term) })
	}
	p = w.assume(e.at, linear.And(e.definitions...))
	then, otherwise := w.assume(p, cond), w.assume(p, linear.Not(cond))
	if w.isExact && w.imposed == 0 {
		w.turns = append(w.turns, Turn{b, true, then.node}, Turn{b, false, otherwise.node})
	}
	w.send(then, b.Then)
	w.send(otherwise, b.Else)
}

// freeBranch reports whether a condition says nothing of any variable, and gives its cause if it is not modelled.
func freeBranch(cond program.Expr) (unknown program.Cause, isFree bool) {
	switch cond := cond.(type) {
	case program.Unknown:
		return cond.What, cond.Sort == program.Bool
	case program.Choice:
		return program.Cause{}, cond.Sort == program.Bool && cond.Label == ""
	}
	return program.Cause{}, false
}

func addAll[T comparable](list []T, items ...T) []T {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
