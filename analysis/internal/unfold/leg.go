package unfold

import (
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth"
	"lariat/synth/lasso"
)

// Leg is one checked run from a waypoint to the next. The witnesses of a long function share its legs, so that none has to start at its top.
type Leg struct {
	// Earlier is nil for the leg from the function's start.
	Earlier *Leg
	// Choices are those that the run makes, with their Picks.
	Choices []Choice
	Picks   linear.Substitution
	lemma   *Lemma
	// used holds the variables that the leg reads or writes, and values those of them that are certain at its end.
	used   []uint
	values linear.Model
}

// A witness starts at a waypoint only after longStem blocks, and has ownLegs of its own.
const (
	longStem = 32
	ownLegs  = 2
)

// shortcut returns the waypoint from which a loop's witness may start, or nil.
func (f *Function) shortcut(l *flow.Loop) *flow.Block {
	from := l.Head
	for range ownLegs {
		from = f.Graph.Waypoint(from)
	}
	if from.Index < longStem {
		return nil
	}
	return from
}

// legTo returns the last leg of a run that comes to a waypoint, or nil.
func (f *Function) legTo(s solve.Solver, to *flow.Block) *Leg {
	return shared(s, &f.legs, to, lemmaBudget, func(s solve.Solver) *Leg {
		leg, from := &Leg{}, f.Graph.Waypoint(to)
		if from.Index > 0 {
			if leg.Earlier = f.legTo(s, from); leg.Earlier == nil {
				return nil
			}
		}
		blocks := f.Graph.Leading(from, to)
		leg.used = f.used(blocks)
		stem := (&View{function: f}).follower(newWalker(s, f.Graph, leg.used, f.supply()), approaches[0])
		stem.expect(to)
		start := stem.setOut(leg.Earlier, from, blocks)
		arrival := stem.collect(to)
		if arrival.dead() {
			return nil
		}
		e, through := &lasso.Exact{}, lasso.Transition{Formula: arrival.since(nil), Products: stem.products}
		for slot, v := range leg.used {
			if to.Live.Test(v) {
				e.State, through.Next = append(e.State, f.Symbol(v)), append(through.Next, arrival.values[slot])
			}
		}
		e.Stem, e.Supply = stem.move(start, through), stem.supply
		proof, visit := synth.Pass(s, e)
		if proof == nil {
			return nil
		}
		leg.Choices = slices.DeleteFunc(stem.choices, func(c Choice) bool { return c.Label == "" || !c.Made(visit.Way) })
		leg.Picks, leg.values = proof.Argument().Picks, visit.State
		leg.lemma = &Lemma{About: f, Script: proof.Script, Rests: []Notes{stem.Notes}}
		return leg
	})
}

func (f *Function) used(blocks []*flow.Block, more ...uint) []uint {
	reads, writes := f.Graph.Used(blocks)
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(reads, writes, more))))
}

// setOut walks some blocks, from the function's start or after a leg. A variable that no leg has used is still an input.
func (f *follower) setOut(after *Leg, from *flow.Block, blocks []*flow.Block) *node {
	p := f.start(from, func(v uint) linear.Term {
		for leg := after; leg != nil; leg = leg.Earlier {
			if value, isCertain := leg.values[f.view.function.Symbol(v)]; isCertain {
				return linear.Constant(value)
			} else if _, isUsed := slices.BinarySearch(leg.used, v); isUsed {
				return f.anyValue(v)
			}
		}
		return f.input(v)
	})
	if after != nil {
		f.Lemmas = append(f.Lemmas, after.lemma)
	}
	for i := range f.choices {
		f.choices[i].after = p.node
	}
	f.expect(blocks...)
	f.send(p, from)
	f.walk(blocks)
	// Only the loop's picks may outgrow a machine, as the run does.
	for i, choice := range f.choices {
		if choice.fits != nil {
			f.choices[i].allowed = linear.And(choice.allowed, choice.fits)
		}
	}
	return p.node
}
