package abstract

import (
	"cmp"
	"math/big"
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// noOrigin stands for that of an instruction which has none.
var noOrigin ir.Origin

func originOf(in *ir.Instruction) *ir.Origin {
	if in.Origin == nil {
		return &noOrigin
	}
	return in.Origin
}

func (b *builder) instruction(in *ir.Instruction) {
	if in.Op == ir.Move && in.Operands[0].Kind == ir.UndefinedOperand && !b.isTemporary(in.Results[0]) {
		b.forget(b.registerStorage(in.Results[0]))
		return
	}
	operands := make([]value, len(in.Operands))
	for i, o := range in.Operands {
		operands[i] = b.operand(o)
	}
	if originOf(in).IsDropped {
		b.drop(in)
		return
	}
	switch in.Op {
	case ir.New, ir.Alloca:
		b.allocation(in)
	case ir.Store:
		b.racing(in, func() { b.store(in, operands[0], operands[1]) }, operands)
	case ir.Copy, ir.Fill:
		b.racing(in, func() { b.overwrite(in, operands) }, operands)
	case ir.Call:
		b.racing(in, func() { b.call(in, operands) }, operands)
	case ir.Opaque:
		b.opaque(in, operands)
	case ir.Check:
		b.check(operands[0].expr)
	default:
		if in.Op.IsTerminator() {
			b.beforeLeaving()
			b.terminator(in, operands)
			return
		}
		result := b.evaluate(in, operands)
		if spelling := originOf(in).Spelling; spelling.Text != "" {
			result.spelling = spelling
		}
		b.define(in.Results[0], result)
	}
}

// drop is for an instruction that proofs do without.
func (b *builder) drop(in *ir.Instruction) {
	origin := originOf(in)
	for _, register := range in.Results {
		if in.Op == ir.New {
			b.define(register, addressOf(nil))
		} else {
			t := cmp.Or(origin.Type, plainType(b.node.Registers[register]))
			b.define(register, b.unknown(t, program.Cause{Kind: program.Expression, Subject: origin.Text}))
		}
	}
}

// check ends the runs that fail one. A pointer is often checked several times in a row.
func (b *builder) check(cond program.Expr) {
	negation, _ := cond.(program.Not)
	test, _ := negation.Operand.(program.Binary)
	pointer, _ := test.Left.(*program.Variable)
	isOfPointer := pointer != nil && pointer.IsPrivate() && test.Op == program.Equal && isZero(test.Right)
	if isOfPointer && slices.Contains(b.checked, pointer) {
		return
	}
	b.stopUnless(cond)
	if isOfPointer {
		b.checked = append(b.checked, pointer)
	}
}

func (b *builder) operand(o ir.Operand) value {
	switch o.Kind {
	case ir.ConstantOperand:
		return b.constant(o)
	case ir.SlotOperand:
		return addressOf(b.slotStorage(o.Bits))
	case ir.SymbolOperand:
		if g := b.survey.Global(o.Symbol); g != nil {
			return addressOf(b.sharedStorage(g.Notes.Variable))
		}
		return somewhere(voidPointer, o.Symbol)
	case ir.UndefinedOperand:
		unset := b.unknownOf(plainType(o.Type), program.Cause{Kind: program.ResultOf, Subject: b.node.Debug.Name + "()"})
		unset.IsUnset = true
		return value{expr: unset, typ: plainType(o.Type), bounds: unset.Range}
	}
	if b.isTemporary(o.Register()) {
		return b.take(o.Register())
	}
	s := b.registerStorage(o.Register())
	if s.source.IsIndirect {
		return addressOf(s)
	}
	return b.read(s)
}

func (b *builder) constant(o ir.Operand) value {
	switch {
	case o.Type.IsFloat():
		return b.floatConstant(o)
	case o.Type == ir.Bool:
		return truthValue(boolean(o.Bits != 0))
	case o.Type == ir.Pointer && o.Bits != 0:
		return b.encoded(integer(new(big.Int).SetUint64(o.Bits), unsignedType(ir.I64)), voidPointer)
	case o.Type == ir.Pointer:
		return integer(new(big.Int), voidPointer)
	}
	return integer(big.NewInt(ir.Signed(o.Bits, int(o.Type.Bits))), signedType(o.Type))
}

// evaluate gives the result of an instruction that has no effect.
func (b *builder) evaluate(in *ir.Instruction, operands []value) value {
	origin := originOf(in)
	if origin.Carries > 0 {
		return operands[origin.Carries-1]
	}
	t, x := b.resultType(in, operands), operands[0]
	switch in.Op {
	case ir.Move:
		return b.move(origin, x)
	case ir.Select:
		return b.selection(x.expr, b.convert(operands[1], t), b.convert(operands[2], t))
	case ir.Add, ir.Sub, ir.Mul:
		return b.arithmetic(in, x, operands[1], t)
	case ir.SDiv, ir.SRem, ir.UDiv, ir.URem:
		return b.divide(in, x, operands[1], t)
	case ir.And, ir.Or, ir.Xor:
		if t.Instances != nil && in.Op == ir.Xor && in.Operands[1] == ir.Constant(in.Operands[1].Type, -1) {
			return b.wrap(exact(program.Sub, operands[1], x), t)
		}
		return b.bitwise(in, b.convert(x, t), b.convert(operands[1], t))
	case ir.Shl, ir.LShr, ir.AShr:
		return b.shift(in, x, operands[1], t)
	case ir.Eq, ir.Ne, ir.SLt, ir.SLe, ir.ULt, ir.ULe:
		return truthValue(b.compare(in, x, operands[1]))
	case ir.Trunc:
		return b.convert(x, t)
	case ir.ZExt:
		return b.convert(b.asUnsigned(x, in.Operands[0].Type), t)
	case ir.SExt:
		return b.convert(b.asSigned(x, in.Operands[0].Type), t)
	case ir.Bitcast:
		return b.encoded(x, t)
	case ir.Offset:
		return b.offset(in, x, operands[1])
	case ir.Distance:
		return b.distance(in, x, operands[1], t)
	case ir.Load:
		return b.load(in, x)
	}
	return b.floating(in, operands, t)
}

// resultType returns the source's type for the result of an instruction, or else the most likely.
func (b *builder) resultType(in *ir.Instruction, operands []value) *ir.Datatype {
	if t := originOf(in).Type; t != nil {
		return t
	}
	result := b.node.Registers[in.Results[0]]
	if result == ir.Bool {
		return truthType
	}
	for i, o := range in.Operands {
		// A constant has no type of its own, and a narrow one is only on its way to a wider.
		t := operands[i].typ
		isWholeType := t.Least == nil || t.Instances != nil
		if o.Type == result && o.Kind != ir.ConstantOperand && (!t.IsInteger() || t.Bits == int(result.Bits) && isWholeType) {
			return t
		}
	}
	if in.Op == ir.ZExt {
		return unsignedType(result)
	}
	return plainType(result)
}

func (b *builder) move(origin *ir.Origin, x value) value {
	switch {
	case origin.Decays:
		return b.decay(x, origin)
	case origin.Type != nil:
		before := x
		if x.isCast = origin.Text != ""; x.isCast {
			x.spelling = origin.Spelling
		}
		x = b.convert(x, origin.Type)
		if before.typ.Kind == ir.PointerType && before.uncast == nil {
			x.uncast = &before
		} else {
			x.uncast = before.uncast
		}
		x.isCast = false
		return x
	}
	return x
}

func (b *builder) selection(cond program.Expr, then, otherwise value) value {
	then, otherwise = b.settled(then), b.settled(otherwise)
	bounds := hull(then.bounds, otherwise.bounds)
	if !isFinite(bounds) {
		bounds = rangeOf(then.typ)
	}
	return value{expr: choose(cond, then.expr, otherwise.expr), typ: then.typ, bounds: bounds}
}

func (b *builder) terminator(in *ir.Instruction, operands []value) {
	switch in.Op {
	case ir.Jump:
		b.jump(b.blocks[in.Targets[0]])
	case ir.Branch:
		b.fork(operands[0].expr, b.blocks[in.Targets[0]], b.blocks[in.Targets[1]])
	case ir.Switch:
		subject := b.reusable(operands[0])
		for i, label := range operands[1:] {
			b.jumpIf(b.areEqual(subject, label, in.Operands[0].Type), b.blocks[in.Targets[i+1]])
		}
		b.jump(b.blocks[in.Targets[0]])
	case ir.Return:
		b.leave(operands)
	default:
		b.jump(nil)
	}
}

func (b *builder) leave(results []value) {
	if b.exit != nil {
		for i, result := range results {
			b.set(b.results[i], result)
		}
	}
	b.jump(b.exit)
}
