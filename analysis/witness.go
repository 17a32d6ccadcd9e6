package analysis

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/synth"
	"lariat/synth/lasso"
)

// shortCycle is the most stages that are spelt out.
const shortCycle = 4

func (a *attempt) nonterminating(endless *synth.Endless, parts unfold.Parts) Result {
	argument, visits := endless.Argument(), endless.Visits
	for _, visit := range visits[1:] {
		if slices.ContainsFunc(parts.LoopChoices, func(c unfold.Choice) bool { return c.Made(visit.Way) && !c.Fits(visit.Way) }) {
			return unsupported("a run that is endless only with a value too large for its type")
		}
	}
	start, cycle := argument.CycleStart, argument.Stages[argument.CycleStart:]
	narrow := slices.DeleteFunc(slices.Clone(parts.LoopChoices), func(c unfold.Choice) bool { return c.Machine.Min == nil })
	for _, choice := range narrow {
		if slices.ContainsFunc(argument.Stages, func(stage lasso.Stage) bool { return a.mayExceed(choice, len(narrow) == 1, stage, endless) }) {
			return a.unknown(synth.Outcome{}, []string{"the values of `" + choice.Label + "`, which may have to be too large for their type"})
		}
	}
	w := &Witness{State: a.bindings(visits[start].State)}
	for _, choice := range parts.StemChoices {
		if choice.IsInput {
			w.Inputs = append(w.Inputs, a.pick(choice, argument.Inputs))
		}
	}
	w.Choices = a.picks(parts.StemChoices, argument.Inputs, visits[0])
	for i, stage := range argument.Stages {
		if picks := a.picks(parts.LoopChoices, stage.Picks, visits[i+1]); i < start {
			w.Choices = append(w.Choices, picks...)
		} else {
			w.Repeats = append(w.Repeats, picks...)
		}
	}
	if len(cycle) <= shortCycle {
		sets := make([]*linear.Formula, len(cycle))
		for i, stage := range cycle {
			sets[i] = stage.States
		}
		w.Recurrent = a.names.With(argument.Products).Formula(linear.Or(sets...))
	}
	w.MayOverflow = endless.Overflows || slices.ContainsFunc(a.loop.growing, func(v uint) bool { return !endless.Bounded.Has(a.loop.function.Symbol(v)) })

	r := a.proved(Nonterminating, endless.Script, []unfold.Notes{parts.Stem, parts.Loop})
	r.Witness, r.Detail, r.Explanation = w, "never ends", explain(w, start, len(cycle), endless.Periodic)
	if w.MayOverflow {
		r.Detail += ", or overflows,"
	}
	if entry := a.bindings(visits[0].State); len(entry) > 0 {
		r.Detail += " when " + listBindings(entry)
	}
	r.Detail = strings.TrimSuffix(r.Detail, ",")
	return r
}

func explain(w *Witness, prefix, period int, periodic bool) string {
	var text strings.Builder
	if len(w.Inputs) > 0 {
		text.WriteString("With the inputs `" + listBindings(w.Inputs) + "`, a run")
	} else {
		text.WriteString("A run")
	}
	text.WriteString(" reaches the loop")
	if len(w.State) > 0 && prefix > 0 {
		text.WriteString(" and, after " + iterations(prefix) + ", has `" + listBindings(w.State) + "`")
	} else if len(w.State) > 0 {
		text.WriteString(" with `" + listBindings(w.State) + "`")
	}
	switch {
	case w.Recurrent == "" && periodic:
		text.WriteString(". It is back in that state every " + iterations(period))
	case w.Recurrent == "":
		text.WriteString(". From then on it cycles through " + strconv.Itoa(period) + " sets of states, and no iteration from any of them leaves the loop")
	case w.Recurrent == "true":
		text.WriteString(". No iteration has to leave the loop")
	default:
		text.WriteString(". From then on `" + w.Recurrent + "` holds before every iteration, so none leaves the loop")
	}
	if len(w.Repeats) > 0 && period <= shortCycle {
		text.WriteString(", as long as it picks `" + listBindings(w.Repeats) + "`")
	}
	return text.String() + "."
}

func iterations(n int) string {
	if n == 1 {
		return "one iteration"
	}
	return strconv.Itoa(n) + " iterations"
}

// picks returns the choices of the program that a run makes on its way to a visit.
func (a *attempt) picks(choices []unfold.Choice, picks linear.Substitution, visit lasso.Visit) []Binding {
	var made []Binding
	for _, choice := range choices {
		if choice.Label != "" && !choice.IsInput && choice.Made(visit.Way) {
			made = append(made, a.pick(choice, picks))
		}
	}
	return made
}

func (a *attempt) pick(choice unfold.Choice, picks linear.Substitution) Binding {
	return a.binding(choice.Label, choice.Sort == program.Bool, picks[choice.Var])
}

func (a *attempt) binding(name string, isBool bool, value linear.Term) Binding {
	if isBool && value.IsConst() {
		return Binding{name, strconv.FormatBool(!value.IsZero())}
	}
	return Binding{name, a.names.Term(value)}
}

// bindings names the values of a state, but for variables that the lowering made up.
func (a *attempt) bindings(state linear.Model) []Binding {
	var list []Binding
	f := a.loop.function
	for _, symbol := range slices.Sorted(maps.Keys(state)) {
		if number, _, _ := f.Variable(symbol); !f.Graph.Vars[number].Temporary {
			label := a.names(symbol)
			list = append(list, a.binding(label.Name, label.IsBool, linear.Constant(state[symbol])))
		}
	}
	return list
}

// listLimit is the most values that one sentence spells out.
const listLimit = 12

func listBindings(bindings []Binding) string {
	var parts []string
	for _, b := range bindings[:min(len(bindings), listLimit)] {
		parts = append(parts, b.Name+" = "+b.Value)
	}
	if len(bindings) > listLimit {
		parts = append(parts, "…")
	}
	return strings.Join(parts, ", ")
}
