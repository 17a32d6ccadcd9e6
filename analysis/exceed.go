package analysis

import (
	"cmp"
	"maps"
	"slices"

	"lariat/analysis/internal/unfold"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth"
	"lariat/synth/lasso"
)

// mayExceed reports whether a witness may need a pick that is too large for its type,
// where the nearest value that fits does not lead to an overflow instead. That is asked only of a loop's only such pick.
func (a *attempt) mayExceed(choice unfold.Choice, isOnly bool, stage lasso.Stage, endless *synth.Endless) bool {
	e, pick := endless.Exact, stage.Picks[choice.Var]
	// The states of a periodic run are known, and its replay has checked the picks that follow from them.
	if endless.Periodic && !pick.IsConst() {
		return false
	}
	held := linear.And(stage.States, a.withinTypes(e.State))
	least, greatest := linear.Constant(rat.FromBigInt(choice.Machine.Min)), linear.Constant(rat.FromBigInt(choice.Machine.Max))
	isFine := func(beyond *linear.Formula, nearest linear.Term) bool {
		clamped := lasso.Stage{States: linear.And(held, beyond), Picks: maps.Clone(stage.Picks)}
		clamped.Picks[choice.Var] = nearest
		return a.solver.InProcess().Impossible(clamped.States) || isOnly && a.overflowsNext(clamped, e)
	}
	return !isFine(linear.Greater(pick, greatest), greatest) || !isFine(linear.Greater(least, pick), least)
}

func (a *attempt) withinTypes(state lasso.State) *linear.Formula {
	f := a.loop.function
	var bounds []*linear.Formula
	for _, symbol := range state {
		number, _, _ := f.Variable(symbol)
		v := f.Graph.Vars[number]
		if limits := cmp.Or(v.Machine, v.Range); limits.Min != nil && limits.Max != nil {
			bounds = append(bounds, unfold.Within(symbol.Term(), limits))
		}
	}
	return linear.And(bounds...)
}

// overflowsNext reports whether every run from a stage overflows within two iterations, and does not leave first.
func (a *attempt) overflowsNext(from lasso.Stage, e *lasso.Exact) bool {
	loop, solver, supply := e.Loop, a.solver.InProcess(), e.Supply
	if loop.Overflows == nil || !solver.Impossible(from.Start(loop), loop.Leave, loop.Fits()) {
		return false
	}
	safely := linear.And(linear.Or(loop.Formula, loop.Leave), loop.Fits())
	again := e.State.To(loop.Next)
	for _, v := range safely.Vars() {
		if !slices.Contains(e.State, v) {
			again[v] = supply.Fresh(v.IsInt()).Term()
		}
	}
	return solver.Impossible(from.Start(loop), loop.Formula, loop.Fits(), safely.Apply(again))
}
