package lasso

import "lariat/internal/linear"

// Count argues how often a loop can come back to its head: at most as often as Bound is on entry, or has binary digits.
type Count struct {
	Bound linear.Term
	// Halves says that Bound does. Doubles, unless it is constant, is a term that does so and stays below Bound.
	Halves  bool
	Doubles linear.Term
}

// IsLogarithmic reports whether the count is that of the digits.
func (c Count) IsLogarithmic() bool { return c.Halves || !c.Doubles.IsConst() }
