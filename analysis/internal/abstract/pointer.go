package abstract

import (
	"cmp"
	"slices"
	"strings"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// addressOf returns the address of a variable. Nil stands for storage that has none, which is not followed.
func addressOf(s *storage) value {
	if s == nil {
		v := somewhere(voidPointer, "a temporary")
		v.isScratch = true
		return v
	}
	return pointerTo(wholeOf(s))
}

func pointerTo(p *place) value {
	return value{typ: ir.PointerTo(p.typ), place: p, spelling: p.spelling}
}

// settled returns a value as a number, where it may be the address of a place.
func (b *builder) settled(v value) value {
	p := v.place
	if p == nil {
		return v
	}
	address := b.addressAsNumber(p)
	if v.skew != 0 {
		address = b.cast(address, voidPointer)
		address.expr, address.bounds = add(address.expr, program.Integer(v.skew)), program.Range{}
	}
	address.spelling = v.spelling
	return b.cast(address, v.typ)
}

func (b *builder) addressAsNumber(p *place) value {
	t := ir.PointerTo(p.typ)
	switch {
	case p.root == nil && len(p.path) == 0:
		return value{expr: p.operands[0], typ: t}
	case p.isElement() && !isZero(p.operands[len(p.operands)-1]):
		first := b.addressAsNumber(p.outer.element(zero))
		return value{expr: add(first.expr, p.operands[len(p.operands)-1]), typ: t}
	}
	// The address of an array's first element is spelt as the array is.
	spelling := respelt(p.spelling, func(text string) string { return "&" + text })
	if p.isElement() {
		spelling = p.outer.spelling
	}
	f := formula{
		operation: "&", kind: program.Address, operands: p.operands, place: p, typ: t,
		spelling: spelling, cause: program.Cause{Kind: program.AddressOf, Subject: strings.TrimPrefix(spelling.Text, "&")},
	}
	if s := p.root; s != nil {
		s.object.Addressed, f.bounds = true, notNull
		if s.source.Type.IsScalar() {
			b.variableOf(s)
		}
		if s.placement != nil {
			f.operands = append(slices.Clip(f.operands), s.placement)
		}
	}
	return b.computed(f)
}

// pointee returns the place that a pointer leads to or, with its skew, into.
func (b *builder) pointee(v value) (p *place, skew int64) {
	if v.place != nil && (v.skew != 0 || v.place.typ.Key == v.typ.Element.Key) {
		return v.place, v.skew
	}
	v = b.settled(v)
	t := v.typ.Element
	spelling := respelt(v.spelling, func(text string) string { return "*" + text })
	return &place{typ: t, base: t, operands: []program.Expr{v.expr}, spelling: spelling, isInSlice: v.typ.IsSlice}, 0
}

// pointeeAs returns the place of some type that a pointer leads to.
func (b *builder) pointeeAs(v value, t *ir.Datatype) *place {
	if v.skew != 0 || v.typ.Element.Key != t.Key {
		v = b.cast(b.settled(v), ir.PointerTo(t))
	}
	p, _ := b.pointee(v)
	return p
}

// cast gives a pointer another type. If that counts other elements, the two are not related as numbers.
func (b *builder) cast(v value, to *ir.Datatype) value {
	from, element := v.typ.Element, to.Element
	if from.Key == element.Key && from.Class == element.Class {
		v.typ = to
		return v
	}
	v = b.settled(v)
	if from.Key == element.Key || from.Size > 0 && from.Size == element.Size || isZero(v.expr) || v.isScratch {
		v.typ = to
		return v
	}
	f := formula{operation: "as", kind: program.Cast, operands: []program.Expr{v.expr}, typ: to, cause: conversionOf(v)}
	// Only a cast that the source spells has a name of its own.
	f.spelling = ir.Spelling{Text: v.spelling.Text}
	if v.isCast {
		f.spelling = v.spelling
	}
	cast := b.computed(f)
	if d, isDerived := cast.expr.(*program.Derived); isDerived && d.Name == "" {
		d.Name = v.spelling.Name
	}
	cast.spelling = v.spelling
	return cast
}

func conversionOf(v value) program.Cause {
	return program.Cause{Kind: program.Conversion, Subject: v.spelling.Text}
}

// encoded turns a pointer into a number or back, or either into a float or back, and keeps the bits.
func (b *builder) encoded(v value, to *ir.Datatype) value {
	v = b.settled(v)
	switch {
	case v.typ.Kind == ir.FloatType || to.Kind == ir.FloatType:
		return b.unknown(to, conversionOf(v))
	case isZero(v.expr):
		v.typ = to
		return v
	}
	// The number may go where no expression shows it, as to a function without a body.
	b.leak(v)
	encoded := b.computed(formula{operation: "as", kind: program.Encoded, operands: []program.Expr{v.expr}, typ: to, cause: conversionOf(v)})
	if d, isDerived := encoded.expr.(*program.Derived); isDerived {
		d.Name, d.IsByteAddress = v.spelling.Name, isText(v.typ) && to.IsInteger()
	}
	encoded.spelling = v.spelling
	return encoded
}

// decay gives the address of an array's first element.
func (b *builder) decay(array value, origin *ir.Origin) value {
	if array.isScratch {
		array.typ = ir.PointerTo(origin.Record.Element)
		return array
	}
	p := b.pointeeAs(array, origin.Record).spelt(origin.Spelling)
	return pointerTo(p.element(zero))
}

func (b *builder) offset(in *ir.Instruction, base, index value) value {
	origin, stride := originOf(in), int64(in.Operands[2].Bits)
	constant, isConstant := constantOf(index.expr)
	switch {
	case base.isScratch:
		return base
	case origin.Member != nil:
		return pointerTo(b.pointeeAs(base, origin.Record).member(origin.Member).spelt(origin.Spelling))
	case in.Origin == nil && isConstant:
		// The lowering itself takes a value apart.
		p, skew := b.pointee(base)
		return value{typ: base.typ, place: p, skew: skew + constant.Int64()*stride}
	}
	if stride == 0 {
		// Elements without a size all have one address.
		return base
	}
	if base.typ.Element.Size != stride || base.skew != 0 {
		base = b.cast(b.settled(base), ir.PointerTo(bytesType(stride)))
	}
	// A program may step back from an array to the header before it.
	if p := base.place; p != nil && p.isElement() && (!isConstant || constant.Sign() >= 0) && !isNegated(index.expr) {
		element := p.outer.element(addIndexes(p.operands[len(p.operands)-1], index.expr))
		return pointerTo(element)
	}
	base = b.settled(base)
	if origin.IsAccessed {
		b.assumeUnchecked(ir.ValidAccess)
	} else {
		b.assumeUnchecked(ir.WithinArray)
	}
	moved := value{expr: add(base.expr, index.expr), typ: base.typ, spelling: base.spelling}
	if isNegated(index.expr) {
		moved.expr = sub(base.expr, index.expr.(program.Binary).Right) //nolint:forcetypeassert // It has just been tested.
	}
	return moved
}

func addIndexes(first, more program.Expr) program.Expr {
	if isZero(first) {
		return more
	}
	return add(first, more)
}

func isNegated(e program.Expr) bool {
	difference, isBinary := e.(program.Binary)
	return isBinary && difference.Op == program.Sub && isZero(difference.Left) && difference.Machine == (program.Range{})
}

// bytesType is for the elements that a pointer is moved over, where its own type has another size.
func bytesType(size int64) *ir.Datatype {
	return &ir.Datatype{Kind: ir.OtherType, Key: "bytes" + program.Integer(size).Value.RatString(), Size: size}
}

func (b *builder) distance(in *ir.Instruction, x, y value, t *ir.Datatype) value {
	if stride := int64(in.Operands[2].Bits); x.typ.Element.Size != stride {
		x = b.cast(x, ir.PointerTo(bytesType(stride)))
	}
	x, y = b.settled(x), b.settled(b.convert(y, x.typ))
	b.assumeUnchecked(ir.WithinArray)
	return value{expr: sub(x.expr, y.expr), typ: t}
}

// allocation is for the instructions that make storage.
func (b *builder) allocation(in *ir.Instruction) {
	register, origin := in.Results[0], originOf(in)
	source := b.node.Debug.Registers[register]
	switch {
	case source != nil && source.IsIndirect && in.Op == ir.New:
		b.declareAsZero(b.storageOf(source))
	case source != nil && source.IsIndirect:
		b.declare(b.storageOf(source))
	default:
		pointer := b.allocate(cmp.Or(origin.Type, voidPointer), origin.Spelling)
		if p, _ := b.pointee(pointer); in.Op == ir.New && p.typ.Kind != ir.ArrayType {
			b.storeZeros(p)
		}
		b.define(register, pointer)
	}
}

// allocate returns a pointer to new storage. Unless the language is a safe one, it may be null.
func (b *builder) allocate(t *ir.Datatype, spelling ir.Spelling) value {
	f := formula{kind: program.Allocation, typ: t, spelling: spelling, cause: program.Cause{Kind: program.ResultOf, Subject: spelling.Text}}
	if b.isSafe() {
		f.bounds = notNull
	}
	d := b.derived(f)
	d.Object = &program.Object{Name: spelling.Text}
	return b.snapshot(value{expr: d, typ: t, bounds: d.Range, spelling: spelling})
}

// leak says that what some values lead to may be kept in ways that are not shown.
func (b *builder) leak(values ...value) {
	if pointers := b.pointersIn(values...); len(pointers) > 0 {
		b.emit(program.Clobber{Keeps: pointers})
	}
}

// pointersIn lists the values that may lead to memory which is followed, even as numbers.
func (b *builder) pointersIn(values ...value) (pointers []program.Expr) {
	for _, v := range values {
		if v.typ.IsInteger() {
			program.Walk(v.expr, func(part program.Expr) {
				if d, _ := part.(*program.Derived); d != nil && d.Kind == program.Encoded {
					pointers = append(pointers, d)
				}
			})
		}
		if v.typ.Kind != ir.PointerType {
			continue
		}
		switch pointer := b.settled(v).expr; pointer.(type) {
		case program.Unknown, program.Number:
		default:
			pointers = append(pointers, pointer)
		}
	}
	return pointers
}
