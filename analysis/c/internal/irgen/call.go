package irgen

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

// callForValue returns the instruction that gives the result of a call.
func (g *generator) callForValue(e *sema.Expression) ir.Instruction {
	in := g.call(e)
	if !sema.InMemory(e.Type) {
		return in
	}
	g.b.Emit(in)
	return move(in.Operands[1])
}

func (g *generator) callForEffects(e *sema.Expression) {
	g.b.Emit(g.call(e))
	if callee := e.Callee(); callee != nil && callee.NoReturn {
		g.b.Trap("`" + callee.Name + "` has returned")
	}
}

// call evaluates the callee and the arguments, and returns the instruction without its results.
func (g *generator) call(e *sema.Expression) ir.Instruction {
	operands, group := make([]ir.Operand, len(e.Operands)), g.newGroup(e)
	if callee := e.Callee(); callee != nil {
		operands[0] = g.home(callee)
	} else {
		group.evaluate(0, func() { operands[0] = g.value(e.Operands[0]) })
	}
	for n := 1; n < len(operands); n++ {
		i := n
		if g.options.LastArgumentFirst {
			i = len(operands) - n
		}
		group.evaluate(i, func() { operands[i] = g.argument(e.Operands[i]) })
	}
	if sema.InMemory(e.Type) {
		operands = slices.Insert(operands, 1, g.temporary(e.Type))
	}
	return ir.Instruction{Op: ir.Call, Operands: operands, View: g.viewOf(e.Type, 0), Origin: g.originOfCall(e)}
}

// argument passes a value in memory as the address of a copy, which the callee may change.
func (g *generator) argument(e *sema.Expression) ir.Operand {
	value := g.value(e)
	if !sema.InMemory(e.Type) || e.Kind == sema.Call || e.Kind == sema.Unknown {
		return value
	}
	copied := g.temporary(e.Type)
	g.store(location{address: copied, typ: e.Type}, value)
	return copied
}

func (g *generator) temporary(t ctype.Type) ir.Operand {
	size, align := g.Shape(t)
	return g.b.Slot(size, align, "")
}
