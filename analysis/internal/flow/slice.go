package flow

import (
	"cmp"
	"context"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"lariat/analysis/internal/program"
	"lariat/internal/halt"
)

// Slice removes every assignment and branch that cannot affect whether a loop
// goes on or is reached. The variables in wanted matter at those blocks anyway.
// If it halts, the graph is as it was.
func (g *Graph) Slice(ctx context.Context, wanted map[*Block][]uint) {
	s := slicer{Graph: g, wanted: wanted, matters: make([]bool, len(g.Blocks)), branches: make([]bool, len(g.Blocks)), next: make([]*Block, len(g.Blocks))}
	for _, b := range g.Blocks {
		b.Live = bitset.New(0)
		if s.matters[b.Index] = b.mark != nil; b.mark != nil {
			s.next[b.Index] = b
		}
	}
	for changed := true; changed; {
		changed = false
		for _, b := range slices.Backward(g.Blocks) {
			halt.If(ctx)
			changed = s.update(b) || changed
		}
	}
	for _, b := range g.Blocks {
		_, b.Statements = s.transfer(b)
	}
	for _, b := range g.Blocks {
		if b.Then, b.Else = s.target(b.Then), s.target(b.Else); !s.branches[b.Index] {
			b.Cond, b.Else = nil, nil
		}
	}
	g.summarise()
}

type slicer struct {
	*Graph
	wanted map[*Block][]uint
	// matters and branches say which blocks, and which of their conditions, must stay.
	matters, branches []bool
	// next is the first block that matters on every way from each block, or nil if the run just stops.
	next []*Block
}

func (s *slicer) target(b *Block) *Block {
	if b == nil {
		return nil
	}
	return s.next[b.Index]
}

func (s *slicer) update(b *Block) (changed bool) {
	if b.Cond != nil && s.target(b.Then) != s.target(b.Else) {
		s.branches[b.Index] = true
	}
	live, kept := s.transfer(b)
	s.matters[b.Index] = s.matters[b.Index] || s.branches[b.Index] || len(kept) > 0
	next := b
	if !s.matters[b.Index] {
		next = s.target(b.Then)
	}
	changed = next != s.next[b.Index] || !b.Live.IsSuperSet(live)
	s.next[b.Index] = next
	b.Live.InPlaceUnion(live)
	return changed
}

// transfer returns what is live at a block's start, and its statements that matter.
func (s *slicer) transfer(b *Block) (*bitset.BitSet, []program.Statement) {
	live := bitset.New(0)
	use := func(v uint) { live.Set(v) }
	for _, next := range b.successors() {
		live.InPlaceUnion(next.Live)
	}
	if s.branches[b.Index] {
		s.Reads(b.Cond, use)
	}
	var kept []program.Statement
	for _, statement := range slices.Backward(b.Statements) {
		switch statement := statement.(type) {
		case program.Assign:
			if needed := s.needed(statement, live); len(needed.Targets) > 0 {
				kept = append(kept, needed)
			}
		case program.Given:
			relevant := false
			s.Reads(cmp.Or(statement.About, statement.Fact), func(v uint) { relevant = relevant || live.Test(v) })
			if relevant {
				s.Reads(statement.Fact, use)
				kept = append(kept, statement)
			}
		}
	}
	for _, v := range s.wanted[b] {
		use(v)
	}
	slices.Reverse(kept)
	return live, kept
}

// needed returns the part of an assignment whose targets are live, and moves live to before it.
func (s *slicer) needed(assign program.Assign, live *bitset.BitSet) program.Assign {
	var needed program.Assign
	for i, target := range assign.Targets {
		if live.Test(s.Number(target)) {
			needed.Targets, needed.Values = append(needed.Targets, target), append(needed.Values, assign.Values[i])
		}
	}
	for _, target := range needed.Targets {
		live.Clear(s.Number(target))
	}
	for _, value := range needed.Values {
		s.Reads(value, func(v uint) { live.Set(v) })
	}
	return needed
}
