package irgen

import (
	"slices"

	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

const weakAddress = "the address of a weak symbol, which may be null"

func move(from ir.Operand) ir.Instruction {
	return ir.Instruction{Op: ir.Move, Operands: []ir.Operand{from}}
}

// value evaluates an expression that is not void. For one in memory it returns the address.
func (g *generator) value(e *sema.Expression) ir.Operand {
	defer g.at(e.Span)()
	return g.emit(g.last(e), g.Held(e.Type))
}

// valueInto evaluates an expression straight into a register.
func (g *generator) valueInto(register ir.Operand, e *sema.Expression) {
	g.emitInto(register, g.last(e))
}

// emit gives an instruction a new register for its result. A move needs none, unless it is there for its note.
func (g *generator) emit(in ir.Instruction, t ir.Type) ir.Operand {
	if in.Op == ir.Move && in.Origin == nil {
		return in.Operands[0]
	}
	result := g.b.Register(t, "")
	g.emitInto(result, in)
	return result
}

// emitInto puts a register first among the results, of which only an opaque instruction has others.
func (g *generator) emitInto(register ir.Operand, in ir.Instruction) {
	results := []ir.Register{register.Register()}
	for _, other := range in.Results {
		if other != register.Register() {
			results = append(results, other)
		}
	}
	in.Results = results
	g.b.Emit(in)
}

// last emits all of an expression but the instruction that gives its value, and returns that, so that the caller can pick its register.
func (g *generator) last(e *sema.Expression) ir.Instruction {
	defer g.at(e.Span)()
	t := g.Held(e.Type)
	if g.notes != nil && e.Was != nil && e.Kind != sema.Constant && e.Kind != sema.Unknown {
		return g.conversion(e.Was, e)
	}
	switch e.Kind {
	case sema.Constant:
		return move(ir.Operand{Type: t, Bits: e.Bits})
	case sema.Load:
		return g.load(g.locate(e.Operands[0]), t)
	case sema.Address:
		if o := e.Operands[0].Object; o != nil && mayBeNull(o) {
			return ir.Instruction{Op: ir.Opaque, Reason: weakAddress, Operands: []ir.Operand{g.home(o)}}
		}
		return move(g.locate(e.Operands[0]).address)
	case sema.Operation:
		return g.operation(e)
	case sema.Compare, sema.Not, sema.And, sema.Or:
		return ir.Instruction{Op: ir.ZExt, Operands: []ir.Operand{g.test(e)}, Origin: g.typed(e.Type)}
	case sema.Conditional:
		result := g.b.Register(t, "")
		g.declareResult(result, e)
		g.choose(e, func(arm *sema.Expression) { g.valueInto(result, arm) })
		return move(result)
	case sema.Sequence:
		g.discardAll(e.Operands[:len(e.Operands)-1])
		return g.last(e.Operands[len(e.Operands)-1])
	case sema.Assign:
		return move(g.assign(e, true))
	case sema.Current:
		return move(g.current)
	case sema.Call:
		return g.callForValue(e)
	case sema.Variadic:
		return move(g.b.Parameter(g.firstParameter() + len(g.body.Parameters)))
	case sema.Unknown:
		return g.opaque(e)
	}
	return move(g.locate(e).address)
}

func (g *generator) operation(e *sema.Expression) ir.Instruction {
	switch {
	case e.Op == ir.Move && g.notes != nil:
		return g.conversion(e.Operands[0], e)
	case e.Op == ir.Move:
		return g.last(e.Operands[0])
	}
	return ir.Instruction{Op: e.Op, Strict: e.IsStrict, Operands: g.values(e), Origin: g.originOfOperation(e)}
}

// values evaluates the operands of an operation, which C may do in any order.
func (g *generator) values(e *sema.Expression) []ir.Operand {
	operands, group := make([]ir.Operand, len(e.Operands)), g.newGroup(e)
	for i, operand := range e.Operands {
		group.evaluate(i, func() { operands[i] = g.value(operand) })
	}
	return operands
}

func (g *generator) discardAll(list []*sema.Expression) {
	for _, e := range list {
		g.discard(e)
	}
}

// discard evaluates an expression for its effects, and for the errors that it may make.
func (g *generator) discard(e *sema.Expression) {
	defer g.at(e.Span)()
	switch {
	case e.IsPlace():
		g.locate(e)
	case e.Kind == sema.Sequence, e.Kind == sema.Operation && e.Op == ir.Move:
		g.discardAll(e.Operands)
	case e.Kind == sema.Conditional:
		g.choose(e, g.discard)
	case e.Kind == sema.Assign:
		g.assign(e, false)
	case e.Kind == sema.Call:
		g.callForEffects(e)
	case e.Kind == sema.Block:
		g.noteStatements()
		g.statements(e.Statements)
	case e.Kind == sema.Trap:
		g.b.Trap(e.Reason)
	case e.Kind == sema.Unknown:
		g.b.Emit(g.opaque(e))
	case e.Kind == sema.Load && !e.Operands[0].Type.Volatile:
		// Compilers drop the read, so `(void)*p` is no error.
		g.locate(e.Operands[0])
	default:
		g.value(e)
	}
}

// choose lowers a conditional expression, with a function that lowers an arm.
func (g *generator) choose(e *sema.Expression, arm func(*sema.Expression)) {
	then, otherwise, end := g.innerBlock(), g.innerBlock(), g.innerBlock()
	g.branch(e.Operands[0], then, otherwise)
	g.b.Start(then)
	arm(e.Operands[1])
	g.b.Jump(end)
	g.b.Start(otherwise)
	arm(e.Operands[2])
	g.b.Start(end)
}

// test returns a truth value as an i1.
func (g *generator) test(e *sema.Expression) ir.Operand {
	defer g.at(e.Span)()
	switch e.Kind {
	case sema.Compare:
		operands := g.values(e)
		if e.IsSwapped {
			slices.Reverse(operands)
		}
		return g.emit(ir.Instruction{Op: e.Op, Operands: operands, Origin: g.originOfComparison(e)}, ir.Bool)
	case sema.Not:
		return g.b.Binary(ir.Xor, g.test(e.Operands[0]), ir.Constant(ir.Bool, 1))
	}
	result, isFalse, end := g.b.Register(ir.Bool, ""), g.innerBlock(), g.innerBlock()
	g.b.Move(result, ir.Constant(ir.Bool, 1))
	g.branch(e, end, isFalse)
	g.b.Start(isFalse)
	g.b.Move(result, ir.Constant(ir.Bool, 0))
	g.b.Start(end)
	return result
}

// branch ends the block by a truth value.
func (g *generator) branch(e *sema.Expression, then, otherwise ir.Label) {
	defer g.at(e.Span)()
	switch e.Kind {
	case sema.Constant:
		if e.Bits == 0 {
			then = otherwise
		}
		g.b.Jump(then)
	case sema.Not:
		g.branch(e.Operands[0], otherwise, then)
	case sema.And, sema.Or:
		second := g.innerBlock()
		if e.Kind == sema.And {
			g.branch(e.Operands[0], second, otherwise)
		} else {
			g.branch(e.Operands[0], then, second)
		}
		g.b.Start(second)
		g.branch(e.Operands[1], then, otherwise)
	default:
		g.b.Branch(g.test(e), then, otherwise)
	}
}
