package interp

import "lariat/analysis/internal/ir"

// Picker gives the values that a witness is free to pick. A run that such a value steers is not assumed.
type Picker interface {
	// Result returns that of a call which is not run, or false if it is no pick. The declaration may be nil.
	Result(r Run, call ForeignCall, declared *ir.Function) (bits uint64, isPicked bool)
	// Unset returns the value of an integer variable that is read before it is set.
	Unset(r Run, name string) uint64
}

// pickResult asks for that of a call without a body, if it is one integer.
func (m *Machine) pickResult(call ForeignCall) (result Value, isPicked bool) {
	picker, results := m.tracer.Picker, call.Instruction.Results
	if picker == nil || call.Kind != BodilessCall || len(results) != 1 {
		return Value{}, false
	}
	held := call.Function.Registers[results[0]]
	if !held.IsInt() {
		return Value{}, false
	}
	bits, isPicked := picker.Result(Run{m}, call, m.declarationOf(call.Module, call.Name).Function)
	return Number(bits).cut(m.target.BitsOf(held)), isPicked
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
