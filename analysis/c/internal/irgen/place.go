package irgen

import (
	"cmp"
	"strconv"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/internal/ir"
)

// location is a place whose address has been worked out.
type location struct {
	// address is the variable itself if isRegister is set.
	address    ir.Operand
	isRegister bool
	typ        ctype.Type
	// bitField is nil for any other place. The address is that of its first byte.
	bitField *ctype.Field
	member   string
	// record, if set, is the outermost struct or union that it was reached through by members alone, and offset its place there.
	record *ctype.Type
	offset int64
	// source is the expression, if there is one.
	source *sema.Expression
	// rewinds says that a store to it may move a stream back.
	rewinds bool
}

func (g *generator) variable(o *sema.Object) location {
	return location{address: g.home(o), isRegister: inRegister(o), typ: o.Type}
}

// locate evaluates a place. It also takes a value in memory, such as the struct that a call returns.
func (g *generator) locate(e *sema.Expression) location {
	defer g.at(e.Span)()
	at := g.address(e)
	at.source = e
	return at
}

func (g *generator) address(e *sema.Expression) location {
	switch e.Kind {
	case sema.Variable:
		at := g.variable(e.Object)
		at.typ = e.Type
		return at
	case sema.Literal:
		g.initialise(e.Object, e.Initializer)
		return g.variable(e.Object)
	case sema.Dereference:
		return location{address: g.value(e.Operands[0]), typ: e.Type, member: arrayMember(e.Operands[0])}
	case sema.Member:
		record, offset := e.Operands[0], e.Field.Start/8
		// The members of an anonymous struct belong to the one around it.
		for g.notes != nil && record.Kind == sema.Member && record.Field.Name == "" {
			record, offset = record.Operands[0], offset+record.Field.Start/8
		}
		outer := g.locate(record)
		at := location{address: g.member(outer.address, offset, record, e), typ: e.Type, member: memberName(e)}
		at.record, at.offset = cmp.Or(outer.record, &record.Type), outer.offset+offset
		if e.Field.IsBitField {
			at.bitField = e.Field
		}
		return at
	}
	return location{address: g.value(e), typ: e.Type}
}

// memberName gives an anonymous struct's members to the struct around it.
func memberName(e *sema.Expression) string {
	record := e.Operands[0]
	for record.Kind == sema.Member && record.Field.Name == "" {
		record = record.Operands[0]
	}
	if record.Type.Name == "" || e.Field.Name == "" {
		return ""
	}
	return record.Type.Name + "." + e.Field.Name
}

// arrayMember names the member that a pointer leads into, as in `s->items[i]`.
func arrayMember(pointer *sema.Expression) string {
	if pointer.Kind == sema.Operation && pointer.Op == ir.Offset {
		pointer = pointer.Operands[0]
	}
	if pointer.Kind != sema.Address || pointer.Operands[0].Kind != sema.Member || pointer.Operands[0].Type.Kind != ctype.Array {
		return ""
	}
	return memberName(pointer.Operands[0])
}

// tag gives no class to an access that C lets overlap any other, or to a bit-field, whose bytes it shares.
func (g *generator) tag(at location) ir.Tag {
	tag := ir.Tag{Member: at.member}
	switch held := g.Held(at.typ); {
	case g.LooseAliasing || at.typ.AliasesAll || at.bitField != nil || !sema.IsScalar(at.typ) || held == ir.I8:
	case held == ir.Pointer:
		tag.Class = "pointer"
	case held.IsFloat():
		tag.Class = "float" + strconv.Itoa(int(held.Bits))
	default:
		tag.Class = "int" + strconv.Itoa(int(held.Bits))
	}
	return tag
}

func (g *generator) access(op ir.Op, at location, operands ...ir.Operand) ir.Instruction {
	in := ir.Instruction{Op: op, Operands: append([]ir.Operand{at.address}, operands...), Volatile: at.typ.Volatile, Tag: g.tag(at), Origin: g.originOfAccess(op, at)}
	if op == ir.Load {
		in.View = g.viewOf(*cmp.Or(at.record, &at.typ), at.offset)
		in.Acquires = at.typ.Acquires
	}
	return in
}

// acquire lets other threads change globals and escaped memory, if a read of a type may synchronise with them.
// Only a proof needs an instruction for that, since a run has one thread.
func (g *generator) acquire(t ctype.Type) {
	if g.notes == nil || !t.Acquires {
		return
	}
	origin := &ir.Origin{Order: g.order, Model: &ir.Model{}}
	g.b.Emit(ir.Instruction{Op: ir.Opaque, Acquires: true, Effects: ir.ReadsMemory | ir.WritesMemory, Reason: "an atomic operation", Origin: origin})
}

// load returns the instruction that gives the value of a place, in a type that matters only for a bit-field.
func (g *generator) load(at location, t ir.Type) ir.Instruction {
	g.acquire(at.typ)
	switch {
	case at.isRegister || sema.InMemory(at.typ):
		return move(at.address)
	case at.bitField == nil:
		return g.access(ir.Load, at)
	}
	size, shift := g.BitFieldBytes(at.bitField)
	unit := g.b.Values(g.access(ir.Load, at), ir.Int(8*int(size)))[0]
	if shift > 0 {
		g.carrying(1, func() { unit = g.b.Binary(ir.LShr, unit, ir.Constant(ir.I8, shift)) })
	}
	g.carrying(1, func() { unit = g.b.Resize(unit, ir.Int(int(at.bitField.Width)), false) })
	return move(g.extended(at, unit, t))
}

// extended gives the bits of a bit-field a wider type.
func (g *generator) extended(at location, bits ir.Operand, t ir.Type) ir.Operand {
	return g.b.Resize(bits, t, at.typ.Signed)
}

func (g *generator) store(at location, value ir.Operand) {
	switch {
	case at.isRegister:
		g.b.Move(at.address, value)
	case sema.InMemory(at.typ):
		size, _ := g.Shape(at.typ)
		g.b.Emit(g.access(ir.Copy, at, value, g.b.Word(size)))
	case at.bitField != nil:
		g.storeBits(at, value)
	default:
		g.b.Emit(g.access(ir.Store, at, value))
	}
}

// storeBits keeps the other bits of the bytes that a bit-field touches.
func (g *generator) storeBits(at location, value ir.Operand) {
	size, shift := g.BitFieldBytes(at.bitField)
	t, width := ir.Int(8*int(size)), int(at.bitField.Width)
	var bits ir.Operand
	g.carrying(1, func() {
		bits = g.b.Resize(g.b.Resize(value, ir.Int(width), false), t, false)
		if shift > 0 {
			bits = g.b.Binary(ir.Shl, bits, ir.Constant(ir.I8, shift))
		}
	})
	if width < int(t.Bits) {
		unit := g.b.Values(g.access(ir.Load, at), t)[0]
		g.carrying(1, func() { unit = g.b.Binary(ir.And, unit, ir.Constant(t, int64(^(ir.Mask(width)<<shift)))) })
		g.carrying(2, func() { bits = g.b.Binary(ir.Or, unit, bits) })
	}
	g.b.Emit(g.access(ir.Store, at, bits))
}

func (g *generator) initialise(o *sema.Object, initializer *sema.Initializer) {
	whole := g.variable(o)
	if whole.isRegister {
		value := ir.Operand{Type: whole.address.Type}
		for _, part := range initializer.Parts {
			if part.Value != nil {
				value = g.value(part.Value)
			}
		}
		g.store(whole, value)
		return
	}
	values := map[*sema.Expression]ir.Operand{}
	evaluate := func(e *sema.Expression, lower func(*sema.Expression) ir.Operand) {
		if _, isKnown := values[e]; e != nil && !isKnown {
			values[e] = lower(e)
		}
	}
	if o.Name == "" {
		// A compound literal that is met again may read what it held before.
		group := g.newGroupOfParts(initializer)
		for i, part := range initializer.Parts {
			group.evaluate(i, func() { evaluate(part.Value, g.snapshot) })
		}
	}
	zero := ir.Constant(ir.I8, 0)
	g.b.Do(ir.Fill, whole.address, zero, g.b.Word(initializer.Size))
	group := g.newGroupOfParts(initializer)
	for i, part := range initializer.Parts {
		if part.Value == nil {
			g.b.Do(ir.Fill, g.b.Field(whole.address, part.Offset), zero, g.b.Word(part.Size))
			continue
		}
		group.evaluate(i, func() { evaluate(part.Value, g.value) })
		at := location{address: g.b.Field(whole.address, part.Offset), typ: part.Value.Type, bitField: part.Field}
		if sema.InMemory(at.typ) {
			g.b.Do(ir.Copy, at.address, values[part.Value], g.b.Word(part.Size))
			continue
		}
		// The part may be in a union.
		at.typ.AliasesAll = true
		g.store(at, values[part.Value])
	}
}

// snapshot evaluates an expression to a value that later code cannot change, as it can a variable's register or a struct in its place.
func (g *generator) snapshot(e *sema.Expression) ir.Operand {
	switch {
	case sema.InMemory(e.Type):
		return g.argument(e)
	case e.Kind == sema.Constant:
		return g.value(e)
	}
	register := g.b.Register(g.Held(e.Type), "")
	g.valueInto(register, e)
	return register
}

// assign carries out an assignment. It returns the value if that is used.
func (g *generator) assign(e *sema.Expression, isUsed bool) ir.Operand {
	place, source := e.Operands[0], e.Operands[1]
	var at location
	var old, value ir.Operand
	group := g.newGroup(e)
	if e.Early != nil {
		group.evaluate(1, func() { g.discard(e.Early) })
	}
	if e.Modifies {
		group.evaluate(0, func() { at = g.locate(place) })
		old = g.emit(g.load(at, g.Held(e.Type)), g.Held(e.Type))
		if at.isRegister && e.YieldsOld && isUsed {
			old = g.b.Value(ir.Move, old.Type, old)
		}
		defer func(outer ir.Operand) { g.current = outer }(g.current)
		g.current = old
	}
	if place.Kind == sema.Variable && inRegister(place.Object) {
		value = g.home(place.Object)
		g.valueInto(value, source)
	} else {
		group.evaluate(1, func() { value = g.value(source) })
		if !e.Modifies {
			group.evaluate(0, func() { at = g.locate(place) })
		}
		at.rewinds = rewindsOptions(e)
		g.store(at, value)
	}
	switch {
	case e.YieldsOld:
		return old
	case at.bitField != nil && isUsed:
		return g.extended(at, g.b.Resize(value, ir.Int(int(at.bitField.Width)), false), g.Held(e.Type))
	case sema.InMemory(e.Type):
		return at.address
	}
	return value
}
