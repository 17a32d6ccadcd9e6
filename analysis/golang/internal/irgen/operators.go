package irgen

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

func (f *function) unary(v *ssa.UnOp) (result value) {
	if v.Op == token.MUL {
		return f.load(v)
	}
	for _, x := range f.value(v.X) {
		switch {
		case v.Op != token.SUB:
			result = append(result, f.complement(x))
		case x.Type.IsFloat():
			result = append(result, f.Value(ir.FNeg, x.Type, x))
		default:
			result = append(result, f.negate(x))
		}
	}
	return result
}

func (f *function) complement(x ir.Operand) ir.Operand {
	return f.Binary(ir.Xor, x, ir.Constant(x.Type, -1))
}

func (f *function) negate(x ir.Operand) ir.Operand {
	return f.Binary(ir.Sub, ir.Constant(x.Type, 0), x)
}

var (
	integerOps = map[token.Token]ir.Op{token.ADD: ir.Add, token.SUB: ir.Sub, token.MUL: ir.Mul, token.AND: ir.And, token.OR: ir.Or, token.XOR: ir.Xor}
	floatOps   = map[token.Token]ir.Op{token.ADD: ir.FAdd, token.SUB: ir.FSub, token.MUL: ir.FMul, token.QUO: ir.FDiv}
)

func (f *function) binary(v *ssa.BinOp) value {
	t := v.X.Type()
	if v.Op == token.EQL || v.Op == token.NEQ {
		return value{f.equality(v)}
	}
	x, y := f.value(v.X), f.value(v.Y)
	switch op := v.Op; {
	case op == token.LSS || op == token.LEQ:
		return value{f.less(t, x, y, op == token.LEQ)}
	case op == token.GTR || op == token.GEQ:
		return value{f.less(t, y, x, op == token.GEQ)}
	case op == token.SHL || op == token.SHR:
		return value{f.shift(v, x[0], y[0])}
	case isString(t):
		return f.runtime("concat", slices.Concat(x, y)...)
	case has(t, types.IsComplex):
		return f.complexArithmetic(op, x, y)
	case has(t, types.IsFloat):
		return value{f.Binary(floatOps[op], x[0], y[0])}
	case op == token.QUO || op == token.REM:
		return value{f.divide(op, isSigned(t), x[0], y[0])}
	case op == token.AND_NOT:
		return value{f.Binary(ir.And, x[0], f.complement(y[0]))}
	}
	return value{f.Binary(integerOps[v.Op], x[0], y[0])}
}

func either[T any](condition bool, then, otherwise T) T {
	if condition {
		return then
	}
	return otherwise
}

func (f *function) less(t types.Type, x, y value, orEqual bool) ir.Operand {
	switch {
	case isString(t):
		return f.Binary(either(orEqual, ir.SLe, ir.SLt), f.runtime("CompareStrings", slices.Concat(x, y)...)[0], f.word(0))
	case has(t, types.IsFloat):
		return f.Binary(either(orEqual, ir.FLe, ir.FLt), x[0], y[0])
	case isSigned(t):
		return f.Binary(either(orEqual, ir.SLe, ir.SLt), x[0], y[0])
	}
	return f.Binary(either(orEqual, ir.ULe, ir.ULt), x[0], y[0])
}

func (f *function) equality(v *ssa.BinOp) ir.Operand {
	op, t := either(v.Op == token.EQL, ir.Eq, ir.Ne), v.X.Type()
	var isEqual ir.Operand
	switch underlying(t).(type) {
	case *types.Struct, *types.Array:
		isEqual = f.runtime("equal", f.descriptor(t), f.addressOfCopy(v.X), f.addressOfCopy(v.Y))[0]
		return f.unlessEqual(op, isEqual)
	}
	x, y := f.value(v.X), f.value(v.Y)
	switch {
	case isString(t) && (x[1] == f.word(0) || y[1] == f.word(0)):
		return f.Binary(op, x[1], y[1])
	case isString(t):
		isEqual = f.runtime("equalStrings", slices.Concat(x, y)...)[0]
	case has(t, types.IsFloat):
		isEqual = f.Binary(ir.FEq, x[0], y[0])
	case has(t, types.IsComplex):
		isEqual = f.Binary(ir.And, f.Binary(ir.FEq, x[0], y[0]), f.Binary(ir.FEq, x[1], y[1]))
	case isInterface(t) && !isZero(v.X) && !isZero(v.Y):
		isEqual = f.runtime("equalInterfaces", slices.Concat(x, y)...)[0]
	default:
		// The first part of a slice or an interface says whether it is nil.
		return f.Binary(op, x[0], y[0])
	}
	return f.unlessEqual(op, isEqual)
}

// unlessEqual negates a test of equality if the operator is not that of equality.
func (f *function) unlessEqual(op ir.Op, isEqual ir.Operand) ir.Operand {
	if op == ir.Eq {
		return isEqual
	}
	return f.complement(isEqual)
}

// shift gives Go's result for a count of the width or more, which the instructions do not take.
func (f *function) shift(v *ssa.BinOp, x, count ir.Operand) ir.Operand {
	op := either(v.Op == token.SHL, ir.Shl, either(isSigned(v.X.Type()), ir.AShr, ir.LShr))
	last := ir.Constant(count.Type, int64(x.Type.Bits)-1)
	if count.Kind == ir.ConstantOperand && count.Bits <= last.Bits {
		return f.Binary(op, x, count)
	}
	if isSigned(v.Y.Type()) {
		f.check(f.Binary(ir.SLe, ir.Constant(count.Type, 0), count), "panicShift")
	}
	if f.debug != nil {
		// A proof takes a shift in a safe language to have this meaning.
		return f.Binary(op, x, count)
	}
	isInRange := f.atMost(count, last)
	shifted := f.Binary(op, x, f.Value(ir.Select, count.Type, isInRange, count, last))
	if op == ir.AShr {
		return shifted
	}
	return f.Value(ir.Select, x.Type, isInRange, shifted, ir.Constant(x.Type, 0))
}

func (f *function) divide(operator token.Token, hasSign bool, x, y ir.Operand) ir.Operand {
	zero, minusOne := ir.Constant(y.Type, 0), ir.Constant(y.Type, -1)
	isConstant := y.Kind == ir.ConstantOperand
	if !isConstant || y == zero {
		f.check(f.Binary(ir.Ne, y, zero), "panicDivide")
	}
	if !hasSign {
		return f.Binary(either(operator == token.QUO, ir.UDiv, ir.URem), x, y)
	}
	op := either(operator == token.QUO, ir.SDiv, ir.SRem)
	if isConstant && y != minusOne || f.debug != nil {
		return f.Binary(op, x, y)
	}
	// The least integer over -1 wraps in Go, and is an error for the instruction.
	isMinusOne := f.Binary(ir.Eq, y, minusOne)
	result := f.Binary(op, x, f.Value(ir.Select, y.Type, isMinusOne, ir.Constant(y.Type, 1), y))
	if op == ir.SRem {
		return result
	}
	return f.Value(ir.Select, x.Type, isMinusOne, f.negate(x), result)
}

// complexArithmetic multiplies and divides in 64 bits, as compiled code does.
func (f *function) complexArithmetic(op token.Token, x, y value) value {
	if op == token.ADD || op == token.SUB {
		return value{f.Binary(floatOps[op], x[0], y[0]), f.Binary(floatOps[op], x[1], y[1])}
	}
	wide := f.resizeFloats(slices.Concat(x, y), ir.F64)
	if op == token.QUO {
		return f.resizeFloats(f.runtime("divideComplex", wide...), x[0].Type)
	}
	product := func(i, j int) ir.Operand { return f.Binary(ir.FMul, wide[i], wide[j]) }
	return f.resizeFloats(value{f.Binary(ir.FSub, product(0, 2), product(1, 3)), f.Binary(ir.FAdd, product(0, 3), product(1, 2))}, x[0].Type)
}

func (f *function) resizeFloats(v value, to ir.Type) (resized value) {
	for _, x := range v {
		if x.Type != to {
			x = f.Value(ir.FConvert, to, x)
		}
		resized = append(resized, x)
	}
	return resized
}

// convert lowers a conversion that changes how a value is held.
func (f *function) convert(x value, from, to types.Type) value {
	isBytes := func(t types.Type) bool { return f.shapeOf(elementOf(t)).size == 1 }
	source, target := x[0].Type, f.shapeOf(to).parts[0].scalar
	switch {
	case isString(from) && isString(to):
		return x
	case isString(to) && has(from, types.IsInteger):
		return f.runtime("runeToString", f.Resize(x[0], ir.I64, isSigned(from)))
	case isString(to):
		return f.runtime(either(isBytes(from), "bytesToString", "runesToString"), x...)
	case isString(from):
		return f.runtime(either(isBytes(to), "stringToBytes", "stringToRunes"), x...)
	case source.IsFloat() && target.IsFloat():
		return f.resizeFloats(x, target)
	case source.IsFloat():
		// What does not fit is undefined, since it differs between machines.
		return value{f.Value(either(isSigned(to), ir.FToS, ir.FToU), target, x[0])}
	case target.IsFloat():
		return value{f.Value(either(isSigned(from), ir.SToF, ir.UToF), target, x[0])}
	case source.IsInt() && target.IsInt():
		return value{f.Resize(x[0], target, isSigned(from))}
	case source != target:
		return value{f.Value(ir.Bitcast, target, x[0])}
	}
	return x
}
