package analysis

import (
	"slices"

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
	hugeLoop      = 1500
)

// ladder goes from near to far. Most loops need only their own guard and step.
var ladder = []rung{
	{flow.Own, 0, synth.Glance},
	{flow.Own, near, synth.Everyday},
	{flow.Own, 0, synth.Everyday},
	{flow.Guards, 0, synth.Everyday},
	{flow.Related, near, synth.Everyday},
	{flow.Related, far, synth.Keen},
	{flow.All, far, synth.Keen},
}

// ownRungs is the number of those that keep only the loop's own guard, and nearRungs that look only near it.
const ownRungs, nearRungs = 3, 5

// trial is the outcome of a rung under some provisos.
type trial struct {
	synth.Outcome
	rung     rung
	provisos []program.Provided
	view     *unfold.View
	faults   map[int]string
	// prospect is set by a look ahead.
	prospect synth.Prospect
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
		a.afford(tryBudget<<r.effort, func() { t.Outcome = synth.ProveSoon(a.solver, t.view, review.Facts, r.effort) })
	}
	if t.Ends != nil && !a.admits(t) {
		t.Ends = nil
	}
	return t
}

func (a *attempt) excerpt(l *flow.Loop, provisos []program.Provided, r rung) (*unfold.View, flow.Taken) {
	f := a.loop.function
	wanted := f.Wanted[l.Head]
	taken := f.Graph.Take(l, flow.Excerpt{Before: r.before, Tests: r.tests, Provisos: provisos, Wanted: wanted})
	alone := &unfold.Function{Graph: taken.Graph, Wanted: map[*flow.Block][]uint{taken.Loop.Head: wanted}, Callees: f.Callees, IsExcerpt: true}
	return alone.View(a.solver.Ctx, taken.Loop), taken
}

// lookAhead returns a failed trial that says whether the ladder is worth climbing under some provisos.
func (a *attempt) lookAhead(l *flow.Loop, provisos []program.Provided) (t trial) {
	t.view, _ = a.excerpt(l, provisos, ladder[len(ladder)-1])
	if t.prospect = synth.TooLarge; t.view.Width() <= unfold.MaxWidth && l.Size() <= hugeLoop {
		a.afford(tryBudget, func() { t.prospect = synth.Assess(a.solver, t.view.Hasty(a.solver)) })
	}
	t.Unrankable = t.prospect == synth.Hopeless
	return t
}

// reach returns the rungs that could give a proof.
func (t trial) reach(rungs []rung) []rung {
	return slices.DeleteFunc(slices.Clone(rungs), func(r rung) bool {
		return t.prospect == synth.Hopeless || t.prospect == synth.TooLarge && r.tests > flow.Guards ||
			t.prospect == synth.Simple && r.tests == flow.Related && rungs[len(rungs)-1].tests == flow.All
	})
}
