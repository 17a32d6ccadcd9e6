package analysis

import (
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/prove"
	"lariat/analysis/internal/report"
)

// This file copies what the internal packages give into the exported types, which hold no internal ones.

func loopsOf(goals []*goal.Goal) (loops []*Loop) {
	for _, g := range goals {
		loop := &Loop{
			Header: g.Header, Extent: g.Extent, Trailer: g.Trailer, Function: g.FunctionName, FunctionHeader: g.FunctionHeader, Steps: g.Steps,
			Ignored: g.IsIgnored(), NoExit: g.NoExit, IsRoutine: g.IsRoutine, Inactive: g.Inactive, IsUnread: g.IsUnread, IsRecursion: g.IsRecursion,
			Key: g.Key, Context: g.Context, goal: g,
		}
		for _, comment := range g.Comments {
			loop.Comments = append(loop.Comments, Comment{comment.Span, CommentKind(comment.Kind), comment.Text})
		}
		loops = append(loops, loop)
	}
	return loops
}

func resultOf(found prove.Result) Result {
	text := report.Describe(found)
	r := Result{
		Verdict: Verdict(found.Verdict()), Class: Class(found.Class()), Reason: Reason(found.Reason()), Cut: found.IsCut(),
		Detail: text.Detail, Headline: text.Headline, Explanation: text.Explanation, Reasoning: text.Reasoning,
		Template: text.Template, Ranking: text.Ranking, Invariants: text.Invariants, Iterations: text.Iterations, IsCounter: text.IsCounter,
		Ordinal: text.Ordinal, OrdinalBound: text.OrdinalBound,
		Witness: witnessOf(text.Witness), Stall: witnessOf(text.Stall), Overflow: witnessOf(text.Overflow), OverflowDetail: text.OverflowDetail,
		Condition: text.Condition, Warning: text.Warning, Requires: text.Requires,
		Assumptions: text.Assumptions.Each(), MergedAssumptions: text.Assumptions.Merged(), GroupedAssumptions: text.Assumptions.Grouped(),
		RestsOn: found.RestsOn, Relies: found.Goal.Relied(found.Relies), obligations: text.Obligations,
	}
	if len(r.Relies) > 0 {
		r.Context = found.Goal.Context
	}
	for _, proviso := range text.Provided {
		r.Provided = append(r.Provided, Proviso(proviso))
	}
	for _, broken := range text.Broken {
		r.Broken = append(r.Broken, BrokenComment(broken))
	}
	return r
}

func witnessOf(run *report.Run) *Witness {
	if run == nil {
		return nil
	}
	return &Witness{
		From: run.From, Inputs: bindingsOf(run.Inputs), Choices: bindingsOf(run.Choices), State: bindingsOf(run.State), Recurrent: run.Recurrent,
		Repeats: bindingsOf(run.Repeats), Named: bindingsOf(run.Named), Path: run.Path, StuckAt: run.StuckAt, Cause: run.Cause,
		Wraps: run.Wraps, MayOverflow: run.MayOverflow, run: run.Finding,
	}
}

func bindingsOf(bindings []report.Binding) (list []Binding) {
	for _, b := range bindings {
		list = append(list, Binding(b))
	}
	return list
}
