package unfold

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/lasso"
)

// sideConditions returns what the checker must ask of a proof, given how the loop is modelled.
func (v *View) sideConditions() (side lasso.SideConditions) {
	f, source := v.function, v.loop.Source
	if source.MayOutgrow != nil {
		side.Capacity = v.capacity()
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

// capacity returns the bound that a proof may not count up to, or nil for a recursion that changes no length.
func (v *View) capacity() *lasso.Capacity {
	source := v.loop.Source
	changesLength := slices.ContainsFunc(v.tracked, func(n uint) bool {
		return isLength(v.function.Graph.Vars[n].Range, source.MayOutgrow) && slices.Contains(v.loop.Writes, n)
	})
	if source.Of != nil && !changesLength {
		return nil
	}
	// A length may be capped at the very end of its type, and any counter may keep step with it.
	hasOwnBound := source.MayCountToEnd && !changesLength
	return &lasso.Capacity{Greatest: rat.FromBigInt(source.MayOutgrow), HasOwnBound: hasOwnBound}
}

// isLength reports whether a range is that of a length, which no integer type shares. It ends at
// the capacity, or at the greatest `int` if the elements may take no room.
func isLength(r program.Range, capacity *big.Int) bool {
	if r.Min == nil || r.Max == nil || r.Min.Sign() != 0 {
		return false
	}
	return r.Max.Cmp(capacity) == 0 || r.Max.Cmp(big.NewInt(math.MaxInt64)) == 0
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
