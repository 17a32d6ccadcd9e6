package abstract

import (
	"math/big"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// accessed returns the scalar that a load or a store of some register is to. If the source's types show none, it gives the place around it.
func (b *builder) accessed(in *ir.Instruction, address value, register ir.Type) (p *place, isScalar bool) {
	origin := originOf(in)
	whole, skew := b.pointee(address)
	if len(whole.operands) > 0 {
		b.assumeUnchecked(ir.ValidAccess)
	}
	if origin.IsBitField {
		return whole.spelt(origin.Spelling), whole.typ.IsInteger()
	}
	// A scalar that is a part of what the source reads is spelt after the whole.
	if p = whole.spelt(origin.Spelling).scalarAt(skew); p != nil && b.holds(p.typ, register) {
		return p, true
	}
	if skew >= 0 && skew+b.module.Target.SizeOf(register) <= whole.typ.Size {
		return whole, false
	}
	return b.anywhereIn(address), false
}

// holds reports whether a register is the one for values of a type.
func (b *builder) holds(t *ir.Datatype, register ir.Type) bool {
	if t.Kind == ir.PointerType || register == ir.Pointer {
		return t.Kind == ir.PointerType && register == ir.Pointer
	}
	return t.IsInteger() == register.IsInt() && t.Size == b.module.Target.SizeOf(register)
}

// anywhereIn returns a place that may be any part of the object that a pointer leads into.
func (b *builder) anywhereIn(address value) *place {
	bytes := bytesType(0)
	pointer := b.cast(b.settled(address), ir.PointerTo(bytes))
	return &place{typ: bytes, base: bytes, operands: []program.Expr{pointer.expr}, isOverlaid: true, spelling: address.spelling}
}

func (b *builder) load(in *ir.Instruction, address value) value {
	register := b.node.Registers[in.Results[0]]
	t := originOf(in).Type
	if t == nil {
		t = plainType(register)
	}
	if address.isScratch {
		return b.unknown(t, program.Cause{Kind: program.MemoryRead, Subject: originOf(in).Text})
	}
	p, isScalar := b.accessed(in, address, register)
	cause := program.Cause{Kind: program.MemoryRead, Subject: p.spelling.Text}
	isPrivate := p.isWhole() && b.variableOf(p.root).IsPrivate()
	switch {
	case !isScalar || p.typ.IsDropped:
		b.copyOut(p)
		return b.unknown(t, cause)
	case isPrivate:
		return b.read(p.root)
	case p.root != nil && p.root.object.Volatile:
		return b.unknown(p.typ, b.whyVolatile(p.root))
	case in.Volatile || p.isVolatile:
		cause.Kind = program.VolatileRead
		b.copyOut(p)
		return b.unknown(p.typ, cause)
	case b.isRacy(in, p):
		cause.Kind = program.Unordered
		b.copyOut(p)
		return b.unknown(p.typ, cause)
	case p.isWhole():
		return b.read(p.root)
	}
	b.assumeSignOf(p.typ)
	if p.root != nil && len(p.path) == 1 && b.tableOf(p.root) != nil {
		return b.tableElement(b.tableOf(p.root), p)
	}
	v := b.computed(p.contents())
	if p.typ.Instances != nil && program.IsRepeatable(v.expr, 1) {
		b.given(v.expr, b.fitsInstance(v.expr, p.typ))
	}
	return v
}

// copyOut is for a read whose value is not followed. That value may be a pointer which the place holds.
func (b *builder) copyOut(p *place) {
	if p.root == nil && len(p.operands) > 0 && !b.isSafe() {
		b.emit(program.Clobber{Copies: p.operands[:1]})
	}
}

// tableElement returns what a table holds at a place.
func (b *builder) tableElement(t *table, p *place) value {
	f := p.contents()
	f.bounds = t.bounds
	v := b.computed(f)
	if index := p.operands[0]; program.IsRepeatable(index, program.MaxOperand) && program.IsRepeatable(v.expr, 1) {
		b.given(v.expr, implies(equal(index, zero), equal(v.expr, number(t.first))))
	}
	return v
}

func (b *builder) store(in *ir.Instruction, address, v value) {
	if address.isScratch {
		b.leak(v)
		return
	}
	if originOf(in).Rewinds {
		b.emit(program.Rewind{})
	}
	p, isScalar := b.accessed(in, address, in.Operands[1].Type)
	if isScalar && p.isWhole() {
		b.set(p.root, v)
		return
	}
	if !isScalar || in.Volatile || p.isVolatile || p.root != nil && p.root.object.Volatile {
		b.leak(v)
		b.storeUnknown(p)
		return
	}
	b.storeAt(p, v)
}

// storeAt writes a scalar that is a part of a variable, or that a pointer leads to.
func (b *builder) storeAt(p *place, v value) {
	if p.typ.IsDropped {
		// A function of another package may read a member that this one cannot name.
		if p.format == "" {
			b.storeUnknown(p)
		}
		return
	}
	to := b.derived(p.contents())
	v = b.settled(b.convert(b.stepped(v, to), p.typ))
	b.beforeEffect()
	b.emit(program.Store{To: b.aliased(to, p.spelling), Value: v.expr})
}

// storeUnknown gives a place a value that is not modelled.
func (b *builder) storeUnknown(p *place) {
	if p.isWhole() {
		holder := b.variableOf(p.root)
		b.beforeAssigning(holder)
		b.emit(program.Set(holder, b.unknownOf(p.typ, describe(p.root.source))))
		return
	}
	b.beforeEffect()
	b.emit(program.Store{To: b.derived(p.contents())})
}

// overwrite is for a copy and a fill.
func (b *builder) overwrite(in *ir.Instruction, operands []value) {
	to, from := operands[0], operands[1]
	if in.Op == ir.Copy && !from.isScratch && (from.place == nil || from.place.root == nil) {
		b.assumeUnchecked(ir.ValidAccess)
		source, _ := b.pointee(from)
		b.emit(program.Clobber{Copies: source.operands[:1]})
	}
	if to.isScratch {
		return
	}
	p, skew := b.pointee(to)
	if len(p.operands) > 0 {
		b.assumeUnchecked(ir.ValidAccess)
	}
	size, isConstant := constantOf(operands[2].expr)
	isInside := isConstant && skew >= 0 && (skew+size.Int64() <= p.typ.Size || p.isWhole())
	isAll := isInside && in.Op == ir.Fill && skew == 0 && size.Int64() >= p.typ.Size
	switch p = p.spelt(originOf(in).Spelling); {
	case !isInside && b.isSafe():
		b.overwriteElements(p.typ, b.settled(to).expr)
	case !isInside:
		b.storeUnknown(b.anywhereIn(to))
	case isAll && in.Operands[1].Kind == ir.UndefinedOperand && p.isWhole():
		b.declare(p.root)
	case isAll && isZero(from.expr):
		b.clear(p)
	default:
		b.storeUnknown(p)
	}
}

// overwriteElements forgets those of the array that a pointer leads into.
func (b *builder) overwriteElements(t *ir.Datatype, pointer program.Expr) {
	spelling := ir.Spelling{Text: "an element", Name: "an element"}
	index := b.unknownOf(signedType(ir.I64), program.Cause{Kind: program.Unlowered, Subject: "an index"})
	b.storeUnknown(&place{typ: t, base: t, operands: []program.Expr{add(pointer, index)}, isInSlice: true, spelling: spelling})
}

// clear fills a place with zeros.
func (b *builder) clear(p *place) {
	if !p.typ.IsScalar() || p.isVolatile {
		b.storeUnknown(p)
	}
	b.storeZeros(p)
}

// The most scalars, and elements of one array, whose zeros are kept.
const (
	mostScalars  = 24
	mostElements = 4
)

// storeZeros says of the first few scalars of a place that they are 0.
func (b *builder) storeZeros(whole *place) {
	for _, p := range scalarsIn(nil, whole) {
		switch {
		case p.isWhole():
			b.set(p.root, value{expr: zero, typ: p.typ, bounds: point(new(big.Int))})
		case !p.typ.IsDropped:
			to := b.derived(p.contents())
			to.Own = false
			b.beforeEffect()
			b.emit(program.Store{To: to, Value: zero})
		}
	}
}

// scalarsIn appends the first few of a place.
func scalarsIn(scalars []*place, p *place) []*place {
	switch t := p.typ; {
	case len(scalars) >= mostScalars || p.isVolatile && !p.isWhole():
	case t.IsScalar():
		scalars = append(scalars, p)
	case t.Kind == ir.ArrayType && t.Element.IsScalar() && p.isWhole():
		for i := range min(t.Length, mostElements) {
			scalars = append(scalars, p.element(program.Integer(i)))
		}
	case t.Kind == ir.RecordType && !t.IsOverlaid:
		for i := range t.Members {
			scalars = scalarsIn(scalars, p.member(&t.Members[i]))
		}
	}
	return scalars
}
