package lasso

import (
	"slices"

	"lariat/internal/linear"
)

// Move is a transition that also knows how a run can miss the loop's head. For
// any values of the Choices, a real run satisfies Formula or Leave. Its other
// variables are out of the prover's hands: a proof must hold for all their values.
type Move struct {
	Transition
	// Leave holds of every run that does not arrive, and of choices that are not allowed.
	Leave   *linear.Formula
	Choices []linear.Var
	// Unknowns are those of its variables that stand for values that are not modelled.
	Unknowns []linear.Var
	// Overflows, if set, holds of the runs whose arithmetic a machine cannot follow.
	Overflows *linear.Formula
	// Risks, if set, can hold of the runs that may overflow in iterations that the move passes over.
	Risks *linear.Formula
}

// Fits holds of the runs that do not overflow.
func (m Move) Fits() *linear.Formula {
	if m.Overflows == nil {
		return linear.True
	}
	return linear.Not(m.Overflows)
}

// Exact is a loop whose runs are known well enough to show that one is endless.
type Exact struct {
	State      State
	Stem, Loop Move
	Supply     linear.Supply
	// Narrow lists the loop's choices that must fit a type. WithinTypes says that the state does.
	Narrow      []NarrowChoice
	WithinTypes *linear.Formula
	// Tests and Wraps are as for a [Lasso].
	Tests []linear.Term
	Wraps bool
}

// Lasso returns the runs that e allows.
func (e *Exact) Lasso() *Lasso {
	return &Lasso{State: e.State, Stem: e.Stem.Transition, Loop: e.Loop.Transition, Supply: e.Supply, Tests: e.Tests}
}

// AsProgram reads a lasso as if all its runs were real. An endless run of the
// result says nothing about the loop, but shows that the lasso has no ranking function.
func (l *Lasso) AsProgram() *Exact {
	move := func(t Transition) Move {
		t.Products = nil
		return Move{Transition: t, Leave: linear.Not(t.Formula), Choices: t.locals(l.State)}
	}
	return &Exact{State: l.State, Stem: move(l.Stem), Loop: move(l.Loop), Supply: l.Supply}
}

// WithUnknownsAsChoices returns e with the values that are not modelled counted as choices. An
// endless run of the result shows only that termination would depend on them.
func (e *Exact) WithUnknownsAsChoices() *Exact {
	chosen := *e
	for _, move := range []*Move{&chosen.Stem, &chosen.Loop} {
		move.Choices, move.Unknowns = slices.Sorted(slices.Values(slices.Concat(move.Choices, move.Unknowns))), nil
	}
	return &chosen
}

// Recurrence argues that a run is endless. With the Inputs as the stem's
// choices, the run arrives in the first stage. It then goes from each stage to
// the next, and from the last back to the one at CycleStart.
type Recurrence struct {
	Inputs     linear.Substitution
	Stages     []Stage
	CycleStart int
	// Products are those of state variables that the stages speak of.
	Products []linear.Product
	// Polynomial says that the argument needs the values of these, and of the moves' own products.
	Polynomial bool
}

// Stage is a set of states, with a term over the state for each of the loop's choices.
type Stage struct {
	States *linear.Formula
	Picks  linear.Substitution
}

// After returns the stage that follows stage i.
func (r Recurrence) After(i int) int {
	if i+1 == len(r.Stages) {
		return r.CycleStart
	}
	return i + 1
}

// Start says that a move starts in the stage and makes its picks. A missing pick is 0.
func (s Stage) Start(move Move) *linear.Formula {
	parts := []*linear.Formula{s.States}
	for _, choice := range move.Choices {
		parts = append(parts, linear.Equals(choice.Term(), s.Picks[choice]))
	}
	return linear.And(parts...)
}

// Visit is one arrival of a run at the loop's head.
type Visit struct {
	// Way is a model of the move that led there.
	Way linear.Model
	// State has the variables whose values are certain.
	State linear.Model
}
