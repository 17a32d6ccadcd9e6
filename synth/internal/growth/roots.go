package growth

import (
	"context"
	"slices"

	"lariat/internal/halt"
	"lariat/internal/rat"
)

// maxRootBits keeps the search short, since it takes a few steps for each bit.
const maxRootBits = 512

// roots returns all the roots of a polynomial in ascending order, or nil unless
// they are all rational. The ith coefficient is that of the ith power, and the last is 1.
func roots(ctx context.Context, coeffs []rat.Rat) []rat.Rat {
	// Multiplied by unit, a rational root is an integer.
	unit := rat.One
	for _, c := range coeffs {
		unit = unit.Mul(c.Mul(unit).Den())
	}
	// The two coefficients below the highest give the sum of the squares of the roots, which bounds real ones.
	top := append([]rat.Rat{rat.Zero, rat.Zero}, coeffs...)[len(coeffs)-1:]
	bound := rat.Max(rat.One, top[1].Mul(top[1]).Sub(top[0].Add(top[0])))
	if bound.Bits() > maxRootBits || unit.Bits() > len(coeffs)*maxRootBits {
		return nil
	}
	// If all roots are real, Newton's method comes down to the greatest without passing it. So does rounding down.
	var found []rat.Rat
	for x := bound.Ceil(); len(coeffs) > 1; {
		halt.If(ctx)
		quotient, value := divide(coeffs, x)
		if value.IsZero() {
			found, coeffs = append(found, x), quotient
			continue
		}
		_, slope := divide(quotient, x)
		if value.Sign() < 0 || slope.Sign() <= 0 {
			return nil
		}
		x = x.Sub(value.Div(slope)).Mul(unit).Floor().Div(unit)
	}
	slices.Reverse(found)
	return found
}

// divide is Horner's scheme. It returns the quotient by r - x, and the value at x.
func divide(coeffs []rat.Rat, x rat.Rat) (quotient []rat.Rat, value rat.Rat) {
	sums := make([]rat.Rat, len(coeffs))
	for i, c := range slices.Backward(coeffs) {
		value = value.Mul(x).Add(c)
		sums[i] = value
	}
	return sums[1:], value
}
