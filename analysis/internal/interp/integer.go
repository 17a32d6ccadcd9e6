package interp

import (
	"math"
	"math/bits"

	"lariat/analysis/internal/ir"
)

// binary carries out an operation on integers, or a comparison of pointers. The caller cuts the result to its width.
func binary(in *ir.Instruction, width int, x, y Value) Value {
	switch in.Op {
	case ir.And, ir.Or, ir.Xor:
		return bitwise(in.Op, x, y)
	case ir.Shl, ir.LShr, ir.AShr:
		return shift(in.Op, width, x, y.require("the count of a shift"))
	case ir.SDiv, ir.SRem, ir.UDiv, ir.URem:
		return divide(in.Op, width, x, y.require("the divisor"))
	case ir.Eq, ir.Ne:
		// One defined bit that differs decides.
		if (x.bits^y.bits)&x.defined&y.defined != 0 {
			return truth(in.Op == ir.Ne)
		}
	}
	unset := ^(x.defined & y.defined)
	if unset != 0 && (in.Op.IsComparison() || in.Strict) {
		return Value{}
	}
	if in.Op.IsComparison() {
		return truth(compare(in.Op, width, x.bits, y.bits))
	}
	// A carry only moves up, so the bits below the lowest unset one are defined.
	return Value{bits: arithmetic(in, width, x.bits, y.bits), defined: ir.Mask(bits.TrailingZeros64(unset))}
}

// bitwise keeps a bit defined where one operand decides it.
func bitwise(op ir.Op, x, y Value) Value {
	both := x.defined & y.defined
	switch op {
	case ir.And:
		return Value{bits: x.bits & y.bits, defined: both | x.defined&^x.bits | y.defined&^y.bits}
	case ir.Or:
		return Value{bits: x.bits | y.bits, defined: both | x.bits | y.bits}
	}
	return Value{bits: x.bits ^ y.bits, defined: both}
}

func shift(op ir.Op, width int, x Value, count uint64) Value {
	if count >= uint64(width) {
		stop(BadShift, "a shift of %d bits by %d", width, count)
	}
	undefined := ^x.defined & ir.Mask(width)
	switch op {
	case ir.Shl:
		return Value{bits: x.bits << count, defined: ^(undefined << count)}
	case ir.LShr:
		return Value{bits: x.bits >> count, defined: ^(undefined >> count)}
	}
	return Value{bits: uint64(ir.Signed(x.bits, width) >> count), defined: ^uint64(ir.Signed(undefined, width) >> count)}
}

func divide(op ir.Op, width int, x Value, y uint64) Value {
	dividend, divisor := ir.Signed(x.bits, width), ir.Signed(y, width)
	switch {
	case y == 0:
		stop(DivisionByZero, "the divisor is 0")
	case !x.isDefined():
		return Value{}
	case op == ir.UDiv:
		return Number(x.bits / y)
	case op == ir.URem:
		return Number(x.bits % y)
	case divisor == -1 && x.bits == 1<<(width-1):
		stop(Overflow, "%d over -1", dividend)
	case op == ir.SDiv:
		return Number(uint64(dividend / divisor))
	}
	return Number(uint64(dividend % divisor))
}

func compare(op ir.Op, width int, x, y uint64) bool {
	switch op {
	case ir.Eq:
		return x == y
	case ir.Ne:
		return x != y
	case ir.SLt:
		return ir.Signed(x, width) < ir.Signed(y, width)
	case ir.SLe:
		return ir.Signed(x, width) <= ir.Signed(y, width)
	case ir.ULt:
		return x < y
	}
	return x <= y
}

func arithmetic(in *ir.Instruction, width int, x, y uint64) (result uint64) {
	a, b := ir.Signed(x, width), ir.Signed(y, width)
	// exact is the result in 64 bits, and isExact says that it has not wrapped there.
	var exact int64
	var isExact bool
	switch in.Op {
	case ir.Add:
		exact = a + b
		isExact = exact > a == (b > 0)
	case ir.Sub:
		exact = a - b
		isExact = exact < a == (b > 0)
	default:
		exact = a * b
		isExact = !in.Strict || productFits(a, b)
	}
	if in.Strict && (!isExact || ir.Signed(uint64(exact), width) != exact) {
		stop(Overflow, "%s of %d and %d in %d bits", in.Op, a, b, width)
	}
	return uint64(exact)
}

func productFits(a, b int64) bool {
	magnitude := func(n int64) uint64 { return uint64(max(n, -n)) }
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	return high == 0 && (low <= math.MaxInt64 || low == 1<<63 && a < 0 != (b < 0))
}

// offset moves a pointer. It may leave its object, so long as it comes back before it is used.
func offset(pointer, index Value, stride uint64) Value {
	if !pointer.isDefined() || !index.isDefined() {
		return Value{}
	}
	pointer.bits += index.bits * stride
	return pointer
}

func distance(pointer, origin Value, stride uint64, width int) Value {
	if !pointer.isDefined() || !origin.isDefined() {
		return Value{}
	}
	return Number(uint64(ir.Signed(pointer.bits-origin.bits, width) / int64(stride)))
}
