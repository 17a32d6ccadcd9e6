package interp

import "lariat/analysis/internal/ir"

// checkBuffers is told of each call, and looks at the storage of the run's own that the program lets the system write.
// How much is written is taken to depend on the arguments of type `size_t`, or without any on the numbers that are formatted.
// Those are sizes of the run, so one that keeps moving may overrun the buffer in a round that is not made.
// Code without a body checks no access, so there each size must fit, counted in elements, and a buffer of bytes must have one.
func (m *Machine) checkBuffers(f *frame, in *ir.Instruction, callee *Object) {
	if f.Module.IsLibrary {
		return
	}
	declared := m.declarationOf(f.Module, callee.name).Function
	if declared == nil || !declared.Notes.IsSystems {
		return
	}
	parameters := declared.Notes.Parameters[:min(len(declared.Notes.Parameters), len(in.Operands)-1)]
	isUnchecked := callee.definition.Function == nil && leaves[callee.name].run == nil
	for i, parameter := range parameters {
		shape := parameter.Shape
		if shape.Kind != ir.PointerShape || shape.IsConstant || shape.IsHandle || shape.Element == nil {
			continue
		}
		buffer := m.operand(f, in, i+1)
		o := buffer.object
		if o == nil || o.kind == madeUpObject || o.isLibrarys() {
			continue
		}
		sizes := m.sizesIn(f, in, parameters)
		room := uint64(max(0, o.address+o.size-int64(buffer.bits)) / max(1, shape.Element.Size))
		fits := len(sizes) > 0 || shape.Element.Size > 1
		for _, size := range sizes {
			fits, size.object = fits && size.bits <= room, o
			m.decide(SizeDecision, size, 0)
		}
		m.tracer.IsAssumed = m.tracer.IsAssumed || isUnchecked && !fits
	}
}

// sizesIn returns the arguments of a call that may say how much it writes.
func (m *Machine) sizesIn(f *frame, in *ir.Instruction, parameters []ir.Parameter) (sizes []Value) {
	for i, parameter := range parameters {
		if shape := parameter.Shape; shape.Kind == ir.IntegerShape && !shape.IsSigned && shape.Size == m.target.SizeOf(ir.Pointer) {
			sizes = append(sizes, m.operand(f, in, i+1))
		}
	}
	if len(sizes) > 0 {
		return sizes
	}
	for i := len(parameters) + 1; i < len(in.Operands); i++ {
		if in.Operands[i].Type != ir.Pointer {
			sizes = append(sizes, m.operand(f, in, i))
		}
	}
	return sizes
}
