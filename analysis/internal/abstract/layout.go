package abstract

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
	"lariat/internal/graph"
)

// layout says how a function uses its registers, slots and blocks. All its copies share it.
type layout struct {
	// assignments and uses count the instructions that set each register, and the operands that read it.
	assignments, uses []int
	// lastUse is the last block that reads each register.
	lastUse []ir.Label
	// isAddressed says of each slot whether its address goes anywhere but to a load or a store.
	isAddressed []bool
	// isReentered says of each block whether a later one leads to it.
	isReentered []bool
	// hasUnmarkedCycle says that some cycle passes the head of no loop.
	hasUnmarkedCycle bool
	groups           map[int][]footprint
}

func (f *file) layoutOf(node *project.Node) *layout {
	if known := f.layouts[node]; known != nil {
		return known
	}
	l := &layout{
		assignments: node.Assignments(), uses: make([]int, len(node.Registers)), lastUse: make([]ir.Label, len(node.Registers)),
		isAddressed: make([]bool, len(node.Slots)), isReentered: make([]bool, len(node.Blocks)),
		hasUnmarkedCycle: hasUnmarkedCycle(node.Function), groups: f.groupsOf(node),
	}
	for label, block := range node.Blocks {
		for i := range block {
			l.noteOperands(&block[i], ir.Label(label))
		}
		for _, target := range block.Terminator().Targets {
			l.isReentered[target] = l.isReentered[target] || int(target) <= label
		}
	}
	f.layouts[node] = l
	return l
}

func (l *layout) noteOperands(in *ir.Instruction, block ir.Label) {
	for i, o := range in.Operands {
		switch o.Kind {
		case ir.RegisterOperand:
			l.uses[o.Register()]++
			l.lastUse[o.Register()] = block
		case ir.SlotOperand:
			isAccess := in.Op == ir.Copy || i == 0 && (in.Op == ir.Load || in.Op == ir.Store || in.Op == ir.Fill)
			l.isAddressed[o.Bits] = l.isAddressed[o.Bits] || !isAccess
		}
	}
}

func hasUnmarkedCycle(f *ir.Function) bool {
	isHead := make([]bool, len(f.Blocks))
	for _, loop := range f.Debug.Loops {
		isHead[loop.Head] = true
	}
	// Each cycle is cut where it comes to a head.
	successors := func(block ir.Label) []ir.Label {
		return slices.DeleteFunc(slices.Clone(f.Blocks[block].Terminator().Targets), func(target ir.Label) bool { return isHead[target] })
	}
	roots := []ir.Label{0}
	for _, loop := range f.Debug.Loops {
		roots = append(roots, loop.Head)
	}
	return slices.ContainsFunc(graph.Components(roots, successors), func(members []ir.Label) bool {
		return len(members) > 1 || slices.Contains(successors(members[0]), members[0])
	})
}

// isEffect reports whether an instruction may write memory, or must keep its place among those that do.
func isEffect(in *ir.Instruction) bool {
	return in.Op == ir.Store || in.Op == ir.Copy || in.Op == ir.Fill || in.Op == ir.Call || in.Op == ir.Opaque
}
