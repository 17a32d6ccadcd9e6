package analysis

import (
	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/halt"
	"lariat/internal/solve"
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
	{flow.Own, 0, synth.Everyday},
	{flow.Guards, 0, synth.Glance},
	{flow.Related, near, synth.Everyday},
	{flow.Related, far, synth.Keen},
	{flow.All, far, synth.Keen},
}

// ownRungs is the number of those that keep only the loop's own guard.
const ownRungs = 3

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
	view, taken := a.excerpt(l, provisos, r)
	if t.view, t.tests = view, taken.Tests; last.view != nil && last.rung.before == r.before && last.rung.effort >= r.effort && last.tests == t.tests {
		return last
	}
	if t.view.Width() > unfold.MaxWidth {
		return t
	}
	own := *a
	own.faults = t.faults
	review := own.review(t.view)
	if t.Ends = review.Ends; t.Ends == nil && (t.tests > 0 || r.tests == flow.All) {
		a.afford(tryBudget<<r.effort, func(s solve.Solver) { t.Outcome = synth.ProveSoon(s, t.view, review.Facts, r.effort) })
	}
	if t.Ends != nil && !a.admits(t) {
		t.Ends = nil
	}
	return t
}

// Budgets, in the steps of package halt, for the default timeout.
const (
	tryBudget     = 6_000
	witnessBudget = 12_000
	wholeBudget   = 60_000
)

// afford runs some work within a budget, which grows with the timeout, and reports whether that was enough.
func (a *attempt) afford(steps int64, work func(solve.Solver)) bool {
	whole := a.solver
	defer func() { a.solver = whole }()
	a.solver = whole.With(halt.WithBudget(whole.Ctx, steps*max(1, int64(a.options.Timeout/DefaultTimeout))))
	err := halt.Run(func() { work(a.solver) })
	halt.If(whole.Ctx)
	return err == nil
}

func (a *attempt) excerpt(l *flow.Loop, provisos []program.Provided, r rung) (*unfold.View, flow.Taken) {
	f := a.loop.function
	wanted := f.Wanted[l.Head]
	taken := f.Graph.Take(l, flow.Excerpt{Before: r.before, Tests: r.tests, Provisos: provisos, Wanted: wanted})
	alone := &unfold.Function{Graph: taken.Graph, Wanted: map[*flow.Block][]uint{taken.Loop.Head: wanted}, Callees: f.Callees, IsExcerpt: true}
	return alone.View(a.solver.Ctx, taken.Loop), taken
}

// idles returns a failed trial if the loop can go round without moving, whatever the provisos. No more code before it can change that.
func (a *attempt) idles(l *flow.Loop, offered []program.Provided) (t trial) {
	view, taken := a.excerpt(l, offered, rung{tests: flow.All})
	if !taken.IsIdle || len(view.Unknowns()) == 0 || len(a.loop.claims) > 0 {
		return trial{}
	}
	t = trial{view: view}
	t.Unrankable = true
	a.afford(tryBudget, func(s solve.Solver) { t.Unrankable = view.Width() > unfold.MaxWidth || synth.MayIdle(s, view) })
	return t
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
	a.within(4, func() { first = a.climb(l, nil, ladder[:ownRungs]) })
	if first.Ends != nil && len(first.faults) == 0 {
		return a.provided(first)
	}
	best := a.idles(l, offered)
	isIdle := best.Unrankable
	if !isIdle {
		a.within(2, func() { a.searchProvisos(l, offered, &best) })
	}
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
	outright.isIdle = isIdle && outright.Verdict == Unknown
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
	isWorthIt := best.Ends == nil && a.isSmall() && (!best.Unrankable || isGuarded && size <= tinyLoop)
	if len(best.faults) > 0 && best.Ends != nil || len(unknowns) == 0 && size <= smallLoop {
		return a.judgeWhole(l)
	}
	var whole Result
	if isWorthIt && size <= smallLoop {
		a.afford(wholeBudget, func(solve.Solver) { whole = a.judgeWhole(l) })
	}
	if whole.Verdict != "" && whole.Reason != Timeout {
		return whole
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
