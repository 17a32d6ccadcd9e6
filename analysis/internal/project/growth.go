package project

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// LoopTakesMemory reports whether an iteration of the loop with some head may take memory for good.
func (n *Node) LoopTakesMemory(head ir.Label) bool { return n.loopTakesMemory[head] }

// findGrowth marks the functions and the loops that may take memory for good. It takes every allocation to be kept.
func (s *Survey) findGrowth() {
	read := map[*Node]map[ir.Register]bool{}
	for _, node := range s.Nodes {
		read[node] = registersRead(node)
	}
	grows := func(node *Node, block ir.Block) bool {
		return slices.ContainsFunc(block, func(in ir.Instruction) bool { return s.takesMemory(&in, read[node]) })
	}
	for hasChanged := true; hasChanged; {
		hasChanged = false
		for _, node := range s.Nodes {
			if node.takesMemory {
				continue
			}
			isUnseen := node.Debug.IsOpaque || node.Debug.Unsupported != nil
			node.takesMemory = isUnseen || slices.ContainsFunc(node.Blocks, func(block ir.Block) bool { return grows(node, block) })
			hasChanged = hasChanged || node.takesMemory
		}
	}
	for _, node := range s.Nodes {
		node.loopTakesMemory = map[ir.Label]bool{}
		for _, loop := range node.Debug.Loops {
			node.loopTakesMemory[loop.Head] = slices.ContainsFunc(cycleAt(node, loop.Head), func(block ir.Block) bool { return grows(node, block) })
		}
	}
}

// takesMemory reports whether an instruction may take some for good, given the registers that its function reads.
func (s *Survey) takesMemory(in *ir.Instruction, isRead map[ir.Register]bool) bool {
	if in.Op != ir.Call && in.Op != ir.Opaque {
		return in.Op == ir.New
	}
	if in.Op == ir.Call && s.CalleeOf(in) != nil {
		return s.CalleeOf(in).takesMemory
	}
	model := modelOf(in)
	if model == nil {
		return !s.EffectsOf(in).None()
	}
	if model.Allocates || model.Map != nil && model.Map.Op == ir.InsertKey {
		return true
	}
	for _, name := range slices.Concat(model.Runs, model.Hands, model.Targets) {
		if callee := s.nodes[name]; callee != nil && callee.takesMemory {
			return true
		}
	}
	// The runtime's models have no name, and a literal is computed. A function from the caller is taken to return.
	if model.Name == "" || model.IsOfValue || model.Result == ir.Computed {
		return false
	}
	// So is other code without a body, which would not once memory has run out.
	// But that is too much to ask of a call that is made only for its effect, or that gives a new length.
	isForEffect := !s.EffectsOf(in).None() && !slices.ContainsFunc(in.Results, func(r ir.Register) bool { return isRead[r] })
	return isForEffect || slices.ContainsFunc(in.Origin.Results, func(t *ir.Datatype) bool { return t.Room != 0 })
}

func registersRead(node *Node) map[ir.Register]bool {
	isRead := map[ir.Register]bool{}
	for _, block := range node.Blocks {
		for i := range block {
			for _, o := range block[i].Operands {
				if o.Kind == ir.RegisterOperand {
					isRead[o.Register()] = true
				}
			}
		}
	}
	return isRead
}

// cycleAt returns the blocks of a loop. They are in reverse postorder, so those are the ones from its head on that lead back to it.
func cycleAt(node *Node, head ir.Label) (blocks []ir.Block) {
	leadsBack := map[ir.Label]bool{head: true}
	blocks = append(blocks, node.Blocks[head])
	for count := 0; count < len(blocks); {
		count = len(blocks)
		for label := ir.Label(len(node.Blocks) - 1); label > head; label-- {
			block := node.Blocks[label]
			if !leadsBack[label] && slices.ContainsFunc(block.Terminator().Targets, func(target ir.Label) bool { return leadsBack[target] }) {
				leadsBack[label] = true
				blocks = append(blocks, block)
			}
		}
	}
	return blocks
}
