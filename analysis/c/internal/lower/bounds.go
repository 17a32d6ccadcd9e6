package lower

import (
	"math/big"
	"slices"

	"lariat/analysis/internal/program"
)

// Bounds serve only to leave out a wrap or a check that cannot matter.

func point(n *big.Int) program.Range { return program.Range{Min: n, Max: n} }

func within(inner, outer program.Range) bool {
	return (outer.Min == nil || inner.Min != nil && inner.Min.Cmp(outer.Min) >= 0) &&
		(outer.Max == nil || inner.Max != nil && inner.Max.Cmp(outer.Max) <= 0)
}

func nonNegative(r program.Range) bool { return r.Min != nil && r.Min.Sign() >= 0 }

func excludesZero(r program.Range) bool {
	return r.Min != nil && r.Min.Sign() > 0 || r.Max != nil && r.Max.Sign() < 0
}

func isFinite(r program.Range) bool { return r.Min != nil && r.Max != nil }

func hull(a, b program.Range) program.Range {
	if !isFinite(a) || !isFinite(b) {
		return program.Range{}
	}
	return spanning(a.Min, a.Max, b.Min, b.Max)
}

func spanning(values ...*big.Int) program.Range {
	return program.Range{Min: slices.MinFunc(values, (*big.Int).Cmp), Max: slices.MaxFunc(values, (*big.Int).Cmp)}
}

// boundsOf bounds the result of an arithmetic operator whose divisor is not 0.
func boundsOf(op program.Op, a, b program.Range) program.Range {
	isRemainder := op == program.EuclidMod || op == program.TruncMod
	isQuotient := op == program.EuclidDiv || op == program.TruncDiv
	switch {
	case isRemainder && isFinite(b):
		greatest := spanning(new(big.Int).Abs(b.Min), new(big.Int).Abs(b.Max), big.NewInt(1)).Max
		greatest.Sub(greatest, big.NewInt(1))
		if op == program.EuclidMod || nonNegative(a) {
			return spanning(new(big.Int), greatest)
		}
		return spanning(new(big.Int).Neg(greatest), greatest)
	case !isFinite(a) || !isFinite(b) || isRemainder:
		return program.Range{}
	case isQuotient && !excludesZero(b):
		if nonNegative(a) && nonNegative(b) {
			return spanning(new(big.Int), a.Max)
		}
		return program.Range{}
	}
	corner := func(x, y *big.Int) *big.Int { return folders[op](new(big.Int), x, y) }
	return spanning(corner(a.Min, b.Min), corner(a.Min, b.Max), corner(a.Max, b.Min), corner(a.Max, b.Max))
}
