package interp

import (
	"cmp"
	"slices"

	"lariat/analysis/internal/ir"
)

// executeTraced carries out an instruction that is no terminator, and records it.
func (m *Machine) executeTraced(f *frame, in *ir.Instruction) {
	switch in.Op {
	case ir.Move, ir.Store, ir.Copy, ir.Fill:
		m.execute(f, in)
	case ir.Load:
		address := m.operand(f, in, 0)
		v := m.load(f.Function.Registers[in.Results[0]], address)
		// The search has its own rules for memory that the caller may share with a thread.
		isRaced := m.tracer.Picker != nil && address.object.kind == madeUpObject && f.Module.RacedMembers[in.Tag.Member]
		tellsPlace := m.isPartOfAddress(f, address, f.Function.Registers[in.Results[0]])
		if g := address.object.declared.Global; in.Volatile || isRaced || g != nil && g.Notes.IsRaced || tellsPlace {
			v = m.varying(v, m.target.BitsOf(f.Function.Registers[in.Results[0]]))
		}
		if in.Acquires {
			m.tracer.Calls = append(m.tracer.Calls, ForeignCall{Kind: YieldingCall, Instruction: in})
		}
		m.set(f, in.Results[0], v)
	case ir.Select:
		m.decide(BranchDecision, m.operand(f, in, 0), 0)
		m.execute(f, in)
	case ir.Call:
		m.callTraced(f, in)
	case ir.Check:
		// A run that recovers from a run-time error is not followed.
		m.guard(m.operand(f, in, 0), "a check has failed")
	case ir.Opaque:
		m.passOpaque(f, in)
	default:
		m.set(f, in.Results[0], m.evaluateTraced(f, in))
	}
}

func (m *Machine) evaluateTraced(f *frame, in *ir.Instruction) Value {
	x, y := m.operand(f, in, 0), Value{}
	if len(in.Operands) > 1 {
		y = m.operand(f, in, 1)
	}
	from, word := m.target.BitsOf(in.Operands[0].Type), m.target.PointerBits
	if from == word && min(x.bits, y.bits) >= uint64(m.heap.first) && !f.Module.IsLibrary {
		m.relate(in.Op, x, y)
	}
	if (in.Op == ir.Eq || in.Op == ir.Ne) && min(x.bits, y.bits) == 0 && !f.Module.IsLibrary {
		m.noteNotNull(cmp.Or(x.object, y.object))
	}
	if in.Strict && m.tracer.Wraps {
		wrapping := *in
		wrapping.Strict, in = false, &wrapping
	}
	switch in.Op {
	case ir.SDiv, ir.SRem, ir.UDiv, ir.URem:
		m.decide(GuardDecision, m.apply(ir.Ne, from, y, Number(0)), 0)
	case ir.Shl, ir.LShr, ir.AShr:
		m.decide(GuardDecision, m.apply(ir.ULt, m.target.BitsOf(in.Operands[1].Type), y, Number(uint64(from))), 0)
	}
	to := m.target.BitsOf(f.Function.Registers[in.Results[0]])
	v := m.evaluate(f, in).cut(to)
	switch v.term = 0; {
	case x.term == 0 && y.term == 0 || in.Op == ir.New || in.Op == ir.Alloca:
	case in.Op == ir.Bitcast:
		v.term = x.term
	case in.Op == ir.Offset:
		if stride := in.Operands[2].Bits; stride != 1 {
			y = m.apply(ir.Mul, word, y, Number(stride))
		}
		v.term = m.apply(ir.Add, word, x, y).term
	case in.Op == ir.Distance:
		difference := m.apply(ir.Sub, word, x, y)
		if stride := in.Operands[2].Bits; stride != 1 {
			difference = m.apply(ir.SDiv, word, difference, Number(stride))
		}
		v.term = difference.term
	default:
		term := Term{Kind: OperationTerm, Op: in.Op, IsStrict: in.Strict, Width: uint8(to), From: uint8(from), X: m.tracer.termOf(x, from), Bits: v.bits}
		if len(in.Operands) > 1 {
			term.Y = m.tracer.termOf(y, m.target.BitsOf(in.Operands[1].Type))
		}
		v.term = m.tracer.add(term)
	}
	return m.heedPlacement(f, in, x, y, v)
}

func (m *Machine) noteNotNull(o *Object) {
	if t := m.tracer; o != nil && o.kind == madeUpObject && !slices.Contains(t.NotNull, o.shadow.origin) {
		t.NotNull = append(t.NotNull, o.shadow.origin)
	}
}

// apply carries out an operation on two integers that no instruction has asked for, and records it.
func (m *Machine) apply(op ir.Op, width int, x, y Value) Value {
	to := width
	if op.IsComparison() {
		to = 1
	}
	v := binary(&ir.Instruction{Op: op}, width, x, y).cut(to)
	if v.term = 0; x.term != 0 || y.term != 0 {
		t := m.tracer
		v.term = t.add(Term{Kind: OperationTerm, Op: op, Width: uint8(to), From: uint8(width), X: t.termOf(x, width), Y: t.termOf(y, width), Bits: v.bits})
	}
	return v
}

// moved returns a pointer that is some bytes further on.
func (m *Machine) moved(pointer, bytes Value) Value {
	v := m.apply(ir.Add, m.target.PointerBits, pointer, bytes)
	v.object = pointer.object
	return v
}

// relate looks at two addresses that are ordered or subtracted. If they lie in different objects, the result is an accident of the machine's layout.
func (m *Machine) relate(op ir.Op, x, y Value) {
	switch op {
	case ir.Sub, ir.Distance:
		x, y = y, x
	case ir.ULt, ir.ULe, ir.SLt, ir.SLe:
	default:
		return
	}
	lower, upper := m.pointerAt(x).object, m.pointerAt(y).object
	if lower == nil || upper == nil || lower == upper {
		return
	}
	if lower.kind == madeUpObject && upper.kind == madeUpObject && m.tracer.Surroundings.Relate(lower.shadow.origin, upper.shadow.origin) {
		abandon()
	}
	stop(Opaque, "pointers into two objects are compared")
}

// decide records that the course of the run depends on a value.
func (m *Machine) decide(kind DecisionKind, v Value, part uint8) {
	t := m.tracer
	if t == nil || v.term == 0 || len(m.frames) == 0 {
		return
	}
	f := &m.frames[len(m.frames)-1]
	isQuiet := f.isQuiet && kind != CalleeDecision && !m.testsType(v.term)
	d := Decision{
		Kind: kind, IsQuiet: isQuiet, Part: part, Term: v.term, Time: TermID(len(t.Terms)), Depth: int32(len(m.frames)), Visits: t.count(),
		Function: f.Function, Instruction: f.current(), Via: t.via, object: v.object,
	}
	d.IsAside = t.via != nil && m.dropsResults(t.Loop.Function, t.via)
	if len(m.frames) > 1 {
		d.Caller = m.frames[len(m.frames)-2].current()
	}
	t.Decisions = append(t.Decisions, d)
	// What a total function decides by the numbers that it is given can change only its own output.
	if t.Terms[v.term].isAssumed && (!isQuiet || kind == AddressDecision) {
		t.IsAssumed = true
	}
	if isQuiet {
		t.control = t.wrap(DependentTerm, v.term, t.control, 0)
	}
}

// holds decides by a truth value, and returns it.
func (m *Machine) holds(condition Value, part uint8) bool {
	m.decide(BranchDecision, condition, part)
	return condition.require("the condition") != 0
}

func (m *Machine) guard(condition Value, failure string) {
	if m.decide(GuardDecision, condition, 0); condition.require("the condition") == 0 {
		stop(Trapped, "%s", failure)
	}
}

func (m *Machine) callTraced(f *frame, in *ir.Instruction) {
	t := m.tracer
	if f.Function == t.Loop.Function {
		t.via = in
		// If the call has entered a function, its return ends the call instead.
		defer func(depth int) {
			if len(m.frames) == depth {
				t.via = nil
			}
		}(len(m.frames))
	}
	if t.Surroundings.Skips(in, len(m.frames)) {
		m.callForeign(f, in, ForeignCall{Kind: SkippedCall, Name: in.Operands[0].Symbol})
		return
	}
	callee := m.operand(f, in, 0)
	m.decide(CalleeDecision, callee, 0)
	o := m.calleeAt(callee)
	m.checkBuffers(f, in, o)
	switch function := o.definition.Function; {
	case function != nil && function.Traits&ir.Once != 0:
		// The program's own initialisers may change what this one sets.
		if m.requireInitialized(); !m.hasRun[function] {
			panic(hoisted{[]ir.Initializer{{Module: o.definition.Module, Name: function.Name}}})
		}
		if slices.Contains(m.failedInitializers, function) {
			stop(Opaque, "`%s` could not be run", o.name)
		}
	case function != nil && function.Traits&ir.Formats != 0 && f.Function.Blocks[f.label].Terminator().Op == ir.Trap:
		// The message of a failed assertion would take many steps, and could change nothing.
		stop(Aborted, "`%s` is called on the way to the program's end", o.name)
	case function != nil:
		m.call(f, in, callee, 1)
	case o.kind == madeUpObject:
		m.callForeign(f, in, ForeignCall{Kind: StandInCall, Receiver: o.shadow.origin})
	case o.name == ir.StandIn:
		m.callForeign(f, in, ForeignCall{Kind: StandInCall, Receiver: m.receiverOf(f, in)})
	case leaves[o.name].run == nil:
		m.callForeign(f, in, ForeignCall{Kind: BodilessCall, Name: o.name})
	default:
		m.call(f, in, callee, 1)
	}
}

// receiverOf returns the origin of the first argument of a method.
func (m *Machine) receiverOf(f *frame, in *ir.Instruction) Origin {
	if len(in.Operands) > 1 {
		if o := m.operand(f, in, 1).object; o != nil && o.kind == madeUpObject {
			return o.shadow.origin
		}
	}
	stop(BadCall, "a stand-in has no receiver")
	return 0
}

// entered is told of a new frame.
func (m *Machine) entered() {
	t, f := m.tracer, &m.frames[len(m.frames)-1]
	m.startCall(f)
	f.outerControl, f.outerVia = t.control, t.via
	m.enterQuiet(f)
	if f.Function.Traits&ir.Varies != 0 && !f.isQuiet {
		t.IsAssumed = true
		t.changes++
	}
	if f.Function.Traits&ir.Yields != 0 && !f.isQuiet {
		t.Calls = append(t.Calls, ForeignCall{Kind: YieldingCall, Instruction: t.via})
	}
	if f.Function.Traits&ir.Interrupts != 0 {
		// A thread that never gets its turn might have ended the run, or the loop.
		t.HasThreads, t.IsAssumed = true, true
	}
	if f.Function == t.Loop.Function {
		if t.via = nil; t.Loop.IsRecursion {
			m.visit(f)
		}
	}
}

// returning is told of a return, with the results in scratch.
func (m *Machine) returning(f *frame) {
	if m.finishCall(f); f.startsQuiet {
		m.leaveQuiet(f)
	}
}

// leaving is told of the end of a frame.
func (m *Machine) leaving(f *frame) {
	t := m.tracer
	if f.startsQuiet {
		t.control = f.outerControl
	}
	t.via = f.outerVia
	if n := len(m.frames); n > 1 && m.frames[n-2].Function == t.Loop.Function {
		t.via = nil
	}
	t.dropVisits(len(m.frames))
}
