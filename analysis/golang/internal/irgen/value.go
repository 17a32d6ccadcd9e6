package irgen

import (
	"go/constant"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

// value returns the operands of a value of go/ssa.
func (f *function) value(v ssa.Value) value {
	switch v := v.(type) {
	case *ssa.Const:
		return f.constant(v)
	case *ssa.Function:
		if f.debug != nil {
			return f.something(v)
		}
		return value{f.closure(f.code(v))}
	case *ssa.Global:
		if f.debug != nil {
			return value{f.global(v)}
		}
		f.initializeFor(v)
		return value{f.variable(v)}
	}
	operands, isKnown := f.values[v]
	if !isKnown {
		panic(unsupported("internal error: a value is used before it is lowered"))
	}
	return operands
}

// scalar returns the first operand of a value, which for most is the only one.
func (f *function) scalar(v ssa.Value) ir.Operand { return f.value(v)[0] }

func (f *function) constant(c *ssa.Const) value {
	s := f.shapeOf(c.Type())
	switch t := c.Type(); {
	case f.debug != nil && s.inMemory && c.Value != nil:
		return value{f.scratch}
	case c.Value == nil:
		return f.zero(s)
	case has(t, types.IsBoolean):
		return value{truth(constant.BoolVal(c.Value))}
	case isString(t) && c.Value.Kind() == constant.String && f.debug != nil:
		return f.debugLiteral(constant.StringVal(c.Value))
	case isString(t) && c.Value.Kind() == constant.String:
		return f.literal(constant.StringVal(c.Value))
	case isString(t):
		// go/ssa keeps the number where a generic function converts a constant to a string.
		return f.runtime("runeToString", ir.Constant(ir.I64, c.Int64()))
	case has(t, types.IsFloat):
		return value{floatConstant(s.parts[0].scalar, c.Value)}
	case has(t, types.IsComplex):
		return value{floatConstant(s.parts[0].scalar, constant.Real(c.Value)), floatConstant(s.parts[0].scalar, constant.Imag(c.Value))}
	case constant.Sign(c.Value) < 0:
		return value{ir.Constant(s.parts[0].scalar, c.Int64())}
	}
	return value{ir.Constant(s.parts[0].scalar, int64(c.Uint64()))}
}

// floatConstant rounds once. No constant is a negative zero, even one that is too small for its type.
func floatConstant(t ir.Type, exact constant.Value) ir.Operand {
	rounded, _ := constant.Float64Val(constant.ToFloat(exact))
	if t == ir.F32 {
		narrow, _ := constant.Float32Val(constant.ToFloat(exact))
		rounded = float64(narrow)
	}
	if rounded == 0 {
		return ir.Float(t, 0)
	}
	return ir.Float(t, rounded)
}

func truth(holds bool) ir.Operand {
	if holds {
		return ir.Constant(ir.Bool, 1)
	}
	return ir.Constant(ir.Bool, 0)
}

func (f *function) zero(s *shape) (zeros value) {
	if s.inMemory {
		slot := f.temporary(s)
		f.clear(slot, f.word(s.size))
		return value{slot}
	}
	for _, p := range s.parts {
		zeros = append(zeros, ir.Constant(p.scalar, 0))
	}
	return zeros
}

func (f *function) sizeOf(t types.Type) ir.Operand { return f.word(f.shapeOf(t).size) }

// isZero reports whether a value is the constant zero, or nil, of a type that is not basic.
func isZero(v ssa.Value) bool {
	c, isConstant := v.(*ssa.Const)
	return isConstant && c.Value == nil
}
