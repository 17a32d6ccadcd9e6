package unfold

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/synth/lasso"
)

// sideConditions returns what the checker must ask of a proof, given how the loop is modelled.
func (v *View) sideConditions() (side lasso.SideConditions) {
	f := v.function
	side.Capacity = v.capacity()
	for _, p := range f.Provisos {
		side.AssumesChains = side.AssumesChains || p.Kind == program.Chain
		side.AssumesFrame = side.AssumesFrame || p.Kind == program.Unchanged
	}
	for _, n := range v.tracked {
		if f.Graph.Vars[n].Counts == program.Links {
			side.Lengths = append(side.Lengths, f.Symbol(n))
		}
		if c := side.Capacity; c != nil && c.MayRunOut && v.isPinned(f.Graph.Vars[n], c) {
			c.Pinned = append(c.Pinned, f.Symbol(n))
		}
	}
	return side
}

// These are counts that a run which takes memory does not live to reach.
const (
	// No stack holds as many calls as a type of 32 bits can count, and no heap as many objects as one of 64 bits.
	beyondStack  = 1 << 31
	beyondMemory = 1 << 56
	// beyondAddresses lies between the bound that a scan puts on an index and the end of a 64-bit type.
	beyondAddresses = 1 << 61
)

// capacity gives nil for a loop that may count as far as it likes.
func (v *View) capacity() *lasso.Capacity {
	source := v.loop.Source
	c := &lasso.Capacity{Greatest: rat.Int(beyondMemory), MayRunOut: source.TakesMemory, IsOfTypes: source.MayOutgrow == nil}
	switch {
	case c.IsOfTypes && !c.MayRunOut:
		return nil
	case c.IsOfTypes && v.countsAddresses():
		c.Greatest = rat.Int(beyondAddresses)
	case source.Kind == program.Recursion:
		c.Greatest = rat.Int(beyondStack)
	case !c.IsOfTypes:
		c.Greatest = rat.FromBigInt(source.MayOutgrow)
	}
	return c
}

// countsAddresses reports whether a proof may count to the end of the address space. A scan or a moving pointer stays in one array, and so ends long before.
func (v *View) countsAddresses() bool {
	f := v.function
	hasPointer := slices.ContainsFunc(v.tracked, func(n uint) bool { return f.Graph.Vars[n].IsPointer })
	for _, p := range f.Provisos {
		if p.Kind == program.Scan || p.Kind == program.Limits && hasPointer {
			return true
		}
	}
	return false
}

// isPinned reports whether the function gives a variable a huge constant, and otherwise at most counts it up or down.
func (v *View) isPinned(variable *program.Variable, capacity *lasso.Capacity) (isHuge bool) {
	for _, value := range v.function.Graph.AssignedAnywhere(variable) {
		switch value := value.(type) {
		case program.Number:
			isHuge = isHuge || value.Value.IsInt() && capacity.Explains(rat.FromBigInt(value.Value.Num()))
		case program.Binary:
			_, isByConstant := value.Right.(program.Number)
			if !isByConstant || value.Op != program.Add && value.Op != program.Sub {
				return false
			}
		case program.Unknown:
			// A variable has no known value before its declaration.
		default:
			return false
		}
	}
	return isHuge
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
