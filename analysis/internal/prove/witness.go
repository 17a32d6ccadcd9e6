package prove

import (
	"errors"
	"maps"
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/synth"
	"lariat/synth/check"
	"lariat/synth/lasso"
)

// ShortCycle is the most stages whose states a witness keeps.
const ShortCycle = 4

// Witness is a run that the checker has shown to go round a loop for ever.
type Witness struct {
	Support
	// Goal is the one in the graph that has the run. From names the function in which that starts, if it is a caller.
	Goal *goal.Goal
	From string
	// Inputs are the starting values that matter, and Choices the picks on the way to the cycle.
	Inputs, Choices []Binding
	// Entry holds the values at the first visit to the head, State those at the start of the cycle, and Repeats the picks in the cycle.
	Entry, State, Repeats []Binding
	// Recurrent holds at the head from then on, over the state and some Products. It is nil for a cycle that is not short.
	Recurrent *linear.Formula
	Products  []linear.Product
	// The cycle starts after Prefix iterations, and has Period. IsPeriodic says that it comes back to the very same state.
	Prefix, Period int
	IsPeriodic     bool
	// Path holds the places, among the goal's steps, of the statements that the run keeps making.
	Path []int
	// Diagnosis is set if the run is of a known kind.
	Diagnosis *Diagnosis
	// MayOverflow says that on a machine the run may overflow, and MayLeave that it may do so in what its tests read.
	MayOverflow, MayLeave bool
}

// Binding gives a name a value, which is a constant or a term over the state.
type Binding struct {
	Name   string
	Value  linear.Term
	IsBool bool
}

func (*Witness) Verdict() Verdict { return Nonterminating }

// searchForWitness searches the whole function for one, if the loop by itself has an endless run. It may give nil.
func (a *attempt) searchForWitness(l *flow.Loop) *Witness {
	if a.hasNoWitness || !a.graph().MayBeWitnessed(l) {
		return nil
	}
	alone, _ := a.excerpt(l, nil, loopAlone)
	if alone.Width() > unfold.MaxWidth {
		return nil
	}
	mayBeEndless := false
	a.within(WitnessGlance, func() {
		mayBeEndless = synth.MayBeEndless(a.solver, alone)
		a.noteIf(mayBeEndless, Promising)
	})
	if !mayBeEndless {
		return nil
	}
	whole := a.goal.Function.View(a.solver.Ctx, l)
	var endless *synth.Endless
	a.within(WitnessSearch, func() {
		endless = synth.Disprove(a.solver, whole)
		a.noteIf(endless != nil, Endless)
	})
	if endless == nil {
		return nil
	}
	witness, _ := a.admitRun(endless, whole.Parts(endless.Exact)).(*Witness)
	return witness
}

// admitRun gives a witness if the checker finds that a machine can make an endless run's picks.
func (a *attempt) admitRun(endless *synth.Endless, parts unfold.Parts) Evidence {
	checked, err := check.AdmitRun(a.solver, endless.Exact, endless.Proof, check.Run{Visits: endless.Visits, IsPeriodic: endless.Periodic})
	var oversized *check.OversizedPickError
	switch {
	case errors.As(err, &oversized):
		at := slices.IndexFunc(parts.LoopChoices, func(c unfold.Choice) bool { return c.Var == oversized.Choice })
		return a.failure(synth.Outcome{}, []program.Cause{{Kind: program.OversizedPicks, Subject: parts.LoopChoices[at].Label}})
	case err != nil:
		return a.unanalysable(program.Gap{Kind: program.OversizedRun})
	}
	argument, visits := checked.Argument(), endless.Visits
	start, cycle := argument.CycleStart, argument.Stages[argument.CycleStart:]
	w := &Witness{
		Goal: a.goal, Entry: a.bindings(visits[0].State), State: a.bindings(visits[start].State), Products: argument.Products,
		Prefix: start, Period: len(cycle), IsPeriodic: endless.Periodic, Path: a.path(parts.Turns, visits[start+1]),
	}
	w.addPicks(endless, parts)
	if len(cycle) <= ShortCycle {
		sets := make([]*linear.Formula, len(cycle))
		for i, stage := range cycle {
			sets[i] = stage.States
		}
		w.Recurrent = linear.Or(sets...)
	}
	a.weighGrowth(w, endless)
	w.Support = a.supportOf(checked.Script, parts.Stem, parts.Loop, a.slicedSteps())
	w.Diagnosis = a.diagnose(endless, w)
	return w
}

// addPicks lists the inputs and the choices of the program that a run makes, in order.
func (w *Witness) addPicks(endless *synth.Endless, parts unfold.Parts) {
	var legs []*unfold.Leg
	for leg := parts.Before; leg != nil; leg = leg.Earlier {
		legs = append(legs, leg)
	}
	for _, leg := range slices.Backward(legs) {
		for _, choice := range leg.Choices {
			w.addEarlyPick(choice, leg.Picks)
		}
	}
	argument, visits := endless.Argument(), endless.Visits
	for _, choice := range parts.StemChoices {
		if choice.IsInput || choice.Made(visits[0].Way) {
			w.addEarlyPick(choice, argument.Inputs)
		}
	}
	for i, stage := range argument.Stages {
		list := &w.Repeats
		if i < argument.CycleStart {
			list = &w.Choices
		}
		for _, choice := range parts.LoopChoices {
			if choice.Label != "" && !choice.IsInput && choice.Made(visits[i+1].Way) {
				*list = append(*list, pickOf(choice, stage.Picks))
			}
		}
	}
}

// addEarlyPick is for one that is made before the loop.
func (w *Witness) addEarlyPick(choice unfold.Choice, picks linear.Substitution) {
	if choice.IsInput {
		w.Inputs = append(w.Inputs, pickOf(choice, picks))
	} else if choice.Label != "" {
		w.Choices = append(w.Choices, pickOf(choice, picks))
	}
}

func pickOf(choice unfold.Choice, picks linear.Substitution) Binding {
	return Binding{choice.Label, picks[choice.Var], choice.Sort == program.Bool}
}

// weighGrowth notes whether the variables that the loop computes may outgrow their types on a run.
func (a *attempt) weighGrowth(w *Witness, endless *synth.Endless) {
	w.MayOverflow, w.MayLeave = endless.Overflows, endless.Overflows
	for _, v := range a.goal.Growing {
		symbol := a.goal.Function.Symbol(v)
		if endless.Bounded.Has(symbol) {
			continue
		}
		isTested := endless.Exact.State.Has(symbol)
		w.MayOverflow = w.MayOverflow || !isTested || !endless.Periodic
		w.MayLeave = w.MayLeave || isTested && !endless.Periodic
	}
}

// slicedSteps has the assumptions that the calls before a loop return and the accesses are valid, even those that cannot affect it.
// A witness must pass them all the same.
func (a *attempt) slicedSteps() (notes unfold.Notes) {
	for _, b := range a.blocksBefore() {
		for _, assumption := range b.Assumptions {
			if isLeftToReplay(assumption) {
				notes.Assumptions = append(notes.Assumptions, assumption)
			}
		}
	}
	return notes
}

// path returns the places, among the loop's steps, of those that a run makes on its way to a visit.
func (a *attempt) path(turns []unfold.Turn, visit lasso.Visit) (path []int) {
	for _, turn := range turns {
		if len(a.goal.Steps) == 0 || visit.Way == nil || !turn.Made(visit.Way) {
			continue
		}
		for _, step := range turn.Block.Steps(turn.Outcome) {
			if at := slices.Index(a.goal.Steps, step); at >= 0 && !slices.Contains(path, at) {
				path = append(path, at)
			}
		}
	}
	slices.Sort(path)
	return path
}

// bindings names the values of a state, but for variables that the lowering made up.
func (a *attempt) bindings(state linear.Model) (list []Binding) {
	names := a.goal.Names()
	for _, symbol := range slices.Sorted(maps.Keys(state)) {
		if !a.goal.Variable(symbol).Temporary {
			label := names(symbol)
			list = append(list, Binding{label.Name, linear.Constant(state[symbol]), label.IsBool})
		}
	}
	return list
}
