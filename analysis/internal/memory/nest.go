package memory

import (
	"slices"

	"lariat/analysis/internal/program"
)

// nest is one loop of a cycle of blocks. It serves to guess which ghosts are worth keeping, so no fact rests on it.
type nest struct {
	head *program.Block
	// later holds the blocks of the cycle that a run first comes to after the head.
	later map[*program.Block]bool
}

// loopAround returns the innermost loop that a block is in, or nil.
func (r *remover) loopAround(b *program.Block, heads map[*program.Block]*program.Loop) *nest {
	at := slices.Index(r.blocks, b)
	l := &nest{later: map[*program.Block]bool{}}
	for _, other := range r.blocks[at:] {
		if r.sccOf[other] == r.sccOf[b] {
			l.later[other] = true
		}
	}
	for ; at >= 0 && r.sccOf[r.blocks[at]] == r.sccOf[b]; at-- {
		l.head = r.blocks[at]
		l.later[l.head] = true
		if heads[l.head] != nil && l.leads(l.head, b, nil) && l.holds(b) {
			return l
		}
	}
	return nil
}

func (l *nest) holds(b *program.Block) bool { return l.leads(b, l.head, nil) }

// leads reports whether some way in the loop goes from one block to another, and avoids a third.
func (l *nest) leads(from, to, avoided *program.Block) bool {
	seen := map[*program.Block]bool{avoided: true}
	for pending := []*program.Block{from}; len(pending) > 0; pending = pending[1:] {
		b := pending[0]
		if seen[b] || !l.later[b] {
			continue
		}
		if b == to {
			return true
		}
		seen[b], pending = true, append(pending, b.Successors()...)
	}
	return false
}
