package analysis

import (
	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/synth"
)

// rung is one way to try a loop by itself.
type rung struct {
	tests  flow.Tests
	before int
	effort synth.Effort
}

// Numbers of blocks. A function of up to smallFunction is cheap enough to take whole.
const (
	near          = 40
	far           = 1500
	smallFunction = 120
)

// Numbers of atoms in a loop's formula.
const (
	tinyLoop  = 12
	smallLoop = 100
)

// ladder goes from near to far. Most loops need only their own guard and step.
var ladder = []rung{
	{flow.Own, 0, synth.Glance},
	{flow.Own, near, synth.Everyday},
	{flow.Guards, 0, synth.Glance},
	{flow.Related, near, synth.Everyday},
	{flow.Related, far, synth.Keen},
	{flow.All, far, synth.Keen},
}

// trial is the outcome of a rung under some provisos.
type trial struct {
	synth.Outcome
	rung     rung
	provisos []program.Provided
	view     *unfold.View
	faults   map[int]string
	// tests counts those that the excerpt has kept.
	tests int
}

// climb returns the first trial that gives a proof, or else the last.
func (a *attempt) climb(l *flow.Loop, provisos []program.Provided, rungs []rung) (t trial) {
	if len(a.loop.function.Wanted[l.Head]) > 0 || len(a.loop.claims) > 0 && !a.loop.Ignored {
		// A comment may rest on anything.
		rungs = ladder[len(ladder)-1:]
	}
	for _, r := range rungs {
		if r.tests == flow.Related && r.before == near && a.isSmall() && len(rungs) > 1 {
			continue
		}
		if t = a.try(l, provisos, r, t); t.Ends != nil {
			break
		}
	}
	return t
}

func (a *attempt) isSmall() bool { return len(a.loop.function.Graph.Blocks) <= smallFunction }

// try gives the last trial again if a rung adds nothing to it.
func (a *attempt) try(l *flow.Loop, provisos []program.Provided, r rung, last trial) trial {
	t := trial{rung: r, provisos: provisos, faults: map[int]string{}}
	if t.view, t.tests = a.excerpt(l, provisos, r); last.view != nil && last.rung.before == r.before && last.tests == t.tests {
		return last
	}
	if t.view.Width() > unfold.MaxWidth {
		return t
	}
	own := *a
	own.faults = t.faults
	review := own.review(t.view)
	if t.Ends = review.Ends; t.Ends == nil {
		t.Outcome = synth.ProveSoon(a.solver, t.view, review.Facts, r.effort)
	}
	if t.Ends != nil && !a.admits(t) {
		t.Ends = nil
	}
	return t
}

func (a *attempt) excerpt(l *flow.Loop, provisos []program.Provided, r rung) (view *unfold.View, tests int) {
	f := a.loop.function
	wanted := f.Wanted[l.Head]
	graph, twin, tests := f.Graph.Take(l, flow.Excerpt{Before: r.before, Tests: r.tests, Provisos: provisos, Wanted: wanted})
	alone := &unfold.Function{Graph: graph, Wanted: map[*flow.Block][]uint{twin.Head: wanted}, Callees: f.Callees, IsExcerpt: true}
	return alone.View(a.solver.Ctx, twin), tests
}

// judgeCopy gives the verdict for one copy of the loop.
func (a *attempt) judgeCopy(l *flow.Loop) Result {
	graph := a.loop.function.Graph
	if a.options.Templates.pool != nil || !l.Repeats() {
		return a.judgeWhole(l)
	}
	offered := graph.Provisos(l)
	if len(offered) == 0 && !graph.HasUnknowns(l) {
		if !a.isSmall() && len(a.loop.claims) == 0 {
			if t := a.climb(l, nil, ladder[:len(ladder)-1]); t.Ends != nil {
				return a.provided(t)
			}
		}
		return a.judgeWhole(l)
	}
	var first trial
	a.within(4, func() { first = a.climb(l, nil, ladder[:2]) })
	if first.Ends != nil && len(first.faults) == 0 {
		return a.provided(first)
	}
	var best trial
	a.within(2, func() { a.searchProvisos(l, offered, &best) })
	if best.Ends != nil && len(conditionsIn(best.provisos)) == 0 && len(best.faults) == 0 {
		return a.provided(best)
	}
	var outright Result
	isFinished := a.within(1, func() { outright = a.judgeOutright(l, best, first.tests > 0) })
	switch {
	case outright.Verdict == Terminates || outright.Verdict == Nonterminating:
	case best.Ends != nil && len(conditionsIn(best.provisos)) <= maxConditions:
		return a.provided(best)
	case !isFinished:
		return a.unknown(synth.Outcome{}, nil)
	}
	return outright
}

// judgeOutright searches the whole function, as far as the best trial leaves any hope.
func (a *attempt) judgeOutright(l *flow.Loop, best trial, isGuarded bool) Result {
	alone, _ := a.excerpt(l, nil, rung{tests: flow.All})
	if alone.Width() > unfold.MaxWidth {
		return a.judgeWhole(l)
	}
	unknowns := alone.Unknowns()
	size := alone.Lasso(a.solver, 0).Loop.Formula.Size()
	// A tiny loop is worth the whole search even so, for the condition under which it would end.
	isWorthIt := len(unknowns) == 0 || best.Ends == nil && a.isSmall() && (!best.Unrankable || isGuarded && size <= tinyLoop)
	if len(best.faults) > 0 && best.Ends != nil || isWorthIt && size <= smallLoop {
		return a.judgeWhole(l)
	}
	a.faults = best.faults
	if found := a.witness(l); found != nil {
		return *found
	}
	// What is left under all the provisos is what really stands in the way.
	if best.view != nil {
		unknowns = append(best.view.Unknowns(), unknowns...)
	}
	if len(unknowns) == 0 {
		return unsupported("a loop with so many branches")
	}
	return a.unknown(synth.Outcome{}, unknowns)
}
