package analysis

import (
	"context"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/symex"
	"lariat/internal/source"
)

// searchBudget is the number of the interpreter's steps that the search for a hang gets with the default timeout.
const searchBudget = 2_000_000

// searched looks in the exact form for a run on which an undecided loop hangs or stalls.
func (q *inquiry) searched(r Result) Result {
	l := q.loop
	if r.Verdict != Unknown || q.options.Templates.pool != nil || l.plan.Checks != nil || l.IsUnread || l.IsRoutine {
		return r
	}
	outcome := q.search(false)
	finding := outcome.Finding
	q.usedProject = q.usedProject || l.unit.exact != nil
	if outcome.IsRefuted && r.Stall != nil {
		// The arguments that would hold the loop stay in the hover, but are no finding.
		r.Stall, r.Warning = nil, ""
	}
	if finding == nil || finding.Kind == symex.Stall && (r.Stall != nil || l.NoExit) {
		return r
	}
	found := l.describe(finding)
	found.Broken = r.Broken
	return found
}

// search may let signed arithmetic wrap.
func (q *inquiry) search(wraps bool) symex.Outcome {
	l := q.loop
	question, exact := l.question(q.clock, searchBudget*q.options.steps()/loopBudget, wraps)
	if exact == nil {
		return symex.Outcome{}
	}
	// If the clock has run out, the whole result is cut.
	outcome, _ := symex.Find(q.clock, question)
	// The search knows nothing of contracts, so a run that starts under one may break it.
	if found := outcome.Finding; found != nil && l.unit.isContracted[found.Inputs.Start.Function.Notes.Title] {
		return symex.Outcome{}
	}
	return outcome
}

// question places the loop in the exact form of its file. That form is nil if it has no code for the loop.
func (l *Loop) question(ctx context.Context, budget int64, wraps bool) (symex.Question, *program.Exact) {
	// The exact form of C has no code for an inactive loop, and the loops that one macro makes have one place.
	if l.unit.exact == nil || l.Inactive && l.unit.syntax == input.C || l.ordinal > 0 || l.source == nil && !l.IsRecursion {
		return symex.Question{}, nil
	}
	exact, err := l.unit.exact(ctx)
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
			Extent: l.Extent, Tests: []source.Span{l.Header, l.Trailer}, IsRecursion: l.IsRecursion, IsLabel: l.source != nil && l.source.Kind == program.Label,
		},
	}, exact
}
