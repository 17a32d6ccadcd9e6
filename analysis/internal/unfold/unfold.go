// Package unfold turns a loop of a graph into lassos, by running the blocks on symbols.
//
//	if (a > 0) { n := n - 1; } else { n := n - 2; }
//
// gives n the value n + d, with the formula
//
//	-2 <= d <= -1 && (a > 0 && d == -1 || a <= 0 && d == -2)
//
// so a formula grows with the code, not with the number of its paths. Other
// loops on the way are replaced by checked summaries, or unrolled.
package unfold

import (
	"context"
	"math"
	"slices"
	"sync"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/internal/halt"
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/lasso"
)

// Function holds what the loops of one graph have found out about one another.
// It is safe for concurrent use.
type Function struct {
	Graph *flow.Graph
	// Wanted lists the variables that a comment speaks of at each loop's head.
	// It, and the graph's variables, must be complete before the first [Function.View].
	Wanted map[*flow.Block][]uint
	// Callees, if set, gives the summaries of calls.
	Callees   *Callees
	IsExcerpt bool
	// Provisos are those that are on in the graph.
	Provisos []program.Provided
	// IsShared says that the proofs of several loops use the function. Without it, there is just one.
	IsShared bool

	// assumed and height are set while a routine is being summarised.
	assumed map[*program.Routine]*Lemma
	height  int

	sliced    lazy[struct{}]
	summaries sync.Map // of summaryKey to *lazy[*Lemma]
	legs      sync.Map // of *flow.Block to *lazy[*Leg]
	endings   sync.Map // of *flow.Loop to *lazy[*Lemma]
}

// Symbol returns the symbol for a variable's value at a loop's head.
func (f *Function) Symbol(v uint) linear.Var {
	return linear.NewVar(2*int(v), f.Graph.Vars[v].Sort != program.Real)
}

// onEntry returns the symbol for the value that a variable had when the loop was entered.
func (f *Function) onEntry(v uint) linear.Var {
	return linear.NewVar(2*int(v)+1, f.Symbol(v).IsInt())
}

// Variable returns the variable behind a symbol, and whether the symbol is its
// value on entry. It returns false for a symbol that stands for something else.
func (f *Function) Variable(symbol linear.Var) (v uint, onEntry, ok bool) {
	return uint(symbol.Index() / 2), symbol.Index()%2 == 1, symbol.Index() < 2*len(f.Graph.Vars)
}

func (f *Function) supply() linear.Supply { return linear.Supply(2 * len(f.Graph.Vars)) }

// Notes say what went into a formula.
type Notes struct {
	// Approximations are the causes of the values that are not modelled exactly.
	Approximations []program.Cause
	// Assumptions are those of the blocks.
	Assumptions []ir.Assumption
	// Lemmas are what was taken as proved of other loops.
	Lemmas []*Lemma
}

// Parts holds the notes of a lasso's two formulas.
type Parts struct {
	Stem, Loop Notes
	// StemChoices and LoopChoices are set for an exact lasso.
	StemChoices, LoopChoices []Choice
	// Turns are those of its loop.
	Turns []Turn
	// Before, if set, is the run that leads to its stem.
	Before *Leg
}

// View gives the lassos of one loop.
type View struct {
	function *Function
	loop     *flow.Loop
	// tracked variables are followed through the body. Those that are live at the head are the state.
	tracked []uint
	lassos  map[int]*lasso.Lasso
	parts   map[any]Parts // by *lasso.Lasso or *lasso.Exact
}

// View returns a view of a loop.
func (f *Function) View(ctx context.Context, l *flow.Loop) *View {
	f.sliced.get(ctx, func() struct{} {
		if f.IsShared {
			ctx = halt.WithOwnBudget(ctx, math.MaxInt64)
		}
		f.Graph.Slice(ctx, f.Wanted)
		return struct{}{}
	})
	return f.viewTracking(l, f.Graph.Controlling(l, f.Wanted[l.Head]))
}

func (f *Function) viewTracking(l *flow.Loop, tracked []uint) *View {
	return &View{function: f, loop: l, tracked: tracked, lassos: map[int]*lasso.Lasso{}, parts: map[any]Parts{}}
}

// Parts returns the notes of a lasso, exact or not, that came from this view.
func (v *View) Parts(l any) Parts { return v.parts[l] }

// Approximations names what is not modelled exactly in the loop, the nearest to
// its exits first, or else in the code before it, the latest first. It reads
// only the lassos that have been asked for, so it takes no time.
func (v *View) Approximations() []program.Cause {
	if l := v.lassos[0]; l != nil && l.Approximate {
		return addAll(v.Unknowns(), v.Parts(l).Loop.Approximations...)
	}
	if v.lassos[1] == nil {
		return nil
	}
	before := slices.Clone(v.Parts(v.lassos[1]).Stem.Approximations)
	slices.Reverse(before)
	return before
}

// Unknowns names the values that are not modelled and that the loop's exits test.
func (v *View) Unknowns() []program.Cause { return addAll(nil, v.function.Graph.Unknowns(v.loop)...) }

// TestsForgotten reports whether an exit tests such a value itself.
func (v *View) TestsForgotten() bool {
	return v.function.Graph.TestsForgotten(v.loop) && len(v.Unknowns()) > 0
}

// MaxWidth is the greatest [View.Width] that is worked on. Some steps are quadratic in it, and cannot be cut short.
const MaxWidth = 500

// Tracks reports whether the loop's tests depend on a variable.
func (v *View) Tracks(variable *program.Variable) bool {
	_, tracked := slices.BinarySearch(v.tracked, v.function.Graph.Number(variable))
	return tracked
}

// Width returns the number of variables that the loop's tests depend on.
func (v *View) Width() int { return len(v.stateVars()) }

func (v *View) stateVars() []uint {
	return slices.DeleteFunc(slices.Clone(v.tracked), func(n uint) bool { return !v.loop.Head.Live.Test(n) })
}

func (v *View) state() lasso.State {
	var state lasso.State
	for _, n := range v.stateVars() {
		state = append(state, v.function.Symbol(n))
	}
	return state
}

// arrival returns the transition to a point at the loop's head.
func (v *View) arrival(w *walker, p point) lasso.Transition {
	vars := v.stateVars()
	t := lasso.Transition{Formula: linear.False, Next: make([]linear.Term, len(vars)), Products: w.products}
	if !p.dead() {
		t.Formula = p.since(nil)
		for i, n := range vars {
			t.Next[i] = w.value(p, n)
		}
	}
	return t
}

// body walks one iteration, and returns where it started and how it comes back.
func (v *View) body(w *walker) (*node, lasso.Transition) {
	head, blocks := v.loop.Head, v.function.Graph.Body(v.loop)
	start := w.start(head, func(n uint) linear.Term { return w.bounded(v.function.Symbol(n), w.graph.Vars[n].Range) })
	w.expect(blocks...)
	return start.node, v.arrival(w, w.join(w.iterate(start, blocks), head.Live))
}

// Lasso returns the loop with every other loop summarised at a level.
func (v *View) Lasso(s solve.Solver, level int) *lasso.Lasso {
	if v.lassos[level] != nil {
		return v.lassos[level]
	}
	if level > wholeStemLevel {
		below := v.Lasso(s, level-1)
		if parts := v.Parts(below); len(parts.Stem.Lemmas)+len(parts.Loop.Lemmas) == 0 {
			return below
		}
	}
	v.lassos[level] = v.summarised(s, level, level)
	return v.lassos[level]
}

// From wholeStemLevel up, a stem takes the nearestLinks before the loop whatever
// they bear on, to see whether the loop is reached at all.
const (
	wholeStemLevel = 2
	nearestLinks   = 16
)

// summarised uses the summaries of one level for the loops around this one, and of another for the rest.
func (v *View) summarised(s solve.Solver, level, around int) *lasso.Lasso {
	return v.lasso(s, level, func(w *walker, l *flow.Loop, p point, blocks []*flow.Block) {
		if l.Holds(v.loop.Head) {
			v.function.skip(w, l, p, blocks, around)
		} else {
			v.function.skip(w, l, p, blocks, level)
		}
	})
}

// Entered returns a lasso with the stem of level 1, but with no summaries of other loops.
func (v *View) Entered(s solve.Solver) *lasso.Lasso {
	return v.lasso(s, 1, func(w *walker, l *flow.Loop, p point, blocks []*flow.Block) { v.function.skip(w, l, p, blocks, 0) })
}

// UnrolledOnce returns a lasso in which no other loop goes round more than once. It needs
// none of their summaries, and each of its runs is one of every other lasso too.
func (v *View) UnrolledOnce(s solve.Solver) *lasso.Lasso {
	return v.lasso(s, 1, func(w *walker, l *flow.Loop, p point, blocks []*flow.Block) {
		if back := w.iterate(p, blocks); !l.Holds(v.loop.Head) && (l.Parent == v.loop || l.Parent == nil) {
			w.iterate(w.join(back, l.Head.Live), blocks)
		}
	})
}

// lasso passes each other loop in a given way. The level says how much of the stem it has.
func (v *View) lasso(s solve.Solver, level int, pass func(*walker, *flow.Loop, point, []*flow.Block)) *lasso.Lasso {
	f := v.function
	summarising := func(w *walker) *walker {
		w.enter = func(l *flow.Loop, p point, blocks []*flow.Block) { pass(w, l, p, blocks) }
		if level > 0 {
			return f.knowingCallees(w)
		}
		return w
	}
	body := summarising(newWalker(s, f.Graph, v.tracked, f.supply()))
	l := &lasso.Lasso{State: v.state(), Side: v.sideConditions()}
	_, l.Loop = v.body(body)
	l.Tests, l.Wraps = body.tests.Terms, body.wraps

	var stretches []flow.Stretch
	used := v.stateVars()
	switch {
	case level >= wholeStemLevel:
		stretches, used = f.Graph.Stem(v.loop, used, nearestLinks)
	case level > 0 || len(body.Approximations) > 0:
		stretches, used = f.Graph.Stem(v.loop, used, 0)
	}
	first := v.loop.Head
	if len(stretches) > 0 {
		first = stretches[0].Blocks[0]
	}
	stem := summarising(newWalker(s, f.Graph, used, body.supply))
	p := stem.start(first, stem.anyValue)
	for _, stretch := range stretches {
		stem.expect(stretch.Blocks...)
		stem.expect(stretch.To)
		stem.send(p, stretch.Blocks[0])
		stem.walk(stretch.Blocks)
		p = stem.forget(stem.collect(stretch.To), stretch.Forget)
	}
	l.Stem, l.Supply, l.Approximate = v.arrival(stem, p), stem.supply, len(body.Approximations) > 0
	l.Summarised = slices.ContainsFunc(slices.Concat(stem.Lemmas, body.Lemmas), func(lemma *Lemma) bool { return lemma.Routine == nil })
	v.parts[l] = Parts{Stem: stem.Notes, Loop: body.Notes}
	return l
}
