package ir

import (
	"errors"
	"fmt"
	"slices"
)

// Verify returns the first way in which a module is not well formed. Whatever reads a module may rely on all that is checked here.
func Verify(m *Module) error {
	if bits := m.Target.PointerBits; bits < 16 || bits > 64 || bits%8 != 0 {
		return fmt.Errorf("a pointer cannot have %d bits", bits)
	}
	isTaken := map[string]bool{}
	named := func(name string, err error) error {
		if isTaken[name] {
			err = errors.New("the name is taken")
		}
		isTaken[name] = true
		if err != nil {
			return fmt.Errorf("%s: %w", symbolText(name), err)
		}
		return nil
	}
	for _, g := range m.Globals {
		if err := named(g.Name, verifyGlobal(m.Target, g)); err != nil {
			return err
		}
	}
	for _, f := range m.Functions {
		if err := named(f.Name, verifyFunction(m.Target, f)); err != nil {
			return err
		}
	}
	for _, alias := range m.Aliases {
		if !isTaken[alias.Name] || !isTaken[alias.Target] {
			return fmt.Errorf("%s: the alias or its target is not in the module", symbolText(alias.Name))
		}
	}
	return nil
}

func isShape(size, align int64) bool { return size >= 0 && align > 0 && align&(align-1) == 0 }

func verifyGlobal(target Target, g *Global) error {
	hasContent := g.Data != "" || len(g.Addresses) > 0
	switch {
	case !isShape(g.Size, g.Align):
		return errors.New("the size is negative, or the alignment is no power of two")
	case int64(len(g.Data)) > g.Size:
		return errors.New("the data is longer than the object")
	case hasContent && (g.IsExternal || g.Opaque != ""):
		return errors.New("an external or opaque global has content")
	case g.IsExternal && g.Linkage == Local:
		return errors.New("a local global is external")
	}
	var free int64
	for _, address := range g.Addresses {
		if address.At < free || address.At > g.Size-target.SizeOf(Pointer) {
			return fmt.Errorf("the address at %d overlaps another, or lies outside the object", address.At)
		}
		free = address.At + target.SizeOf(Pointer)
	}
	return nil
}

func verifyFunction(target Target, f *Function) error {
	isInvalid := func(t Type) bool { return !t.isValid() }
	if slices.ContainsFunc(slices.Concat(f.Parameters, f.Results, f.Registers), isInvalid) {
		return errors.New("a parameter, a result or a register has no type")
	}
	if !f.HasBody() {
		return nil
	}
	inputs := f.Inputs()
	switch {
	case len(f.Registers) < len(inputs) || !slices.Equal(f.Registers[:len(inputs)], inputs):
		return errors.New("the first registers are not the parameters")
	case slices.Contains(f.assignedRegisters(), false):
		return errors.New("a register is never assigned")
	case slices.ContainsFunc(f.Slots, func(s Slot) bool { return !isShape(s.Size, s.Align) }):
		return errors.New("a slot's size is negative, or its alignment is no power of two")
	case f.Landing < 0 || int(f.Landing) >= len(f.Blocks):
		return errors.New("the landing is no block")
	case !notesFit(f):
		return errors.New("the notes do not match the code")
	}
	for label, block := range f.Blocks {
		if len(block) == 0 {
			return fmt.Errorf("%s is empty", Label(label))
		}
		for i := range block {
			if err := verifyInstruction(target, f, &block[i], i == len(block)-1); err != nil {
				return fmt.Errorf("%s, instruction %d (%s): %w", Label(label), i, block[i].Op, err)
			}
		}
	}
	return nil
}

func notesFit(f *Function) bool {
	n := f.Notes
	for label := range min(len(n.Spans), len(f.Blocks)) {
		if len(n.Spans[label]) != len(f.Blocks[label]) {
			return false
		}
	}
	return (n.Registers == nil || len(n.Registers) == len(f.Registers)) &&
		(n.Slots == nil || len(n.Slots) == len(f.Slots)) &&
		(n.Spans == nil || len(n.Spans) == len(f.Blocks))
}

func verifyInstruction(target Target, f *Function, in *Instruction, isLast bool) error {
	switch {
	case in.Op >= opCount:
		return errors.New("there is no such operation")
	case in.Op.IsTerminator() != isLast:
		return errors.New("a block must end at its only terminator")
	case slices.ContainsFunc(in.Operands, func(o Operand) bool { return !isOperandOf(f, o) }):
		return errors.New("an operand does not exist, or has another type")
	case slices.ContainsFunc(in.Results, func(r Register) bool { return r < 0 || int(r) >= len(f.Registers) }):
		return errors.New("a result is no register")
	case slices.ContainsFunc(in.Targets, func(l Label) bool { return l <= 0 || int(l) >= len(f.Blocks) }):
		return errors.New("a target is the entry, or no block")
	case len(in.Targets) != targetsOf(in):
		return fmt.Errorf("it needs %d targets", targetsOf(in))
	case !attributesFit(in):
		return errors.New("it has an attribute that it cannot have, or lacks its reason")
	case !typesFit(target, f, in):
		return errors.New("the operands or the results do not suit it")
	}
	return nil
}

func isOperandOf(f *Function, o Operand) bool {
	switch o.Kind {
	case ConstantOperand:
		return o.Type == Pointer || o.Type.isValid() && o.Bits&^Mask(int(o.Type.Bits)) == 0
	case RegisterOperand:
		return o.Bits < uint64(len(f.Registers)) && f.Registers[o.Bits] == o.Type
	case SlotOperand:
		return o.Bits < uint64(len(f.Slots)) && o.Type == Pointer
	case SymbolOperand:
		return o.Type == Pointer
	}
	return o.Kind == UndefinedOperand && o.Type.isValid()
}

func targetsOf(in *Instruction) int {
	switch in.Op {
	case Jump:
		return 1
	case Branch:
		return 2
	case Switch:
		return len(in.Operands)
	}
	return 0
}

func attributesFit(in *Instruction) bool {
	is := func(ops ...Op) bool { return slices.Contains(ops, in.Op) }
	return (!in.Strict || is(Add, Sub, Mul, FToS, FToU)) &&
		(!in.Acquires || is(Load, Opaque)) &&
		(!in.Volatile || is(Load, Store, Copy, Fill)) &&
		(in.Tag == Tag{} || is(Load, Store, Copy, Fill, Offset)) &&
		(in.Effects == 0 || is(Opaque)) &&
		(in.Reason != "") == is(Opaque, Trap)
}
