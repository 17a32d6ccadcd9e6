package irgen

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// The functions here give an instruction its origin in debug mode, and nil in any other.

func spell(e *sema.Expression) ir.Spelling {
	if e == nil || e.Node == nil {
		return ir.Spelling{}
	}
	return sema.Spell(e.Node, e.Scope)
}

func (g *generator) typed(t ctype.Type) *ir.Origin {
	if g.notes == nil {
		return nil
	}
	return &ir.Origin{Type: g.datatypeOf(t)}
}

// conversion returns the move that gives a value the type of another expression, which is held alike.
func (g *generator) conversion(from, to *sema.Expression) ir.Instruction {
	in, origin := move(g.value(from)), g.typed(to.Type)
	if array := from.Type.Elem; array != nil && array.Kind == ctype.Array && from.Type.Kind == ctype.Pointer && to.Type.Kind == ctype.Pointer {
		origin.Decays = origin.Type.Element.Key == g.datatypeOf(*array.Elem).Key
		origin.Record = g.datatypeOf(*array)
	}
	switch {
	case origin.Decays || to.Node != nil && to.Node.Kind == syntax.Cast:
		origin.Spelling = spell(to)
	case origin.Type == g.datatypeOf(from.Type):
		return in
	}
	in.Origin = origin
	return in
}

func (g *generator) originOfOperation(e *sema.Expression) *ir.Origin {
	origin := g.typed(e.Type)
	if origin == nil || e.Node == nil {
		return origin
	}
	origin.IsExact, origin.IsAccessed = e.IsExact, e.Node.Kind == syntax.Subscript
	// A conversion that the source does not spell has the syntax of the expression around it.
	isConversion := ir.Trunc <= e.Op && e.Op <= ir.Bitcast
	if !origin.IsAccessed && !e.IsExact && (!isConversion || e.Node.Kind == syntax.Cast) {
		origin.Spelling = spell(e)
	}
	return origin
}

func (g *generator) originOfComparison(e *sema.Expression) *ir.Origin {
	if g.notes == nil || e.Sides == nil {
		return nil
	}
	sides := *e.Sides
	if e.IsSwapped {
		slices.Reverse(sides[:])
	}
	return &ir.Origin{Spelling: spell(e), Sides: &sides}
}

func (g *generator) originOfAccess(op ir.Op, at location) *ir.Origin {
	if g.notes == nil {
		return nil
	}
	origin := &ir.Origin{Type: g.datatypeOf(at.typ), Order: g.order, IsBitField: at.bitField != nil}
	if at.source != nil && at.source.Kind != sema.Variable {
		origin.Spelling = spell(at.source)
	}
	origin.Rewinds = op == ir.Store && at.rewinds
	return origin
}

// rewindsOptions reports whether an assignment may move `getopt` back.
func rewindsOptions(assignment *sema.Expression) bool {
	place, n := assignment.Operands[0], assignment.Node
	return place.Kind == sema.Variable && place.Object.Name == library.OptionIndex && (n == nil || n.Operator != "++")
}

// member returns the address of one, which lies some bytes into a record.
func (g *generator) member(address ir.Operand, offset int64, record, e *sema.Expression) ir.Operand {
	if g.notes == nil || e.Field.Name == "" {
		return g.b.Field(address, offset)
	}
	declared := record.Type.Layout.Members[e.Field.Name]
	declared.AliasesAll = declared.AliasesAll || e.Type.AliasesAll
	origin := &ir.Origin{
		Spelling: spell(e), Record: g.datatypeOf(record.Type),
		Member: &ir.Member{Name: e.Field.Name, Type: g.datatypeOf(declared.Type), Offset: declared.Offset},
	}
	return g.emit(ir.Instruction{Op: ir.Offset, Operands: []ir.Operand{address, g.b.Word(offset), g.b.Word(1)}, Origin: origin}, ir.Pointer)
}

func (g *generator) originOfCall(e *sema.Expression) *ir.Origin {
	if g.notes == nil {
		return nil
	}
	origin := &ir.Origin{Spelling: spell(e), Order: g.order, Model: g.debug.models.Call(e), Callee: e.Operands[0].Span}
	if e.Node != nil && e.Node.Kind == syntax.Call {
		origin.Callee = e.Node.Operand().Span()
	}
	if sema.IsScalar(e.Type) {
		origin.Results = []*ir.Datatype{g.datatypeOf(e.Type)}
	}
	return origin
}

// carrying emits instructions whose results stand for one of their operands, counted from 1.
func (g *generator) carrying(operand int, emit func()) {
	if g.notes != nil {
		g.b.Origin = &ir.Origin{Carries: operand}
	}
	emit()
	g.b.Origin = nil
}

// group is some operands that C may evaluate in any order. Its number is 0 if the order cannot matter.
type group struct {
	*generator
	number int
}

func (g *generator) newGroup(e *sema.Expression) group {
	return g.groupIf(e.Node != nil && e.Node.HasEffects())
}

func (g *generator) newGroupOfParts(initializer *sema.Initializer) group {
	return g.groupIf(slices.ContainsFunc(initializer.Parts, func(part sema.Part) bool {
		return part.Value != nil && part.Value.Node != nil && part.Value.Node.HasEffects()
	}))
}

func (g *generator) groupIf(hasEffects bool) group {
	if g.notes == nil || !hasEffects {
		return group{generator: g}
	}
	g.groups++
	return group{g, g.groups}
}

// evaluate lowers one of the operands.
func (g group) evaluate(index int, lower func()) {
	outer := g.order
	if g.number > 0 {
		g.order = &ir.Unsequenced{Group: g.number, Index: index, Outer: outer}
	}
	lower()
	g.order = outer
}

// noteStatements marks the operands around the current one as having some.
func (g *generator) noteStatements() {
	for operand := g.order; operand != nil; operand = operand.Outer {
		operand.HasStatements = true
	}
}
