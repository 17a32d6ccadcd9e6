package abstract

import (
	"math/big"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// compare is for two integers or two pointers.
func (b *builder) compare(in *ir.Instruction, x, y value) program.Expr {
	register, sides := in.Operands[0].Type, originOf(in).Sides
	isOrder := in.Op != ir.Eq && in.Op != ir.Ne
	switch {
	case originOf(in).IsExact:
		// This is a check of bounds.
		x = b.reusable(x)
		if nonNegative(x.bounds) {
			return relate(in.Op, x, y)
		}
		return and(lessEq(zero, x.expr), relate(in.Op, x, y))
	case register == ir.Pointer:
		x, y = b.alignPointers(x, y, isOrder)
	case in.Op == ir.SLt || in.Op == ir.SLe:
		x, y = b.asSigned(x, register), b.asSigned(y, register)
	case isOrder:
		x, y = b.asUnsigned(x, register), b.asUnsigned(y, register)
	default:
		x, y = b.alignIntegers(x, y, register)
	}
	if sides != nil {
		x, y = b.nameable(x, sides[0]), b.nameable(y, sides[1])
		b.noteTest(x, y, sides)
		if in.Op != ir.Eq {
			b.noteLimit(x, y, sides[1])
			b.noteLimit(y, x, sides[0])
		}
	}
	if b.isSafe() {
		return relate(in.Op, x, y)
	}
	b.nearLimits = b.nearLimits || (x.typ.Overflows || y.typ.Overflows) && (b.isHuge(x.bounds) || b.isHuge(y.bounds))
	if _, isCounter := x.expr.(*program.Variable); isCounter && !isOrder && sides != nil && b.isInLoop() {
		return b.againstWhole(in.Op, x, y, sides[1])
	}
	return relate(in.Op, x, y)
}

// alignIntegers reads two integers in one way, and if it can in one that needs no wrap.
func (b *builder) alignIntegers(x, y value, register ir.Type) (value, value) {
	lead := x
	if _, isConstant := constantOf(x.expr); isConstant {
		lead = y
	}
	if lead.typ.IsSigned {
		return b.asSigned(x, register), b.asSigned(y, register)
	}
	return b.asUnsigned(x, register), b.asUnsigned(y, register)
}

func (b *builder) areEqual(x, y value, register ir.Type) program.Expr {
	x, y = b.alignIntegers(x, y, register)
	return equal(x.expr, y.expr)
}

// alignPointers makes two pointers count the same elements.
func (b *builder) alignPointers(x, y value, isOrder bool) (value, value) {
	if isZero(x.expr) {
		x.typ = y.typ
	}
	x, y = b.settled(x), b.settled(b.convert(y, x.typ))
	if element := x.typ.Element; isOrder && element.Size > max(1, element.Align) {
		// Alignment alone does not keep them whole elements apart.
		b.assume(ir.SameArray)
	}
	return x, y
}

func relate(op ir.Op, x, y value) program.Expr {
	switch op {
	case ir.SLt, ir.ULt, ir.FLt:
		return less(x.expr, y.expr)
	case ir.SLe, ir.ULe, ir.FLe:
		return lessEq(x.expr, y.expr)
	case ir.Eq, ir.FEq:
		if isFull := maskIsFull(x, y); isFull != nil {
			return isFull
		}
		return equal(x.expr, y.expr)
	}
	if isZero(y.expr) {
		return truth(x)
	}
	return not(equal(x.expr, y.expr))
}

// truth returns the condition that an integer or a pointer is not 0.
func truth(v value) program.Expr {
	switch {
	case within(v.bounds, truthRange):
		return v.expr
	case excludesZero(v.bounds):
		return one
	}
	return not(equal(v.expr, zero))
}

// isHuge reports whether a range is known to come near the limits of the narrowest type that can overflow.
func (b *builder) isHuge(r program.Range) bool {
	almost := new(big.Int).Sub(powerOfTwo(b.module.Debug.IntBits-1), big.NewInt(2))
	return isFinite(r) && !within(r, program.Range{Min: new(big.Int).Neg(almost), Max: almost})
}

// againstWhole compares a counter with a bound that it has to meet exactly. If that is no sum, a proof may take it as a whole.
func (b *builder) againstWhole(op ir.Op, counter, bound value, side ir.Side) program.Expr {
	plain := relate(op, counter, bound)
	product, isComputed := bound.expr.(program.Binary)
	_, wraps := bound.expr.(program.Wrap)
	isWorthIt := (isComputed || wraps) && bound.typ.IsInteger() && side.IsOperation && !isSum(bound, side)
	if !isWorthIt || !program.IsRepeatable(bound.expr, program.MaxOperand) {
		return plain
	}
	f := formula{operation: "whole", operands: []program.Expr{bound.expr}, typ: bound.typ, spelling: side.Spelling}
	// A constant factor stays outside, since the counter's stride may divide it.
	factor, isConstant := constantOf(product.Right)
	isScaled := isConstant && product.Op == program.Mul && factor.Sign() > 0 && side.Scaled != nil
	if isScaled {
		f.spelling, f.operands[0], f.bounds = *side.Scaled, product.Left, boundsOf(program.TruncDiv, bound.bounds, point(factor))
		f.operation += factor.String()
	}
	f.cause = program.Cause{Kind: program.Expression, Subject: f.spelling.Text}
	whole := b.computed(f)
	kept := program.Provided{
		Proviso: program.Overall(program.Whole), About: whole.expr, Then: equal(whole.expr, f.operands[0]), Otherwise: one,
	}
	b.emit(program.Given{Fact: kept})
	if isScaled {
		product.Left = whole.expr
		whole.expr = product
	}
	kept.Then, kept.Otherwise = relate(op, counter, whole), plain
	return kept
}

// isSum reports whether a comment that spells a side of a comparison means its value anyway.
func isSum(v value, side ir.Side) bool {
	_, wraps := v.expr.(program.Wrap)
	return side.IsSum && !wraps
}
