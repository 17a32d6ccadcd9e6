package check

import (
	"errors"
	"maps"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/lasso"
	"lariat/templates"
)

// Admitted is a proof that also meets the side conditions of its lasso, and so speaks of the program. A verdict needs one.
type Admitted[Argument any] struct{ proof *Proof[Argument] }

// Argument returns what was proved.
func (a *Admitted[Argument]) Argument() Argument { return a.proof.argument }

// Script is [Proof.Script].
func (a *Admitted[Argument]) Script(symbol func(linear.Var) string) string {
	return a.proof.Script(symbol)
}

// These errors each name the side condition that an argument breaks.
var (
	ErrCountsToCapacity = errors.New("the ranking function may only count up to the size of memory")
	ErrNoLength         = errors.New("the ranking function is no affine function of a chain's length")
	ErrNeverRepeats     = errors.New("the loop never repeats under its frame assumptions")
	ErrOversizedRun     = errors.New("the run picks a value that is too large for its type")
)

// OversizedPickError is for a choice that some later iteration may have to make too large for its type.
type OversizedPickError struct{ Choice linear.Var }

func (*OversizedPickError) Error() string { return "a pick may outgrow its type" }

// Admit checks a proof of termination against the side conditions of the lasso that it is about.
func Admit(l *lasso.Lasso, proof *Proof[lasso.Termination]) (*Admitted[lasso.Termination], error) {
	side, argument := l.Side, proof.argument
	switch {
	case side.AssumesChains && !countsLinks(argument, side.Lengths):
		return nil, ErrNoLength
	case side.Capacity != nil && side.Capacity.MayRunOut && !proof.pace.doubles && (proof.pace.leaps || mayCountTo(side.Capacity, argument)):
		return nil, ErrCountsToCapacity
	case side.AssumesFrame && argument.Growth == nil && len(argument.Ranking.Vars()) == 0:
		return nil, ErrNeverRepeats
	}
	return &Admitted[lasso.Termination]{proof}, nil
}

func countsLinks(argument lasso.Termination, lengths lasso.State) bool {
	isAffine := argument.Growth == nil && argument.Ranking.Form == templates.Affine
	return isAffine && slices.ContainsFunc(argument.Ranking.Vars(), lengths.Has)
}

// mayCountTo reports whether an argument may allow as many iterations as the capacity, or more, from a state of small numbers.
// A closed form, or a function of several iterations, does not show its bound, which may be a cap on lengths.
func mayCountTo(capacity *lasso.Capacity, argument lasso.Termination) bool {
	if argument.Growth != nil {
		return !capacity.IsOfTypes
	}
	if argument.Ranking.Iterations() > 1 && !capacity.IsOfTypes {
		return true
	}
	for _, f := range argument.Ranking.Functions() {
		// A small step would otherwise hide how many there are.
		steps := f.Scale(rat.One.Div(argument.Step))
		if capacity.Explains(steps.Const) || hasHugeFactor(capacity, steps) || slices.ContainsFunc(f.Vars(), capacity.Pinned.Has) {
			return true
		}
	}
	isSmuggled := false
	linear.And(argument.Invariants...).EachAtom(func(a linear.Atom) { isSmuggled = isSmuggled || mayMakeHuge(capacity, a) })
	return isSmuggled
}

// mayMakeHuge reports whether a fact may let a variable stand for the capacity. One that all small values meet, as they do `i < math.MaxInt`, cannot.
func mayMakeHuge(capacity *lasso.Capacity, fact linear.Atom) bool {
	isCeiling := (fact.Relation == linear.NonNegative || fact.Relation == linear.Positive) && fact.Term.Const.Sign() > 0
	return hasHugeFactor(capacity, fact.Term) || capacity.Explains(fact.Term.Const) && !isCeiling
}

func hasHugeFactor(capacity *lasso.Capacity, t linear.Term) bool {
	return slices.ContainsFunc(t.Parts, func(part linear.Part) bool { return capacity.ExplainsFactor(part.Coeff) })
}

// Run is the start of the endless run that a proof describes.
type Run struct {
	// Visits are its arrivals in each stage, and one more.
	Visits []lasso.Visit
	// IsPeriodic says that it goes on by repeating those very states.
	IsPeriodic bool
}

// AdmitRun checks that a machine can make the picks of an endless run.
func AdmitRun(s solve.Solver, e *lasso.Exact, proof *Proof[lasso.Recurrence], run Run) (*Admitted[lasso.Recurrence], error) {
	for _, visit := range run.Visits[1:] {
		if slices.ContainsFunc(e.Narrow, func(choice lasso.NarrowChoice) bool { return isOversized(choice, visit.Way) }) {
			return nil, ErrOversizedRun
		}
	}
	for _, choice := range e.Narrow {
		for _, stage := range proof.argument.Stages {
			// The visits have shown every value that a periodic run works out from its state.
			isSeen := run.IsPeriodic && !stage.Picks[choice.Var].IsConst()
			if !isSeen && mayExceed(s.InProcess(), e, choice, stage) {
				return nil, &OversizedPickError{choice.Var}
			}
		}
	}
	return &Admitted[lasso.Recurrence]{proof}, nil
}

func isOversized(choice lasso.NarrowChoice, way linear.Model) bool {
	value := choice.Var.Term().Eval(way)
	return choice.Made.Holds(way) && (value.Cmp(choice.Min) < 0 || value.Cmp(choice.Max) > 0)
}

// mayExceed reports whether a stage may need a pick that is too large for its type. That does no harm if the
// nearest value that fits leads to an overflow instead, which is asked only of a loop's only narrow choice.
func mayExceed(s solve.Solver, e *lasso.Exact, choice lasso.NarrowChoice, stage lasso.Stage) bool {
	pick, held := stage.Picks[choice.Var], linear.And(stage.States, e.WithinTypes)
	isHarmless := func(beyond *linear.Formula, nearest linear.Term) bool {
		clamped := lasso.Stage{States: linear.And(held, beyond), Picks: maps.Clone(stage.Picks)}
		clamped.Picks[choice.Var] = nearest
		return s.Impossible(clamped.States) || len(e.Narrow) == 1 && overflowsNext(s, e, clamped)
	}
	least, greatest := linear.Constant(choice.Min), linear.Constant(choice.Max)
	return !isHarmless(linear.Greater(pick, greatest), greatest) || !isHarmless(linear.Greater(least, pick), least)
}

// overflowsNext reports whether every run from a stage overflows within two iterations, and does not leave first.
func overflowsNext(s solve.Solver, e *lasso.Exact, from lasso.Stage) bool {
	loop, supply := e.Loop, e.Supply
	if loop.Overflows == nil || !s.Impossible(from.Start(loop), loop.Leave, loop.Fits()) {
		return false
	}
	safely := linear.And(linear.Or(loop.Formula, loop.Leave), loop.Fits())
	again := e.State.To(loop.Next)
	for _, v := range safely.Vars() {
		if !e.State.Has(v) {
			again[v] = supply.Fresh(v.IsInt()).Term()
		}
	}
	return s.Impossible(from.Start(loop), loop.Formula, loop.Fits(), safely.Apply(again))
}
