package analysis

import (
	"slices"
	"strconv"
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
}

// describe turns a finding into a result.
func (l *Loop) describe(finding *symex.Finding) Result {
	d := wording{finding, l, l.unit.syntax}
	w := &Witness{Inputs: d.inputs(), State: d.state(), Cause: d.cause(), Path: d.path(), MayOverflow: finding.MayOverflow, run: finding}
	if start := finding.Inputs.Start.Function; start != finding.Function {
		w.From = start.Notes.Title
	}
	line := "never ends"
	if !finding.Repeats {
		line = "is stuck"
	}
	if named := w.Inputs; len(named) > 0 {
		line += " when " + listBindings(named)
	}
	if w.From != "" {
		line += ", in a call from `" + w.From + "`"
	}
	if w.Cause != "" {
		line += ": " + w.Cause
	}
	r := Result{Verdict: Nonterminating, Witness: w, Detail: line, Explanation: d.explanation(w), Assumptions: d.assumptions()}
	if finding.Kind == symex.Stall {
		r.Verdict, r.Reason, r.Witness, r.Stall = Unknown, Unsupported, nil, w
		r.Detail, r.Warning = "may stall: it "+line, "it "+line
	}
	return r
}

// inputs lists the values that the run needs.
func (d wording) inputs() (list []Binding) {
	for _, v := range d.Inputs.Used {
		switch {
		case v.Kind == input.Choice && v.Link != nil && d.Inputs.Values.Of(v) != 0:
			if d.Matters[v.Distance] {
				list = append(list, Binding{d.Inputs.NameOf(v, d.syntax), d.Inputs.ValueOf(v, d.syntax)})
			}
		case d.Matters[v] && v.Kind != input.Distance:
			list = append(list, Binding{d.Inputs.NameOf(v, d.syntax), d.Inputs.ValueOf(v, d.syntax)})
		}
	}
	return list
}

func (d wording) state() (list []Binding) {
	for _, cell := range d.Cells {
		if cell.Name != "" && !cell.IsPointer {
			list = append(list, Binding{cell.Name, strconv.FormatUint(cell.Bits, 10)})
		}
	}
	return list
}

func (d wording) path() (path []int) {
	for _, branch := range d.Branches {
		for i, step := range d.loop.Steps {
			if step.Start <= branch.Span.Start && branch.Span.Start < step.End && !slices.Contains(path, i) {
				path = append(path, i)
			}
		}
	}
	slices.Sort(path)
	return path
}

func (d wording) cause() string {
	var names []string
	for _, cell := range d.Cells {
		name := cell.Name
		if cell.Input != nil {
			name = d.Inputs.NameOf(cell.Input, d.syntax)
		}
		if name != "" && cell.IsStep && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return ""
	}
	return "`" + strings.Join(names, "`, `") + "` does not move"
}

func (d wording) explanation(w *Witness) string { return explain(w, d.Before, d.Length, true) }

func (d wording) assumptions() []string {
	list := slices.Clone(d.loop.unit.assumptions)
	for _, call := range d.Calls {
		if call.Kind == interp.BodilessCall {
			list = append(list, "`"+call.Name+"` returns")
		}
	}
	if d.MayCrash {
		list = append(list, program.ValidMemory)
	}
	return sortedSet(list)
}
