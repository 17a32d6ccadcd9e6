package rank

import (
	"slices"

	"lariat/internal/graph"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/check"
	"lariat/templates"
)

// Modes ranks a state machine, in which each cycle of modes moves on. The first component is what moves,
// and the second is how many changes of mode can follow one another while that stays. It needs no list of paths.
type Modes struct{}

// Limits on a state machine. With fewer modes than minModes, an affine function can order them.
const (
	minModes    = 3
	maxModes    = 40
	maxMeasures = 8
)

// machine is a loop with one variable taken for its mode.
type machine struct {
	*Problem
	mode linear.Var
	// values are the constants that the mode is compared with, in order. The index past the last stands for all others.
	values []rat.Rat
	// invariants keep the mode among those, if it stays there. iteration is the loop's formula under all that is known.
	invariants []*linear.Formula
	iteration  *linear.Formula
	next       linear.Substitution
}

// Find implements [Technique].
func (Modes) Find(p *Problem) (Candidate, bool) {
	for _, v := range p.state {
		m := newMachine(p, v)
		if m == nil {
			continue
		}
		for _, measure := range m.measures() {
			if ranking, found := m.rankingBy(measure); found {
				return Candidate{Ranking: ranking, Invariants: m.invariants}, true
			}
		}
	}
	return Candidate{}, false
}

// newMachine gives nil unless a variable is compared with several constants, and is set to nothing beyond them.
func newMachine(p *Problem, mode linear.Var) *machine {
	m := &machine{Problem: p, mode: mode, iteration: p.narrowed().Loop.Formula, next: p.state.To(p.lasso.Loop.Next)}
	m.values = comparedWith(mode, m.iteration)
	if len(m.values) < minModes || len(m.values) > maxModes {
		return nil
	}
	// A test for 0 may not be an equation, and the last case of a switch is often its default.
	first, last := m.values[0], m.values[len(m.values)-1]
	least, greatest := first.Sub(rat.One), last.Add(rat.One)
	after := mode.Term().Apply(m.next)
	if !p.solver.Impossible(m.iteration, linear.Not(linear.Equals(after, mode.Term())), linear.Not(within(after, least, greatest))) {
		return nil
	}
	for _, ends := range [][2]rat.Rat{{first, last}, {least, last}, {first, greatest}} {
		listed := within(mode.Term(), ends[0], ends[1])
		if _, err := check.Invariant(p.solver, p.narrowed(), listed); err == nil {
			m.invariants, m.iteration = listed.Conjuncts(), linear.And(m.iteration, listed)
			break
		}
	}
	return m
}

// comparedWith returns, in order, the constants that a formula may equate a variable with.
func comparedWith(v linear.Var, f *linear.Formula) (values []rat.Rat) {
	f.EachAtom(func(a linear.Atom) {
		if a.Relation == linear.Zero && len(a.Term.Parts) == 1 && a.Term.Parts[0].Var == v {
			values = append(values, a.Term.SolveFor(v).Const)
		}
	})
	slices.SortFunc(values, rat.Rat.Cmp)
	return slices.CompactFunc(values, rat.Rat.Equal)
}

func within(t linear.Term, least, greatest rat.Rat) *linear.Formula {
	return linear.And(linear.AtLeast(t, linear.Constant(least)), linear.AtLeast(linear.Constant(greatest), t))
}

// measures returns the terms that some test keeps positive and that no iteration raises. Those with small constants come first.
func (m *machine) measures() (measures []linear.Term) {
	var tested linear.TermSet
	m.iteration.EachAtom(func(a linear.Atom) {
		if a.Relation == linear.NonNegative && a.Term.Only(m.state.Has) && a.Term.Coeff(m.mode).IsZero() {
			tested.Add(a.Term.Plus(rat.One))
		}
	})
	terms := slices.Clone(tested.Terms)
	slices.SortStableFunc(terms, func(a, b linear.Term) int { return a.Const.Bits() - b.Const.Bits() })
	for _, t := range terms {
		after := t.Apply(m.next)
		if len(measures) < maxMeasures && !after.Equal(t) && m.solver.Impossible(m.iteration, linear.Greater(after, t)) {
			measures = append(measures, t)
		}
	}
	return measures
}

// rankingBy orders the modes by the iterations in which a measure does not count down. It fails if those form a cycle.
func (m *machine) rankingBy(measure linear.Term) (templates.Ranking, bool) {
	successors, isAcyclic := m.stalls(measure)
	if !isAcyclic {
		return templates.Ranking{}, false
	}
	heights := make([]int, len(successors))
	for _, alone := range graph.Components(indexes(successors), func(mode int) []int { return successors[mode] }) {
		for _, next := range successors[alone[0]] {
			heights[alone[0]] = max(heights[alone[0]], heights[next]+1)
		}
	}
	if slices.Max(heights) == 0 {
		return templates.Linear(measure), true
	}
	order := templates.Ranking{Form: templates.Pieces}
	for height := slices.Max(heights); height >= 0; height-- {
		order.Parts = append(order.Parts, templates.Linear(linear.Int(int64(height+1))))
		order.Conditions = append(order.Conditions, m.isAmong(func(mode int) bool { return heights[mode] == height }))
	}
	return templates.Of(templates.Lex, templates.Linear(measure), order), true
}

// stalls returns, for each mode, those that can follow it in an iteration that does not count a measure down.
func (m *machine) stalls(measure linear.Term) (successors [][]int, isAcyclic bool) {
	countsDown := linear.And(linear.Greater(measure, linear.Int(0)), linear.Greater(measure, measure.Apply(m.next)))
	left := linear.And(m.iteration, linear.Not(countsDown))
	successors = make([][]int, len(m.values)+1)
	for {
		model, isPossible := m.solver.Possible(left)
		if !isPossible {
			return successors, true
		}
		from, to := m.indexOf(m.mode.Term().Eval(model)), m.indexOf(m.mode.Term().Apply(m.next).Eval(model))
		successors[from] = append(successors[from], to)
		reached := graph.Components([]int{to}, func(mode int) []int { return successors[mode] })
		if slices.Contains(slices.Concat(reached...), from) {
			return nil, false
		}
		left = linear.And(left, linear.Not(linear.And(m.is(from), m.is(to).Apply(m.next))))
	}
}

func (m *machine) indexOf(value rat.Rat) int {
	if at := slices.IndexFunc(m.values, value.Equal); at >= 0 {
		return at
	}
	return len(m.values)
}

func (m *machine) is(index int) *linear.Formula {
	return m.isAmong(func(mode int) bool { return mode == index })
}

// isAmong says that the mode is one of some.
func (m *machine) isAmong(isChosen func(index int) bool) *linear.Formula {
	var chosen, others []*linear.Formula
	for i, value := range m.values {
		if is := linear.Equals(m.mode.Term(), linear.Constant(value)); isChosen(i) {
			chosen = append(chosen, is)
		} else {
			others = append(others, is)
		}
	}
	if isChosen(len(m.values)) {
		return linear.Not(linear.Or(others...))
	}
	return linear.Or(chosen...)
}

func indexes[T any](list []T) (all []int) {
	for i := range list {
		all = append(all, i)
	}
	return all
}
