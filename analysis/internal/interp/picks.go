package interp

import "lariat/analysis/internal/ir"

// Picker gives the values that a witness is free to pick. A run that such a value steers is not assumed.
type Picker interface {
	// Answers reports whether a function without a body only gives picks. Its declaration may be nil.
	Answers(name string, declared *ir.Function) bool
	// Result returns the integer that a call of such a function gives.
	Result(r Run, call ForeignCall) uint64
	// Unset returns the value of an integer variable that is read before it is set.
	Unset(r Run, name string) uint64
}

// pickResult asks for that of a call, if it is a pick of one integer.
func (m *Machine) pickResult(call ForeignCall) (result Value, isPicked bool) {
	results := call.Instruction.Results
	if !call.IsPicked || len(results) != 1 || !call.Function.Registers[results[0]].IsInt() {
		return Value{}, false
	}
	bits := m.tracer.Picker.Result(Run{m}, call)
	return Number(bits).cut(m.target.BitsOf(call.Function.Registers[results[0]])), true
}

// pickUnset gives a value to each of the user's integer variables that an instruction is about to read, and that has none.
func (m *Machine) pickUnset(f *frame, in *ir.Instruction) {
	if f.Module.IsLibrary {
		return
	}
	picker, notes := m.tracer.Picker, &f.Function.Notes
	for i, o := range in.Operands {
		switch {
		case o.Kind == ir.RegisterOperand && o.Type.IsInt():
			if name := notes.RegisterName(o.Register()); name != "" && m.isUnset(m.operand(f, in, i), o.Type) {
				m.set(f, o.Register(), Number(picker.Unset(Run{m}, name)))
			}
		case o.Kind == ir.SlotOperand && in.Op == ir.Load:
			held, address, name := f.Function.Registers[in.Results[0]], m.operand(f, in, i), notes.SlotName(int(o.Bits))
			isWhole := held.IsInt() && address.object.size == m.target.SizeOf(held)
			if name != "" && isWhole && m.isUnset(m.load(held, address), held) {
				m.store(held, address, Number(picker.Unset(Run{m}, name)).cut(m.target.BitsOf(held)))
			}
		}
	}
}

func (m *Machine) isUnset(v Value, t ir.Type) bool {
	return v.defined&ir.Mask(m.target.BitsOf(t)) == 0
}

// requireStackRoom stops a replay at a variable for which a real stack need not have room.
func (m *Machine) requireStackRoom(size int64) {
	room := int64(1 << 20)
	if m.target.PointerBits < 32 {
		room = 1 << 14
	}
	if m.tracer != nil && m.tracer.Picker != nil && size > room {
		stop(OutOfMemory, "a variable on the stack has %d bytes", size)
	}
}
