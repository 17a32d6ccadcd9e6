package interp

import "lariat/analysis/internal/ir"

// run carries out instructions until the outermost call has returned. Its results are then in scratch.
func (m *Machine) run() {
	for len(m.frames) > 0 {
		f := &m.frames[len(m.frames)-1]
		in := &f.Function.Blocks[f.label][f.next]
		f.next++
		m.spend(1)
		if m.tracer != nil && m.tracer.Picker != nil {
			m.pickUnset(f, in)
		}
		switch {
		case in.Op.IsTerminator():
			m.transfer(f, in)
		case m.tracer != nil:
			m.executeTraced(f, in)
		default:
			m.execute(f, in)
		}
	}
}

// operand returns the value of an instruction's operand.
func (m *Machine) operand(f *frame, in *ir.Instruction, index int) Value {
	switch o := &in.Operands[index]; o.Kind {
	case ir.RegisterOperand:
		return m.registers[f.firstRegister+int(o.Bits)]
	case ir.ConstantOperand:
		if o.Type == ir.Pointer {
			return Number(o.Bits).cut(m.target.PointerBits)
		}
		return Number(o.Bits)
	case ir.SlotOperand:
		return m.stackRegion.objects[f.firstObject+int(o.Bits)].start()
	case ir.SymbolOperand:
		if known := f.symbols[o.Symbol]; known != nil {
			return known.start()
		}
		return m.symbol(f.Module, o.Symbol).start()
	}
	return Value{}
}

// size returns an operand that counts bytes.
func (m *Machine) size(f *frame, in *ir.Instruction, index int) int64 {
	return m.sizeOf(m.operand(f, in, index))
}

func (m *Machine) sizeOf(size Value) int64 {
	m.decide(SizeDecision, size, 0)
	m.lastSize = size.term
	return int64(size.require("the size"))
}

// set assigns a register, and cuts the value to its type.
func (m *Machine) set(f *frame, r ir.Register, v Value) {
	m.registers[f.firstRegister+int(r)] = v.cut(m.target.BitsOf(f.Function.Registers[r]))
}

// execute carries out an instruction that is no terminator.
func (m *Machine) execute(f *frame, in *ir.Instruction) {
	switch in.Op {
	case ir.Store:
		m.store(in.Operands[1].Type, m.operand(f, in, 0), m.operand(f, in, 1))
	case ir.Copy:
		m.copy(m.operand(f, in, 0), m.operand(f, in, 1), m.size(f, in, 2))
	case ir.Fill:
		m.fill(m.operand(f, in, 0), m.operand(f, in, 1), m.size(f, in, 2))
	case ir.Call:
		m.call(f, in, m.operand(f, in, 0), 1)
	case ir.Check:
		if m.operand(f, in, 0).require("the condition") == 0 {
			m.call(f, in, m.operand(f, in, 1), len(in.Operands))
		}
	case ir.Opaque:
		stop(Opaque, "%s", in.Reason)
	default:
		m.set(f, in.Results[0], m.evaluate(f, in))
	}
}

// evaluate returns the one result of an instruction.
func (m *Machine) evaluate(f *frame, in *ir.Instruction) Value {
	x, from, to := m.operand(f, in, 0), in.Operands[0].Type, f.Function.Registers[in.Results[0]]
	switch in.Op {
	case ir.Move:
		return x
	case ir.Select:
		if x.require("the condition") != 0 {
			return m.operand(f, in, 1)
		}
		return m.operand(f, in, 2)
	case ir.Load:
		if in.Volatile && m.isHoisting {
			m.drift()
		}
		return m.load(to, x)
	case ir.Offset:
		return offset(x, m.operand(f, in, 1), in.Operands[2].Bits)
	case ir.Distance:
		origin := m.operand(f, in, 1)
		requireRelated(in.Op, x, origin)
		return distance(x, origin, in.Operands[2].Bits, m.target.PointerBits)
	case ir.New, ir.Alloca:
		return m.newObject(in.Op, m.size(f, in, 0))
	case ir.Bitcast:
		requirePlaced(x)
		if x.object = nil; to == ir.Pointer {
			return m.pointerAt(x)
		}
		return x
	case ir.FNeg, ir.Trunc, ir.ZExt, ir.SExt, ir.FConvert, ir.SToF, ir.UToF, ir.FToS, ir.FToU:
		return convert(in, x, from, to)
	}
	if from.IsFloat() {
		return floatBinary(in.Op, from, x, m.operand(f, in, 1))
	}
	y := m.operand(f, in, 1)
	if from == ir.Pointer {
		requireRelated(in.Op, x, y)
	}
	return binary(in, m.target.BitsOf(from), x, y)
}

func (m *Machine) newObject(op ir.Op, size int64) Value {
	kind := lastingObject
	if op == ir.Alloca {
		kind = stackObject
		m.requireStackRoom(size)
	}
	object := m.allocate(kind, size, m.alignFor(size), op == ir.New)
	m.spendOnBytes(size)
	return object.start()
}

// alignFor returns the greatest alignment that something of a size can need. It saves addresses on a small target.
func (m *Machine) alignFor(size int64) int64 {
	if m.target.PointerBits >= 32 {
		return greatestAlign
	}
	return max(1, min(size&-size, greatestAlign))
}

// transfer carries out a terminator.
func (m *Machine) transfer(f *frame, in *ir.Instruction) {
	switch in.Op {
	case ir.Jump:
		m.jump(f, in.Targets[0])
	case ir.Branch:
		condition := m.operand(f, in, 0)
		m.decide(BranchDecision, condition, 0)
		m.jump(f, in.Targets[1-condition.require("the condition")])
	case ir.Switch:
		subject := m.operand(f, in, 0)
		m.decide(SwitchDecision, subject, 0)
		m.jump(f, in.Targets[CaseOf(in, subject.require("the subject of the switch"))])
	case ir.Return:
		if m.collect(f, in, 0); m.tracer != nil {
			m.returning(f)
		}
		m.returnToCaller()
	case ir.Trap:
		stop(Trapped, "%s", in.Reason)
	case ir.Unwind:
		m.unwind(len(m.frames) - 1)
	case ir.Resume:
		m.unwind(len(m.frames) - 2)
	}
}

func (m *Machine) jump(f *frame, to ir.Label) {
	if m.tracer != nil {
		m.jumpTraced(f, to)
	} else {
		f.goTo(to)
	}
}

// CaseOf returns the index of the operand that a switch's subject equals, or 0 for the default.
func CaseOf(in *ir.Instruction, subject uint64) int {
	for i := 1; i < len(in.Operands); i++ {
		if in.Operands[i].Bits == subject {
			return i
		}
	}
	return 0
}
