package prove

import (
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/synth"
	"lariat/synth/check"
	"lariat/synth/lasso"
)

// rung is one way to try a loop by itself: an excerpt, which has every run of the loop and more, and an effort.
type rung struct {
	tests flow.Tests
	// before is the most blocks that are taken besides the loop's own.
	before int
	effort synth.Effort
	// isSpine is as for a [flow.Excerpt].
	isSpine bool
}

// Numbers of blocks.
const (
	near     = 40
	far      = 1500
	hugeLoop = 1500
)

// ladder goes from near to far. Most loops need only their own guard and step.
var ladder = []rung{
	{tests: flow.Own, effort: synth.Glance},
	{tests: flow.Own, before: near, effort: synth.Everyday},
	{tests: flow.Own, effort: synth.Everyday},
	{tests: flow.Guards, effort: synth.Everyday},
	{tests: flow.Related, before: near, effort: synth.Everyday},
	{tests: flow.Related, before: far, effort: synth.Keen},
	{tests: flow.All, before: far, effort: synth.Keen},
}

// ownRungs is the number of those that keep only the loop's own guard, and nearRungs that look only near it.
const ownRungs, nearRungs = 3, 5

var (
	topRung = ladder[len(ladder)-1]
	// loopAlone is all of a loop, and nothing before it.
	loopAlone = rung{tests: flow.All}
	// spineRung is for a loop that is too large for the ladder.
	spineRung = rung{tests: flow.Related, effort: synth.Keen, isSpine: true}
)

var partOfEffort = [...]Part{synth.Glance: glanceRung, synth.Everyday: everydayRung, synth.Keen: keenRung}

// trial is the outcome of a rung under some provisos.
type trial struct {
	synth.Outcome
	// checked is set if the outcome has a proof, and the checker has admitted it.
	checked  *check.Admitted[lasso.Termination]
	rung     rung
	provisos []program.Provided
	view     *unfold.View
	faults   map[int]Fault
	// prospect is set by a look ahead.
	prospect synth.Prospect
	// tests counts those that the excerpt has kept.
	tests int
}

func (t trial) proves() bool { return t.checked != nil }

func (t trial) isFaultless() bool { return t.proves() && len(t.faults) == 0 }

// climb returns the first trial that gives a proof, or else the last.
func (a *attempt) climb(l *flow.Loop, provisos []program.Provided, rungs []rung) (t trial) {
	if len(a.goal.Function.Wanted[l.Head]) > 0 || a.hasComments() && !a.isIgnored() {
		// A comment may rest on anything.
		rungs = []rung{topRung}
	}
	for _, r := range rungs {
		// In a small function, the next rung costs no more.
		isNeedless := r.tests == flow.Related && r.before == near && a.isSmall() && len(rungs) > 1
		if isNeedless {
			continue
		}
		a.within(Excerpt, func() { t = a.tryRung(l, provisos, r, t) })
		if t.proves() {
			break
		}
	}
	return t
}

// isIgnored counts an `ignore` comment only in the graph that was read with the file.
func (a *attempt) isIgnored() bool { return a.goal == a.prover.goal && a.goal.IsIgnored() }

// tryRung gives the last trial again if a rung adds nothing to it.
func (a *attempt) tryRung(l *flow.Loop, provisos []program.Provided, r rung, last trial) trial {
	a.current().Rung, a.current().IsSpine = slices.Index(ladder, r)+1, r.isSpine
	a.noteProvisos(provisos)
	view, taken := a.excerpt(l, provisos, r)
	if last.view != nil && last.rung.before == r.before && last.rung.effort >= r.effort && last.tests == taken.Tests {
		a.note(Repeated)
		return last
	}
	t := trial{rung: r, provisos: provisos, view: view, faults: map[int]Fault{}, tests: taken.Tests}
	if view.Width() > unfold.MaxWidth {
		a.note(TooLarge)
		return t
	}
	review := a.review(view, t.faults)
	if isAdmissible(review.Ends) {
		t.Ends = review.Ends
	}
	if t.Ends == nil && (t.tests > 0 || r.tests == flow.All) {
		a.within(partOfEffort[r.effort], func() { t.Outcome = synth.ProveSoon(a.solver, view, review.Facts, r.effort) })
	}
	if t.Ends != nil {
		t.checked, _ = check.Admit(t.Ends.Lasso, t.Ends.Proof)
		a.noteIf(!t.proves(), Inadmissible)
	}
	a.noteTrial(t)
	return t
}

func (a *attempt) excerpt(l *flow.Loop, provisos []program.Provided, r rung) (*unfold.View, flow.Taken) {
	f := a.goal.Function
	wanted := f.Wanted[l.Head]
	taken := f.Graph.Take(l, flow.Excerpt{Before: r.before, Tests: r.tests, IsSpine: r.isSpine, Provisos: provisos, Wanted: wanted})
	alone := &unfold.Function{
		Graph: taken.Graph, Wanted: map[*flow.Block][]uint{taken.Loop.Head: wanted}, Callees: f.Callees, IsExcerpt: true, Provisos: provisos,
	}
	return alone.View(a.solver.Ctx, taken.Loop), taken
}

var outcomeOfProspect = [...]Outcome{synth.Promising: Promising, synth.Simple: Promising, synth.Hopeless: Unrankable, synth.TooLarge: TooLarge}

// lookAhead returns a failed trial that says whether the ladder is worth climbing under some provisos.
// It needs no summaries, and an endless run that it finds is one of every rung.
func (a *attempt) lookAhead(l *flow.Loop, provisos []program.Provided) trial {
	t := trial{prospect: synth.TooLarge}
	a.within(LookAhead, func() {
		a.noteProvisos(provisos)
		t.view, _ = a.excerpt(l, provisos, topRung)
		if t.view.Width() <= unfold.MaxWidth && l.Size() <= hugeLoop {
			a.within(assessment, func() { t.prospect = synth.Assess(a.solver, t.view.UnrolledOnce(a.solver)) })
		}
		a.note(outcomeOfProspect[t.prospect])
	})
	t.Unrankable = t.prospect == synth.Hopeless
	return t
}

// worthTrying returns the rungs that a look ahead leaves some hope for.
func (t trial) worthTrying(rungs []rung) []rung {
	endsAtTop := rungs[len(rungs)-1].tests == flow.All
	return slices.DeleteFunc(slices.Clone(rungs), func(r rung) bool {
		switch t.prospect {
		case synth.Hopeless:
			return true
		case synth.TooLarge:
			return r.tests > flow.Guards
		case synth.Simple:
			return r.tests == flow.Related && endsAtTop
		default:
			return false
		}
	})
}

// hasUnknownGuard reports whether, under some provisos, each part of the loop's own test is of a value that is not modelled.
func (a *attempt) hasUnknownGuard(l *flow.Loop, provisos []program.Provided) bool {
	_, taken := a.excerpt(l, provisos, ladder[0])
	return taken.Tests == 0 || taken.TestsOnlyForgotten(taken.Loop)
}
