package interp

import "lariat/analysis/internal/ir"

// An object is doubtful if the real program may have other content there, or other code. A run that it steers is assumed.
//
//	var step = len(os.Getenv("PATH"))
//
// Here the initialiser has read the environment, so the variables that the rest of it names are doubtful, whether it writes them or not.

// doubts is what is known of the code in initialisers that a real run may carry out in another way.
type doubts struct {
	isDoubted map[*ir.Global]bool
	// isSurveyed holds the functions that such code calls. doubtsAll says that they were too many to look at.
	isSurveyed map[survey]bool
	doubtsAll  bool
}

// survey is a look at a function, which spares the variables of a module if that is set.
type survey struct {
	function *ir.Function
	spared   *ir.Module
}

// mostSurveyed bounds the functions that are lowered only to see what they name.
const mostSurveyed = 2000

// isDoubtful reports whether a variable or a heap object is.
func (m *Machine) isDoubtful(o *Object) bool {
	g := o.definition.Global
	if o.isDoubted || g == nil {
		return o.isDoubted
	}
	return g.Notes.MayDiffer || !g.ReadOnly && !o.isLibrarys() && (m.isDoubted[g] || m.doubtsAll && !o.isPreset)
}

// callsReplaceable is told of a call of a weak function. A run that starts in one speaks of that very definition.
func (m *Machine) callsReplaceable(f *ir.Function) {
	if t := m.tracer; t != nil && f != t.Start.Function {
		t.IsAssumed = true
	}
	m.drift()
}

// doubtFrom looks at all the code that may run from some places on, and at what that calls by name. It spares the variables of one module.
func (m *Machine) doubtFrom(places []Place, spared *ir.Module) {
	for work := places; len(work) > 0; work = work[1:] {
		from := work[0]
		m.mayEnd = m.mayEnd || from.Function.Traits&ir.Interrupts != 0
		if from.Module.IsLibrary {
			continue
		}
		for _, in := range instructionsFrom(from) {
			m.doubtVariables(from.Module, in, spared)
			m.mayEnd = m.mayEnd || m.mayEndAt(from.Module, in)
			if callee := m.calleeOf(from.Module, in); callee.Function != nil && m.startsSurvey(survey{callee.Function, spared}) {
				work = append(work, Place{Definition: callee})
			}
		}
	}
}

// startsSurvey reports whether a function is still to be looked at, and can be.
func (m *Machine) startsSurvey(s survey) bool {
	if m.isSurveyed[s] {
		return false
	}
	if len(m.isSurveyed) == mostSurveyed {
		m.doubtsAll, m.mayEnd = true, true
		return false
	}
	m.isSurveyed[s] = true
	return true
}

func (m *Machine) doubtVariables(module *ir.Module, in *ir.Instruction, spared *ir.Module) {
	if in.Op == ir.Opaque && in.Effects&ir.WritesMemory != 0 && module != spared {
		// Code that could not be lowered does not show which variables it names.
		for _, g := range module.Globals {
			m.isDoubted[g] = true
		}
	}
	for i, operand := range in.Operands {
		isCallee := in.Op == ir.Call && i == 0 || in.Op == ir.Check && i == 1
		if operand.Kind != ir.SymbolOperand || isCallee || m.declarationOf(module, operand.Symbol).Function != nil {
			continue
		}
		// Code that only reads a variable may still write where that leads.
		found, _ := m.linker.Resolve(m.ctx, module, operand.Symbol)
		if found.Global != nil && found.Module != spared && (in.Op != ir.Load || mayHoldPointer(found.Global)) {
			m.isDoubted[found.Global] = true
		}
	}
}

func mayHoldPointer(g *ir.Global) bool {
	return g.Notes.Shape == nil || g.Notes.Shape.Kind != ir.IntegerShape && g.Notes.Shape.Kind != ir.FloatShape
}

func (m *Machine) mayEndAt(module *ir.Module, in *ir.Instruction) bool {
	if in.Op != ir.Call {
		return in.Op == ir.Trap || in.Op == ir.Unwind || in.Op == ir.Opaque && in.Effects&ir.Diverts != 0
	}
	declared := m.declarationOf(module, in.Operands[0].Symbol).Function
	return declared != nil && (declared.NoReturn || declared.Traits&ir.Interrupts != 0)
}

// calleeOf returns the zero definition unless an instruction calls one by name.
func (m *Machine) calleeOf(module *ir.Module, in *ir.Instruction) (callee ir.Definition) {
	if in.Op == ir.Call && in.Operands[0].Kind == ir.SymbolOperand && leaves[in.Operands[0].Symbol].run == nil {
		callee, _ = m.linker.Resolve(m.ctx, module, in.Operands[0].Symbol)
	}
	return callee
}

// instructionsFrom lists the one at a place, and those of its function that may run after it.
func instructionsFrom(p Place) (list []*ir.Instruction) {
	isMet := map[ir.Label]bool{}
	for work := []ir.Block{p.Function.Blocks[p.Block][p.Index:]}; len(work) > 0; work = work[1:] {
		for i := range work[0] {
			list = append(list, &work[0][i])
		}
		for _, target := range work[0].Terminator().Targets {
			if !isMet[target] {
				work, isMet[target] = append(work, p.Function.Blocks[target]), true
			}
		}
	}
	return list
}
