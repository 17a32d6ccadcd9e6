package report

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/prove"
	"lariat/analysis/internal/symex"
)

// wording puts a finding of the search into words. A finding is one concrete run, so its cause is read off that run and the loop's text.
type wording struct {
	*symex.Finding
	vocabulary
	goal   *goal.Goal
	syntax input.Syntax
	// path is that of the witness, and cells are those of the program's own code that have a name.
	path  []int
	cells []namedCell
	facts []input.Fact
}

func (v vocabulary) finding(f *prove.Finding) Text {
	d := wording{Finding: f.Finding, vocabulary: v, goal: f.Goal, syntax: f.Goal.Unit.Syntax}
	d.path, d.cells, d.facts = d.stepsMade(), d.namedCells(), d.Inputs.Facts(d.Matters, d.syntax)
	run := &Run{
		State: d.state(), Cause: d.cause(), Path: d.path, StuckAt: d.stuckAt(), MayOverflow: f.MayOverflow, Finding: f.Finding,
		// The search knows one run, and no condition on others. Programs that read a witness still count on there being one.
		Recurrent: "true",
	}
	if start := f.Inputs.Start.Function; start != f.Function {
		run.From = start.Notes.Title
	}
	for _, fact := range d.facts {
		run.Inputs = append(run.Inputs, Binding{fact.Name, fact.Value})
	}
	var when string
	when, run.Named = d.circumstances()
	when += calledFrom(run)
	text := Text{Explanation: d.explanation(run), Assumptions: d.assumptions()}
	if f.Kind == symex.Stall {
		text.Stall, text.Detail, text.Warning = run, "can stall"+when+because(run), "it is stuck"+when+because(run)
		return text
	}
	text.Witness, text.Headline = run, "never ends"+when
	text.Detail = text.Headline + because(run)
	return text
}

// circumstances returns the clause that gives the inputs, and those that it gives by name and value.
func (d wording) circumstances() (when string, named []Binding) {
	causeSaysEnd := !d.goal.NoExit && d.endOfInput() != ""
	var clauses []string
	for _, fact := range d.facts {
		if fact.IsAtEnd && causeSaysEnd {
			continue
		}
		binding := Binding{fact.Name, fact.Value}
		clauses = append(clauses, cmp.Or(fact.Clause, binding.String()))
		if len(clauses) <= listLimit && (fact.Clause == "" || fact.IsSpelt) {
			named = append(named, binding)
		}
	}
	switch {
	case d.FailsToWrite && len(clauses) == 0:
		return " when writing fails", nil
	case d.FailsToWrite:
		return " when " + shortList(clauses) + " and writing fails", named
	case len(clauses) == 0:
		return "", nil
	}
	return " when " + shortList(clauses), named
}

func (d wording) explanation(run *Run) string {
	text := "A run " + d.arrival(run.State, d.Before)
	switch {
	case !d.Repeats:
		return text + ". Nothing in the " + d.loop + " changes what its test reads, so only another way out can end it."
	case d.Length > 1:
		text += ". All that steers it is the same again every " + d.iterations(d.Length) + "."
	default:
		text += ". From then on, " + d.anIteration + " changes nothing that steers it."
	}
	if d.MayCrash {
		text += " An address, a size or a divisor keeps changing, so the run may end in a crash."
	}
	if d.Kind == symex.Stall {
		text += " The run takes some things for granted, so it is not shown that the program gets there."
	}
	return text
}

func (d wording) assumptions() Assumptions {
	list := slices.Clone(d.goal.Unit.Assumptions)
	for _, call := range d.Calls {
		if call.Kind == interp.BodilessCall && call.Name != "" {
			list = append(list, ir.Assumption{Kind: ir.CalleeReturns, Subject: call.Name}, ir.Assumption{Kind: ir.BodilessWritesNothing})
		}
	}
	if d.MayCrash {
		list = append(list, ir.Assumption{Kind: ir.ValidAccess})
	}
	return assumptionsOf(list)
}
