package lasso

import (
	"lariat/internal/linear"
	"lariat/internal/rat"
)

// SideConditions limit the arguments that count for a lasso. An argument that breaks one may be true of the
// formulas, and still say nothing of the program that they model.
type SideConditions struct {
	// Capacity, if set, is a bound that the formulas have only because memory is finite.
	Capacity *Capacity
	// AssumesChains says that the formulas model the length of a linked list as a number, though one that the model
	// has lost track of may be infinite. Only an affine function of one of the Lengths cannot outlast such a loss.
	AssumesChains bool
	Lengths       State
	// AssumesFrame says that the formulas take some calls and stores to leave some values alone. A loop that then
	// never repeats is there because they do not, so its ranking function must have a variable.
	AssumesFrame bool
}

// Capacity is the greatest length that fits in memory. A loop that ends only there ends by running out of it.
type Capacity struct {
	Greatest rat.Rat
	// MayRunOut says that an iteration may take memory for good, so that the loop would not live to count as far as that.
	MayRunOut bool
	// IsOfTypes says that the formulas have no cap on lengths, so that only the end of a 64-bit type can stand for one.
	IsOfTypes bool
	// Pinned holds the variables that the code before the loop may set to a bound as great, which the stem need not show.
	Pinned State
}

// Explains reports whether a bound may come from the capacity: it is nearer to that than to 0, or beyond it.
func (c *Capacity) Explains(bound rat.Rat) bool {
	return bound.Abs().Mul(rat.Int(2)).Cmp(c.Greatest) >= 0
}

// ExplainsFactor reports whether a coefficient may stand for the capacity. It takes less than a bound does, since its variable makes up the rest.
func (c *Capacity) ExplainsFactor(factor rat.Rat) bool {
	if c.IsOfTypes {
		// The size of a narrower type is no sign of a wide one.
		return c.Explains(factor)
	}
	return c.Explains(factor.Mul(factor))
}

// NarrowChoice is a choice that the formulas leave unbounded, and that a machine holds in a type.
type NarrowChoice struct {
	Var      linear.Var
	Min, Max rat.Rat
	// Made holds of the runs that come to the choice.
	Made *linear.Formula
}
