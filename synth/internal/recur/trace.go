package recur

import (
	"slices"

	"lariat/internal/linear"
	"lariat/synth/lasso"
)

// trace is the start of one run.
type trace struct {
	inputs linear.Substitution
	// picks[i] leads from states[i] to states[i+1].
	states []linear.Model
	picks  []linear.Substitution
}

func (t trace) last() linear.Model { return t.states[len(t.picks)] }

// run returns the stem followed by n iterations.
func (s *Search) run(n int) lasso.Transition {
	for len(s.runs) <= n {
		next, renaming := s.lasso.Then(s.runs[len(s.runs)-1], &s.supply)
		s.runs, s.copies = append(s.runs, next), append(s.copies, renaming)
	}
	return s.runs[n]
}

// traceOf reads the first n iterations from a model of a run at least that long.
func (s *Search) traceOf(model linear.Model, n int) trace {
	t := trace{inputs: picked(s.exact.Stem.Choices, nil, model)}
	for i := 0; i <= n; i++ {
		t.states = append(t.states, s.values(s.runs[i].Next, model))
		if i > 0 {
			t.picks = append(t.picks, picked(s.exact.Loop.Choices, s.copies[i], model))
		}
	}
	return t
}

func picked(choices []linear.Var, renaming linear.Substitution, model linear.Model) linear.Substitution {
	picks := linear.Substitution{}
	for _, choice := range choices {
		picks[choice] = linear.Constant(choice.Term().Apply(renaming).Eval(model))
	}
	return picks
}

// values returns the state in which each variable has the value of its term.
func (s *Search) values(terms []linear.Term, model linear.Model) linear.Model {
	state := make(linear.Model, len(terms))
	for i, v := range s.state {
		state[v] = terms[i].Eval(model)
	}
	return state
}

func (s *Search) constants(state linear.Model) []linear.Term {
	terms := make([]linear.Term, len(s.state))
	for i, v := range s.state {
		terms[i] = linear.Constant(state[v])
	}
	return terms
}

func equal(left, right []linear.Term) *linear.Formula {
	parts := make([]*linear.Formula, len(left))
	for i := range left {
		parts[i] = linear.Equals(left[i], right[i])
	}
	return linear.And(parts...)
}

// argument follows a trace for n iterations, then stays in the stages of cycle.
func (s *Search) argument(t trace, n int, cycle ...lasso.Stage) lasso.Recurrence {
	argument := lasso.Recurrence{Inputs: t.inputs, CycleStart: n}
	for i := range n {
		argument.Stages = append(argument.Stages, lasso.Stage{States: equal(s.state.Terms(), s.constants(t.states[i])), Picks: t.picks[i]})
	}
	argument.Stages = slices.Concat(argument.Stages, cycle)
	return argument
}

// lap follows a trace whose last state is the one it had after start iterations.
func (s *Search) lap(t trace, start int) lasso.Recurrence {
	argument := s.argument(t, len(t.picks))
	argument.CycleStart = start
	return argument
}

// prefixes are the numbers of iterations after which to look for a set that recurs.
var prefixes = []int{0, 1, 2, 3, 5}

// traceInto looks for a short run into a set of states.
func (s *Search) traceInto(set *linear.Formula) (trace, bool) {
	for _, n := range prefixes {
		run := s.run(n)
		if model, ok := s.solver.Possible(run.Formula, set.Apply(s.state.To(run.Next))); ok {
			return s.traceOf(model, n), true
		}
	}
	return trace{}, false
}

// reach looks for a short run into the first stage of a cycle.
func (s *Search) reach(cycle ...lasso.Stage) (lasso.Recurrence, bool) {
	t, reached := s.traceInto(cycle[0].States)
	return s.argument(t, len(t.picks), cycle...), reached
}
