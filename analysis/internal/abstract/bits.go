package abstract

import (
	"math/big"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

func (b *builder) shift(in *ir.Instruction, x, count value, t *ir.Datatype) value {
	switch register := in.Operands[0].Type; in.Op {
	case ir.LShr:
		x = b.asUnsigned(x, register)
	case ir.AShr:
		x = b.asSigned(x, register)
	default:
		x = b.convert(x, t)
	}
	places, isConstant := constantOf(count.expr)
	if !isConstant {
		return b.shiftByVariable(in, b.reusable(x), b.reusable(count), t)
	}
	if isTooFar := places.Sign() < 0 || places.Cmp(big.NewInt(int64(t.Bits))) >= 0; isTooFar && !b.isSafe() {
		return b.unknown(t, program.Cause{Kind: program.UndefinedShift, Subject: originOf(in).Text})
	} else if isTooFar {
		places = big.NewInt(int64(t.Bits))
	}
	factor := integer(powerOfTwo(int(places.Int64())), t)
	if in.Op == ir.Shl {
		return b.fit(exact(program.Mul, x, factor), t)
	}
	return b.convert(exact(program.EuclidDiv, x, factor), t)
}

func (b *builder) shiftByVariable(in *ir.Instruction, shifted, count value, t *ir.Datatype) value {
	result := b.bitOperation(in, shifted, count, t)
	x, k, r := shifted.expr, count.expr, result.expr
	b.assumeUnchecked(ir.ValidShift)
	fact := implies(equal(k, zero), equal(r, x))
	switch {
	case in.Op != ir.Shl:
		halved := and(lessEq(zero, r), and(lessEq(r, x), implies(less(zero, k), lessEq(add(r, r), x))))
		fact = and(fact, implies(lessEq(zero, x), halved))
	case t.Overflows:
		// `1 << 31` is the least int in practice, so only a positive result is known to have grown.
		doubled := and(lessEq(x, r), implies(less(zero, k), lessEq(add(x, x), r)))
		fact = and(fact, implies(and(less(zero, r), less(zero, x)), doubled))
		b.assume(ir.NoOverflow)
	case !t.IsSigned && !b.isSafe():
		fact = and(fact, implies(equal(x, one), less(zero, r)))
	}
	b.given(r, fact)
	return result
}

// bitOperation returns a result of which only some facts are known.
func (b *builder) bitOperation(in *ir.Instruction, x, y value, t *ir.Datatype) value {
	spelling := originOf(in).Spelling
	return b.reusable(b.computed(formula{
		operation: in.Op.String(), operands: []program.Expr{x.expr, y.expr}, typ: t,
		spelling: spelling, cause: program.Cause{Kind: program.BitOperation, Subject: spelling.Text},
	}))
}

// bitwise applies `&`, `|` or `^` to two integers of one type.
func (b *builder) bitwise(in *ir.Instruction, x, y value) value {
	if _, isConstant := constantOf(x.expr); isConstant {
		x, y = y, x
	}
	if x.typ.Kind == ir.TruthType {
		return truthValue(logical(in.Op, x.expr, y.expr))
	}
	if x.typ.Instances != nil {
		return b.bitwiseOfInstance(in, x, y)
	}
	if c, _ := constantOf(y.expr); in.Op == ir.Xor && c != nil && wrapped(big.NewInt(-1), x.typ).Cmp(c) == 0 {
		return exact(program.Sub, y, x)
	}
	isDisjoint := liesBelow(x, y) || liesBelow(y, x)
	x, y = b.reusable(x), b.reusable(y)
	both, isExact := conjunction(x, y)
	if !isExact && isDisjoint {
		both, isExact = integer(new(big.Int), x.typ), true
	}
	if !isExact {
		return b.boundedBitwise(in, x, y)
	}
	// x | y is x + y - (x & y), and x ^ y is that less x & y again.
	result := both
	if in.Op != ir.And {
		result = exact(program.Sub, exact(program.Add, x, y), both)
	}
	if in.Op == ir.Xor {
		result = exact(program.Sub, result, both)
	}
	switch _, isConstant := constantOf(result.expr); {
	case isConstant:
	case within(x.bounds, truthRange) && within(y.bounds, truthRange):
		result.bounds = truthRange
	case !within(result.bounds, limitsOf(x.typ)):
		result.bounds = rangeOf(x.typ)
	}
	return result
}

// logical is for two conditions, of which only the second may be a constant.
func logical(op ir.Op, x, y program.Expr) program.Expr {
	_, isConstant := constantOf(y)
	switch {
	case op == ir.And:
		return and(x, y)
	case op == ir.Or:
		return or(x, y)
	case isZero(y):
		return x
	case isConstant:
		return not(x)
	}
	return not(equal(x, y))
}

// liesBelow reports whether all the bits of one value are under those of another, as in `high << 8 | low`.
func liesBelow(low, high value) bool {
	return nonNegative(low.bounds) && low.bounds.Max != nil && low.bounds.Max.BitLen() <= lowZeros(high.expr)
}

// lowZeros counts bits at the low end of a value that are surely 0.
func lowZeros(e program.Expr) int {
	switch e := e.(type) {
	case program.Wrap:
		return lowZeros(e.Operand)
	case program.Binary:
		if factor, isConstant := constantOf(e.Right); isConstant && e.Op == program.Mul {
			return lowZeros(e.Left) + int(factor.TrailingZeroBits())
		}
		if e.Op == program.Add {
			return min(lowZeros(e.Left), lowZeros(e.Right))
		}
	}
	return 0
}

// conjunction gives `x & y` exactly, if both are conditions or y is a simple mask.
func conjunction(x, y value) (result value, isExact bool) {
	mask, isMask := constantOf(y.expr)
	if c, isConstant := constantOf(x.expr); isConstant && isMask {
		return integer(new(big.Int).And(c, mask), x.typ), true
	}
	if within(x.bounds, truthRange) && within(y.bounds, truthRange) {
		return value{expr: and(x.expr, y.expr), typ: x.typ, bounds: truthRange}, true
	}
	if !isMask {
		return value{}, false
	}
	// Each run of ones, from bit low up to bit high, keeps `x mod 2^high - x mod 2^low`.
	const mostRuns = 3
	sum, runs := integer(new(big.Int), x.typ), 0
	for low := 0; low < x.typ.Bits; low++ {
		if mask.Bit(low) == 0 {
			continue
		}
		high := low
		for high < x.typ.Bits && mask.Bit(high) == 1 {
			high++
		}
		sum = exact(program.Add, exact(program.Sub, bitsBelow(x, high), bitsBelow(x, low)), sum)
		low = high
		runs++
	}
	if mask.Sign() >= 0 {
		sum.bounds = spanning(new(big.Int), mask)
	}
	return sum, runs <= mostRuns
}

func bitsBelow(x value, bit int) value {
	switch {
	case bit == 0:
		return integer(new(big.Int), x.typ)
	case bit == x.typ.Bits || nonNegative(x.bounds) && x.bounds.Max != nil && x.bounds.Max.BitLen() <= bit:
		return x
	}
	return exact(program.EuclidMod, x, integer(powerOfTwo(bit), x.typ))
}

func (b *builder) boundedBitwise(in *ir.Instruction, left, right value) value {
	result := b.bitOperation(in, left, right, left.typ)
	x, y, r := left.expr, right.expr, result.expr
	isNatural := func(v value) program.Expr {
		if nonNegative(v.bounds) {
			return one
		}
		return lessEq(zero, v.expr)
	}
	upTo := func(limit program.Expr) program.Expr { return and(isNatural(result), lessEq(r, limit)) }
	bothNatural := and(isNatural(left), isNatural(right))
	var fact program.Expr
	switch in.Op {
	case ir.And:
		fact = and(implies(isNatural(left), upTo(x)), implies(isNatural(right), upTo(y)))
		// `x & -x` keeps the lowest bit that is set.
		if isNegation(x, y, left.typ) || isNegation(y, x, left.typ) {
			fact = and(fact, implies(or(less(zero, x), less(zero, y)), less(zero, r)))
		}
	case ir.Or:
		fact = implies(bothNatural, and(upTo(add(x, y)), and(lessEq(x, r), lessEq(y, r))))
	default:
		fact = implies(bothNatural, and(upTo(add(x, y)), and(lessEq(sub(x, y), r), lessEq(sub(y, x), r))))
	}
	b.given(r, fact)
	return result
}

// isNegation reports whether two expressions of one type are a variable and its negation.
func isNegation(x, negated program.Expr, t *ir.Datatype) bool {
	if wrap, isWrap := negated.(program.Wrap); isWrap && within(limitsOf(t), wrap.Range) {
		negated = wrap.Operand
	}
	v, isVariable := x.(*program.Variable)
	difference, _ := negated.(program.Binary)
	subtracted, _ := difference.Right.(*program.Variable)
	return isVariable && difference.Op == program.Sub && subtracted == v && isZero(difference.Left)
}
