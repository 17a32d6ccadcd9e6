package irgen

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

// tags says which alias tags the accesses to a value get.
type tags struct {
	areKnown bool
	// member is the field that the whole value is, if it is one.
	member string
	// origins has, in debug mode, one for each part of the value.
	origins []*ir.Origin
}

// note ties the access that has just been added to its source.
func (f *function) note(t tags, part int) {
	if t.origins != nil {
		if before := f.Last().Origin; before != nil {
			t.origins[part].Order = before.Order
		}
		f.Last().Origin = t.origins[part]
	}
}

var noTags tags

func (t tags) of(p part) ir.Tag {
	if !t.areKnown {
		return ir.Tag{}
	}
	if p.tag.Member == "" {
		p.tag.Member = t.member
	}
	return p.tag
}

func (f *function) tagsOf(address ssa.Value) tags {
	if f.debug != nil {
		return f.debugTags(pointee(address.Type()), f.placeSpelling(address))
	}
	if field, isField := address.(*ssa.FieldAddr); isField {
		record := pointee(field.X.Type())
		return tags{areKnown: f.isTagged, member: memberName(record, underlying(record).(*types.Struct).Field(field.Field))}
	}
	return tags{areKnown: f.isTagged}
}

func (f *function) temporary(s *shape) ir.Operand { return f.Slot(s.size, s.align, "") }

func (f *function) clear(address, size ir.Operand) {
	f.Do(ir.Fill, address, ir.Constant(ir.I8, 0), size)
}

// read returns the value at an address.
func (f *function) read(s *shape, address ir.Operand, t tags) (v value) {
	if s.inMemory {
		v = value{f.temporary(s)}
		f.Do(ir.Copy, v[0], address, f.word(s.size))
	}
	for i, p := range s.parts {
		scalar := f.Load(either(p.scalar == ir.Bool, ir.I8, p.scalar), f.Field(address, p.offset), t.of(p))
		f.note(t, i)
		v = append(v, f.Resize(scalar, p.scalar, false))
	}
	return v
}

// readOrZero returns the value at an address if a condition holds, and else the zero value.
func (f *function) readOrZero(s *shape, condition, address ir.Operand) value {
	v := f.newRegisters(s.registers())
	f.moveAll(v, f.zero(s))
	f.when(condition, func() { f.moveAll(v, f.read(s, address, noTags)) })
	return v
}

func (f *function) write(s *shape, address ir.Operand, v value, t tags) {
	if s.inMemory {
		f.Do(ir.Copy, address, v[0], f.word(s.size))
		f.note(t, 0)
	}
	for i, p := range s.parts {
		scalar := v[i]
		if p.scalar == ir.Bool {
			scalar = f.Resize(scalar, ir.I8, false)
		}
		f.Store(f.Field(address, p.offset), scalar, t.of(p))
		f.note(t, i)
	}
}

// assign writes a value of go/ssa. A large zero needs no copy of its own.
func (f *function) assign(address ir.Operand, v ssa.Value, t tags) {
	if s := f.shapeOf(v.Type()); s.inMemory && isZero(v) {
		f.clear(address, f.word(s.size))
	} else {
		f.write(s, address, f.value(v), t)
	}
}

// addressOfCopy puts a value where the runtime can read it.
func (f *function) addressOfCopy(v ssa.Value) ir.Operand {
	s := f.shapeOf(v.Type())
	if s.inMemory {
		return f.scalar(v)
	}
	slot := f.temporary(s)
	f.assign(slot, v, noTags)
	return slot
}

// check panics, through a function of the runtime, unless a condition holds.
func (f *function) check(condition ir.Operand, failure string) {
	if condition != truth(true) {
		f.Do(ir.Check, condition, f.code(f.Runtime.Func(failure)))
	}
}

func (f *function) isSet(pointer ir.Operand) ir.Operand { return f.Binary(ir.Ne, pointer, ir.Null) }

// dereference returns a pointer that has been checked not to be nil.
func (f *function) dereference(pointer ssa.Value) ir.Operand {
	address := f.scalar(pointer)
	switch pointer.(type) {
	case *ssa.Alloc, *ssa.Global, *ssa.FieldAddr, *ssa.IndexAddr:
		return address
	case *ssa.Phi:
		// In the naive form, one of pointers is the address of a loop's variable.
		return address
	case *ssa.FreeVar:
		// That of a literal is the address of a variable.
		if !isWrapper(f.source) {
			return address
		}
	}
	f.check(f.isSet(address), "panicNil")
	return address
}

func (f *function) load(v *ssa.UnOp) value {
	if registers, isVariable := f.registers[v.X]; isVariable {
		return registers
	}
	s, address := f.shapeOf(v.Type()), f.dereference(v.X)
	if s.inMemory && f.isStoredAtOnce(v) && (f.debug != nil || !f.isDoubtfulRead(v)) {
		return value{address}
	}
	return f.read(s, address, f.tagsOf(v.X))
}

// isStoredAtOnce reports whether a value is used only by a store that comes next, so that nothing can change it meanwhile.
func (f *function) isStoredAtOnce(v *ssa.UnOp) bool {
	uses := usesOf(v)
	if len(uses) != 1 {
		return len(uses) == 0
	}
	_, isStore := uses[0].(*ssa.Store)
	return isStore && f.scheduled[f.order[v]+1] == uses[0]
}

func (f *function) store(in *ssa.Store) {
	registers, isVariable := f.registers[in.Addr]
	switch {
	case !isVariable:
		f.assign(f.dereference(in.Addr), in.Val, f.tagsOf(in.Addr))
	case !isUnread(in.Addr):
		f.assignRegisters(registers, f.value(in.Val))
	}
}

// isUnread reports whether an address is that of a variable of go/ssa's own, which is set once and never read.
func isUnread(address ssa.Value) bool {
	_, isWhole := address.(*ssa.Alloc)
	return isWhole && len(*address.Referrers()) == 1
}

func (f *function) fieldAddress(v *ssa.FieldAddr) {
	record := pointee(v.X.Type())
	if registers, isVariable := f.registers[v.X]; isVariable {
		f.registers[v] = f.fieldOf(registers, record, v.Field)
		return
	}
	if f.debug != nil {
		f.defineAll(v, []value{{f.memberAddress(v)}})
		return
	}
	offset := f.shapeOf(record).offsets[v.Field]
	f.defineAll(v, []value{{f.Field(f.dereference(v.X), offset)}})
}

func (f *function) field(v *ssa.Field) value {
	record := f.shapeOf(v.X.Type())
	if record.inMemory && f.debug != nil {
		return f.unknown(v.Type(), f.spellingOf(v).Text)
	} else if record.inMemory {
		return f.read(f.shapeOf(v.Type()), f.Field(f.scalar(v.X), record.offsets[v.Field]), noTags)
	}
	return f.fieldOf(f.value(v.X), v.X.Type(), v.Field)
}
