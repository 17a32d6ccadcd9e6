package interp

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// A loop that hangs often counts, appends or prints as it goes. The branches inside `append` or `printf` then differ from round to round,
// though they cannot end the loop. So a call of a function that is [ir.Total] or [ir.Formats] is quiet: its decisions do not steer the run.
// Instead all that it gives back, and every object that it may write, depends on all of them.

func (m *Machine) isQuiet() bool { return len(m.frames) > 0 && m.frames[len(m.frames)-1].isQuiet }

// enterQuiet says whether a new frame is quiet. The promise of a function covers the library's code below it, but not a method of an interface.
func (m *Machine) enterQuiet(f *frame) {
	t, traits := m.tracer, f.Function.Traits
	if n := len(m.frames); n > 1 && m.frames[n-2].isQuiet && f.Module.IsLibrary {
		if view := m.frames[n-2].current().View; view == nil || view.Method == "" {
			f.isQuiet = true
			return
		}
	}
	if traits&(ir.Total|ir.Formats) == 0 {
		return
	}
	arguments := m.registers[f.firstRegister:][:len(f.Function.Parameters)]
	if traits&ir.TakesFormat != 0 && !hasConstantFormat(f.Function, arguments) {
		return
	}
	if traits&ir.Formats != 0 {
		for i, argument := range arguments {
			m.decide(FixedDecision, argument, uint8(i))
		}
	}
	if len(arguments) > 0 && f.Function.Parameters[0] == ir.Pointer && traits&ir.KeepsArguments == 0 {
		f.destination = arguments[0]
	}
	f.isQuiet, f.startsQuiet, f.firstQuietWrite, t.control = true, true, len(t.quietWrites), 0
}

// hasConstantFormat reports whether the format of a call will be the same in later rounds.
func hasConstantFormat(f *ir.Function, arguments []Value) bool {
	last := len(arguments) - 1
	if !f.Variadic {
		last--
	}
	format := arguments[last].object
	return format != nil && format.isConstant()
}

// leaveQuiet is told of the return from a quiet call, with the results in scratch.
func (m *Machine) leaveQuiet(f *frame) {
	t := m.tracer
	for i, result := range m.scratch {
		m.scratch[i] = m.controlled(result, m.target.BitsOf(f.Function.Results[i]))
	}
	// Even a call that has written nothing this time may do so with other numbers.
	if o := f.destination.object; o != nil && !o.isConstant() && !o.isLibrarys() {
		m.shadowOf(o)
		m.noteTransfer(transfer{to: o, where: f.destination.term, size: t.control, isDestination: true})
	}
	for _, o := range t.quietWrites[f.firstQuietWrite:] {
		m.noteTransfer(transfer{to: o, size: t.control})
	}
	t.quietWrites = t.quietWrites[:f.firstQuietWrite]
}

// controlled makes a value that a quiet call puts out depend on all that the call has decided.
func (m *Machine) controlled(v Value, width int) Value {
	if t := m.tracer; t.control != 0 && m.isQuiet() {
		v.term = t.wrap(DependentTerm, t.termOf(v, width), t.control, 0)
	}
	return v
}

// noteQuietWrite lists an object that a quiet call writes, unless it is the library's or the call's own.
func (m *Machine) noteQuietWrite(o *Object) {
	if !m.isQuiet() || o.isLibrarys() {
		return
	}
	first := len(m.frames) - 1
	for !m.frames[first].startsQuiet {
		first--
	}
	t, f := m.tracer, &m.frames[first]
	if o.address < f.firstAddress && !slices.Contains(t.quietWrites[f.firstQuietWrite:], o) {
		t.quietWrites = append(t.quietWrites, o)
	}
}

// testsType reports whether a truth value compares something with the address of a symbol. That is how a formatter picks whose code to run.
func (m *Machine) testsType(id TermID) bool {
	terms := m.tracer.Terms
	if test := &terms[id]; test.Kind != OperationTerm || test.Op != ir.Eq || int(test.From) != m.target.PointerBits {
		return false
	}
	other := &terms[terms[id].Y]
	o := m.pointerAt(Number(other.Bits)).object
	return other.Kind == ConstantTerm && o != nil && o.isConstant()
}
