package ir

import (
	"slices"

	"lariat/internal/source"
)

// Finish returns the function, without the blocks that cannot be reached and the registers that are not used.
// The builder must not be used again.
func (b *Builder) Finish() *Function {
	f := &b.function
	f.Parameters, f.Results = owned(f.Parameters), owned(f.Results)
	f.keepBlocks(f.reversePostorder())
	f.defineRegisters()
	renamed := f.renumberRegisters()
	if f.Debug != nil {
		b.placeVariables(renamed)
	}
	f.Notes = f.Notes.compacted()
	return f
}

func (b *Builder) placeVariables(renamed map[Register]Register) {
	f := &b.function
	f.Debug.Registers, f.Debug.Slots = make([]*Variable, len(f.Registers)), make([]*Variable, len(f.Slots))
	for home, v := range b.variables {
		if home.Kind == SlotOperand {
			f.Debug.Slots[home.Bits] = v
		} else if r, isUsed := renamed[home.Register()]; isUsed {
			f.Debug.Registers[r] = v
		}
	}
}

// reversePostorder lists the blocks that can be reached, each before its successors except round a loop.
func (f *Function) reversePostorder() []Label {
	type visit struct {
		block Label
		left  []Label
	}
	var order []Label
	isSeen := make([]bool, len(f.Blocks))
	// The stack is explicit, since a function may be a chain of a million blocks.
	stack := []visit{{0, append(slices.Clone(f.successors(0)), f.Landing)}}
	isSeen[0] = true
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		if len(top.left) == 0 {
			order, stack = append(order, top.block), stack[:len(stack)-1]
			continue
		}
		// Taking the last successor first puts the first one first in the end, as it is in the source.
		next := top.left[len(top.left)-1]
		top.left = top.left[:len(top.left)-1]
		if !isSeen[next] {
			isSeen[next] = true
			stack = append(stack, visit{next, f.successors(next)})
		}
	}
	slices.Reverse(order)
	return order
}

// successors allows for a block with no terminator, which is left for the verifier to report.
func (f *Function) successors(block Label) []Label {
	if len(f.Blocks[block]) == 0 {
		return nil
	}
	return f.Blocks[block].Terminator().Targets
}

func (f *Function) keepBlocks(order []Label) {
	renamed := make([]Label, len(f.Blocks))
	blocks, spans := make([]Block, len(order)), make([][]source.Span, len(order))
	for i, old := range order {
		renamed[old], blocks[i], spans[i] = Label(i), f.Blocks[old], f.Notes.Spans[old]
	}
	f.Blocks, f.Notes.Spans, f.Landing = blocks, spans, renamed[f.Landing]
	for in := range f.Instructions() {
		for i, target := range in.Targets {
			in.Targets[i] = renamed[target]
		}
	}
	if f.Debug != nil {
		for _, loop := range f.Debug.Loops {
			loop.Head = renamed[loop.Head]
		}
		for i, label := range f.Debug.InExpression {
			f.Debug.InExpression[i] = renamed[label]
		}
	}
}

// defineRegisters assigns, at the entry, each register that is read and never assigned. The printed form gives a register's type where it is assigned.
func (f *Function) defineRegisters() {
	isAssigned := f.assignedRegisters()
	var moves Block
	for in := range f.Instructions() {
		for _, o := range in.Operands {
			if o.Kind == RegisterOperand && !isAssigned[o.Bits] {
				isAssigned[o.Bits] = true
				moves = append(moves, Instruction{Op: Move, Results: []Register{o.Register()}, Operands: []Operand{Undefined(o.Type)}})
			}
		}
	}
	f.Blocks[0] = append(moves, f.Blocks[0]...)
	f.Notes.Spans[0] = append(make([]source.Span, len(moves)), f.Notes.Spans[0]...)
}

// renumberRegisters numbers the registers in the order of their first assignment, so that the order in which they were made leaves no trace.
func (f *Function) renumberRegisters() map[Register]Register {
	renamed := map[Register]Register{}
	var types []Type
	var names []string
	rename := func(old Register) Register {
		if _, isKnown := renamed[old]; !isKnown {
			renamed[old] = Register(len(types))
			types, names = append(types, f.Registers[old]), append(names, f.Notes.Registers[old])
		}
		return renamed[old]
	}
	for input := range f.Inputs() {
		rename(Register(input))
	}
	for in := range f.Instructions() {
		for i, result := range in.Results {
			in.Results[i] = rename(result)
		}
	}
	for in := range f.Instructions() {
		for i, o := range in.Operands {
			if o.Kind == RegisterOperand {
				in.Operands[i].Bits = uint64(renamed[o.Register()])
			}
		}
	}
	f.Registers, f.Notes.Registers = types, names
	return renamed
}
