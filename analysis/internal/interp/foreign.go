package interp

import "lariat/analysis/internal/ir"

// ForeignCall is a point in a followed run at which code that is not run may act.
type ForeignCall struct {
	Kind        ForeignKind
	Module      *ir.Module
	Function    *ir.Function
	Instruction *ir.Instruction
	// Name is the callee's, if it has one. Receiver is the origin of a stand-in.
	Name     string
	Receiver Origin
	// IsInLoop says that the loop has been reached.
	IsInLoop bool
	// IsPicked says that a [Picker] answers for it, and MayInterrupt that the system declares it as one that sets a timer, a handler or a thread going.
	IsPicked, MayInterrupt bool
	// Results holds the term of each.
	Results []TermID
}

// ForeignKind is the class of a foreign call.
type ForeignKind uint8

// The kinds of foreign call.
const (
	// A BodilessCall is taken to return, and to leave alone what it is not handed, or is handed as a constant.
	BodilessCall ForeignKind = iota
	// A StandInCall is of a function that is itself an input. It changes nothing.
	StandInCall
	// A YieldingCall lets other threads act.
	YieldingCall
	// An UnknownCall may do anything: it is opaque, may end the run, or is handed code.
	UnknownCall
	// A SkippedCall has a body, which the surroundings did not want run.
	SkippedCall
)

// callForeign lets the surroundings answer a call.
func (m *Machine) callForeign(f *frame, in *ir.Instruction, call ForeignCall) {
	declared := m.declarationOf(f.Module, call.Name).Function
	if declared != nil && declared.NoReturn {
		stop(Exited, "`%s` does not return", call.Name)
	}
	var handed []*Object
	for i := 1; i < len(in.Operands); i++ {
		o := m.operand(f, in, i).object
		switch {
		case call.Kind == BodilessCall && in.Operands[i].Type == ir.Pointer && mayCrashOn(o, declared, i-1):
			m.tracer.IsAssumed = true
		case o == nil || isConstantParameter(declared, i-1):
		case o.definition.Function != nil && call.Kind != StandInCall:
			call.Kind = max(call.Kind, UnknownCall)
		default:
			handed = append(handed, o)
		}
	}
	call.IsPicked = m.tracer.Picker != nil && m.tracer.Picker.Answers(call.Name, declared)
	interrupts := declared != nil && declared.Traits&ir.Interrupts != 0 && !call.IsPicked
	call.MayInterrupt = mayInterrupt(declared)
	// The library's own leaves are not documented by their parameters, and may do anything.
	if interrupts || f.Module.IsLibrary && call.Kind == BodilessCall {
		call.Kind = max(call.Kind, UnknownCall)
	}
	m.answer(f, in, call, handed)
	if declared != nil && declared.Notes.IsSystems {
		m.tracer.systemCall = int32(len(m.tracer.Calls))
		for _, o := range m.tracer.objects {
			m.shareWithSystem(o)
		}
	}
}

// mayInterrupt leaves out a name that is not declared, which has the trait only because nothing is known of it.
func mayInterrupt(declared *ir.Function) bool {
	return declared != nil && declared.Traits&ir.Interrupts != 0 && declared.Notes.IsInSystemHeader
}

// shareWithSystem marks the library's own state, such as `errno`, once a function of the system may have changed it.
func (m *Machine) shareWithSystem(o *Object) {
	if call := m.tracer.systemCall; call != 0 && o.isLibrarys() && !o.isConstant() {
		o.shadow.disturbedBy, o.shadow.mayBeChanged = call, true
	}
}

// mayCrashOn reports whether an argument is null, is gone, or is a constant where the callee may write.
func mayCrashOn(o *Object, declared *ir.Function, index int) bool {
	isFixed := declared != nil && index < len(declared.Notes.Parameters)
	return o == nil || o.isDead || o.isConstant() && isFixed && !isConstantParameter(declared, index)
}

func isConstantParameter(declared *ir.Function, index int) bool {
	return declared != nil && index < len(declared.Notes.Parameters) && declared.Notes.Parameters[index].Shape.IsConstant
}

func (m *Machine) passOpaque(f *frame, in *ir.Instruction) {
	// A replay is to show what the run does, so it guesses nothing.
	if in.Effects&ir.Diverts != 0 || m.tracer.Picker != nil {
		stop(Opaque, "%s", in.Reason)
	}
	var handed []*Object
	for i := range in.Operands {
		if o := m.operand(f, in, i).object; o != nil && in.Effects&ir.WritesMemory != 0 {
			handed = append(handed, o)
		}
	}
	m.answer(f, in, ForeignCall{Kind: UnknownCall}, handed)
}

func (m *Machine) answer(f *frame, in *ir.Instruction, call ForeignCall, handed []*Object) {
	t := m.tracer
	call.Module, call.Function, call.Instruction, call.IsInLoop = f.Module, f.Function, in, len(t.visits) > 0
	t.IsAssumed = t.IsAssumed || call.Kind >= UnknownCall
	t.Calls = append(t.Calls, call)
	first := len(t.Terms)
	results, filled := t.Surroundings.Results(Run{m}, call)
	picked, isPicked := m.pickResult(call)
	if isPicked {
		results[0] = picked
	}
	for i, result := range results {
		// Even a result that the surroundings keep fixed is one that they have picked.
		width := m.target.BitsOf(f.Function.Registers[in.Results[i]])
		result.term = t.wrap(DependentTerm, t.termOf(result, width), 0, int32(len(t.Calls)))
		t.Terms[result.term].isAssumed = call.Kind != StandInCall && !isPicked
		m.set(f, in.Results[i], result)
		t.Calls[len(t.Calls)-1].Results = append(t.Calls[len(t.Calls)-1].Results, result.term)
	}
	m.spend(int64(len(t.Terms) - first))
	seen := map[*Object]bool{}
	for _, o := range handed {
		if call.Kind != StandInCall {
			m.fillUnset(o, filled)
		}
		m.disturb(o, call.Kind != StandInCall, seen)
	}
}

// fillUnset gives made-up values to the bytes of an object that were never set, as the callee that it is handed to would.
func (m *Machine) fillUnset(o *Object, origin Origin) {
	if o.defined == nil || o.isDead || o.kind == madeUpObject {
		return
	}
	from := Run{m}.MakeUp(origin)
	for start := int64(0); start < o.size; start++ {
		end := start
		for end < o.size && o.defined[end] == 0 {
			end++
		}
		if end > start {
			m.copy(offset(o.start(), Number(uint64(start)), 1), offset(from, Number(uint64(start)), 1), end-start)
		}
		start = end
	}
}

// disturb marks an object, and all that it is known to lead to, as one that unseen code has been handed, and perhaps has changed.
func (m *Machine) disturb(o *Object, mayChange bool, seen map[*Object]bool) {
	isConstant := o.kind == symbolObject && (o.definition.Global == nil || o.definition.Global.ReadOnly)
	if seen[o] || o.isDead || isConstant && o.definition.Module != nil {
		return
	}
	seen[o] = true
	s := m.shadowOf(o)
	// A stand-in must not hide an earlier call that may have changed the object.
	if s.mayBeChanged = s.mayBeChanged || mayChange; mayChange || s.disturbedBy == 0 || m.tracer.Calls[s.disturbedBy-1].Kind == StandInCall || !m.tracer.Calls[s.disturbedBy-1].IsInLoop {
		s.disturbedBy = int32(len(m.tracer.Calls))
	}
	word := int(m.target.SizeOf(ir.Pointer))
	for _, holder := range []*Object{o, s.initial} {
		if holder == nil {
			continue
		}
		m.spendOnBytes(int64(len(holder.data)))
		for at := 0; at+word <= len(holder.data); at += word {
			if next := m.pointerAt(Number(m.decode(holder.data[at:][:word]))).object; next != nil {
				m.disturb(next, mayChange, seen)
			}
		}
	}
}

// declarationOf returns what a module itself says of a name.
func (m *Machine) declarationOf(module *ir.Module, name string) ir.Definition {
	if m.declarations[module] == nil {
		table := map[string]ir.Definition{}
		for _, f := range module.Functions {
			table[f.Name] = ir.Definition{Module: module, Function: f}
		}
		for _, g := range module.Globals {
			table[g.Name] = ir.Definition{Module: module, Global: g}
		}
		m.declarations[module] = table
	}
	return m.declarations[module][name]
}
