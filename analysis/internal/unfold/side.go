package unfold

import (
	"cmp"

	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/lasso"
)

// sideConditions returns what the checker must ask of a proof, given how the loop is modelled.
func (v *View) sideConditions() (side lasso.SideConditions) {
	f, source := v.function, v.loop.Source
	if source.MayOutgrow != nil {
		side.Capacity = &lasso.Capacity{Greatest: rat.FromBigInt(source.MayOutgrow), MayRunOut: source.TakesMemory}
	}
	for _, p := range f.Provisos {
		side.AssumesChains = side.AssumesChains || p.Kind == program.Chain
		side.AssumesFrame = side.AssumesFrame || p.Kind == program.Unchanged
	}
	for _, n := range v.tracked {
		if f.Graph.Vars[n].Counts == program.Links {
			side.Lengths = append(side.Lengths, f.Symbol(n))
		}
	}
	return side
}

// narrow returns those of some choices that a machine holds in a type.
func narrow(choices []Choice) (list []lasso.NarrowChoice) {
	for _, c := range choices {
		if c.Machine.Min != nil {
			list = append(list, lasso.NarrowChoice{
				Var: c.Var, Min: rat.FromBigInt(c.Machine.Min), Max: rat.FromBigInt(c.Machine.Max), Made: c.after.since(nil),
			})
		}
	}
	return list
}

// WithinTypes says that a machine can hold the value of each variable of a state.
func (f *Function) WithinTypes(state lasso.State) *linear.Formula {
	var bounds []*linear.Formula
	for _, symbol := range state {
		number, _, _ := f.Variable(symbol)
		v := f.Graph.Vars[number]
		limits := cmp.Or(v.Machine, v.Range)
		if limits.Min != nil && limits.Max != nil {
			bounds = append(bounds, Within(symbol.Term(), limits))
		}
	}
	return linear.And(bounds...)
}
