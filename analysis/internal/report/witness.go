package report

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/prove"
	"lariat/analysis/internal/symex"
	"lariat/internal/linear"
)

// Run is a witness in words. Its fields are those of the same names in package analysis.
type Run struct {
	From                                   string
	Inputs, Choices, State, Repeats, Named []Binding
	Recurrent                              string
	Path                                   []int
	StuckAt                                *int
	Cause                                  string
	Wraps, MayOverflow                     bool
	// Finding is set if the search in the exact form has found it.
	Finding *symex.Finding
}

// Binding gives a name a value.
type Binding struct{ Name, Value string }

func (b Binding) String() string { return b.Name + " = " + b.Value }

func listBindings(bindings []Binding) string { return shortList(each(bindings, Binding.String)) }

// bindingsOf needs names only for a value that is no constant.
func bindingsOf(bindings []prove.Binding, names linear.Names) (list []Binding) {
	for _, b := range bindings {
		switch {
		case !b.Value.IsConst():
			list = append(list, Binding{b.Name, names.Term(b.Value)})
		case b.IsBool:
			list = append(list, Binding{b.Name, strconv.FormatBool(!b.Value.IsZero())})
		default:
			list = append(list, Binding{b.Name, b.Value.Const.String()})
		}
	}
	return list
}

func (v vocabulary) witness(w *prove.Witness) Text {
	names := w.Goal.Names()
	run := &Run{
		From: w.From, Inputs: bindingsOf(w.Inputs, names), Choices: bindingsOf(w.Choices, names), State: bindingsOf(w.State, names),
		Repeats: bindingsOf(w.Repeats, names), Path: w.Path, Cause: diagnosis(w.Goal, w.Diagnosis), MayOverflow: w.MayOverflow,
	}
	if w.Recurrent != nil {
		run.Recurrent = names.With(w.Products).Formula(w.Recurrent)
	}
	named := bindingsOf(namedIn(w), names)
	run.Named = named[:min(len(named), listLimit)]
	headline := "never ends"
	switch {
	case w.MayOverflow && len(named) > 0:
		headline += ", or overflows, when " + listBindings(named)
	case w.MayOverflow:
		headline += ", or overflows"
	case len(named) > 0:
		headline += " when " + listBindings(named)
	}
	headline += calledFrom(run)
	return Text{
		Witness: run, Headline: headline, Detail: headline + because(run), Explanation: v.explainRun(w, run),
		Assumptions: assumptionsOf(w.Assumptions), Obligations: obligationsOf(w.Support),
	}
}

// namedIn returns the values that a witness's one line names.
func namedIn(w *prove.Witness) []prove.Binding {
	if w.Diagnosis.HoldsAlways() {
		return nil
	}
	line := slices.Clone(w.Entry)
	for _, b := range w.Inputs {
		isZero := b.Value.IsZero() && !b.IsBool
		isNamed := slices.ContainsFunc(line, func(other prove.Binding) bool { return other.Name == b.Name })
		if w.Goal.Plan.Target != nil && !isZero && !isNamed {
			line = append(line, b)
		}
	}
	return line
}

func calledFrom(run *Run) string {
	if run.From == "" {
		return ""
	}
	return ", in a call from " + code(run.From)
}

func because(run *Run) string {
	if run.Cause == "" {
		return ""
	}
	return ": " + run.Cause
}

// arrival says how a run comes to the state in which it stays, after some iterations.
func (v vocabulary) arrival(state []Binding, after int) string {
	switch {
	case len(state) == 0:
		return v.reaches
	case after > 0:
		return v.reaches + " and, after " + v.iterations(after) + ", has " + code(listBindings(state))
	}
	return v.reaches + " with " + code(listBindings(state))
}

func (v vocabulary) explainRun(w *prove.Witness, run *Run) string {
	text := "A run "
	if len(run.Inputs) > 0 {
		text = "With the inputs " + code(listBindings(run.Inputs)) + ", a run "
	}
	text += v.arrival(run.State, w.Prefix) + ". "
	switch {
	case w.Recurrent == nil && w.IsPeriodic:
		text += "It is back in that state every " + v.iterations(w.Period)
	case w.Recurrent == nil:
		text += "From then on it cycles through " + strconv.Itoa(w.Period) + " sets of states, and no " + v.iteration + " from any of them leaves the " + v.loop
	case w.Recurrent == linear.True:
		text += v.goesOn
	default:
		text += "From then on " + code(run.Recurrent) + " " + v.staysIn
	}
	if len(run.Repeats) > 0 && w.Period <= prove.ShortCycle {
		text += ", as long as it picks " + code(listBindings(run.Repeats))
	}
	return text + "."
}

func (v vocabulary) stall(s *prove.Stall) Text {
	why := "no call was found that passes them, and they could not be ruled out"
	if s.Escaping != nil {
		why = code(s.Escaping.Name) + " is called through a pointer"
	}
	endless := v.witness(s.Witness)
	text := Text{
		Detail:      "depends on its callers: it " + endless.Detail,
		Explanation: "It is endless for some arguments, but " + why + ".", Assumptions: endless.Assumptions,
	}
	if !s.IsDismissed {
		text.Stall, text.Warning = endless.Witness, "it "+endless.Detail
	}
	return text
}

// diagnosis says why a run is endless as a reviewer would, or gives "" for nil.
func diagnosis(g *goal.Goal, d *prove.Diagnosis) string {
	if d == nil {
		return ""
	}
	variable, others := code(d.Variable), each(d.Others, code)
	alwaysTrue := func(why string) string { return code(g.Source.Test) + " is always true, since " + variable + why }
	switch d.Kind {
	case prove.CannotExceed:
		return alwaysTrue(" cannot exceed " + spellEnd(g, d.End))
	case prove.CannotBeBelow:
		return alwaysTrue(" cannot be below " + d.End.String())
	case prove.IsUnsigned:
		return alwaysTrue(" is unsigned")
	case prove.WrapsBeforeReaching:
		return variable + " wraps at " + spellEnd(g, d.End) + " before it reaches " + others[0]
	case prove.WrapsBeforePassing:
		return variable + " wraps at " + spellEnd(g, d.End) + " before it passes " + others[0]
	case prove.WrapsToZero:
		return variable + " wraps to 0 and stays there"
	case prove.NeverChanged:
		slices.Sort(others)
		return "the loop never changes " + strings.Join(others, " or ")
	default:
		return whenZero(others) + variable + " does not move"
	}
}

func whenZero(names []string) string {
	switch len(names) {
	case 0:
		return ""
	case 1:
		return "when " + names[0] + " is 0, "
	}
	return "when " + strings.Join(names, " and ") + " are 0, "
}

// spellEnd names the end of a type, unless everyone knows its number.
func spellEnd(g *goal.Goal, value *big.Int) string {
	isWellKnown := value.CmpAbs(big.NewInt(math.MaxUint16)) <= 0
	for _, end := range g.Source.Ends {
		if end.Value.Cmp(value) == 0 && !isWellKnown {
			return code(end.Name)
		}
	}
	return value.String()
}
