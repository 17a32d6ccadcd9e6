package flow

import (
	"slices"

	"lariat/internal/graph"
)

// nesting orders the blocks by splitting them into strongly connected sets,
// and each such set again without the edges to its head.
type nesting struct {
	graph *Graph
	// sideEntered is a cycle, head first, that is also entered elsewhere. It ends the ordering.
	sideEntered []*Block
	// inside gives the innermost cycle found so far around each block.
	inside map[*Block]*Loop
}

// order appends the blocks that start reaches within a loop, or within the whole function.
func (n *nesting) order(start *Block, loop *Loop) {
	follows := func(b *Block) bool { return n.inside[b] == loop && b != start }
	sets := stronglyConnected(start, follows)
	setOf := map[*Block]int{}
	for i, set := range sets {
		for _, b := range set {
			setOf[b] = i
		}
	}
	entered := map[*Block]bool{}
	for i, set := range sets {
		for _, b := range set {
			for _, next := range b.successors() {
				entered[next] = entered[next] || setOf[next] != i
			}
		}
	}
	for _, set := range sets {
		switch b := set[0]; {
		case n.sideEntered != nil || n.graph.Tangled:
			return
		case len(set) > 1 || b != start && (b.Then == b || b.Else == b):
			n.cycle(set, loop, entered)
		default:
			b.Index, b.Loop = len(n.graph.Blocks), loop
			n.graph.Blocks = append(n.graph.Blocks, b)
			if b.mark != nil && b != start {
				n.graph.Instances[b.mark] = append(n.graph.Instances[b.mark], &Loop{Source: b.mark, Head: b, End: b.Index + 1, Parent: loop})
			}
		}
	}
}

// cycle makes a loop of a strongly connected set. Its head is the loop or label that is first in the source.
func (n *nesting) cycle(set []*Block, parent *Loop, entered map[*Block]bool) {
	for i, b := range set {
		if b.mark != nil && (set[0].mark == nil || b.rank < set[0].rank) {
			set[0], set[i] = b, set[0]
		}
	}
	head := set[0]
	if n.graph.Tangled = head.mark == nil; n.graph.Tangled {
		return
	}
	if slices.ContainsFunc(set[1:], func(b *Block) bool { return entered[b] }) {
		n.sideEntered = set
		return
	}
	loop := &Loop{Source: head.mark, Head: head, Parent: parent}
	n.graph.Instances[head.mark] = append(n.graph.Instances[head.mark], loop)
	if n.inside == nil {
		n.inside = map[*Block]*Loop{}
	}
	for _, b := range set {
		n.inside[b] = loop
	}
	n.order(head, loop)
	loop.End = len(n.graph.Blocks)
}

// stronglyConnected returns the sets in an order in which edges go forward, with a branch's Then before its Else.
func stronglyConnected(start *Block, follows func(*Block) bool) [][]*Block {
	sets := graph.Components([]*Block{start}, func(b *Block) []*Block {
		return slices.DeleteFunc([]*Block{b.Else, b.Then}, func(next *Block) bool { return next == nil || !follows(next) })
	})
	slices.Reverse(sets)
	return sets
}

// undoSideEntries makes each jump into the middle of a cycle go to a copy of
// the way from there to the head. It returns how many blocks it copied.
func undoSideEntries(entry *Block, cycle []*Block) int {
	copies := map[*Block]*Block{}
	for _, b := range cycle[1:] {
		duplicate := *b
		copies[b] = &duplicate
	}
	seen := map[*Block]bool{entry: true}
	for queue := []*Block{entry}; len(queue) > 0; queue = queue[1:] {
		b := queue[0]
		for _, next := range [...]**Block{&b.Then, &b.Else} {
			if *next != nil && !seen[*next] {
				seen[*next], queue = true, append(queue, *next)
			}
			if copies[*next] != nil && copies[b] == nil && b != cycle[0] {
				*next = copies[*next]
			}
		}
	}
	for _, duplicate := range copies {
		for _, next := range [...]**Block{&duplicate.Then, &duplicate.Else} {
			if copies[*next] != nil {
				*next = copies[*next]
			}
		}
	}
	return len(copies)
}
