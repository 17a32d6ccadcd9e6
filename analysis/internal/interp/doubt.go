package interp

import "lariat/analysis/internal/ir"

// An object is doubtful if the real program may have other content there, or other code. A run that it steers is assumed.
//
//	var step = len(os.Getenv("PATH"))
//
// Here an initialiser has read the environment, so the start is unknown. Nothing is guessed of what the real one goes on to do:
// all that it could write is doubtful.

// isDoubtful reports whether an object of a followed run is.
func (m *Machine) isDoubtful(o *Object) bool {
	switch {
	case o.mayDiffer():
		return true
	case !o.mayBeSetEarly():
		return false
	case m.isUnknown:
		return true
	}
	return m.tracer.Start.Function.Notes.StartsProgram && !m.isFirstValueSure(o)
}

// mayDiffer reports whether the real program may have another definition, whatever its initialisers do.
func (o *Object) mayDiffer() bool {
	return o.isReplaceable || o.definition.Global != nil && o.definition.Global.Notes.MayDiffer
}

// mayBeSetEarly finds what an initialiser could write: a variable, or heap memory that an initialiser has made.
func (o *Object) mayBeSetEarly() bool {
	if g := o.definition.Global; g != nil {
		return !g.ReadOnly
	}
	return o.isLasting && (o.kind == heapObject || o.kind == lastingObject)
}

// isFirstValueSure reports whether such an object is out of the reach of any constructor that has not been found.
func (m *Machine) isFirstValueSure(o *Object) bool {
	if g := o.definition.Global; g != nil {
		return m.linker.IsFirstValueSure(m.ctx, g)
	}
	// Nothing says which files can come by a pointer to the heap.
	return m.linker.IsAlone(m.ctx)
}

// callsReplaceable is told of a call of a weak function. A run that starts in one speaks of that very definition.
func (m *Machine) callsReplaceable(f *ir.Function) {
	if t := m.tracer; t != nil && f != t.Start.Function {
		t.IsAssumed = true
	}
	m.drift()
}

func mayHoldPointer(g *ir.Global) bool {
	return g.Notes.Shape == nil || g.Notes.Shape.Kind != ir.IntegerShape && g.Notes.Shape.Kind != ir.FloatShape
}
