package sema

import (
	"math"
	"math/big"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// constant cuts some bits to the width of a scalar type.
func (c *checker) constant(t ctype.Type, bits uint64) *Expression {
	e := c.node(Constant, t)
	e.Bits = bits & ir.Mask(c.width(t))
	return e
}

func (c *checker) integer(value int64) *Expression { return c.constant(c.Int(), uint64(value)) }

func (c *checker) boolean(holds bool) *Expression {
	if holds {
		return c.integer(1)
	}
	return c.integer(0)
}

// requireConstants starts a place where only constants may stand, and returns the function that ends it.
func (c *checker) requireConstants() (restore func()) {
	outer := c.needsConstant
	c.needsConstant = true
	return func() { c.needsConstant = outer }
}

// constantValue checks an expression that should be a constant. The result says whether it is.
func (c *checker) constantValue(n *syntax.Node) *Expression {
	defer c.requireConstants()()
	return c.value(n)
}

// numberOf returns the value of an integer constant, or nil.
func numberOf(e *Expression) *big.Int {
	switch {
	case e.Kind != Constant || !isInteger(e.Type):
		return nil
	case e.Type.Signed:
		return big.NewInt(ir.Signed(e.Bits, e.Type.Bits))
	}
	return new(big.Int).SetUint64(e.Bits)
}

func (c *checker) integerOf(e *Expression) (int64, bool) {
	value := numberOf(e)
	if value == nil || !value.IsInt64() {
		return 0, false
	}
	return value.Int64(), true
}

func (c *checker) signed(e *Expression) int64 { return ir.Signed(e.Bits, c.width(e.Type)) }

func (c *checker) operation(op ir.Op, t ctype.Type, operands ...*Expression) *Expression {
	return c.strictOperation(op, false, t, operands...)
}

// strictOperation makes an operation, or its value if the operands are constants. One that is an error is left for the run to meet.
func (c *checker) strictOperation(op ir.Op, isStrict bool, t ctype.Type, operands ...*Expression) *Expression {
	e := c.node(Operation, t, operands...)
	e.Op, e.IsStrict = op, isStrict
	for _, operand := range operands {
		if operand.Kind != Constant {
			return e
		}
	}
	var bits uint64
	var isFolded bool
	switch {
	case len(operands) == 1:
		bits, isFolded = c.foldUnary(e, operands[0])
	case isFloat(t):
		bits, isFolded = c.foldFloats(e, operands[0], operands[1]), true
	default:
		bits, isFolded = c.foldIntegers(e, operands[0], operands[1])
	}
	if !isFolded {
		return e
	}
	return c.constant(t, bits)
}

func (c *checker) foldUnary(e, x *Expression) (uint64, bool) {
	from, to := c.Held(x.Type), c.Held(e.Type)
	switch e.Op {
	case ir.Trunc, ir.ZExt, ir.Bitcast:
		return x.Bits, true
	case ir.SExt:
		return uint64(c.signed(x)), true
	case ir.FNeg:
		return x.Bits ^ 1<<(from.Bits-1), true
	case ir.FConvert:
		return ir.FloatBits(to, ir.FloatValue(from, x.Bits)), true
	case ir.SToF, ir.UToF:
		return rounded(new(big.Float).SetInt(numberOf(x)), to), true
	case ir.FToS, ir.FToU:
		value := ir.FloatValue(from, x.Bits)
		if math.IsNaN(value) || math.IsInf(value, 0) {
			return 0, false
		}
		whole, _ := big.NewFloat(value).Int(nil)
		return bitsOf(whole), holds(e.Type, whole)
	}
	return 0, false
}

// rounded returns the encoding of the float that is nearest to a number.
func rounded(exact *big.Float, t ir.Type) uint64 {
	if t == ir.F32 {
		single, _ := exact.Float32()
		return uint64(math.Float32bits(single))
	}
	double, _ := exact.Float64()
	return math.Float64bits(double)
}

func (c *checker) foldFloats(e, x, y *Expression) uint64 {
	t := c.Held(e.Type)
	a, b := ir.FloatValue(t, x.Bits), ir.FloatValue(t, y.Bits)
	switch e.Op {
	case ir.FAdd:
		a += b
	case ir.FSub:
		a -= b
	case ir.FMul:
		a *= b
	default:
		a /= b
	}
	if math.IsNaN(a) {
		// The sign of a NaN would depend on the machine that Lariat runs on.
		return quietNaN(t)
	}
	return ir.FloatBits(t, a)
}

func quietNaN(t ir.Type) uint64 {
	if t == ir.F32 {
		return 0x7fc << 20
	}
	return 0x7ff8 << 48
}

func (c *checker) foldIntegers(e, x, y *Expression) (uint64, bool) {
	a, b := x.Bits, y.Bits
	isShift := e.Op == ir.Shl || e.Op == ir.LShr || e.Op == ir.AShr
	if isShift && b >= uint64(c.width(e.Type)) {
		return 0, false
	}
	switch e.Op {
	case ir.And:
		return a & b, true
	case ir.Or:
		return a | b, true
	case ir.Xor:
		return a ^ b, true
	case ir.Shl:
		return a << b, true
	case ir.LShr:
		return a >> b, true
	case ir.AShr:
		return uint64(c.signed(x) >> b), true
	case ir.Offset:
		return a + b*e.Operands[2].Bits, true
	case ir.Distance:
		return 0, false
	}
	return c.foldArithmetic(e, numberOf(x), numberOf(y))
}

func (c *checker) foldArithmetic(e *Expression, a, b *big.Int) (uint64, bool) {
	// In static data, compilers warn of an overflow and wrap.
	exact, mustFit := new(big.Int), e.IsStrict && !c.needsConstant
	switch {
	case e.Op == ir.Add:
		exact.Add(a, b)
	case e.Op == ir.Sub:
		exact.Sub(a, b)
	case e.Op == ir.Mul:
		exact.Mul(a, b)
	case b.Sign() == 0 || !holds(e.Type, exact.Quo(a, b)):
		return 0, false
	case e.Op == ir.SRem || e.Op == ir.URem:
		exact.Rem(a, b)
	}
	if mustFit && !holds(e.Type, exact) {
		return 0, false
	}
	return exact.And(exact, new(big.Int).SetUint64(math.MaxUint64)).Uint64(), true
}

func (c *checker) foldComparison(op ir.Op, x, y *Expression) bool {
	t := c.Held(x.Type)
	switch op {
	case ir.Eq:
		return x.Bits == y.Bits
	case ir.Ne:
		return x.Bits != y.Bits
	case ir.SLt:
		return c.signed(x) < c.signed(y)
	case ir.SLe:
		return c.signed(x) <= c.signed(y)
	case ir.ULt:
		return x.Bits < y.Bits
	case ir.ULe:
		return x.Bits <= y.Bits
	case ir.FEq:
		return ir.FloatValue(t, x.Bits) == ir.FloatValue(t, y.Bits)
	case ir.FLt:
		return ir.FloatValue(t, x.Bits) < ir.FloatValue(t, y.Bits)
	}
	return ir.FloatValue(t, x.Bits) <= ir.FloatValue(t, y.Bits)
}
