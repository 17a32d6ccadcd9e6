package lower

import (
	"math/big"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

func complement(v value) value {
	allOnes := big.NewInt(-1)
	if !v.typ.Signed {
		_, allOnes = v.typ.Limits()
	}
	return exact(program.Sub, integer(allOnes, v.typ), v)
}

func (l *lowerer) shift(operator string, a, count operand, n *syntax.Node) value {
	t := a.typ
	if c, ok := constantOf(count.expr); ok {
		if c.Sign() < 0 || c.Cmp(big.NewInt(int64(t.Bits))) >= 0 {
			return l.unknown(t, "the undefined shift `"+n.Text()+"`")
		}
		factor := integer(powerOfTwo(int(c.Int64())), t)
		if operator == "<<" {
			return l.fit(exact(program.Mul, a.value, factor), t)
		}
		return exact(program.EuclidDiv, a.value, factor)
	}
	a, count = l.reused(a), l.reused(count)
	result := l.bitOperation(operator, a, count, n)
	x, k, r := a.expr, count.expr, result.expr
	l.assume(validShift)
	fact := implies(equal(k, zero), equal(r, x))
	switch {
	case operator == ">>":
		halved := and(lessEq(zero, r), and(lessEq(r, x), implies(less(zero, k), lessEq(add(r, r), x))))
		fact = and(fact, implies(lessEq(zero, x), halved))
	case l.Overflows(t):
		// `1 << 31` is the least int in practice, so only a positive result is known to have grown.
		fact = and(fact, implies(and(less(zero, r), less(zero, x)), and(lessEq(x, r), implies(less(zero, k), lessEq(add(x, x), r)))))
		l.assume(noOverflow)
	case !t.Signed:
		fact = and(fact, implies(equal(x, one), less(zero, r)))
	}
	l.emit(program.Given{Fact: fact, About: r})
	return result
}

// bitOperation returns a variable for a result of which only some facts are known.
func (l *lowerer) bitOperation(operator string, a, b operand, n *syntax.Node) value {
	return l.reusable(l.computed(formula{
		node: n, what: "the bit operation `" + n.Text() + "`",
		operation: operator, typ: a.typ, operands: []program.Expr{a.expr, b.expr},
	}), n)
}

// bitwise applies `&`, `|` or `^` to two integers of one type.
func (l *lowerer) bitwise(operator string, a, b operand, n *syntax.Node) value {
	if _, ok := constantOf(a.expr); ok {
		a, b = b, a
	}
	isDisjoint := liesBelow(a.value, b.value) || liesBelow(b.value, a.value)
	a, b = l.reused(a), l.reused(b)
	both, ok := conjunction(a.value, b.value)
	if !ok && isDisjoint {
		both, ok = integer(new(big.Int), a.typ), true
	}
	if !ok {
		return l.boundedBitwise(operator, a, b, n)
	}
	result := both
	if operator != "&" {
		result = exact(program.Sub, exact(program.Add, a.value, b.value), both)
	}
	if operator == "^" {
		result = exact(program.Sub, result, both)
	}
	if _, isConstant := constantOf(result.expr); isConstant {
		return result
	}
	if within(a.bounds, truthRange) && within(b.bounds, truthRange) {
		result.bounds = truthRange
	} else if !within(result.bounds, limitsOf(a.typ)) {
		result.bounds = l.rangeOf(a.typ)
	}
	return result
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

// conjunction gives `a & b` exactly, if both are conditions or b is a simple mask.
func conjunction(a, b value) (value, bool) {
	mask, isMask := constantOf(b.expr)
	if c, ok := constantOf(a.expr); ok && isMask {
		return integer(new(big.Int).And(c, mask), a.typ), true
	}
	if within(a.bounds, truthRange) && within(b.bounds, truthRange) {
		return value{expr: and(a.expr, b.expr), typ: a.typ, bounds: truthRange}, true
	}
	if !isMask {
		return value{}, false
	}
	// Each run of ones, from bit low up to bit high, keeps `a mod 2^high - a mod 2^low`.
	const mostRuns = 3
	below := func(bit int) value {
		switch {
		case bit == 0:
			return integer(new(big.Int), a.typ)
		case bit == a.typ.Bits || nonNegative(a.bounds) && a.bounds.Max != nil && a.bounds.Max.BitLen() <= bit:
			return a
		}
		return exact(program.EuclidMod, a, integer(powerOfTwo(bit), a.typ))
	}
	sum, runs := integer(new(big.Int), a.typ), 0
	for low := 0; low < a.typ.Bits; low++ {
		if mask.Bit(low) == 0 {
			continue
		}
		high := low
		for high < a.typ.Bits && mask.Bit(high) == 1 {
			high++
		}
		sum, low = exact(program.Add, exact(program.Sub, below(high), below(low)), sum), high
		runs++
	}
	if mask.Sign() >= 0 {
		sum.bounds = spanning(new(big.Int), mask)
	}
	return sum, runs <= mostRuns
}

func (l *lowerer) boundedBitwise(operator string, a, b operand, n *syntax.Node) value {
	result := l.bitOperation(operator, a, b, n)
	x, y, r := a.expr, b.expr, result.expr
	isNatural := func(v value) program.Expr {
		if nonNegative(v.bounds) {
			return one
		}
		return lessEq(zero, v.expr)
	}
	bothNatural, upTo := and(isNatural(a.value), isNatural(b.value)), func(limit program.Expr) program.Expr {
		return and(isNatural(result), lessEq(r, limit))
	}
	var fact program.Expr
	switch operator {
	case "&":
		fact = and(implies(isNatural(a.value), upTo(x)), implies(isNatural(b.value), upTo(y)))
		// `x & -x` keeps the lowest bit that is set.
		if isNegation(x, y, a.typ) || isNegation(y, x, a.typ) {
			fact = and(fact, implies(or(less(zero, x), less(zero, y)), less(zero, r)))
		}
	case "|":
		fact = implies(bothNatural, and(upTo(add(x, y)), and(lessEq(x, r), lessEq(y, r))))
	default:
		fact = implies(bothNatural, and(upTo(add(x, y)), and(lessEq(sub(x, y), r), lessEq(sub(y, x), r))))
	}
	l.emit(program.Given{Fact: fact, About: r})
	return result
}

// isNegation reports whether two expressions of one type are a variable and its negation.
func isNegation(x, negated program.Expr, t ctype.Type) bool {
	if wrapped, ok := negated.(program.Wrap); ok && within(limitsOf(t), wrapped.Range) {
		negated = wrapped.Operand
	}
	v, isVariable := x.(*program.Variable)
	difference, ok := negated.(program.Binary)
	if !isVariable || !ok || difference.Op != program.Sub || difference.Right != program.Expr(v) {
		return false
	}
	c, ok := constantOf(difference.Left)
	return ok && c.Sign() == 0
}
