package sema

import (
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/internal/ir"
)

// convert gives a value another type, as a cast does.
func (c *checker) convert(e *Expression, to ctype.Type) *Expression {
	from := e.Type
	switch {
	case to.Kind == ctype.Void:
		return c.node(Sequence, void, e)
	case to.Kind == ctype.Array || to.Kind == ctype.Function:
		return c.unsupported(ctype.Type{}, e)
	case from.Kind == ctype.Record && c.transparent[from.Layout] && IsScalar(to) && len(from.Layout.Fields) > 0:
		return c.convert(c.decay(c.field(e, 0)), to)
	case InMemory(to) && ctype.Same(from, to) && !to.IsVector:
		return e
	case !IsScalar(from) || !IsScalar(to):
		return c.unsupported(to, e)
	case to.IsBool() && !from.IsBool():
		return c.resize(c.truth(e), to)
	case isInteger(from) && isInteger(to):
		return c.resize(e, to)
	case isFloat(from) || isFloat(to):
		return c.convertFloat(e, to)
	case isPointer(from) && isPointer(to):
		return c.retyped(e, to)
	case isPointer(to):
		return c.operation(ir.Bitcast, to, c.resize(e, c.offsetType()))
	}
	if object, offset, isKnown := c.StaticAddress(e); isKnown && object == nil {
		e = c.constant(from, uint64(offset))
	}
	// gcc extends a pointer by its sign, and clang with zeros.
	return c.resize(c.operation(ir.Bitcast, c.Integer(c.PointerBits, !c.options.IsClang), e), to)
}

func (c *checker) resize(e *Expression, to ctype.Type) *Expression {
	switch from := e.Type; {
	case from.Name == to.Name && ctype.Same(from, to):
		return e
	case c.width(from) == c.width(to):
		return c.retyped(e, to)
	case c.width(from) > c.width(to):
		return c.operation(ir.Trunc, to, e)
	case from.Signed:
		return c.operation(ir.SExt, to, e)
	}
	return c.operation(ir.ZExt, to, e)
}

func (c *checker) convertFloat(e *Expression, to ctype.Type) *Expression {
	switch from := e.Type; {
	case isPointer(from) || isPointer(to):
		return c.unsupported(to, e)
	case isInteger(from) && from.Signed:
		return c.operation(ir.SToF, to, e)
	case isInteger(from):
		return c.operation(ir.UToF, to, e)
	case isInteger(to) && to.Signed:
		return c.strictOperation(ir.FToS, true, to, e)
	case isInteger(to):
		return c.strictOperation(ir.FToU, true, to, e)
	case from.Bytes == to.Bytes:
		return c.retyped(e, to)
	}
	return c.operation(ir.FConvert, to, e)
}

// truth compares a value with 0.
func (c *checker) truth(e *Expression) *Expression {
	switch {
	case e.IsTruth():
		return e
	case !IsScalar(e.Type):
		return c.compare("!=", c.unsupported(c.Int(), e), c.integer(0))
	case e.Kind == Operation && isInteger(e.Operands[0].Type) && (e.Op == ir.Move || e.Op == ir.ZExt || e.Op == ir.SExt):
		return c.truth(e.Operands[0])
	case e.Kind == Operation && e.Op == ir.Trunc && e.Operands[0].IsTruth():
		return e.Operands[0]
	}
	return c.compare("!=", e, c.constant(e.Type, 0))
}

// isOdd finds the type of a bit-field that is wider than `int` and keeps its own width.
func (c *checker) isOdd(t ctype.Type) bool {
	return isInteger(t) && t.Longs > 0 && t.Bits != c.Widths[ctype.IntRank+ctype.Rank(t.Longs)]
}

// standard returns the declared type for that of a wide bit-field, and any other as it is.
func (c *checker) standard(t ctype.Type) ctype.Type {
	if c.isOdd(t) {
		t.Bits = c.Widths[ctype.IntRank+ctype.Rank(t.Longs)]
	}
	return t
}

// nameable gives up on the type of a wide bit-field, which gcc would give even to a variable in memory.
func (c *checker) nameable(t ctype.Type) ctype.Type {
	if c.isOdd(t) {
		return ctype.Type{}
	}
	return t
}

func (c *checker) promoted(t ctype.Type) ctype.Type {
	if !isInteger(t) {
		return t
	}
	return c.Promoted(t)
}

func (c *checker) promote(e *Expression) *Expression { return c.convert(e, c.promoted(e.Type)) }

// argumentType applies the promotions of an argument that has no parameter.
func (c *checker) argumentType(t ctype.Type) ctype.Type {
	if isFloat(t) && t.Name == "float" {
		return c.FromKeywords("double")
	}
	return c.standard(c.promoted(t))
}

// balanced applies the usual arithmetic conversions.
func (c *checker) balanced(a, b ctype.Type) ctype.Type {
	switch {
	case isFloat(a) && (!isFloat(b) || floatRanks[a.Name] >= floatRanks[b.Name]):
		return a
	case isFloat(b):
		return b
	case !c.isOdd(a) && !c.isOdd(b):
		return c.Balanced(a, b)
	case a.Bits > b.Bits || a.Bits == b.Bits && !a.Signed:
		return a
	}
	return b
}
