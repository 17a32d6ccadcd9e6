package sema

import (
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

func (c *checker) variable(o *Object) *Expression {
	e := c.node(Variable, o.Type)
	e.Object = o
	return e
}

func (c *checker) dereference(pointer *Expression) *Expression {
	if !isPointer(pointer.Type) {
		return c.unseenPlace(ctype.Type{}, reasonFor(pointer.Type), pointer)
	}
	return c.node(Dereference, *pointer.Type.Elem, pointer)
}

func (c *checker) addressOf(place *Expression) *Expression {
	t := ctype.PointerTo(place.Type)
	switch {
	case place.Kind == Dereference:
		return c.retyped(place.Operands[0], t)
	case !place.IsPlace():
		return c.unknown(t, "the address of what is no variable", place)
	case place.Object != nil:
		place.Object.IsAddressed = true
	}
	return c.node(Address, t, place)
}

// retyped gives a value another type that is held in the same way.
func (c *checker) retyped(e *Expression, t ctype.Type) *Expression {
	if e.Kind == Constant || e.Kind == Unknown || e.Kind == Address || e.Kind == Operation {
		copied := *e
		copied.Type, copied.Was, copied.Node, copied.Scope = t, e, c.current, c.visible
		return &copied
	}
	moved := c.node(Operation, t, e)
	moved.Op = ir.Move
	return moved
}

func (c *checker) member(n *syntax.Node) *Expression {
	record := c.expression(n.Operand())
	if n.Operator == "->" {
		record = c.dereference(c.decay(record))
	}
	return c.memberNamed(record, n.Name())
}

func (c *checker) memberNamed(record *Expression, name string) *Expression {
	path := c.pathTo(record.Type, name)
	if path == nil {
		reason := "`" + name + "` is not a known member"
		if record.Type.Name != "" {
			reason += " of `" + record.Type.Name + "`"
		}
		return c.unseenPlace(ctype.Type{}, reason, c.whereIs(record))
	}
	for _, index := range path {
		record = c.field(record, index)
	}
	return record
}

// whereIs returns the address of a record that is a place, or else the value, which is handled by its address too.
func (c *checker) whereIs(record *Expression) *Expression {
	if record.IsPlace() {
		return c.addressOf(record)
	}
	return record
}

func (c *checker) field(record *Expression, index int) *Expression {
	layout := record.Type.Layout
	f := &layout.Fields[index]
	t := f.Type.Qualified(record.Type)
	// Compilers let the members of a union be read as one another.
	t.AliasesAll = t.AliasesAll || layout.IsUnion
	if !c.isPlaced(f) {
		return c.unseenPlace(t, "the layout of a struct or union is not known", c.whereIs(record))
	}
	e := c.node(Member, t, record)
	e.Field = f
	return e
}

// decay turns a place into its value, which for an array or a function is its address.
func (c *checker) decay(e *Expression) *Expression {
	switch {
	case !e.IsPlace():
		return e
	case e.Type.Kind == ctype.Array || e.Type.Kind == ctype.Function:
		return c.retyped(c.addressOf(e), e.Type.Decayed())
	case e.Type.Kind == ctype.Void:
		return c.node(Sequence, void, c.addressOf(e))
	case c.needsConstant && e.Kind == Dereference && isInteger(e.Type):
		// A character of a string literal is a constant too.
		o, at, isKnown := c.StaticAddress(e)
		if size := c.SizeOf(e.Type); isKnown && o != nil && 0 <= at && at <= int64(len(o.Text))-size {
			return c.constant(c.valueType(e), c.Decode([]byte(o.Text[at:at+size])))
		}
	case c.needsConstant && e.Kind == Variable && e.Type.Const && !e.Type.Volatile && IsScalar(e.Type):
		if first := e.Object.Initializer; first != nil && len(first.Parts) == 1 && first.Parts[0].Value != nil {
			return first.Parts[0].Value
		}
	}
	return c.node(Load, c.valueType(e), e)
}

// valueType returns the type of what a place holds. A bit-field is promoted at once.
func (c *checker) valueType(place *Expression) ctype.Type {
	t := place.Type.Unqualified()
	t.AliasesAll = false
	if place.Kind != Member || !place.Field.IsBitField || t.IsBool() {
		return t
	}
	switch width := int(place.Field.Width); {
	case width <= c.Int().Bits:
		return c.Ranked(ctype.IntRank, t.Signed || width < c.Int().Bits)
	case !c.options.IsClang:
		t.Bits = width
	}
	return t
}

// hasRealSize reports whether a value of a type can be copied.
func (c *checker) hasRealSize(t ctype.Type) bool {
	_, isKnown := c.Size(t)
	return isKnown && !c.isPlaceholder(t)
}

// copyable returns a value that is about to be passed or returned, or an unknown one if its size is not known.
func (c *checker) copyable(e *Expression) *Expression {
	if c.hasRealSize(e.Type) || e.Kind == Unknown {
		return e
	}
	if e.Type.Kind == ctype.Void {
		return c.unsupported(c.Int(), e)
	}
	return c.unsupported(e.Type, e)
}

// StaticAddress works out a pointer that is known before the run. The object is nil if it is only a number.
func (m Types) StaticAddress(e *Expression) (object *Object, offset int64, isKnown bool) {
	switch {
	case e.Kind == Constant:
		return nil, int64(e.Bits), true
	case e.Kind == Variable:
		return e.Object, 0, e.Object.IsStatic
	case e.Kind == Address || e.Kind == Dereference || e.Kind == Operation && (e.Op == ir.Move || e.Op == ir.Bitcast && !isFloat(e.Type)):
		return m.StaticAddress(e.Operands[0])
	case e.Kind == Member:
		object, offset, isKnown = m.StaticAddress(e.Operands[0])
		return object, offset + e.Field.Start/8, isKnown
	case e.Kind != Operation || len(e.Operands) < 2 || e.Operands[1].Kind != Constant || m.width(e.Type) != m.PointerBits:
		return nil, 0, false
	}
	object, offset, isKnown = m.StaticAddress(e.Operands[0])
	by := ir.Signed(e.Operands[1].Bits, m.PointerBits)
	switch e.Op {
	case ir.Offset:
		return object, offset + by*int64(e.Operands[2].Bits), isKnown
	case ir.Add:
		return object, offset + by, isKnown
	case ir.Sub:
		return object, offset - by, isKnown
	}
	return nil, 0, false
}
