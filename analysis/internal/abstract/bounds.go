package abstract

import (
	"math/big"
	"slices"
	"sync"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// The bounds of a value serve only to leave out a wrap or a check that cannot matter.

var truthRange = program.Range{Min: big.NewInt(0), Max: big.NewInt(1)}

// widestInteger is in bits.
const widestInteger = 128

// widthLimits holds the unsigned and the signed values of each width, since nearly every value needs them.
var widthLimits = sync.OnceValue(func() (all [widestInteger + 1][2]program.Range) {
	for bits := 1; bits <= widestInteger; bits++ {
		all[bits][0].Min, all[bits][0].Max = ir.Limits(bits, false)
		all[bits][1].Min, all[bits][1].Max = ir.Limits(bits, true)
	}
	return all
})

// limitsOf gives the values that the bits of an integer type can have.
func limitsOf(t *ir.Datatype) program.Range {
	if t.Instances != nil {
		return rangeOf(t)
	}
	if t.IsSigned {
		return widthLimits()[t.Bits][1]
	}
	return widthLimits()[t.Bits][0]
}

// rangeOf gives the values of a type in the model, where those that overflow are unbounded.
func rangeOf(t *ir.Datatype) program.Range {
	switch {
	case t.Least != nil:
		return program.Range{Min: t.Least, Max: t.Greatest}
	case !t.IsInteger() || t.Overflows:
		return program.Range{}
	}
	return limitsOf(t)
}

// machineRangeOf gives the limits that rangeOf leaves out. Those of a pointer are not known, and only mark it as one that can overflow.
func machineRangeOf(t *ir.Datatype) program.Range {
	switch {
	case t.Overflows:
		return limitsOf(t)
	case t.Kind == ir.PointerType && t.Least == nil && !t.IsAuxiliary:
		return point(truthRange.Min)
	}
	return program.Range{}
}

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }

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
