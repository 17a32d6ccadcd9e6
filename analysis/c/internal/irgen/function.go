package irgen

import (
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// generator is the state of one function.
type generator struct {
	*lowering
	b    *ir.Builder
	body *sema.Body
	// homes holds the register of each local variable or, if it lives in memory, its address.
	homes map[*sema.Object]ir.Operand
	// blocks holds that of each label, and labels lists them in the order in which they were met.
	blocks   map[*sema.Label]ir.Label
	labels   []*sema.Label
	isMarked map[*sema.Label]bool
	// current is the value of [sema.Current].
	current ir.Operand
	// dispatch is the block that all computed gotos share, or 0, and destination the register that it tests.
	dispatch    ir.Label
	destination ir.Operand
	// notes is nil unless this is debug mode. order is then the operand that is being lowered, and groups counts the groups of those.
	notes  *ir.FunctionDebug
	order  *ir.Unsequenced
	groups int
}

func (l *lowering) define(o *sema.Object, body *sema.Body) *ir.Function {
	g := &generator{
		lowering: l, body: body, b: ir.NewBuilder(l.module.Target, o.Name, o.Linkage, l.Signature(body.Type)),
		homes: map[*sema.Object]ir.Operand{}, blocks: map[*sema.Label]ir.Label{}, isMarked: map[*sema.Label]bool{},
	}
	g.b.Span = body.Head
	g.startNotes(o)
	for i, parameter := range body.Parameters {
		g.receive(parameter, g.b.Parameter(g.firstParameter()+i))
	}
	g.statements(body.Statements)
	g.b.Span = body.End
	g.leave(nil, nil)
	g.finishJumps()
	g.finishNotes()
	f := g.b.Finish()
	f.NoReturn, f.Notes.StartsProgram = o.NoReturn, o.Name == "main" && o.Linkage != ir.Local
	f.Notes.Extent = source.Span{Start: body.Head.Start, End: body.End.End}
	f.Notes.Title, f.Notes.Parameters = o.Name, l.parametersOf(body.Type, body.Parameters)
	return f
}

// firstParameter allows for the pointer to a result in memory.
func (g *generator) firstParameter() int {
	if sema.InMemory(*g.body.Type.Elem) {
		return 1
	}
	return 0
}

// receive gives a parameter its home. That of a struct is the copy that the caller has made.
func (g *generator) receive(parameter *sema.Object, argument ir.Operand) {
	g.declare(argument, parameter)
	if sema.InMemory(parameter.Type) || inRegister(parameter) {
		g.b.Name(argument, parameter.Name)
		g.homes[parameter] = argument
		return
	}
	g.store(g.variable(parameter), argument)
}

func inRegister(o *sema.Object) bool {
	return !o.IsStatic && !o.IsAddressed && !o.Type.Volatile && sema.IsScalar(o.Type)
}

// home returns the register or the address of an object.
func (g *generator) home(o *sema.Object) ir.Operand {
	if o.IsStatic {
		return ir.Symbol(g.symbol(o))
	}
	if _, isKnown := g.homes[o]; !isKnown {
		g.homes[o] = g.newHome(o)
		g.declare(g.homes[o], o)
	}
	return g.homes[o]
}

func (g *generator) newHome(o *sema.Object) ir.Operand {
	if inRegister(o) || o.Type.HasVariableSize() {
		return g.b.Register(g.Held(o.Type), o.Name)
	}
	size, align := g.Shape(o.Type)
	return g.b.Slot(size, max(align, o.Align), o.Name)
}

// at notes a place in the source on the instructions to come, and returns the function that goes back.
func (g *generator) at(span source.Span) (restore func()) {
	outer := g.b.Span
	g.b.Span = span
	return func() { g.b.Span = outer }
}
