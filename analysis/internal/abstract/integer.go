package abstract

import (
	"math/big"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// convert gives a value another type that is held in the same kind of register. An integer keeps its low bits.
func (b *builder) convert(v value, to *ir.Datatype) value {
	switch {
	case v.typ == to:
		return v
	case to.Kind == ir.PointerType && v.typ.Kind == ir.PointerType:
		return b.cast(v, to)
	case to.IsInteger() && v.typ.IsInteger():
		return b.convertInteger(v, to)
	case to.Kind == ir.FloatType && v.typ.Kind == ir.FloatType:
		v.typ = to
		return v
	}
	b.leak(v)
	return b.unknown(to, causeOf(v))
}

func (b *builder) convertInteger(v value, to *ir.Datatype) value {
	if to.Instances != nil && v.typ.Key != to.Key || !within(limitsOf(v.typ), limitsOf(to)) {
		return b.wrapOrUnwrap(v, to)
	}
	b.noteFit(v, to)
	v.typ = to
	return v
}

// asSigned and asUnsigned read the bits of a register in one way, whatever its type in the source.

func (b *builder) asSigned(v value, register ir.Type) value {
	if v.typ.Instances != nil || v.typ.IsInteger() && within(limitsOf(v.typ), limitsOf(signedType(register))) {
		return v
	}
	return b.convert(v, signedType(register))
}

func (b *builder) asUnsigned(v value, register ir.Type) value {
	if v.typ.Instances != nil || v.typ.IsInteger() && within(limitsOf(v.typ), limitsOf(unsignedType(register))) {
		return v
	}
	return b.convert(v, unsignedType(register))
}

// wrap reduces an exact integer into a type.
func (b *builder) wrap(v value, to *ir.Datatype) value {
	if to.Instances != nil {
		return b.wrapToInstance(v, to)
	}
	limits := limitsOf(to)
	v.typ, v.wrappedFrom = to, nil
	if within(v.bounds, limits) && (!to.IsPlainChar || nonNegative(v.bounds)) {
		return v
	}
	b.assumeSignOf(to)
	if c, isConstant := constantOf(v.expr); isConstant {
		return integer(wrapped(c, to), to)
	}
	if unknown, isUnknown := v.expr.(program.Unknown); isUnknown && b.isSafe() {
		unknown.Range = limits
		v.expr, v.bounds = unknown, limits
		return v
	}
	// A wrap to as many bits or more is lost in this one.
	if inner, isWrap := v.expr.(program.Wrap); isWrap && widthOf(inner.Range) >= to.Bits {
		v.expr = inner.Operand
	}
	b.nearLimits = true
	v.expr, v.bounds = program.Wrap{Operand: v.expr, Range: limits}, limits
	return v
}

func widthOf(limits program.Range) int { return new(big.Int).Sub(limits.Max, limits.Min).BitLen() }

func wrapped(n *big.Int, to *ir.Datatype) *big.Int {
	least := limitsOf(to).Min
	above := new(big.Int).Sub(n, least)
	above.Mod(above, powerOfTwo(to.Bits))
	return above.Add(above, least)
}

// fit gives an exact result of arithmetic its type: it wraps, or is assumed not to overflow.
func (b *builder) fit(v value, t *ir.Datatype) value {
	if _, isConstant := constantOf(v.expr); isConstant || !t.Overflows {
		return b.wrap(v, t)
	}
	v.typ = t
	if within(v.bounds, limitsOf(t)) {
		return v
	}
	b.assume(ir.NoOverflow)
	if operation, isBinary := v.expr.(program.Binary); isBinary && operation.Machine == (program.Range{}) {
		operation.Machine = limitsOf(t)
		v.expr = operation
	}
	v.bounds = program.Range{}
	return v
}

// noteFit says, outside the loops, that a result which goes into a wider type did not overflow its own.
func (b *builder) noteFit(v value, wider *ir.Datatype) {
	operation, _ := v.expr.(program.Binary)
	isWorthSaying := operation.Machine.Min != nil && wider.Bits > v.typ.Bits && !b.isInLoop()
	if isWorthSaying && program.IsRepeatable(v.expr, program.MaxOperand) {
		b.emit(program.Given{Fact: isWithin(v.expr, operation.Machine)})
	}
}

func (b *builder) assumeSignOf(t *ir.Datatype) {
	if t.IsPlainChar && t.IsSigned {
		b.assume(ir.SignedChar)
	}
}

// exact applies an operator over all integers.
func exact(op program.Op, x, y value) value {
	e := operate(op, x.expr, y.expr)
	if c, isConstant := constantOf(e); isConstant {
		return integer(c, x.typ)
	}
	return value{expr: e, typ: x.typ, bounds: boundsOf(op, x.bounds, y.bounds)}
}

var arithmeticOps = map[ir.Op]program.Op{ir.Add: program.Add, ir.Sub: program.Sub, ir.Mul: program.Mul}

func (b *builder) arithmetic(in *ir.Instruction, x, y value, t *ir.Datatype) value {
	op := arithmeticOps[in.Op]
	if originOf(in).IsExact {
		return b.exactly(exact(op, x, y), t, originOf(in).Name != "")
	}
	result := exact(op, b.convert(x, t), b.convert(y, t))
	if in.Strict {
		return b.fit(result, t)
	}
	return b.wrap(result, t)
}

// exactly returns a result that is known to be in the range of its type. If the source names it, a proof is told so.
func (b *builder) exactly(v value, t *ir.Datatype, isNamed bool) value {
	v.typ = t
	if t.Least == nil || within(v.bounds, rangeOf(t)) {
		return v
	}
	if v.bounds = rangeOf(t); isNamed {
		b.given(v.expr, lessEq(number(t.Least), v.expr))
	}
	return v
}

func (b *builder) divide(in *ir.Instruction, x, y value, t *ir.Datatype) value {
	read, register := b.asSigned, in.Operands[0].Type
	if in.Op == ir.UDiv || in.Op == ir.URem {
		read = b.asUnsigned
	}
	x, y = read(x, register), read(y, register)
	if !excludesZero(y.bounds) && !b.isSafe() {
		y = b.reusable(y)
		b.require(not(equal(y.expr, zero)), ir.Assumption{Kind: ir.DivisionTraps})
	}
	mayOverflow := !nonNegative(x.bounds) && within(point(big.NewInt(-1)), y.bounds)
	if mayOverflow && !t.Overflows && !b.isSafe() {
		// The least value over -1 traps on x86, even where overflow wraps.
		x, y = b.reusable(x), b.reusable(y)
		overflows := and(equal(x.expr, number(limitsOf(t).Min)), equal(y.expr, program.Integer(-1)))
		b.stopUnless(implies(overflows, maybe(program.Cause{Kind: program.Expression, Subject: originOf(in).Text})))
	}
	result := exact(divisionOp(in.Op, nonNegative(x.bounds) && nonNegative(y.bounds)), x, y)
	if nonNegative(y.bounds) {
		// The result is no further from 0 than the dividend.
		result.typ = t
		if !isFinite(result.bounds) {
			result.bounds = rangeOf(t)
		}
		return result
	}
	if in.Op == ir.SRem && mayOverflow && t.Overflows {
		// The remainder overflows when the quotient does.
		result.bounds = program.Range{}
	}
	return b.fit(result, t)
}

// divisionOp picks the simpler operator where the two agree.
func divisionOp(op ir.Op, isNatural bool) program.Op {
	isQuotient := op == ir.SDiv || op == ir.UDiv
	switch {
	case isQuotient && isNatural:
		return program.EuclidDiv
	case isQuotient:
		return program.TruncDiv
	case isNatural:
		return program.EuclidMod
	}
	return program.TruncMod
}
