package irgen

import (
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

func (g *generator) statements(list []sema.Statement) {
	for i := range list {
		g.statement(&list[i])
	}
}

func (g *generator) statement(s *sema.Statement) {
	defer g.at(s.Span)()
	switch s.Action {
	case sema.Evaluate:
		g.discard(s.Value)
	case sema.Forget:
		g.forget(s.Object)
	case sema.Allocate:
		g.emitInto(g.home(s.Object), ir.Instruction{Op: ir.Alloca, Operands: []ir.Operand{g.value(s.Value)}})
	case sema.Mark:
		g.mark(s.Targets[0])
	case sema.Goto:
		g.cleanUp(s.Cleanups, s.Targets[0].Cleanups)
		g.b.Jump(g.block(s.Targets[0]))
	case sema.Branch:
		g.branch(s.Value, g.block(s.Targets[0]), g.block(s.Targets[1]))
	case sema.Switch:
		g.switchOn(g.value(s.Value), s.Cases, g.block(s.Targets[0]))
	case sema.ComputedGoto:
		g.computedGoto(g.value(s.Value))
	case sema.Return:
		g.leave(s.Value, s.Cleanups)
	}
}

func (g *generator) forget(o *sema.Object) {
	if home := g.home(o); inRegister(o) {
		g.b.Move(home, ir.Undefined(home.Type))
	} else {
		size, _ := g.Shape(o.Type)
		g.b.Do(ir.Fill, home, ir.Undefined(ir.I8), g.b.Word(size))
	}
}

func (g *generator) block(label *sema.Label) ir.Label {
	if _, isKnown := g.blocks[label]; !isKnown {
		g.blocks[label] = g.b.NewBlock()
		g.labels = append(g.labels, label)
	}
	return g.blocks[label]
}

func (g *generator) mark(label *sema.Label) {
	if g.isMarked[label] {
		// Only code that no compiler takes is lowered twice, such as a statement in a cleanup attribute.
		g.lost("a label in code that is used twice")
		return
	}
	g.isMarked[label] = true
	g.b.Start(g.block(label))
}

// lost ends the block where it is not known how the function goes on.
func (g *generator) lost(reason string) {
	g.b.Emit(ir.Instruction{Op: ir.Opaque, Reason: reason, Effects: ir.ReadsMemory | ir.WritesMemory | ir.Diverts})
	g.b.Trap(reason)
}

// cleanUp makes the calls that are due on the way out of some scopes.
func (g *generator) cleanUp(from, to *sema.Cleanup) {
	for ; from != nil && from != to; from = from.Outer {
		if g.spareCleanups--; g.spareCleanups < 0 {
			g.lost("the file has too many cleanups")
			return
		}
		g.discard(from.Call)
	}
}

// leave returns from the function. Without a value, the result is one that may not be used.
func (g *generator) leave(e *sema.Expression, cleanups *sema.Cleanup) {
	var results []ir.Operand
	switch t := *g.body.Type.Elem; {
	case e != nil && sema.InMemory(t):
		g.store(location{address: g.b.Parameter(0), typ: t}, g.value(e))
	case e != nil:
		results = append(results, g.value(e))
	case sema.IsScalar(t):
		results = append(results, ir.Undefined(g.Held(t)))
	case sema.InMemory(t):
		// The caller's room may still hold the result of an earlier call.
		size, _ := g.Shape(t)
		g.b.Do(ir.Fill, g.b.Parameter(0), ir.Undefined(ir.I8), g.b.Word(size))
	}
	g.cleanUp(cleanups, nil)
	g.b.Do(ir.Return, results...)
}

// switchOn tests the ranges one by one, and then the single values at once.
func (g *generator) switchOn(subject ir.Operand, cases []sema.Case, otherwise ir.Label) {
	in := ir.Instruction{Op: ir.Switch, Operands: []ir.Operand{subject}, Targets: []ir.Label{otherwise}}
	isTaken := map[uint64]bool{}
	for _, c := range cases {
		first := ir.Constant(subject.Type, int64(c.First))
		if c.First != c.Last {
			next, length := g.b.NewBlock(), ir.Constant(subject.Type, int64(c.Last-c.First))
			g.b.Branch(g.b.Binary(ir.ULe, g.b.Binary(ir.Sub, subject, first), length), g.block(c.Target), next)
			g.b.Start(next)
		} else if !isTaken[first.Bits] {
			isTaken[first.Bits] = true
			in.Operands, in.Targets = append(in.Operands, first), append(in.Targets, g.block(c.Target))
		}
	}
	g.b.Emit(in)
}

func (g *generator) computedGoto(address ir.Operand) {
	if g.dispatch == 0 {
		g.dispatch, g.destination = g.b.NewBlock(), g.b.Register(address.Type, "")
	}
	g.b.Move(g.destination, address)
	g.b.Jump(g.dispatch)
}

// finishJumps fills the block of the computed gotos, and those of the labels that were never met.
func (g *generator) finishJumps() {
	if g.dispatch != 0 {
		var cases []sema.Case
		for i, label := range g.body.Addressed {
			cases = append(cases, sema.Case{First: uint64(i + 1), Last: uint64(i + 1), Target: label})
		}
		astray := g.b.NewBlock()
		g.b.Start(g.dispatch)
		g.switchOn(g.destination, cases, astray)
		g.b.Start(astray)
		g.b.Trap("a `goto` to what is no label")
	}
	for _, label := range g.labels {
		if !g.isMarked[label] {
			g.b.Start(g.blocks[label])
			g.lost("a jump to a label that was not found")
		}
	}
}
