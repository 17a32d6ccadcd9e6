package ir

import "iter"

// Instructions visits those of all the blocks, in order.
func (f *Function) Instructions() iter.Seq[*Instruction] {
	return func(yield func(*Instruction) bool) {
		for _, block := range f.Blocks {
			for i := range block {
				if !yield(&block[i]) {
					return
				}
			}
		}
	}
}

// assignedRegisters says of each register whether a call or an instruction sets it. It passes over an index that is out of range.
func (f *Function) assignedRegisters() []bool {
	isAssigned := make([]bool, len(f.Registers))
	for input := range min(len(f.Inputs()), len(isAssigned)) {
		isAssigned[input] = true
	}
	for in := range f.Instructions() {
		for _, result := range in.Results {
			if 0 <= result && int(result) < len(isAssigned) {
				isAssigned[result] = true
			}
		}
	}
	return isAssigned
}

// Symbols visits the names that a module's code and data refer to. A name may come more than once.
func (m *Module) Symbols() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, g := range m.Globals {
			for _, address := range g.Addresses {
				if !yield(address.Symbol) {
					return
				}
			}
		}
		for _, f := range m.Functions {
			for in := range f.Instructions() {
				for _, o := range in.Operands {
					if o.Kind == SymbolOperand && !yield(o.Symbol) {
						return
					}
				}
			}
		}
	}
}

// Assignments counts, for each register, the instructions that assign it.
func (f *Function) Assignments() []int {
	counts := make([]int, len(f.Registers))
	for in := range f.Instructions() {
		for _, result := range in.Results {
			counts[result]++
		}
	}
	return counts
}
