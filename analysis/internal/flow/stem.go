package flow

import (
	"slices"

	"github.com/bits-and-blooms/bitset"
)

// link is the code between a block outside all loops and the nearest such block
// that dominates it. The head of an outermost loop counts as outside.
type link struct {
	from *Block
	// blocks start with from. They leave out what only leads back to a loop's head.
	blocks        []*Block
	reads, writes []uint
	hasLoop       bool
}

// summarise works out the edges, the loops' variables and the links of the sliced graph.
func (g *Graph) summarise() {
	for _, instances := range g.Instances {
		for _, l := range instances {
			l.Reads, l.Writes = g.Used(g.Body(l))
		}
	}
	g.dominate()
	for _, b := range g.Blocks {
		if b.dominator != nil && b.top() == b {
			b.link = g.newLink(b.dominator.top(), b)
		}
	}
}

func (g *Graph) dominate() {
	for _, b := range g.Blocks {
		if b.Index > 0 && len(b.preds) == 0 {
			continue
		}
		if b.Index > 0 {
			b.dominator = b.preds[0]
			for _, pred := range b.preds[1:] {
				b.dominator = commonDominator(b.dominator, pred)
			}
		}
		for _, next := range b.successors() {
			if next.Index > b.Index {
				next.preds = append(next.preds, b)
			}
		}
	}
}

func commonDominator(a, b *Block) *Block {
	for a != b {
		if a.Index < b.Index {
			a, b = b, a
		}
		a = a.dominator
	}
	return a
}

// top returns the block itself, or the head of the outermost loop that holds it.
func (b *Block) top() *Block {
	if b.Loop == nil {
		return b
	}
	return b.Loop.Outermost().Head
}

// linkLimit is the most blocks that one link may have. A longer one ends a stem.
const linkLimit = 300

func (g *Graph) newLink(from, to *Block) *link {
	blocks, complete := between(from, to, linkLimit)
	if !complete {
		return nil
	}
	l := &link{from: from, blocks: blocks}
	l.reads, l.writes = g.Used(blocks)
	for _, b := range blocks {
		if loop := b.Heads(); loop != nil {
			l.hasLoop = true
			l.reads, l.writes = append(l.reads, loop.Reads...), append(l.writes, loop.Writes...)
		}
	}
	return l
}

// between returns, in order, the blocks on forward ways from a dominator up to but not including a block.
func between(from, to *Block, limit int) (blocks []*Block, complete bool) {
	seen := map[*Block]bool{to: true}
	for queue := []*Block{to}; len(queue) > 0; queue = queue[1:] {
		if len(blocks) > limit {
			return nil, false
		}
		for _, pred := range queue[0].preds {
			if !seen[pred] && queue[0] != from {
				seen[pred], blocks, queue = true, append(blocks, pred), append(queue, pred)
			}
		}
	}
	slices.SortFunc(blocks, func(a, b *Block) int { return a.Index - b.Index })
	return blocks, true
}

// Stretch is a run of blocks that is entered at its first, and the block that it leads to.
type Stretch struct {
	Blocks []*Block
	To     *Block
	// Forget lists variables that code which is left out changes before the next stretch.
	Forget []uint
}

// A stem takes at most stemBlocks from outside the loop's nest, and of those
// that change its variables, stemLoops loops. Their summaries carry on what earlier ones knew.
const (
	stemBlocks = 120
	stemLoops  = 3
)

// Stem returns the code before a loop that bears on the given variables, and
// the variables that it uses. The nearest few links are taken whatever they bear on.
func (g *Graph) Stem(l *Loop, vars []uint, nearest int) (stem []Stretch, used []uint) {
	top := l.Head.top()
	needed := bitset.New(uint(len(g.Vars)))
	need := func(vars []uint) {
		used = append(used, vars...)
		for _, v := range vars {
			needed.Set(v)
		}
	}
	need(vars)
	if top != l.Head {
		blocks, _ := between(top, l.Head, len(g.Blocks))
		stem = append(stem, Stretch{Blocks: blocks, To: l.Head})
		need(top.Loop.Reads)
		need(top.Loop.Writes)
		needed.InPlaceIntersection(top.Live)
	}
	var forget []uint
	for to, size, loops := top, 0, 0; to.link != nil && size < stemBlocks && (nearest > 0 || needed.Any()); to = to.link.from {
		link := to.link
		changes := slices.ContainsFunc(link.writes, needed.Test)
		if nearest--; changes && link.hasLoop {
			loops++
		}
		switch {
		case changes && link.hasLoop && loops > stemLoops:
			for _, v := range link.writes {
				if needed.Test(v) {
					forget = append(forget, v)
					needed.Clear(v)
				}
			}
		case changes || nearest >= 0 || !link.hasLoop && slices.ContainsFunc(link.reads, needed.Test):
			stem, size, forget = append(stem, Stretch{link.blocks, to, forget}), size+len(link.blocks), nil
			need(link.reads)
			needed.InPlaceIntersection(link.from.Live)
		}
	}
	slices.Reverse(stem)
	return stem, sorted(used)
}

// Ancestors returns, in order, the blocks from which a loop can be reached, from one outside all loops that dominates it.
// Those of the loop itself are among them if it repeats.
func (g *Graph) Ancestors(from *Block, l *Loop) []*Block {
	top := l.Head.top()
	return append(g.Leading(from, top), g.withLoops([]*Block{top})...)
}

// Leading returns, in order, the blocks on the ways between two that are outside all loops, without the second.
func (g *Graph) Leading(from, to *Block) []*Block {
	blocks, _ := between(from, to, len(g.Blocks))
	return g.withLoops(blocks)
}

func (g *Graph) withLoops(blocks []*Block) (whole []*Block) {
	for _, b := range blocks {
		if b.Loop == nil {
			whole = append(whole, b)
		} else if b.top() == b {
			whole = append(whole, g.Body(b.Loop)...)
		}
	}
	return whole
}

// Waypoint returns the nearest earlier block that every run to a block passes just after some loop, or else the first.
func (g *Graph) Waypoint(before *Block) *Block {
	for b := before.top(); b.link != nil; {
		if b = b.link.from; b.link != nil && b.link.hasLoop {
			return b
		}
	}
	return g.Blocks[0]
}
