package project

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// A caller goes on only after a call that returns, so it never sees what the callee writes on its way to `abort`.

// HasPlainFlow reports whether a call of a function comes back only by the paths of its blocks.
// One that may catch an unwinding or a `longjmp` does not, and in a safe language any caller may.
func (n *Node) HasPlainFlow() bool { return n.hasPlainFlow }

func hasPlainFlow(n *Node) bool {
	if debug := n.Debug; n.survey.isSafe || n.Landing != 0 || debug.Unsupported != nil || debug.IsDamaged || debug.IsOpaque {
		return false
	}
	for in := range n.Instructions() {
		if in.Op == ir.Opaque && in.Effects&ir.Diverts != 0 {
			return false
		}
	}
	return true
}

// returningBlocks says of each block whether it may lie on the way to a return.
func (s *Survey) returningBlocks(node *Node) []bool {
	if !node.HasPlainFlow() {
		return slices.Repeat([]bool{true}, len(node.Blocks))
	}
	var pending []ir.Label
	before := make([][]ir.Label, len(node.Blocks))
	for label, block := range node.Blocks {
		if slices.ContainsFunc(block, s.neverReturns) {
			continue
		}
		if block.Terminator().Op == ir.Return {
			pending = append(pending, ir.Label(label))
		}
		for _, target := range block.Terminator().Targets {
			before[target] = append(before[target], ir.Label(label))
		}
	}
	returns := make([]bool, len(node.Blocks))
	for ; len(pending) > 0; pending = pending[1:] {
		if label := pending[0]; !returns[label] {
			returns[label], pending = true, append(pending, before[label]...)
		}
	}
	return returns
}

func (s *Survey) neverReturns(in ir.Instruction) bool {
	if in.Op != ir.Call {
		return false
	}
	if callee := s.CalleeOf(&in); callee != nil {
		return callee.NoReturn
	}
	model := modelOf(&in)
	return model != nil && model.Control == ir.NeverReturns
}

// followReturns adds to what a cycle's functions leave behind what their callees do. The callees outside it are done.
func followReturns(component []*Node) {
	var left Effects
	for _, member := range component {
		left.Add(member.Leaves)
		for _, callee := range member.returningCallees {
			left.Add(callee.Leaves)
		}
		if !member.HasPlainFlow() {
			left.Add(member.Effects)
		}
	}
	for _, member := range component {
		member.Leaves = left
	}
}

// OnlyReads reports whether a function neither keeps a parameter nor writes through it.
func (n *Node) OnlyReads(parameter int) bool {
	return n.Borrows(parameter) && !n.writtenThrough[ir.Register(parameter)] && n.HasPlainFlow()
}
