package interp

import (
	"math"
	"slices"

	"lariat/analysis/internal/ir"
)

// A call is idle if it has changed nothing that was there before it, and its results go nowhere but into other calls
// whose results are dropped. That is how code that only logs or prints looks, and a search need not explore it.

// noteWrite keeps the lowest address that the calls in progress have written. The stack lies above all else.
func (m *Machine) noteWrite(o *Object) {
	if n := len(m.frames); n > 0 && !m.frames[n-1].isQuiet {
		m.frames[n-1].lowestWrite = min(m.frames[n-1].lowestWrite, o.address)
	}
}

func (m *Machine) startCall(f *frame) {
	f.lowestWrite, f.firstDecision, f.firstAddress = math.MaxInt64, len(m.tracer.Decisions), m.stackRegion.next
	if f.firstObject < len(m.stackRegion.objects) {
		f.firstAddress = m.stackRegion.objects[f.firstObject].address
	}
}

// finishCall marks the decisions of a call that returns, if it was idle.
func (m *Machine) finishCall(f *frame) {
	if len(m.frames) < 2 {
		return
	}
	t, caller := m.tracer, &m.frames[len(m.frames)-2]
	caller.lowestWrite = min(caller.lowestWrite, f.lowestWrite)
	if f.lowestWrite >= f.firstAddress && f.firstDecision < len(t.Decisions) && m.dropsResults(caller.Function, caller.current()) {
		for i := range t.Decisions[f.firstDecision:] {
			t.Decisions[f.firstDecision+i].IsIdle = true
		}
	}
}

func (m *Machine) dropsResults(f *ir.Function, call *ir.Instruction) bool {
	if m.isUsed[f] == nil {
		m.isUsed[f] = make([]bool, len(f.Registers))
		for in := range f.Instructions() {
			for _, o := range in.Operands {
				if o.Kind == ir.RegisterOperand && (in.Op != ir.Call || len(in.Results) > 0) {
					m.isUsed[f][o.Register()] = true
				}
			}
		}
	}
	return !slices.ContainsFunc(call.Results, func(r ir.Register) bool { return m.isUsed[f][r] })
}
