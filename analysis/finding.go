package analysis

import (
	"slices"
	"strings"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/symex"
)

// wording puts a finding of the search into words.
type wording struct {
	*symex.Finding
	loop   *Loop
	syntax input.Syntax
	// path is that of the witness, and cells are those of the program's own code that have a name.
	path  []int
	cells []namedCell
}

// describe turns a finding into a result.
func (l *Loop) describe(finding *symex.Finding) Result {
	d := wording{Finding: finding, loop: l, syntax: l.unit.syntax}
	d.path, d.cells = d.stepsMade(), d.namedCells()
	w := &Witness{
		State: d.state(), Cause: d.cause(), Path: d.path, StuckAt: d.stuckAt(),
		// The search knows one run, and no condition on others. Programs that read a witness still count on there being one.
		Recurrent: "true", MayOverflow: finding.MayOverflow, mayLeave: finding.MayCrash, run: finding,
	}
	if start := finding.Inputs.Start.Function; start != finding.Function {
		w.From = start.Notes.Title
	}
	facts := d.Inputs.Facts(d.Matters, d.syntax)
	for _, fact := range facts {
		w.Inputs = append(w.Inputs, Binding{fact.Name, fact.Value})
	}
	line := circumstances(facts, w)
	r := Result{Verdict: Nonterminating, Witness: w, Detail: "never ends" + line, Explanation: d.explanation(w), Assumptions: d.assumptions()}
	if finding.Kind == symex.Stall {
		r.Verdict, r.Reason, r.Witness, r.Stall = Unknown, Unsupported, nil, w
		r.Detail, r.Warning = "can stall"+line, "it is stuck"+line
	}
	if l.IsRecursion {
		r.speakOfCalls()
	}
	return r
}

// circumstances returns what follows the verb in a finding's line: the values, the caller and the cause.
func circumstances(facts []input.Fact, w *Witness) (line string) {
	var clauses []string
	for _, fact := range facts {
		switch {
		case fact.Value == input.AtEnd && strings.HasPrefix(w.Cause, atEndOfInput):
		case fact.Clause != "":
			clauses = append(clauses, fact.Clause)
		default:
			clauses = append(clauses, fact.Name+" = "+fact.Value)
		}
	}
	if len(clauses) > listLimit {
		clauses = append(clauses[:listLimit], "…")
	}
	if len(clauses) > 0 {
		line = " when " + strings.Join(clauses, ", ")
	}
	if w.From != "" {
		line += ", in a call from `" + w.From + "`"
	}
	if w.Cause != "" {
		line += ": " + w.Cause
	}
	return line
}

func (d wording) explanation(w *Witness) string {
	text := "A run reaches the loop"
	if len(w.State) > 0 && d.Before > 0 {
		text += " and, after " + iterations(d.Before) + ", has `" + listBindings(w.State) + "`"
	} else if len(w.State) > 0 {
		text += " with `" + listBindings(w.State) + "`"
	}
	switch {
	case !d.Repeats:
		return text + ". Nothing in the loop changes what its test reads, so only another way out can end it."
	case d.Length > 1:
		text += ". All that steers it is the same again every " + iterations(d.Length) + "."
	default:
		text += ". From then on, an iteration changes nothing that steers it."
	}
	if d.MayCrash {
		text += " An address, a size or a divisor keeps changing, so the run may end in a crash."
	}
	if d.Kind == symex.Stall {
		text += " The run takes some things for granted, so it is not shown that the program gets there."
	}
	return text
}

func (d wording) assumptions() []string {
	list := slices.Clone(d.loop.unit.assumptions)
	for _, call := range d.Calls {
		if call.Kind == interp.BodilessCall && call.Name != "" {
			list = append(list, "`"+call.Name+"` returns", "a function without a body leaves alone what it is not handed")
		}
	}
	if d.MayCrash {
		list = append(list, program.ValidMemory)
	}
	return sortedSet(list)
}
