package analysis

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/synth"
	"lariat/synth/lasso"
)

// shortCycle is the most stages that are spelt out.
const shortCycle = 4

// witness searches the whole function for one, if the loop by itself has an endless run.
func (a *attempt) witness(l *flow.Loop) (found *Result) {
	f := a.loop.function
	if a.hasNoWitness || !f.Graph.MayBeWitnessed(l) {
		return nil
	}
	mayBeEndless := false
	if alone, _ := a.excerpt(l, nil, rung{tests: flow.All}); alone.Width() <= unfold.MaxWidth {
		a.afford(glanceBudget, func() { mayBeEndless = synth.MayBeEndless(a.solver, alone) })
	}
	if !mayBeEndless {
		return nil
	}
	whole := f.View(a.solver.Ctx, l)
	var endless *synth.Endless
	if a.afford(witnessBudget, func() { endless = synth.Disprove(a.solver, whole) }); endless != nil {
		if r := a.nonterminating(endless, whole.Parts(endless.Exact)); r.Witness != nil {
			return &r
		}
	}
	return nil
}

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
	var legs []*unfold.Leg
	for leg := parts.Before; leg != nil; leg = leg.Earlier {
		legs = append(legs, leg)
	}
	for _, leg := range slices.Backward(legs) {
		a.notePicks(w, leg.Choices, leg.Picks)
	}
	a.notePicks(w, slices.DeleteFunc(slices.Clone(parts.StemChoices), func(c unfold.Choice) bool { return !c.IsInput && !c.Made(visits[0].Way) }), argument.Inputs)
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
	w.MayOverflow = endless.Overflows || slices.ContainsFunc(a.loop.growing, func(v uint) bool {
		symbol := a.loop.function.Symbol(v)
		return !endless.Bounded.Has(symbol) && (!endless.Periodic || !endless.Exact.State.Has(symbol))
	})
	w.mayLeave = endless.Overflows || !endless.Periodic && slices.ContainsFunc(a.loop.growing, func(v uint) bool {
		symbol := a.loop.function.Symbol(v)
		return !endless.Bounded.Has(symbol) && endless.Exact.State.Has(symbol)
	})
	w.Path = a.path(parts.Turns, visits[start+1])

	before := a.slicedSteps()
	r := a.proved(Nonterminating, endless.Script, []unfold.Notes{parts.Stem, parts.Loop, before})
	r.Witness, r.Detail, r.Explanation = w, "never ends", explain(w, start, len(cycle), endless.Periodic)
	if w.MayOverflow {
		r.Detail += ", or overflows,"
	}
	cause, isAlways := a.cause(endless, w)
	if entry := a.headline(endless, w); len(entry) > 0 && !isAlways {
		r.Detail += " when " + listBindings(entry)
	}
	if r.Detail = strings.TrimSuffix(r.Detail, ","); cause != "" {
		w.Cause, r.Detail = cause, r.Detail+": "+cause
	}
	return r
}

// slicedSteps has the assumptions that the calls before a loop return and the accesses are valid, even those that cannot affect it.
// A witness must pass them all the same.
func (a *attempt) slicedSteps() (notes unfold.Notes) {
	graph := a.loop.function.Graph
	for _, l := range graph.Instances[a.loop.source] {
		for _, b := range graph.Blocks[:l.Head.Index] {
			for _, assumption := range b.Assumptions {
				if isLeftToReplay(assumption) {
					notes.Assumptions = append(notes.Assumptions, assumption)
				}
			}
		}
	}
	return notes
}

// lastBar names the last step before the loop that no witness may pass, since it may crash. It gives "" if there is none.
func (a *attempt) lastBar() (what string) {
	graph := a.loop.function.Graph
	for _, l := range graph.Instances[a.loop.source] {
		for _, b := range graph.Blocks[:l.Head.Index] {
			if bar, _ := b.Cond.(program.Unknown); bar.OnlyStops {
				what = bar.What
			}
		}
	}
	return what
}

// notePicks adds the inputs and the choices that a run makes on its way to the loop.
func (a *attempt) notePicks(w *Witness, choices []unfold.Choice, picks linear.Substitution) {
	for _, choice := range choices {
		switch made := a.pick(choice, picks); {
		case !choice.IsInput && choice.Label != "":
			w.Choices = append(w.Choices, made)
		case choice.IsInput:
			w.Inputs = append(w.Inputs, made)
		}
	}
}

// path returns the places, among the loop's steps, of those that a run makes on its way to a visit.
func (a *attempt) path(turns []unfold.Turn, visit lasso.Visit) (path []int) {
	for _, turn := range turns {
		if len(a.loop.Steps) == 0 || visit.Way == nil || !turn.Made(visit.Way) {
			continue
		}
		for _, step := range turn.Block.Steps(turn.Outcome) {
			if at := slices.Index(a.loop.Steps, step); at >= 0 && !slices.Contains(path, at) {
				path = append(path, at)
			}
		}
	}
	slices.Sort(path)
	return path
}

// headline returns the values that a witness's one line names.
func (a *attempt) headline(endless *synth.Endless, w *Witness) []Binding {
	line := a.bindings(endless.Visits[0].State)
	for _, input := range w.Inputs {
		if a.loop.plan.Target != nil && input.Value != "0" && !slices.ContainsFunc(line, func(b Binding) bool { return b.Name == input.Name }) {
			line = append(line, input)
		}
	}
	return line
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
	} else if value.IsConst() {
		return Binding{name, value.Const.String()}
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
