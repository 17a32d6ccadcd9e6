package unfold

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/lasso"
)

// Choice is a value that the prover may pick.
type Choice struct {
	Var linear.Var
	// Label is empty for a choice that is not the program's.
	Label string
	Sort  program.Sort
	// IsInput says that it is a variable's value at the start.
	IsInput bool
	after   *node
	allowed *linear.Formula
	// Machine is the range of a choice that is unbounded here but not on a machine.
	Machine program.Range
	// fits says that a machine can hold the value.
	fits *linear.Formula
}

// Made reports whether a run, given as a model of its move, comes to the choice.
func (c Choice) Made(run linear.Model) bool { return c.after.since(nil).Holds(run) }

// Turn is an outcome of a block's test.
type Turn struct {
	Block   *flow.Block
	Outcome bool
	after   *node
}

// Made reports whether a run, given as a model of its move, takes the turn.
func (t Turn) Made(run linear.Model) bool { return t.after != nil && t.after.since(nil).Holds(run) }

// approach is a way to follow the other loops exactly.
type approach struct {
	// laps is how often a loop may be unrolled. A run that needs more is given up.
	laps int
	// skips passes a loop that surely ends by its summary: whatever the summary allows must then work.
	skips bool
	// leaps starts a loop around the target after any number of equal steps.
	leaps bool
}

var approaches = []approach{{laps: 2}, {laps: 2, skips: true}, {laps: 6}, {laps: 6, skips: true, leaps: true}}

// maxWork bounds the blocks and constraints that unrolling may take.
const maxWork = 12000

// Exact returns the loop with the others followed in the nth way. Far into a function, the first way starts after a shared [Leg].
func (v *View) Exact(s solve.Solver, n int) (*lasso.Exact, bool) {
	f, from := v.function, v.function.Graph.Blocks[0]
	var before *Leg
	if waypoint := f.shortcut(v.loop); waypoint != nil && n > 0 {
		n--
	} else if waypoint != nil {
		if from, before = waypoint, f.legTo(s, waypoint); before == nil {
			return nil, true
		}
	}
	ancestors := f.Graph.Ancestors(from, v.loop)
	alone := !slices.ContainsFunc(ancestors, func(b *flow.Block) bool { return b.Loop != nil && b.Loop != v.loop })
	switch {
	case n >= len(approaches) || n > 0 && alone || !v.loop.Repeats():
		return nil, false
	case approaches[n].leaps && v.loop.Parent == nil:
		return nil, true
	}
	e := &lasso.Exact{State: v.state()}
	body := v.follower(newWalker(s, f.Graph, v.tracked, f.supply()), approaches[n])
	start, back := v.body(body.walker)
	e.Loop, e.Tests, e.Wraps = body.move(start, back), body.tests.Terms, body.wraps
	e.Narrow, e.WithinTypes = narrow(body.choices), f.WithinTypes(e.State)

	stem := v.follower(newWalker(s, f.Graph, f.used(ancestors, v.tracked...), body.supply), approaches[n])
	start = stem.setOut(before, from, ancestors)
	e.Stem = stem.move(start, v.arrival(stem.walker, stem.join(stem.arrivals, v.loop.Head.Live)))
	e.Supply = stem.supply
	v.parts[e] = Parts{stem.Notes, body.Notes, stem.choices, body.choices, body.turns, before}
	return e, true
}

// follower is a walker that loses no run: each arrives, or is known to have left.
type follower struct {
	*walker
	approach
	view     *View
	arrivals []point
}

func (v *View) follower(w *walker, a approach) *follower {
	f := &follower{walker: w, approach: a, view: v}
	v.function.knowingCallees(w)
	w.enter, w.watchesOverflow, w.isExact = f.follow, true, true
	return f
}

func (f *follower) input(v uint) linear.Term {
	variable, t := f.graph.Vars[v], f.anyValue(v)
	limits := variable.Machine
	if variable.IsPointer {
		limits = program.Range{}
	}
	f.choices = append(f.choices, Choice{
		Var: t.Parts[0].Var, Label: cmp.Or(variable.Outside, variable.Name), Sort: variable.Sort, IsInput: true,
		allowed: Within(t, variable.Range), fits: Within(t, limits),
	})
	return t
}

// own returns a choice that steers the unfolding, and is not the program's.
func (f *follower) own(p point) linear.Term {
	t := f.symbol(program.Int, program.Range{})
	f.choices = append(f.choices, Choice{Var: t.Parts[0].Var, after: p.node, allowed: linear.AtLeast(t, zero)})
	return t
}

func (f *follower) move(start *node, arrival lasso.Transition) lasso.Move {
	move := lasso.Move{Transition: arrival, Unknowns: f.unknowns}
	var allowed []*linear.Formula
	for _, choice := range f.choices {
		move.Choices, allowed = append(move.Choices, choice.Var), append(allowed, choice.allowed)
	}
	move.Formula = linear.And(arrival.Formula, linear.And(allowed...))
	move.Leave = linear.Or(linear.Not(linear.And(allowed...)), linear.And(start.holds, anyOf(start, f.left)))
	if len(f.overflows) > 0 {
		move.Overflows = anyOf(start, f.overflows)
	}
	if len(f.risks) > 0 {
		move.Risks = anyOf(start, f.risks)
	}
	return move
}

func (f *follower) follow(l *flow.Loop, p point, blocks []*flow.Block) {
	target, function := f.view.loop, f.view.function
	if l == target && f.imposed == 0 {
		if l.Parent == nil {
			f.arrivals = append(f.arrivals, p)
			return
		}
		// The endless visit need not be the first.
		passes := linear.Greater(f.own(p), zero)
		f.arrivals = append(f.arrivals, f.assume(p, linear.Not(passes)))
		p = f.assume(p, passes)
	}
	around := target != nil && l.Holds(target.Head)
	if l.Source.Unsupported != nil {
		f.send(p, nil)
		return
	}
	if f.skips && !around {
		if ending := function.ending(f.solver, l); ending != nil {
			f.Lemmas = addAll(f.Lemmas, ending)
			function.skip(f.walker, l, p, blocks, wholeStemLevel)
			return
		}
	}
	if f.leaps && l == target.Parent && f.imposed == 0 {
		p = f.leap(l, p, blocks)
	}
	f.unroll(p, blocks)
}

func (f *follower) unroll(p point, blocks []*flow.Block) {
	for laps := f.laps; laps >= 0 && !p.dead() && f.work < maxWork; {
		back := f.join(f.iterate(p, blocks), blocks[0].Live)
		// An iteration that tests nothing but constants adds no constraint, so it is free.
		if back.node != p.node {
			laps--
		}
		p = back
	}
	f.send(p, nil)
}

// leap moves a loop's head on by any number of equal steps. The run counts as
// having left if any of the iterations in between could do something else.
func (f *follower) leap(l *flow.Loop, p point, blocks []*flow.Block) point {
	function := f.view.function
	sample := function.View(f.solver.Ctx, l).Lasso(f.solver, 1)
	model, found := f.solver.InProcess().Possible(sample.Loop.Formula)
	if !found {
		return p
	}
	after := func(steps linear.Term) point {
		moved := point{p.node, slices.Clone(p.values)}
		for i, symbol := range sample.State {
			v, _, _ := function.Variable(symbol)
			if slot, tracked := slices.BinarySearch(f.tracked, v); tracked {
				moved.values[slot] = p.values[slot].AddScaled(sample.Loop.Next[i].Eval(model).Sub(model[symbol]), steps)
			}
		}
		return moved
	}
	count := f.own(p)
	before := f.mark()
	earlier := f.symbol(program.Int, program.Range{})
	// The iteration in between is walked alone, so that every way out of the loop is a leaving.
	outer := f.waiting
	f.waiting = map[*flow.Block][]point{}
	f.expect(blocks...)
	f.imposed++
	for _, back := range f.iterate(f.assume(after(earlier), between(zero, earlier, count.Sub(one))), blocks) {
		var same []*linear.Formula
		for slot, value := range after(earlier.Add(one)).values {
			if l.Head.Live.Test(f.tracked[slot]) {
				same = append(same, linear.Equals(back.values[slot], value))
			}
		}
		f.send(f.assume(back, linear.Not(linear.And(same...))), nil)
	}
	f.imposed--
	f.waiting = outer
	f.noteRisks(l, p, after(earlier), before)
	f.noteOverflows(after(count), l.Writes)
	return after(count)
}
