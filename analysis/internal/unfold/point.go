package unfold

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"lariat/internal/linear"
)

// node is a constraint that a run meets after those of the node's ancestors.
// Joins hang from the node where their branches parted, so nodes form a tree.
type node struct {
	parent *node
	depth  int
	holds  *linear.Formula
}

// point is where a symbolic run stands: what it has met, and each tracked variable's value.
type point struct {
	*node
	values []linear.Term
}

// dead reports whether no run comes here.
func (p point) dead() bool { return p.node == nil }

func (w *walker) assume(p point, f *linear.Formula) point {
	switch {
	case p.dead() || f == linear.False:
		return point{}
	case f != linear.True:
		w.work++
		p.node = &node{p.node, p.depth + 1, f}
	}
	return p
}

// since returns what a run meets between an ancestor and n. A nil ancestor is the start.
func (n *node) since(ancestor *node) *linear.Formula {
	var parts []*linear.Formula
	for ; n != ancestor; n = n.parent {
		parts = append(parts, n.holds)
	}
	slices.Reverse(parts)
	return linear.And(parts...)
}

func commonAncestor(a, b *node) *node {
	for a != b {
		if a.depth < b.depth {
			a, b = b, a
		}
		a = a.parent
	}
	return a
}

// anyOf says that a run goes from root to one of the ends. It follows the tree,
// so that what several ends share is said once.
func anyOf(root *node, ends []*node) *linear.Formula {
	children, isEnd := map[*node][]*node{}, map[*node]bool{}
	for _, end := range ends {
		known := isEnd[end] || children[end] != nil
		isEnd[end] = true
		for n := end; !known && n != root; n = n.parent {
			known = isEnd[n.parent] || children[n.parent] != nil
			children[n.parent] = append(children[n.parent], n)
		}
	}
	var below func(n *node) *linear.Formula
	below = func(n *node) *linear.Formula {
		start := n
		for !isEnd[n] && len(children[n]) == 1 {
			n = children[n][0]
		}
		if isEnd[n] {
			return n.since(start)
		}
		ways := make([]*linear.Formula, len(children[n]))
		for i, child := range children[n] {
			ways[i] = linear.And(child.holds, below(child))
		}
		return linear.And(n.since(start), linear.Or(ways...))
	}
	return below(root)
}

// join merges points. A live variable whose values differ gets a new term.
func (w *walker) join(points []point, live *bitset.BitSet) point {
	if len(points) == 0 {
		return point{}
	}
	if len(points) == 1 {
		return points[0]
	}
	fork := points[0].node
	for _, p := range points[1:] {
		fork = commonAncestor(fork, p.node)
	}
	joined := point{fork, slices.Clone(points[0].values)}
	var hulls []*linear.Formula
	options := make([]linear.Term, len(points))
	for slot, v := range w.tracked {
		if !live.Test(v) || !slices.ContainsFunc(points, func(p point) bool { return !p.values[slot].Equal(joined.values[slot]) }) {
			continue
		}
		for i, p := range points {
			options[i] = p.values[slot]
		}
		value, bounds := w.oneOf(options)
		for i, p := range points {
			points[i] = w.assume(p, linear.Equals(value, options[i]))
		}
		joined.values[slot], hulls = value, append(hulls, bounds)
	}
	ends := make([]*node, len(points))
	for i, p := range points {
		ends[i] = p.node
	}
	return w.assume(joined, linear.And(linear.And(hulls...), anyOf(fork, ends)))
}

// oneOf returns a term that can equal any of the options, and bounds on it. It
// is what they have in common plus a new symbol: n - 1 or n - 2 gives n + d with
// -2 <= d <= -1. So n is seen to fall without a case split, even after forty such branches.
func (w *walker) oneOf(options []linear.Term) (linear.Term, *linear.Formula) {
	var common linear.Term
	for _, p := range options[0].Parts {
		if !slices.ContainsFunc(options, func(t linear.Term) bool { return !t.Coeff(p.Var).Equal(p.Coeff) }) {
			common.Parts = append(common.Parts, p)
		}
	}
	bounds, isInt := w.intervalOf(options[0].Sub(common)), true
	for _, option := range options {
		rest := option.Sub(common)
		bounds, isInt = bounds.union(w.intervalOf(rest)), isInt && rest.IsInt()
	}
	rest := w.supply.Fresh(isInt)
	w.ranges[rest] = bounds
	value := common.Add(rest.Term())
	if len(value.Parts) <= longest {
		return value, bounds.holds(rest.Term())
	}
	short := w.supply.Fresh(value.IsInt()).Term()
	return short, linear.And(bounds.holds(rest.Term()), linear.Equals(short, value))
}

// longest is the most parts that a term, or atoms that a condition, has before it gets a symbol of its own.
const longest = 48

// between is low <= t <= high.
func between(low, t, high linear.Term) *linear.Formula {
	return linear.And(linear.AtLeast(t, low), linear.AtLeast(high, t))
}
