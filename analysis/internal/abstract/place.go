package abstract

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// place is where a value is kept. Two places with the same root, path and values of operands are the same.
type place struct {
	typ *ir.Datatype
	// root is the variable that it is in, or nil if a pointer leads to it. base is the type of that variable, or what the pointer points to.
	root *storage
	base *ir.Datatype
	// path holds a member's name, or [program.Element], for each step from there.
	path []string
	// operands are the pointer, if any, and the indexes.
	operands []program.Expr
	// outer is the record or the array of the last step.
	outer *place

	// isOverlaid says that the path may go through members that share storage.
	isOverlaid bool
	// isTrailing says that it goes through a record's last member, which may be longer than its type says.
	isTrailing bool
	isVolatile bool
	// isConfined is as for the [ir.Member] that it is, or is a nameless part of.
	isConfined bool
	// isInSlice says that what its pointer leads to is an element of some array.
	isInSlice bool
	// label is the full name of the last member on the path, or "".
	label string
	// format is that of a part which has no name, such as the length of a slice.
	format   string
	spelling ir.Spelling
}

func wholeOf(s *storage) *place {
	name := s.source.Name
	return &place{typ: s.source.Type, root: s, base: s.source.Type, spelling: ir.Spelling{Text: name, Name: name, Expansion: name}}
}

// placesOf never gives nil.
func (b *builder) placesOf(kinds []ir.Place) []*program.Place {
	places := make([]*program.Place, len(kinds))
	for i, kind := range kinds {
		places[i] = b.placeOf(kind)
	}
	return places
}

// placeOf returns one that stands for all the places of a kind.
func (b *builder) placeOf(kind ir.Place) *program.Place {
	p := &place{typ: kind.Base, base: kind.Base, isInSlice: kind.IsInSlice}
	// A global that the module does not name can only be reached through a pointer.
	if g := b.survey.Global(kind.Global); g != nil {
		return wholeOf(b.sharedStorage(g.Notes.Variable)).numeric()
	}
	for _, step := range kind.Path {
		switch step {
		case ir.Element:
			p = p.element(zero)
		case ir.MapSize, ir.MapKeys, ir.MapHas:
			p = p.partOfMap(step)
		default:
			p = p.member(p.typ.Member(step))
		}
	}
	return p.numeric()
}

func (p *place) isWhole() bool { return p.root != nil && len(p.path) == 0 }

func (p *place) isElement() bool { return p.outer != nil && p.outer.typ.Kind == ir.ArrayType }

// owner returns the record of which it is a member, or nil.
func (p *place) owner() *ir.Datatype {
	if p.outer == nil || p.isElement() {
		return nil
	}
	return p.outer.typ
}

func (p *place) step(name string, t *ir.Datatype) *place {
	inner := *p
	inner.typ, inner.outer, inner.format = t, p, ""
	inner.path, inner.operands = append(slices.Clip(p.path), name), slices.Clip(p.operands)
	return &inner
}

func (p *place) member(m *ir.Member) *place {
	record := p.typ
	if m.Format != "" {
		part := p.step(program.Nameless+m.Name, m.Type)
		part.format, part.spelling = m.Format, formatted(p.spelling, m.Format)
		return part
	}
	inner := p.step(m.Name, m.Type)
	inner.isConfined = m.IsConfined
	inner.label = record.LabelOf(m.Name, p.label)
	inner.isOverlaid = p.isOverlaid || record.IsOverlaid || record.Members == nil
	inner.isVolatile = p.isVolatile || record.IsVolatile
	if !m.Type.IsScalar() {
		isLast := !slices.ContainsFunc(record.Members, func(other ir.Member) bool { return other.Offset > m.Offset })
		inner.isTrailing = isLast || m.Offset < 0 || m.Type.Kind == ir.ArrayType && m.Type.Length <= 1
	}
	inner.spelling = respelt(p.spelling, func(text string) string { return strings.TrimPrefix(text, "*") + "." + m.Name })
	return inner
}

func (p *place) element(index program.Expr) *place {
	inner := p.step(program.Element, p.typ.Element)
	inner.operands, inner.isConfined = append(inner.operands, index), false
	position := "…"
	if n, isConstant := constantOf(index); isConstant {
		position = strconv.FormatInt(n.Int64(), 10)
	}
	inner.spelling = respelt(p.spelling, func(text string) string { return text + "[" + position + "]" })
	inner.spelling.Array = p.spelling.Text
	return inner
}

// respelt spells a part of something, for an access that the source does not spell.
func respelt(whole ir.Spelling, spell func(string) string) ir.Spelling {
	part := ir.Spelling{Text: spell(whole.Text), Name: spell(whole.Name), Array: whole.Array, Scope: whole.Scope, IsScoped: whole.IsScoped}
	if whole.Expansion != "" {
		part.Expansion = spell(whole.Expansion)
	}
	return part
}

func formatted(whole ir.Spelling, format string) ir.Spelling {
	return respelt(whole, func(text string) string { return fmt.Sprintf(format, text) })
}

// spelt returns the same place as the source spells it, if it does.
func (p *place) spelt(spelling ir.Spelling) *place {
	if spelling.Text == "" {
		return p
	}
	named := *p
	named.spelling = spelling
	return &named
}

// withOperands returns the same path with other values of its pointer and indexes.
func (p *place) withOperands(operands []program.Expr) *place {
	moved := *p
	moved.operands = operands[:len(p.operands):len(p.operands)]
	if p.outer != nil {
		moved.outer = p.outer.withOperands(operands)
	}
	return &moved
}

// scalarAt returns the scalar that starts some bytes into a place, or nil if there is no single such.
func (p *place) scalarAt(offset int64) *place {
	switch t := p.typ; {
	case t.IsScalar() && offset == 0:
		return p
	case t.Kind == ir.ArrayType && t.Element.Size > 0 && offset >= 0:
		return p.element(program.Integer(offset / t.Element.Size)).scalarAt(offset % t.Element.Size)
	case t.Kind != ir.RecordType || t.IsOverlaid:
		return nil
	}
	for i, m := range p.typ.Members {
		if 0 <= m.Offset && m.Offset <= offset && offset < m.Offset+m.Type.Size {
			return p.member(&p.typ.Members[i]).scalarAt(offset - m.Offset)
		}
	}
	return nil
}

// Class is as for a [program.Classed].
func (p *place) Class() any {
	type class struct {
		own, owner            string
		aliasesAll, isInSlice bool
	}
	c := class{own: p.typ.Class, aliasesAll: p.typ.AliasesAll, isInSlice: p.isInSlice}
	if owner := p.owner(); owner != nil {
		c.owner = owner.Key
	}
	return c
}

// numeric returns the place as package memory knows it.
func (p *place) numeric() *program.Place {
	made := &program.Place{
		Path: p.path, Label: p.label, Base: p.base.Key, Holds: p.typ.Key, Overlaid: p.isOverlaid, IsVolatile: p.isVolatile,
		IsRecord: p.typ.Kind == ir.RecordType, IsConfined: p.isConfined, Access: p,
	}
	if p.root != nil {
		made.Root = p.root.object
	}
	for inner := p; inner != nil; inner = inner.outer {
		if inner.isElement() {
			made.Length = inner.outer.typ.Length
			break
		}
	}
	return made
}

// contents is the formula for what it holds.
func (p *place) contents() formula {
	cause := program.Cause{Kind: program.MemoryRead, Subject: p.spelling.Text}
	if p.typ.Kind == ir.UnseenType {
		cause.Kind = program.MissingType
	}
	return formula{kind: program.Load, operands: p.operands, place: p, typ: p.typ, spelling: p.spelling, cause: cause}
}
