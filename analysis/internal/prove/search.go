package prove

import (
	"context"

	"lariat/analysis/internal/front"
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/symex"
	"lariat/internal/source"
)

// searchForHang looks in the exact form for a run on which an undecided loop hangs or stalls.
func (p *prover) searchForHang(e Evidence) Evidence {
	g := p.goal
	if e.Verdict() != Unknown || p.options.Pool != nil || g.IsCallCheck() || g.IsUnread || g.IsRoutine || g.Unit.Exact == nil {
		return e
	}
	p.used.Project = true
	p.within(HangSearch, func() {
		outcome := p.search(false)
		if stall, isStall := e.(*Stall); isStall && outcome.IsRefuted {
			stall.IsDismissed = true
		}
		finding := outcome.Finding
		if finding == nil {
			return
		}
		found := &Finding{finding, g}
		p.noteEvidence(found)
		// The prover's own stall says more, and a loop without an exit is meant to stay.
		isNeedless := finding.Kind == symex.Stall && (showsEndlessRun(e) || g.NoExit)
		if !isNeedless {
			e = found
		}
	})
	return e
}

// lowerForRuns makes the exact form of the goal's file. That serves all its goals, so the first to need it is not charged the time.
func (p *prover) lowerForRuns() {
	g := p.goal
	if g.Unit.Exact == nil || g.IsCallCheck() || g.IsUnread || g.IsRoutine || p.clock.Err() != nil {
		return
	}
	// A failure shows again where the form is used.
	p.offTheClock(func(ctx context.Context) { _, _ = g.Unit.Exact(ctx) })
}

// search may let signed arithmetic wrap.
func (p *prover) search(wraps bool) symex.Outcome {
	question, exact := questionOf(p.clock, p.goal, searchSteps*p.options.steps()/goalSteps, wraps)
	if exact == nil {
		return symex.Outcome{}
	}
	// If the clock has run out, the whole result is cut.
	outcome, _ := symex.Find(p.clock, question)
	p.current().Steps += outcome.Steps
	// The search knows nothing of contracts, so a run that starts under one may break it.
	if found := outcome.Finding; found != nil && p.goal.Unit.IsContracted[found.Inputs.Start.Function.Notes.Title] {
		return symex.Outcome{}
	}
	return outcome
}

// questionOf places a goal in the exact form of its file. That form is nil if it has no code for the goal.
func questionOf(ctx context.Context, g *goal.Goal, budget int64, wraps bool) (symex.Question, *front.Exact) {
	// The exact form of C has no code for an inactive loop, and the loops that one macro makes have one place.
	if g.Unit.Exact == nil || g.Inactive && g.Unit.Syntax == input.C || g.Ordinal > 0 || g.Source == nil && !g.IsRecursion {
		return symex.Question{}, nil
	}
	exact, err := g.Unit.Exact(ctx)
	if err != nil {
		return symex.Question{}, nil
	}
	module, err := exact.Open(ctx)
	if err != nil {
		return symex.Question{}, nil
	}
	return symex.Question{
		Linker: exact.Project, Module: module, Budget: budget, IsWhole: exact.Entry != "", Entry: exact.Entry, Wraps: wraps,
		Place: symex.Place{
			Extent: g.Extent, Tests: []source.Span{g.Header, g.Trailer}, IsRecursion: g.IsRecursion, IsLabel: g.Source != nil && g.Source.Kind == program.Label,
		},
	}, exact
}
