package irgen

import (
	"cmp"
	"strconv"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

// unknownCode is an opaque instruction that is being made.
type unknownCode struct {
	ir.Instruction
	// reads holds the place that each operand is the address of, if it stands for the value there.
	reads map[int]*sema.Expression
	// writes counts from 1 the operand at which it writes. doesMore says that it does more than compute and write there.
	writes   int
	doesMore bool

	gap         *ir.Gap
	assumptions []ir.Assumption
}

// opaque makes one instruction of an unknown expression and the unknown ones in it. The operands that are known are evaluated first.
func (g *generator) opaque(e *sema.Expression) ir.Instruction {
	code := unknownCode{Instruction: ir.Instruction{Op: ir.Opaque, Reason: e.Reason}, reads: map[int]*sema.Expression{}}
	g.absorb(&code, e, g.newGroup(e))
	if g.notes != nil {
		code.Origin = g.originOfUnknown(&code, e)
	}
	return code.Instruction
}

func (g *generator) absorb(code *unknownCode, e *sema.Expression, group group) {
	code.Effects |= e.Effects
	code.doesMore = code.doesMore || e.Unseen == nil
	if e.Assumption != nil {
		code.assumptions = append(code.assumptions, *e.Assumption)
	}
	for _, operand := range e.Operands {
		// Unknown code reads such a place without a load.
		if place := cmp.Or(operand.ReadAt, operand); place.IsPlace() {
			g.acquire(place.Type)
		}
		switch {
		case operand.Kind == sema.Unknown && (operand.ReadAt == nil || g.notes == nil):
			g.absorb(code, operand, group)
		case operand.IsPlace():
			g.absorbPlace(code, g.locate(operand))
		case operand.Type.Kind == ctype.Void:
			group.evaluate(len(code.Operands), func() { g.discard(operand) })
		default:
			if operand.ReadAt != nil {
				code.reads[len(code.Operands)] = operand.ReadAt
			}
			group.evaluate(len(code.Operands), func() { code.Operands = append(code.Operands, g.value(operand)) })
		}
	}
	if e.Unseen != nil && e.Unseen.WritesLast {
		code.doesMore, code.writes = code.doesMore || code.writes > 0, len(code.Operands)
	}
	if code.gap == nil {
		code.gap = e.Gap
	}
}

// absorbPlace is for one that the code may change.
func (g *generator) absorbPlace(code *unknownCode, at location) {
	code.Operands = append(code.Operands, at.address)
	if at.isRegister {
		code.Results = append(code.Results, at.address.Register())
	} else {
		code.Effects |= ir.ReadsMemory | ir.WritesMemory
	}
}

func (g *generator) originOfUnknown(code *unknownCode, e *sema.Expression) *ir.Origin {
	origin := &ir.Origin{Spelling: spell(e), Order: g.order, Gap: code.gap}
	if sema.IsScalar(e.Type) {
		origin.Type = g.datatypeOf(e.Type)
	}
	if origin.Gap == nil {
		origin.Gap = gapIn(code, origin.Text)
	}
	if len(code.assumptions) > 0 {
		origin.Model = &ir.Model{Assumptions: code.assumptions}
	}
	if code.doesMore {
		return origin
	}
	g.debug.computations++
	origin.Unseen = &ir.Unseen{Operation: "unseen" + strconv.Itoa(g.debug.computations), Reads: map[int]ir.Spelling{}, Writes: code.writes}
	for i, place := range code.reads {
		origin.Unseen.Reads[i] = spell(place)
	}
	if e.Unseen.Relation != "" {
		origin.Unseen.Relation, origin.Unseen.Bound = e.Unseen.Relation, sema.Spell(e.Unseen.Bound, e.Scope)
		origin.Unseen.IsBoundMoved = e.Unseen.IsBoundMoved
	}
	return origin
}

// gapIn blames the first value of an unknown type that some code reads, or else all its text.
func gapIn(code *unknownCode, text string) *ir.Gap {
	for i := range code.Operands {
		switch place := code.reads[i]; {
		case place == nil:
		case place.Kind == sema.Variable && place.Object.IsUndeclared:
			return &ir.Gap{Kind: ir.MissingName, Subject: place.Object.Variable.Name}
		case place.Type.Kind == ctype.Opaque:
			return &ir.Gap{Kind: ir.MissingType, Subject: place.Type.Name, Of: spell(place).Text}
		case place.Kind == sema.Variable && place.Type.Name != "":
			return &ir.Gap{Kind: ir.Unusual, Subject: "the `" + place.Type.Name + "` variable `" + spell(place).Text + "`"}
		}
	}
	return &ir.Gap{Kind: ir.Unusual, Subject: "`" + text + "`"}
}
