package memory

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"lariat/analysis/internal/program"
)

// liveness knows which cells may be used before they are next forgotten anyway. Only those need to be kept up to date.
type liveness struct {
	*remover
	// always holds the variables with storage, the ghosts and their operands.
	always *bitset.BitSet
	atHead map[*program.Block]*bitset.BitSet
	steps  map[*program.Block][]*step
	// users holds the cells that have each variable as an operand, and dependents all that come from it.
	users      map[*program.Variable][]*cell
	dependents map[*program.Variable]*bitset.BitSet
}

func (r *remover) findLive() *liveness {
	l := &liveness{
		remover: r, always: bitset.New(0), atHead: map[*program.Block]*bitset.BitSet{}, steps: map[*program.Block][]*step{},
		users: map[*program.Variable][]*cell{}, dependents: map[*program.Variable]*bitset.BitSet{},
	}
	for _, c := range r.all {
		l.always.SetTo(c.index, c.isKept)
		for _, operand := range c.variable.Operands {
			l.users[operand] = append(l.users[operand], c)
		}
	}
	for _, s := range r.steps {
		l.steps[s.block] = append(l.steps[s.block], s)
	}
	for end := len(r.blocks); end > 0; {
		start := end - 1
		for start > 0 && r.sccOf[r.blocks[start-1]] == r.sccOf[r.blocks[start]] {
			start--
		}
		l.settle(r.blocks[start:end])
		end = start
	}
	return l
}

func (l *liveness) settle(scc []*program.Block) {
	for changed := true; changed; {
		changed = false
		for _, b := range slices.Backward(scc) {
			live := l.through(b, func(*step, *bitset.BitSet) {})
			changed = changed || l.atHead[b] == nil || !l.atHead[b].IsSuperSet(live)
			l.atHead[b] = live
		}
		changed = changed && (len(scc) > 1 || scc[0].Then == scc[0] || scc[0].Else == scc[0])
	}
}

// through visits a block's steps from the last, each with what is live after it, and returns what is live before the first.
func (l *liveness) through(b *program.Block, visit func(s *step, after *bitset.BitSet)) *bitset.BitSet {
	live := l.always.Clone()
	for _, next := range b.Successors() {
		if l.atHead[next] != nil {
			live.InPlaceUnion(l.atHead[next])
		}
	}
	for _, s := range slices.Backward(l.steps[b]) {
		visit(s, live)
		for _, v := range s.assign.Targets {
			if b != l.Start && l.users[v] != nil {
				live.InPlaceDifference(l.dependentsOf(v))
			}
		}
		for _, c := range s.uses {
			live.Set(c.index)
		}
	}
	return live
}

func (l *liveness) dependentsOf(v *program.Variable) *bitset.BitSet {
	if l.dependents[v] == nil {
		all := bitset.New(0)
		for _, c := range l.users[v] {
			all.Set(c.index).InPlaceUnion(l.dependentsOf(c.variable))
		}
		all.InPlaceDifference(l.always)
		l.dependents[v] = all
	}
	return l.dependents[v]
}
