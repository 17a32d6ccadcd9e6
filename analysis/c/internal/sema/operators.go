package sema

import (
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/internal/ir"
)

// instructions holds those of an operator for signed, unsigned and floating operands. Move stands for none.
type instructions struct{ signed, unsigned, float ir.Op }

var operators = map[string]instructions{
	"+": {ir.Add, ir.Add, ir.FAdd}, "-": {ir.Sub, ir.Sub, ir.FSub}, "*": {ir.Mul, ir.Mul, ir.FMul},
	"/": {ir.SDiv, ir.UDiv, ir.FDiv}, "%": {signed: ir.SRem, unsigned: ir.URem},
	"&": {signed: ir.And, unsigned: ir.And}, "|": {signed: ir.Or, unsigned: ir.Or}, "^": {signed: ir.Xor, unsigned: ir.Xor},
	"<<": {signed: ir.Shl, unsigned: ir.Shl}, ">>": {signed: ir.AShr, unsigned: ir.LShr},
	"==": {ir.Eq, ir.Eq, ir.FEq}, "!=": {signed: ir.Ne, unsigned: ir.Ne},
	"<": {ir.SLt, ir.ULt, ir.FLt}, "<=": {ir.SLe, ir.ULe, ir.FLe},
	">": {ir.SLt, ir.ULt, ir.FLt}, ">=": {ir.SLe, ir.ULe, ir.FLe},
}

func instructionFor(operator string, t ctype.Type) ir.Op {
	switch {
	case isFloat(t):
		return operators[operator].float
	case t.Signed:
		return operators[operator].signed
	}
	return operators[operator].unsigned
}

func (c *checker) unary(operator string, x *Expression) *Expression {
	switch {
	case operator == "!":
		return c.not(c.truth(x))
	case !isArithmetic(x.Type):
	case operator == "+":
		return c.promote(x)
	case operator == "-" && isFloat(x.Type):
		return c.operation(ir.FNeg, x.Type, x)
	case operator == "-":
		return c.binary("-", c.constant(x.Type, 0), x)
	case operator == "~" && isInteger(x.Type):
		return c.binary("^", x, c.constant(c.promoted(x.Type), ^uint64(0)))
	}
	return c.unsupported(ctype.Type{}, x)
}

// realPart is the operand itself, and so may be assigned, unless that is complex.
func (c *checker) realPart(x *Expression) *Expression {
	if isArithmetic(x.Type) && IsScalar(x.Type) {
		return x
	}
	return c.unsupported(ctype.Type{}, c.decay(x))
}

func (c *checker) not(test *Expression) *Expression {
	if test.Kind == Constant {
		return c.boolean(test.Bits == 0)
	}
	return c.node(Not, c.Int(), test)
}

func (c *checker) binary(operator string, x, y *Expression) *Expression {
	a, b := x.Type, y.Type
	switch {
	case operator == "&&":
		return c.logical(And, c.truth(x), c.truth(y))
	case operator == "||":
		return c.logical(Or, c.truth(x), c.truth(y))
	case operators[operator].signed.IsComparison():
		return c.comparison(operator, x, y)
	case isPointer(a) && isInteger(b) && (operator == "+" || operator == "-"):
		return c.offset(x, y, operator == "-")
	case isInteger(a) && isPointer(b) && operator == "+":
		return c.offset(y, x, false)
	case isPointer(a) && isPointer(b) && operator == "-":
		return c.distance(x, y)
	case isPointer(a) && operator == "+":
		return c.unsupported(a, x, y)
	case !isArithmetic(a) || !isArithmetic(b):
		return c.unsupported(ctype.Type{}, x, y)
	case (operator == "<<" || operator == ">>") && isInteger(a) && isInteger(b):
		x = c.promote(x)
		return c.operation(instructionFor(operator, x.Type), x.Type, x, c.promote(y))
	}
	return c.arithmetic(operator, x, y)
}

func (c *checker) arithmetic(operator string, x, y *Expression) *Expression {
	t := c.balanced(x.Type, y.Type)
	op := instructionFor(operator, t)
	switch {
	case op == ir.Move:
		return c.unsupported(ctype.Type{}, x, y)
	case isFloat(t) && c.LooseFloats && (x.Kind != Constant || y.Kind != Constant):
		return c.unknown(t, "floating arithmetic in a precision that the compiler picks", x, y)
	}
	isStrict := c.Overflows(t) && (op == ir.Add || op == ir.Sub || op == ir.Mul)
	return c.strictOperation(op, isStrict, t, c.convert(x, t), c.convert(y, t))
}

func (c *checker) logical(kind Kind, x, y *Expression) *Expression {
	switch {
	case x.Kind != Constant:
		return c.node(kind, c.Int(), x, y)
	case (x.Bits != 0) == (kind == Or):
		return x
	}
	return y
}

func (c *checker) comparison(operator string, x, y *Expression) *Expression {
	var t ctype.Type
	switch a, b := x.Type, y.Type; {
	case isArithmetic(a) && isArithmetic(b):
		t = c.balanced(a, b)
	case isPointer(a) && isPointer(b):
		return c.compare(operator, x, y)
	case isPointer(a) && b.IsScalar():
		t = a
	case a.IsScalar() && isPointer(b):
		t = b
	case a.IsVector || b.IsVector:
		return c.unsupported(ctype.Type{}, x, y)
	default:
		return c.unseenComparison(operator, x, y)
	}
	return c.compare(operator, c.convert(x, t), c.convert(y, t))
}

// compare takes two values of one type.
func (c *checker) compare(operator string, x, y *Expression) *Expression {
	if operator == "!=" && isFloat(x.Type) {
		return c.not(c.compare("==", x, y))
	}
	e := c.node(Compare, c.Int(), x, y)
	e.Op, e.IsSwapped = instructionFor(operator, x.Type), operator[0] == '>'
	if x.Kind != Constant || y.Kind != Constant {
		return e
	}
	if e.IsSwapped {
		x, y = y, x
	}
	return c.boolean(c.foldComparison(e.Op, x, y))
}

// stride returns the size of what a pointer leads to, as an offset.
func (c *checker) stride(pointer ctype.Type) *Expression {
	return c.convert(c.sizeOf(*pointer.Elem), c.offsetType())
}

func (c *checker) offset(pointer, index *Expression, isBackward bool) *Expression {
	word := c.offsetType()
	stride := c.stride(pointer.Type)
	// An index that is as wide as a pointer keeps its own type, by which a proof reads it.
	if c.width(index.Type) != c.width(word) || index.Kind == Constant {
		index = c.convert(index, word)
	}
	if stride.Kind != Constant {
		index, stride = c.operation(ir.Mul, word, index, stride), c.constant(word, 1)
	}
	if isBackward {
		index = c.operation(ir.Sub, word, c.constant(word, 0), index)
		index.IsExact = true
	}
	if index.Kind == Constant && index.Bits == 0 {
		return pointer
	}
	return c.operation(ir.Offset, pointer.Type, pointer, index, stride)
}

func (c *checker) distance(x, y *Expression) *Expression {
	word, stride := c.offsetType(), c.stride(x.Type)
	object, offset, isKnown := c.StaticAddress(x)
	origin, start, isOriginKnown := c.StaticAddress(y)
	var e *Expression
	switch {
	case isKnown && isOriginKnown && object == origin:
		e = c.operation(ir.SDiv, word, c.constant(word, uint64(offset-start)), stride)
	case stride.Kind == Constant && stride.Bits > 0:
		e = c.operation(ir.Distance, word, x, y, stride)
	default:
		e = c.operation(ir.SDiv, word, c.operation(ir.Distance, word, x, y, c.constant(word, 1)), stride)
	}
	return c.convert(e, c.PointerDifference())
}
