package abstract

import (
	"math"
	"math/big"
	"strconv"
	"strings"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// A float is a real number. An infinity is one that is large enough, and a NaN is any, since
// a comparison is believed only when it is true. Arithmetic is known only as the step of a variable.

// floatStep says that a value is `old op change`.
type floatStep struct {
	op          ir.Op
	old, change program.Expr
}

func (b *builder) floatConstant(o ir.Operand) value {
	x, t := ir.FloatValue(o.Type, o.Bits), floatTypes[o.Type]
	// The shortest decimal of each double keeps their order, and reads better than the exact value.
	text := strconv.FormatFloat(x, 'g', -1, 64)
	// A function can tell the two zeros apart, so they must not be one number.
	if math.IsInf(x, 0) || math.IsNaN(x) || x == 0 && math.Signbit(x) {
		return b.unknown(t, program.Cause{Kind: program.Expression, Subject: text})
	}
	shortest, _ := new(big.Rat).SetString(text)
	return value{expr: program.Number{Value: shortest}, typ: t}
}

// floating is for each instruction that takes or gives a float.
func (b *builder) floating(in *ir.Instruction, operands []value, t *ir.Datatype) value {
	x, from := operands[0], in.Operands[0].Type
	switch in.Op {
	case ir.FEq, ir.FLt, ir.FLe:
		return truthValue(b.compareFloats(in, x, operands[1]))
	case ir.SToF:
		return b.toFloat(in, b.asSigned(x, from), int(from.Bits), t)
	case ir.UToF:
		return b.toFloat(in, b.asUnsigned(x, from), int(from.Bits), t)
	case ir.FToS, ir.FToU:
		return b.unknown(t, causeOf(x))
	case ir.FConvert:
		if t.Size*8 >= int64(from.Bits) {
			x.typ = t
			return x
		}
		rounded := b.rounded(in, t, x)
		rounded.step = x.step
		return rounded
	case ir.FNeg:
		return b.rounded(in, t, x)
	}
	result := b.rounded(in, t, operands...)
	result.step = &floatStep{in.Op, x.expr, operands[1].expr}
	return result
}

// rounded returns a result that is known only to be the same for the same operands.
func (b *builder) rounded(in *ir.Instruction, t *ir.Datatype, operands ...value) value {
	spelling := originOf(in).Spelling
	f := formula{operation: in.Op.String(), typ: t, spelling: spelling, cause: program.Cause{Kind: program.Expression, Subject: spelling.Text}}
	for _, operand := range operands {
		f.operands = append(f.operands, operand.expr)
	}
	return b.computed(f)
}

// toFloat keeps an integer of some width if no value of that width is rounded.
func (b *builder) toFloat(in *ir.Instruction, x value, bits int, t *ir.Datatype) value {
	digits := 53
	if t.Size == 4 {
		digits = 24
	}
	if min(bits, x.typ.Bits) <= digits {
		return value{expr: x.expr, typ: t, spelling: x.spelling}
	}
	result := b.rounded(in, t, x)
	result.cause = program.Cause{Kind: program.Conversion, Subject: x.spelling.Text}
	if converted, isDerived := result.expr.(*program.Derived); isDerived && converted.Name == "" {
		converted.Name = "(" + t.Name + ")" + x.spelling.Name
	}
	if whole := x.expr; program.IsRepeatable(result.expr, 1) {
		// Rounding moves it by far less than a quarter, which is enough for a bound.
		least, most := times(big.NewRat(3, 4), whole), times(big.NewRat(5, 4), whole)
		isNear := or(and(lessEq(least, result.expr), lessEq(result.expr, most)), and(lessEq(most, result.expr), lessEq(result.expr, least)))
		b.given(result.expr, isNear)
	}
	return result
}

// finite returns true for a float that is an integer converted, and false for any of which that is not known.
func finite(e program.Expr) program.Expr {
	converted, _ := e.(*program.Derived)
	isConverted := converted != nil && (strings.HasPrefix(converted.Operation, ir.SToF.String()) || strings.HasPrefix(converted.Operation, ir.UToF.String()))
	mayBeInfinite := anyPart(e, func(part program.Expr) bool {
		switch part := part.(type) {
		case *program.Variable:
			return part.Sort == program.Real
		case *program.Derived:
			return part.Sort == program.Real
		}
		return false
	})
	if isConverted || !mayBeInfinite && program.IsRepeatable(e, program.MaxOperand) {
		return one
	}
	return zero
}

func (b *builder) compareFloats(in *ir.Instruction, x, y value) program.Expr {
	if sides := originOf(in).Sides; sides != nil {
		x, y = b.nameable(x, sides[0]), b.nameable(y, sides[1])
	}
	doubted := x
	if x.cause.Kind == 0 {
		doubted = y
	}
	if doubted.cause.Kind == 0 {
		doubted.cause = program.Cause{Kind: program.Comparison, Subject: originOf(in).Text}
	}
	if b.module.Debug.HasLooseFloats {
		return maybe(doubted.cause)
	}
	return and(relate(in.Op, x, y), maybe(doubted.cause))
}

var rounding = program.Overall(program.Rounding)

// stepped returns a value as it is stored in a place. If it is a step of what that holds, rounding either loses the step or keeps its rough size.
func (b *builder) stepped(v value, target program.Expr) value {
	if v.step == nil || !program.IsRepeatable(v.step.old, program.MaxOperand) || !program.Equivalent(v.step.old, target) {
		return v
	}
	name := v.spelling.Text
	if named, isVariable := target.(*program.Variable); isVariable {
		name = named.Name
	} else if read, isRead := target.(*program.Derived); isRead {
		name = read.Name
	}
	next := b.unknown(v.typ, program.Cause{Kind: program.FloatStep, Subject: name})
	next.spelling = v.spelling
	next = b.snapshot(next)
	change := v.step.difference()
	if change == nil {
		return next
	}
	step, least, most := sub(next.expr, v.step.old), times(big.NewRat(1, 2), change), times(big.NewRat(3, 1), change)
	fact := or(and(lessEq(least, step), lessEq(step, most)), and(lessEq(most, step), lessEq(step, least)))
	b.emit(program.Given{Fact: program.Provided{Proviso: rounding, About: next.expr, Then: fact, Otherwise: one}})
	return next
}

// difference returns what the step would add without rounding, or nil if that is not linear.
func (s *floatStep) difference() program.Expr {
	factor, isConstant := s.change.(program.Number)
	switch {
	case !program.IsRepeatable(s.change, program.MaxOperand):
		return nil
	case s.op == ir.FAdd:
		return s.change
	case s.op == ir.FSub:
		return program.Binary{Op: program.Sub, Left: zero, Right: s.change}
	case !isConstant || factor.Value.Sign() <= 0:
		return nil
	}
	ratio := new(big.Rat).Set(factor.Value)
	if s.op == ir.FDiv {
		ratio.Inv(ratio)
	}
	return times(ratio.Sub(ratio, big.NewRat(1, 1)), s.old)
}

func times(factor *big.Rat, e program.Expr) program.Expr {
	return program.Binary{Op: program.Mul, Left: program.Number{Value: factor}, Right: e}
}
