package interp

import (
	"math"

	"lariat/analysis/internal/ir"
)

// floatBinary works in 64 bits. For these operations, rounding that result to 32 bits gives what 32-bit arithmetic does.
func floatBinary(op ir.Op, t ir.Type, x, y Value) Value {
	if !x.isDefined() || !y.isDefined() {
		return Value{}
	}
	a, b := ir.FloatValue(t, x.bits), ir.FloatValue(t, y.bits)
	switch op {
	case ir.FEq:
		return truth(a == b)
	case ir.FLt:
		return truth(a < b)
	case ir.FLe:
		return truth(a <= b)
	case ir.FAdd:
		return float(t, a+b)
	case ir.FSub:
		return float(t, a-b)
	case ir.FMul:
		return float(t, a*b)
	}
	return float(t, a/b)
}

func float(t ir.Type, value float64) Value { return Number(ir.FloatBits(t, value)) }

// convert carries out an operation that has one operand. The caller cuts the result to its width.
func convert(in *ir.Instruction, x Value, from, to ir.Type) Value {
	width := int(from.Bits)
	switch in.Op {
	case ir.Trunc, ir.ZExt:
		return x.cut(width)
	case ir.SExt:
		return Value{bits: uint64(ir.Signed(x.bits, width)), defined: uint64(ir.Signed(x.defined, width))}
	}
	if !x.isDefined() {
		return Value{}
	}
	switch in.Op {
	case ir.FNeg:
		return Number(x.bits ^ 1<<(width-1))
	case ir.FConvert:
		return float(to, ir.FloatValue(from, x.bits))
	case ir.SToF:
		return fromInteger(to, ir.Signed(x.bits, width))
	case ir.UToF:
		return fromInteger(to, x.bits)
	}
	return toInteger(in, ir.FloatValue(from, x.bits), int(to.Bits))
}

// fromInteger rounds once. By way of 64 bits, a large integer could round to another 32-bit float.
func fromInteger[T int64 | uint64](to ir.Type, n T) Value {
	if to == ir.F32 {
		return float(to, float64(float32(n)))
	}
	return float(to, float64(n))
}

func toInteger(in *ir.Instruction, value float64, width int) Value {
	whole := math.Trunc(value)
	half := math.Ldexp(1, width-1)
	switch {
	case in.Op == ir.FToS && -half <= whole && whole < half:
		return Number(uint64(int64(whole)))
	case in.Op == ir.FToU && 0 <= whole && whole < 2*half:
		return Number(uint64(whole))
	case in.Strict:
		stop(Overflow, "%g does not fit in %d bits", value, width)
	}
	return Value{}
}

// OperateOnFloats returns the bits of the result of an operation that takes or gives a float. It takes the widths of the first operand and of the result.
func OperateOnFloats(op ir.Op, from, to int, x, y uint64) uint64 {
	typeOf := func(width int, isInteger bool) ir.Type {
		if isInteger {
			return ir.Int(width)
		}
		return ir.Type{Kind: ir.FloatKind, Bits: uint8(width)}
	}
	operand := typeOf(from, op == ir.SToF || op == ir.UToF)
	if op == ir.FNeg || op >= ir.FConvert {
		return convert(&ir.Instruction{Op: op}, Number(x), operand, typeOf(to, op == ir.FToS || op == ir.FToU)).bits
	}
	return floatBinary(op, operand, Number(x), Number(y)).bits
}
