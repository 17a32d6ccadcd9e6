package recur

import (
	"iter"
	"math/big"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/lasso"
)

// Corners looks for values that the loop leaves alone, and with which it goes on wherever its
// counters are in their types. That settles a counter that wraps before its bound, without counting up to it.
type Corners struct{}

const maxCorners = 8

// Propose implements [Technique].
func (Corners) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	return func(yield func(lasso.Recurrence) bool) {
		fixed, greatest := s.fixed(), s.greatest()
		if len(greatest) == 0 {
			return
		}
		wanted, corner := s.run(1).Formula, greatest
		for range maxCorners {
			values := slices.Clone(s.run(0).Next)
			for i, v := range s.state {
				if value, isSet := corner[v]; isSet && !fixed.Has(v) {
					values[i] = linear.Constant(value)
				}
			}
			from, _ := s.lasso.Then(lasso.Transition{Formula: linear.True, Next: values}, &s.supply)
			wanted = linear.And(wanted, from.Formula)
			model, ok := s.solver.Possible(wanted)
			if !ok {
				return
			}
			t := s.traceOf(model, 1)
			stage := lasso.Stage{States: linear.True, Picks: t.picks[0]}
			for _, v := range fixed {
				stage.States = linear.And(stage.States, linear.Equals(v.Term(), linear.Constant(t.states[0][v])))
			}
			leaving, leaves := s.solver.Possible(stage.Start(s.exact.Loop), s.exact.Loop.Leave)
			if !leaves {
				yield(s.argument(t, 0, stage))
				return
			}
			if narrower, ok := s.generalised(t, 0); ok && !yield(s.argument(t, 0, narrower)) {
				return
			}
			corner = s.values(s.state.Terms(), leaving)
		}
	}
}

// fixed returns the variables that no iteration changes.
func (s *Search) fixed() (fixed lasso.State) {
	for i, v := range s.state {
		if s.exact.Loop.Next[i].Equal(v.Term()) {
			fixed = append(fixed, v)
		}
	}
	return fixed
}

// greatest returns the end of the type of each variable that the loop may make wrap.
func (s *Search) greatest() linear.Model {
	ends, fixed := linear.Model{}, s.fixed()
	for _, f := range s.exact.Loop.Formula.Conjuncts() {
		if t := f.Atom.Term; s.exact.Wraps && f.Kind == linear.Atomic && f.Atom.Relation == linear.NonNegative && len(t.Parts) == 1 && t.Parts[0].Coeff.Equal(rat.Int(-1)) {
			if v := t.Parts[0].Var; s.state.Has(v) && !fixed.Has(v) && t.Const.Cmp(rat.Max(ends[v], rat.One)) > 0 {
				ends[v] = t.Const
			}
		}
	}
	return ends
}

// Doubling follows a run whose bound lies in the upper half of its counter's type, so that a counter which doubles passes it only by wrapping.
type Doubling struct{}

// Propose implements [Technique].
func (Doubling) Propose(s *Search) iter.Seq[lasso.Recurrence] {
	const planned, longest = 3, 70
	return func(yield func(lasso.Recurrence) bool) {
		greatest := s.greatest()
		for i, v := range s.state {
			end, wraps := greatest[v]
			if !wraps {
				continue
			}
			half := rat.FromBigInt(new(big.Int).Lsh(big.NewInt(1), uint(end.Big().Num().BitLen()-1)))
			high := linear.False
			for _, bound := range s.fixed() {
				high = linear.Or(high, linear.Greater(bound.Term().Apply(s.state.To(s.run(0).Next)), linear.Constant(half)))
			}
			step := func(n int) linear.Term { return s.run(n + 1).Next[i].Sub(s.run(n).Next[i]) }
			speeds := linear.And(linear.Greater(step(0), linear.Term{}), linear.Greater(step(1), step(0)), linear.Greater(step(2), step(1)))
			if len(s.fixed()) == 0 {
				high = linear.True
			}
			if model, ok := s.solver.Possible(s.run(planned).Formula, speeds, high); ok {
				t := s.traceOf(model, planned)
				if repeated, _ := s.extend(&t, longest); repeated >= 0 && !yield(s.lap(t, repeated)) {
					return
				}
			}
		}
	}
}
