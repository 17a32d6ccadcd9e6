package interp

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// frame is a call in progress. Frames are data, so the program's recursion does not use Lariat's own stack.
type frame struct {
	ir.Definition
	// symbols is the machine's cache for the function's module.
	symbols map[string]*Object
	// label and next are the place of the instruction to come.
	label ir.Label
	next  int
	// firstRegister is an index in the machine's registers, and firstObject among the objects of the stack, where the slots come first.
	firstRegister, firstObject int

	// The rest is for a followed run. isQuiet says that the frame is inside a total function, and startsQuiet that it is that function's own.
	isQuiet, startsQuiet      bool
	destination               Value
	firstQuietWrite           int
	firstDecision             int
	firstAddress, lowestWrite int64
	outerControl              TermID
	outerVia                  *ir.Instruction
}

// registerSize is what a register counts for in the budget of bytes.
const registerSize = 8

func (f *frame) goTo(label ir.Label) { f.label, f.next = label, 0 }

// place returns that of the instruction in progress.
func (f *frame) place() Place { return Place{f.Definition, f.label, max(0, f.next-1)} }

func (f *frame) current() *ir.Instruction { return &f.Function.Blocks[f.label][max(0, f.next-1)] }

// collect puts the operands of an instruction, from one of them on, into scratch.
func (m *Machine) collect(f *frame, in *ir.Instruction, first int) {
	m.scratch = m.scratch[:0]
	for i := first; i < len(in.Operands); i++ {
		m.scratch = append(m.scratch, m.operand(f, in, i))
	}
}

// calleeAt returns the object of a function. In a followed run that may be one that is made up.
func (m *Machine) calleeAt(callee Value) *Object {
	address, o := callee.address(), callee.object
	switch {
	case address == 0:
		stop(NullAccess, "the callee is null")
	case o == nil || o.kind != symbolObject && o.kind != madeUpObject || o.declared.Global != nil || address != o.entry():
		stop(BadCall, "the callee is no function")
	}
	return o
}

// call starts a callee, or carries it out if it is a leaf. The arguments are the instruction's operands from one of them on.
func (m *Machine) call(f *frame, in *ir.Instruction, callee Value, first int) {
	o := m.calleeAt(callee)
	m.collect(f, in, first)
	arguments := in.Operands[first:]
	if function := o.definition.Function; function != nil {
		checkCall(o.name, function.Signature, f, in, arguments)
		if o.isReplaceable {
			m.callsReplaceable(function)
		}
		m.enter(o.definition, arguments)
		return
	}
	leaf, isLeaf := leaves[o.name]
	if !isLeaf {
		m.isInterrupted = m.isInterrupted || m.isHoisting && mayInterrupt(m.declarationOf(f.Module, o.name).Function)
		stop(NoBody, "`%s` has no body", o.name)
	}
	checkCall(o.name, leaf.Signature, f, in, arguments)
	for _, argument := range m.scratch {
		argument.require("an argument of `" + o.name + "`")
	}
	var result Value
	isDone := false
	if m.tracer != nil {
		result, isDone = m.runLeafTraced(o.name, m.scratch)
	}
	if !isDone {
		if slices.Contains(readsOutside, o.name) {
			m.drift()
		}
		result = leaf.run(m, m.scratch)
	}
	m.scratch = append(m.scratch[:0], result)
	m.receive(f, in)
}

func checkCall(name string, callee ir.Signature, f *frame, in *ir.Instruction, arguments []ir.Operand) {
	count := len(callee.Parameters)
	argumentFits := func(o ir.Operand, t ir.Type) bool { return o.Type == t }
	if len(arguments) < count || !slices.EqualFunc(arguments[:count], callee.Parameters, argumentFits) {
		stop(BadCall, "`%s` takes %v", name, callee.Parameters)
	}
	resultFits := func(r ir.Register, t ir.Type) bool { return f.Function.Registers[r] == t }
	if len(in.Results) > 0 && !slices.EqualFunc(in.Results, callee.Results, resultFits) {
		stop(BadCall, "`%s` gives %v", name, callee.Results)
	}
}

// enter pushes a frame, with the arguments in scratch. The operands give the types of the variadic ones.
func (m *Machine) enter(callee ir.Definition, operands []ir.Operand) {
	function := callee.Function
	size := int64(registerSize * len(function.Registers))
	m.charge(size)
	first := len(m.registers)
	m.frames = append(m.frames, frame{
		Definition: callee, symbols: m.symbolsOf(callee.Module), firstRegister: first, firstObject: len(m.stackRegion.objects),
	})
	m.registers = append(m.registers, make([]Value, len(function.Registers))...)
	fixed := len(function.Parameters)
	copy(m.registers[first:], m.scratch[:fixed])
	for _, slot := range function.Slots {
		m.requireStackRoom(slot.Size)
		m.allocate(stackObject, slot.Size, slot.Align, false)
		size += slot.Size
	}
	m.spendOnBytes(size)
	if function.Variadic {
		cells := m.allocate(stackObject, int64(ir.VariadicCell*(len(m.scratch)-fixed)), ir.VariadicCell, false).start()
		for i, argument := range m.scratch[fixed:] {
			m.store(operands[fixed+i].Type, offset(cells, Number(uint64(i)), ir.VariadicCell), argument)
		}
		m.registers[first+fixed] = cells
	}
	if m.tracer != nil {
		m.entered()
	} else if m.isHoisting {
		m.enteredInInitializer(function)
	}
}

// leave pops a frame, and ends the lives of its objects.
func (m *Machine) leave() {
	f := &m.frames[len(m.frames)-1]
	if m.tracer != nil {
		m.leaving(f)
	}
	m.popStack(f.firstObject)
	m.refund(int64(registerSize * len(f.Function.Registers)))
	m.registers, m.frames = m.registers[:f.firstRegister], m.frames[:len(m.frames)-1]
}

func (m *Machine) returnToCaller() {
	m.leave()
	if len(m.frames) > 0 {
		caller := &m.frames[len(m.frames)-1]
		m.receive(caller, &caller.Function.Blocks[caller.label][caller.next-1])
	}
}

// receive gives a call the results in scratch.
func (m *Machine) receive(f *frame, in *ir.Instruction) {
	if in.Op == ir.Check {
		stop(BadCall, "the function of a check returned")
	}
	for i, r := range in.Results {
		m.set(f, r, m.scratch[i])
	}
}

// unwind goes to the nearest landing, in the frame at an index or below it.
func (m *Machine) unwind(from int) {
	for ; from >= 0; from-- {
		if f := &m.frames[from]; f.Function.Landing != 0 {
			for len(m.frames) > from+1 {
				m.leave()
			}
			m.jump(f, f.Function.Landing)
			return
		}
	}
	stop(Unwound, "no function has a landing")
}
