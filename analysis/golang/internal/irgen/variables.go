package irgen

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

// variables keeps in registers those whose addresses are not taken.
//
// To read one emits nothing: the value borrows the variable's registers. It gets
// copies only if the variable is assigned while the value is still needed, or if another block needs it.
type variables struct {
	// registers holds those that an address of go/ssa stands for: of a variable, or of a field of one.
	registers  map[ssa.Value]value
	isVariable map[ir.Operand]bool
	borrowers  []borrower
	// scheduled lists the instructions of the current block, and order numbers them.
	scheduled []ssa.Instruction
	order     map[ssa.Instruction]int
	current   ssa.Instruction
}

type borrower struct {
	value   ssa.Value
	lastUse int
}

func (v *variables) enterBlock(scheduled []ssa.Instruction) {
	v.borrowers, v.scheduled, v.order = nil, scheduled, make(map[ssa.Instruction]int, len(scheduled))
	for i, in := range scheduled {
		v.order[in] = i
	}
}

// usesOf returns the instructions that read a value, without the notes for debuggers.
func usesOf(v ssa.Value) []ssa.Instruction {
	return slices.DeleteFunc(slices.Clone(*v.Referrers()), func(in ssa.Instruction) bool {
		_, isNote := in.(*ssa.DebugRef)
		return isNote
	})
}

// isOnlyAccessed reports whether an address, and those of its fields, are used for nothing but loads and stores.
func isOnlyAccessed(address ssa.Value) bool {
	return !slices.ContainsFunc(usesOf(address), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.UnOp:
			return use.Op != token.MUL
		case *ssa.Store:
			return use.Val == address
		case *ssa.FieldAddr:
			return !isOnlyAccessed(use)
		}
		return true
	})
}

// isOnlyCopied reports whether a variable is used for nothing but loads and stores of all of it.
func isOnlyCopied(v *ssa.Alloc) bool {
	return isOnlyAccessed(v) && !slices.ContainsFunc(usesOf(v), func(use ssa.Instruction) bool {
		_, isField := use.(*ssa.FieldAddr)
		return isField
	})
}

func (f *function) allocate(v *ssa.Alloc) {
	if !f.hasLayout(pointee(v.Type())) && !isOnlyCopied(v) {
		panic(unknownType)
	}
	s, name := f.heldShapeOf(pointee(v.Type())), f.nameOf(v)
	first := firstStore(v)
	// After a recovery a result is read, though the store that comes first may not have been reached.
	needsZero := first == nil || f.source.Recover != nil
	switch {
	case !s.inMemory && isOnlyAccessed(v):
		f.keepInRegisters(v, s, name, first, needsZero)
	case v.Heap:
		f.values[v] = value{f.Value(ir.New, ir.Pointer, f.word(s.size))}
		if name != "" {
			f.Name(f.values[v][0], "&"+name)
		}
	default:
		f.values[v] = value{f.Slot(s.size, s.align, name)}
		if needsZero {
			f.clear(f.values[v][0], f.word(s.size))
		}
	}
}

func (f *function) keepInRegisters(v *ssa.Alloc, s *shape, name string, first *ssa.Store, needsZero bool) {
	if parameter, isParameter := storedBy(first).(*ssa.Parameter); isParameter && len(usesOf(parameter)) == 1 {
		f.registers[v] = f.values[parameter]
	} else {
		f.registers[v] = f.newRegisters(s.registers())
		f.nameParts(f.registers[v], s, name)
		if needsZero {
			f.moveAll(f.registers[v], f.zero(s))
		}
	}
	if f.isVariable == nil {
		f.isVariable = map[ir.Operand]bool{}
	}
	for _, register := range f.registers[v] {
		f.isVariable[register] = true
	}
}

// firstStore returns the store that sets all of a variable before anything else uses it, or nil.
func firstStore(v *ssa.Alloc) *ssa.Store {
	if uses := usesOf(v); len(uses) > 0 && uses[0].Block() == v.Block() {
		if store, isStore := uses[0].(*ssa.Store); isStore && store.Addr == v {
			return store
		}
	}
	return nil
}

func storedBy(store *ssa.Store) ssa.Value {
	if store == nil {
		return nil
	}
	return store.Val
}

// nameOf returns the user's name for a variable, or "" for one that go/ssa made up.
func (f *function) nameOf(v *ssa.Alloc) string {
	if f.declared[v.Pos()] == v.Comment {
		return v.Comment
	}
	return ""
}

func (f *function) nameParts(registers value, s *shape, name string) {
	for i, p := range s.parts {
		if name != "" && name != "_" {
			f.Name(registers[i], name+p.suffix)
		}
	}
}

func (f *function) newRegisters(list []ir.Type) (registers value) {
	for _, t := range list {
		registers = append(registers, f.Register(t, ""))
	}
	return registers
}

func (f *function) moveAll(to, from value) {
	for i := range to {
		if to[i] != from[i] {
			f.Move(to[i], from[i])
		}
	}
}

// defineAll notes the members of a tuple, none of which borrows, or else the one value.
func (f *function) defineAll(v ssa.Value, values []value) {
	if _, isTuple := v.Type().(*types.Tuple); isTuple {
		for i, member := range values {
			values[i] = f.owned(member)
		}
		f.tuples[v] = values
		return
	}
	f.values[v] = values[0]
	if !slices.ContainsFunc(values[0], func(o ir.Operand) bool { return f.isVariable[o] }) {
		return
	}
	lastUse := 0
	for _, use := range usesOf(v) {
		index, isInBlock := f.order[use]
		if _, isPhi := use.(*ssa.Phi); isPhi || !isInBlock {
			f.values[v] = f.owned(values[0])
			return
		}
		lastUse = max(lastUse, index)
	}
	f.borrowers = append(f.borrowers, borrower{v, lastUse})
}

// owned returns a value that no assignment can change.
func (f *function) owned(v value) value {
	v = slices.Clone(v)
	for i, o := range v {
		if f.isVariable[o] {
			v[i] = f.Value(ir.Move, o.Type, o)
		}
	}
	return v
}

func (f *function) assignRegisters(to, from value) {
	f.borrowers = slices.DeleteFunc(f.borrowers, func(b borrower) bool {
		isNeeded := b.lastUse > f.order[f.current]
		isChanged := isNeeded && slices.ContainsFunc(f.values[b.value], func(o ir.Operand) bool { return slices.Contains(to, o) })
		if isChanged {
			f.values[b.value] = f.owned(f.values[b.value])
		}
		return !isNeeded || isChanged
	})
	// One part may be made from another that is assigned before it, as in c = complex(imag(c), real(c)).
	for i, o := range from {
		if slices.Contains(to[:i], o) {
			from = f.owned(from)
			break
		}
	}
	f.moveAll(to, from)
}
