package symex

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// unreachable is the distance of a block from which no path leads to the goal.
const unreachable = 1 << 20

func successors(f *ir.Function, block ir.Label) []ir.Label {
	return f.Blocks[block].Terminator().Targets
}

func predecessorsOf(f *ir.Function) [][]ir.Label {
	before := make([][]ir.Label, len(f.Blocks))
	for block := range f.Blocks {
		for _, next := range successors(f, ir.Label(block)) {
			before[next] = append(before[next], ir.Label(block))
		}
	}
	return before
}

// distancesTo returns for each block the least number of jumps to one that is a goal.
func distancesTo(f *ir.Function, isGoal func(ir.Label) bool) []int {
	distances := slices.Repeat([]int{unreachable}, len(f.Blocks))
	var queue []ir.Label
	for block := range f.Blocks {
		if isGoal(ir.Label(block)) {
			distances[block], queue = 0, append(queue, ir.Label(block))
		}
	}
	for before := predecessorsOf(f); len(queue) > 0; queue = queue[1:] {
		for _, earlier := range before[queue[0]] {
			if distances[earlier] == unreachable {
				distances[earlier], queue = distances[queue[0]]+1, append(queue, earlier)
			}
		}
	}
	return distances
}

// distancesToCalls is for the blocks that name one of some functions.
func distancesToCalls(f *ir.Function, isWanted func(name string) bool) []int {
	return distancesTo(f, func(block ir.Label) bool {
		return slices.ContainsFunc(f.Blocks[block], func(in ir.Instruction) bool { return in.Op == ir.Call && isWanted(in.Operands[0].Symbol) })
	})
}

// liveAt lists the registers whose values at the start of a block may be read.
func liveAt(f *ir.Function, head ir.Label) (live []ir.Register) {
	// readers holds the blocks that read each register before they assign it, and writers those that assign it.
	readers, writers := map[ir.Register][]ir.Label{}, map[ir.Register][]ir.Label{}
	for i, block := range f.Blocks {
		label := ir.Label(i)
		for _, in := range block {
			for _, o := range in.Operands {
				if r := o.Register(); o.Kind == ir.RegisterOperand && !endsIn(writers[r], label) && !endsIn(readers[r], label) {
					readers[r] = append(readers[r], label)
				}
			}
			for _, r := range in.Results {
				writers[r] = append(writers[r], label)
			}
		}
	}
	before := predecessorsOf(f)
	if f.Landing != 0 {
		before[f.Landing] = append(before[f.Landing], head)
	}
	// seenFor holds, for each block, 1 more than the last register that was followed into it.
	seenFor := make([]ir.Register, len(f.Blocks))
	for r := range ir.Register(len(f.Registers)) {
		for work := slices.Clone(readers[r]); len(work) > 0; work = work[1:] {
			if work[0] == head {
				live = append(live, r)
				break
			}
			for _, earlier := range before[work[0]] {
				if seenFor[earlier] != r+1 && !slices.Contains(writers[r], earlier) {
					seenFor[earlier], work = r+1, append(work, earlier)
				}
			}
		}
	}
	return live
}

func endsIn(list []ir.Label, label ir.Label) bool { return len(list) > 0 && list[len(list)-1] == label }

// facts remembers what is known of the functions that runs pass through.
type facts struct {
	returns  map[*ir.Function][]int
	stores   map[*ir.Function]map[string]bool
	byModule map[*ir.Module]map[string]*stores
}

func newFacts() facts {
	return facts{returns: map[*ir.Function][]int{}, stores: map[*ir.Function]map[string]bool{}, byModule: map[*ir.Module]map[string]*stores{}}
}

// isDoomed reports whether every path from a block ends in a trap, as after a call that does not return.
func (known *facts) isDoomed(f *ir.Function, block ir.Label) bool {
	if known.returns[f] == nil {
		known.returns[f] = distancesTo(f, func(block ir.Label) bool {
			last := f.Blocks[block].Terminator()
			// A jump backward stands for a loop, which may have no way out.
			return last.Op == ir.Return || slices.ContainsFunc(last.Targets, func(next ir.Label) bool { return next <= block })
		})
	}
	return known.returns[f][block] == unreachable
}

// returnsAtOnce reports whether a block leads straight to a return, with no store or call on the way.
func returnsAtOnce(f *ir.Function, block ir.Label) bool {
	for {
		if slices.ContainsFunc(f.Blocks[block], func(in ir.Instruction) bool { return in.Op == ir.Store || in.Op == ir.Call }) {
			return false
		}
		last := f.Blocks[block].Terminator()
		if len(last.Targets) != 1 || last.Targets[0] <= block {
			return last.Op == ir.Return
		}
		block = last.Targets[0]
	}
}

// membersStoredBy returns the members that a function's own code stores to.
func (known *facts) membersStoredBy(f *ir.Function) map[string]bool {
	if known.stores[f] == nil {
		known.stores[f] = map[string]bool{}
		for in := range f.Instructions() {
			if in.Op == ir.Store {
				known.stores[f][placeOf(in)] = true
			}
		}
	}
	return known.stores[f]
}

// placeOf names what a load or a store accesses, as far as the instruction alone shows: a member, a global, or else any scalar of its class.
func placeOf(access *ir.Instruction) string {
	if access.Tag.Member != "" {
		return access.Tag.Member
	}
	if address := access.Operands[0]; address.Kind == ir.SymbolOperand {
		return "@" + address.Symbol
	}
	return "*" + access.Tag.Class
}
