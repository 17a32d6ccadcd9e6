package project

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// address is what a pointer is seen to be counted from.
type address struct {
	// symbol names a function or a global. isLocal says that it is in a local variable instead.
	symbol  string
	isLocal bool
	// local is set if a register holds the address of that.
	local *ir.Variable
	// member is the last one on its way. isElement says that it leads into an array.
	member    string
	isElement bool
	// label is that member's full name, and shownAs the name under which [Node.Shows] knows it.
	label, shownAs string
	// register, if isPointed is set, holds the pointer that it comes from.
	register  ir.Register
	isPointed bool
	// typ, if set, is the type of the place to which it surely leads. isVolatile says that this may change at any time.
	typ        *ir.Datatype
	place      ir.Place
	isVolatile bool
}

// isShared reports whether it is in a variable that a literal assigns.
func (a address) isShared() bool { return a.local != nil && a.local.IsShared }

func (r *reader) addressOf(o ir.Operand) address {
	switch o.Kind {
	case ir.SymbolOperand:
		return address{symbol: o.Symbol}
	case ir.SlotOperand:
		return address{isLocal: true}
	case ir.RegisterOperand:
		if v := r.node.Debug.Registers[o.Register()]; v != nil && v.IsIndirect {
			return address{isLocal: true, local: v}
		}
		if known, isKnown := r.addresses[o.Register()]; isKnown {
			return known
		}
		return address{register: o.Register(), isPointed: true}
	}
	return address{}
}

// follow notes the address that a move or an offset gives.
func (r *reader) follow(in *ir.Instruction) {
	a := r.addressOf(in.Operands[0])
	switch origin := in.Origin; {
	case origin != nil && origin.Member != nil:
		a.enterMember(origin.Record, origin.Member.Name, !r.isSafe && origin.Record.Name == "" && a.typ == origin.Record)
	case origin != nil && origin.Decays:
		a.enterArray(origin.Record)
	case in.Op == ir.Offset && !a.staysInPlace(in):
		a.typ = nil
	}
	r.addresses[in.Results[0]] = a
}

func (a *address) enterMember(record *ir.Datatype, name string, isTagless bool) {
	a.label = record.LabelOf(name, a.label)
	a.member, a.shownAs, a.isElement = name, name, false
	if isTagless {
		// Macros make many such records, whose members all have the same few names.
		a.shownAs = a.label
	}
	a.isVolatile = a.isVolatile || record.IsVolatile
	if member := record.Member(name); member != nil {
		a.step(record, name, member.Type)
	} else {
		a.typ = nil
	}
}

func (a *address) enterArray(array *ir.Datatype) {
	a.isElement = true
	a.step(array, ir.Element, array.Element)
}

// step goes from a value of one type to a part of it. After a cast, the path starts anew.
func (a *address) step(from *ir.Datatype, name string, to *ir.Datatype) {
	if a.typ != from {
		a.place = ir.Place{Base: from}
	}
	a.place.Path, a.typ = append(slices.Clip(a.place.Path), name), to
}

// staysInPlace reports whether an offset leads to another element of the same array, or to a part of a value that the lowering takes apart.
// A program may step back from an array to the header before it, so only a subscript that is no negative constant counts.
func (a address) staysInPlace(offset *ir.Instruction) bool {
	if a.typ == nil {
		return false
	}
	index, stride := offset.Operands[1], int64(offset.Operands[2].Bits)
	isConstant, constant := index.Kind == ir.ConstantOperand, ir.Signed(index.Bits, int(index.Type.Bits))
	if offset.Origin == nil {
		return isConstant && 0 <= constant && constant*stride < a.typ.Size
	}
	return a.isElement && offset.Origin.IsAccessed && stride == a.typ.Size && (!isConstant || constant >= 0)
}
