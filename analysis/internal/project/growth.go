package project

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// Traits are what some code may do, itself or in a function that it may run.
type Traits struct {
	// TakesMemory says that it may do so for good. Every allocation is taken to be kept.
	TakesMemory bool
	// AwaitsInput is as for an [ir.Model].
	AwaitsInput bool
}

func (t Traits) with(other Traits) Traits {
	return Traits{TakesMemory: t.TakesMemory || other.TakesMemory, AwaitsInput: t.AwaitsInput || other.AwaitsInput}
}

// Traits returns those of a whole call of the function.
func (n *Node) Traits() Traits { return n.traits }

// LoopTraits returns those of an iteration of the loop with some head.
func (n *Node) LoopTraits(head ir.Label) Traits { return n.loopTraits[head] }

// findTraits works out those of each function and each loop.
func (s *Survey) findTraits() {
	for hasChanged := true; hasChanged; {
		hasChanged = false
		for _, node := range s.Nodes {
			isUnseen := node.Debug.IsOpaque || node.Debug.Unsupported != nil
			traits := s.traitsIn(node, node.Blocks)
			traits.TakesMemory = traits.TakesMemory || isUnseen && s.isSafe
			hasChanged = hasChanged || traits != node.traits
			node.traits = traits
		}
	}
	for _, node := range s.Nodes {
		node.loopTraits = map[ir.Label]Traits{}
		if node.traits == (Traits{}) {
			continue
		}
		for _, loop := range node.Debug.Loops {
			if loop.Head != 0 {
				node.loopTraits[loop.Head] = s.traitsIn(node, cycleAt(node, loop.Head))
			}
		}
	}
}

func (s *Survey) traitsIn(node *Node, blocks []ir.Block) (traits Traits) {
	for _, block := range blocks {
		for i := range block {
			traits = traits.with(s.traitsOf(node, &block[i]))
		}
	}
	return traits
}

// traitsOf returns those of one instruction. In Go it takes memory unless it is known not to, and in C only if the code shows that it does.
func (s *Survey) traitsOf(node *Node, in *ir.Instruction) Traits {
	if in.Op != ir.Call && in.Op != ir.Opaque {
		return Traits{TakesMemory: s.isSafe && in.Op == ir.New}
	}
	if in.Op == ir.Call && s.CalleeOf(in) != nil {
		return s.CalleeOf(in).traits
	}
	traits := Traits{TakesMemory: s.isSafe && !s.keepsNothing(node, in)}
	model := modelOf(in)
	if model == nil {
		return traits
	}
	traits = traits.with(Traits{TakesMemory: model.Allocates, AwaitsInput: model.AwaitsInput})
	for _, name := range slices.Concat(model.Runs, model.Hands, model.Targets) {
		if callee := s.nodes[name]; callee != nil {
			traits = traits.with(callee.traits)
		}
	}
	return traits
}

// keepsNothing reports whether code without a body is known to have nowhere to keep new memory: neither in what it writes, nor in what it gives.
func (s *Survey) keepsNothing(node *Node, in *ir.Instruction) bool {
	model := modelOf(in)
	switch {
	case model == nil:
		return s.EffectsOf(in).None()
	case model.Map != nil:
		return model.Map.Op != ir.InsertKey
	case model.IsOfValue || model.Writes != ir.Nothing || len(model.Stores) > 0:
		return false
	case model.Name != "" && !s.EffectsOf(in).None():
		// The runtime's models have no name, and only copy into memory that is there already.
		return false
	case model.Result == ir.Computed || model.Result == ir.Examined || model.Result == ir.First:
		// Such a result is a number, or was there before the call.
		return true
	}
	return !slices.ContainsFunc(in.Results, func(r ir.Register) bool { return node.Registers[r] == ir.Pointer })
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
