package memory

import (
	"slices"

	"lariat/analysis/internal/program"
)

// A loop that takes nodes out of a list saves the next one first:
//
//	next = n->next; remove(n); n = next;
//
// Its writes to links are there to be seen, so no frame assumption may deny them. But one may say that they leave the rest of the chain alone.

// successor is a node in hand, and the pointer that holds the one after it.
type successor struct{ node, next *program.Variable }

// findSuccessors notes the steps that come after such a pointer is set, and before it is used.
func (c *chains) findSuccessors(edges []edge) {
	c.saved = map[*step]successor{}
	for _, use := range edges {
		// The pointer must be a variable of the user's, since the condition names it.
		if use.by != nil || c.byVariable[use.from] != nil || use.from.Temporary || !c.has(use.from) {
			continue
		}
		at := slices.IndexFunc(edges, func(save edge) bool { return save.to == use.from && save.by == nil })
		if at < 0 {
			continue
		}
		first, last := slices.Index(c.steps, edges[at].step), slices.Index(c.steps, use.step)
		for i := first + 1; i < last; i++ {
			c.saved[c.steps[i]] = successor{node: use.to, next: use.from}
		}
	}
}

// isSuccessor reports whether a length is that of the pointer which has been saved before a step.
func (c *chains) isSuccessor(s *step, length *cell) bool {
	saved, isSaved := c.saved[s]
	return isSaved && c.lengths[saved.next] == length && c.kind == program.Chain && !s.putsBack(saved.node) && s.writer().Kind != 0
}

// lost returns a length after a write that may reach a link.
func (c *chains) lost(s *step, length *cell) program.Expr {
	if !c.isSuccessor(s, length) {
		return length.forgotten()
	}
	frame := s.leavesAlone(program.Subject{Kind: program.ChainAfter, Name: c.saved[s].next.Name}, length.variable)
	return framed(length.variable, length.forgotten(), change{frame})
}

// putsBack reports whether a step links a node in again, which may be further down the same chain.
func (s *step) putsBack(node *program.Variable) bool {
	store, isStore := s.original.(program.Store)
	return isStore && store.Value == program.Expr(node)
}
