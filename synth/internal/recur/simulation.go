package recur

import (
	"iter"
	"slices"

	"lariat/internal/linear"
	"lariat/synth/internal/invariant"
	"lariat/synth/lasso"
)

// Simulation follows single runs. One that comes back to a state is a cycle.
// For one that merely goes on, it infers the invariants from some state
// onwards, in the hope that they rule out every exit.
type Simulation struct {
	// Starts lists, for each run, how many iterations the solver must plan for.
	Starts []int
	// Length is the most iterations to follow.
	Length int
}

// maxBits stops a run whose numbers explode.
const maxBits = 200

// Propose implements [Technique].
func (sim Simulation) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	return func(yield func(lasso.Recurrence) bool) {
		for _, planned := range sim.Starts {
			model, ok := s.solver.Possible(s.run(planned).Formula)
			if !ok {
				return
			}
			t := s.traceOf(model, planned)
			repeated, alive := s.extend(&t, sim.Length)
			if !alive {
				continue
			}
			for _, n := range []int{0, min(4, len(t.picks)-1), len(t.picks) - 1} {
				if stage, ok := s.generalised(t, n); ok && !yield(s.argument(t, n, stage)) {
					return
				}
			}
			if repeated >= 0 && !yield(s.lap(t, repeated)) {
				return
			}
		}
	}
}

// extend follows a trace until it repeats a state, whose place it returns, or is long enough, or ends.
func (s *Search) extend(t *trace, length int) (repeated int, alive bool) {
	var seen linear.TermSet
	for i := 0; ; i++ {
		var key linear.Term
		for _, v := range s.state {
			if t.states[i][v].Bits() > maxBits {
				length = 0
			}
			key = key.AddScaled(t.states[i][v], v.Term())
		}
		if earlier, added := seen.Add(key); !added {
			t.states, t.picks = t.states[:i+1], t.picks[:i]
			return earlier, true
		}
		if i < len(t.picks) {
			continue
		}
		if i >= length {
			return -1, len(t.picks) > 0
		}
		model, ok := s.solver.Possible(s.ahead().Apply(s.state.To(s.constants(t.states[i]))))
		if !ok {
			return -1, false
		}
		for _, v := range s.state {
			model[v] = t.states[i][v]
		}
		t.states, t.picks = append(t.states, s.values(s.exact.Loop.Next, model)), append(t.picks, picked(s.exact.Loop.Choices, nil, model))
	}
}

// ahead is one iteration whose choices, if it has any, allow another.
func (s *Search) ahead() *linear.Formula {
	if s.lookahead == nil {
		loop := s.exact.Loop.Transition
		if len(s.exact.Loop.Choices) > 0 {
			loop, _ = s.lasso.Then(loop, &s.supply)
		}
		s.lookahead = loop.Formula
	}
	return s.lookahead
}

// generalised returns the invariants of the run that goes on from the nth state of a
// trace, if they rule out every exit.
func (s *Search) generalised(t trace, n int) (lasso.Stage, bool) {
	picks, ok := s.picksAt(t.states[n], s.ahead())
	if !ok {
		return lasso.Stage{}, false
	}
	stem := lasso.Transition{Formula: linear.True, Next: s.constants(t.states[n])}
	if n == 0 && t.inputs != nil {
		// Values that the inputs leave open must stay open.
		stem = s.exact.Stem.Apply(t.inputs)
	}
	steered := s.steered(stem, picks)
	// A guard such as x != 0 is no bound, but may well be preserved.
	facts := slices.Concat(s.guards(picks, t.states[n]), invariant.Infer(s.solver.Ctx, steered, invariant.Options{Pairs: true}))
	stage := lasso.Stage{States: linear.And(facts...), Picks: picks}
	return stage, s.stays(stage)
}
