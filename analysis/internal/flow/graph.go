// Package flow finds the loops of a function's graph, and what each depends on.
//
// It puts the blocks in an order in which every edge goes forward, except those
// back to a loop's head, and in which each loop's blocks are contiguous. It
// knows nothing of values.
package flow

import (
	"slices"
	"sync"

	"github.com/bits-and-blooms/bitset"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// Graph is the reachable part of a function.
type Graph struct {
	Blocks []*Block
	// Vars are in order of first use.
	Vars []*program.Variable
	// Tangled says that jumps into loops could not be undone. There are then no Blocks.
	Tangled bool
	// Instances holds the copies of each loop: none if it is unreachable, and
	// several if a jump into a loop around it was undone by copying.
	Instances map[*program.Loop][]*Loop
	index     map[*program.Variable]uint
	// open is the graph with its provisos still in it. It is never sliced, and gets its dominators when an excerpt needs them.
	open      *Graph
	dominated sync.Once
	// whole is set for an excerpt, and is the open graph that it was taken from.
	whole *Graph
	// firstUnknownTest is the index of the first block whose test is not modelled, or the number of blocks.
	firstUnknownTest int
}

// Block is a [program.Block] with its place in the graph.
type Block struct {
	Index       int
	Statements  []program.Statement
	Cond        program.Expr
	Then, Else  *Block
	Assumptions []ir.Assumption
	// Loop is the innermost cycle that holds the block.
	Loop *Loop
	// Live holds the variables whose values at the block's start can matter. [Graph.Slice] sets it.
	Live *bitset.BitSet

	source *program.Block
	// mark is the loop of the source that starts here, and rank its place among them.
	mark *program.Loop
	rank int
	// preds are the blocks with a forward edge to this one.
	preds []*Block
	// dominator is the nearest block that every way here passes.
	dominator *Block
	link      *link
}

// Loop is the blocks from Head up to End.
type Loop struct {
	Source *program.Loop
	Head   *Block
	End    int
	Parent *Loop
	// Reads and Writes cover the whole loop. [Graph.Slice] sets them.
	Reads, Writes []uint
	open          *Loop
}

// Repeats reports whether the loop is a cycle at all; `do { } while (0)` is not.
func (l *Loop) Repeats() bool { return l.Head.Loop == l }

// Holds reports whether a block is part of the loop.
func (l *Loop) Holds(b *Block) bool { return b != nil && l.Head.Index <= b.Index && b.Index < l.End }

// Outermost returns the loop itself, or the one that holds it and is in no other.
func (l *Loop) Outermost() *Loop {
	for l.Parent != nil {
		l = l.Parent
	}
	return l
}

// Body returns the blocks of a loop.
func (g *Graph) Body(l *Loop) []*Block { return g.Blocks[l.Head.Index:l.End] }

// Size counts the blocks of a loop.
func (l *Loop) Size() int { return l.End - l.Head.Index }

// HasExit reports whether any edge leaves a loop.
func (g *Graph) HasExit(l *Loop) bool {
	for _, b := range g.Body(l) {
		if !l.Holds(b.Then) || b.Cond != nil && !l.Holds(b.Else) && !b.onlyStops() {
			return true
		}
	}
	return false
}

// onlyStops reports whether a block's test is none of the program's, and there to hold back a witness.
func (b *Block) onlyStops() bool {
	stop, _ := b.Cond.(program.Unknown)
	return stop.OnlyStops
}

// Exits counts the tests that may leave a loop.
func (g *Graph) Exits(l *Loop) (exits int) {
	for _, b := range g.open.Body(l) {
		if b.Cond != nil && !b.onlyStops() && (!l.open.Holds(b.Then) || !l.open.Holds(b.Else)) {
			exits++
			program.Walk(b.Cond, func(e program.Expr) {
				if both, _ := e.(program.Binary); both.Left != nil && (both.Op == program.And || both.Op == program.Or) {
					exits++
				}
			})
		}
	}
	return exits
}

// Heads returns the cycle that starts at the block, or nil.
func (b *Block) Heads() *Loop {
	if b.Loop != nil && b.Loop.Head == b {
		return b.Loop
	}
	return nil
}

func (b *Block) successors() []*Block {
	successors := make([]*Block, 0, 2)
	for _, next := range [...]*Block{b.Then, b.Else} {
		if next != nil {
			successors = append(successors, next)
		}
	}
	return successors
}

// Steps returns the statements of the source that a run surely makes from this block on, if its test has some outcome.
func (b *Block) Steps(outcome bool) []source.Span {
	steps, next := b.source.Steps, b.source.Then
	if !outcome {
		next = b.source.Else
	}
	const longest = 64
	for i := 0; next != nil && i < longest && (b.Cond != nil || b.source.Cond == nil); i++ {
		if steps = append(slices.Clip(steps), next.Steps...); next.Cond != nil {
			break
		}
		next = next.Then
	}
	return steps
}

// Number returns a variable's place in Vars, adding it if need be.
func (g *Graph) Number(v *program.Variable) uint {
	number, known := g.index[v]
	if !known {
		number = uint(len(g.Vars))
		g.index[v], g.Vars = number, append(g.Vars, v)
	}
	return number
}

// Reads calls visit with the number of each variable in an expression.
func (g *Graph) Reads(e program.Expr, visit func(uint)) {
	program.Walk(e, func(e program.Expr) {
		if v, ok := e.(*program.Variable); ok {
			visit(g.Number(v))
		}
	})
}

// uses calls read and write with the variables that a block reads and writes.
func (g *Graph) uses(b *Block, read, write func(uint)) {
	for _, statement := range b.Statements {
		switch statement := statement.(type) {
		case program.Assign:
			for i, target := range statement.Targets {
				write(g.Number(target))
				g.Reads(statement.Values[i], read)
			}
		case program.Given:
			g.Reads(statement.Fact, read)
		}
	}
	g.Reads(b.Cond, read)
}

// Build returns the graph of a function, with no proviso on.
func Build(f *program.Function) *Graph {
	g := &Graph{index: map[*program.Variable]uint{}}
	entry, size := copyBlocks(f)
	for copies := 0; ; {
		nesting := nesting{graph: g}
		g.Blocks, g.Instances = nil, map[*program.Loop][]*Loop{}
		nesting.order(entry, nil)
		if nesting.sideEntered == nil && !g.Tangled {
			break
		}
		if g.Tangled = g.Tangled || copies > 4*size+100; g.Tangled {
			g.Blocks, g.Instances = nil, nil
			return g
		}
		copies += undoSideEntries(entry, nesting.sideEntered)
	}
	for _, b := range g.Blocks {
		g.uses(b, func(uint) {}, func(uint) {})
	}
	return g.plain()
}

// copyBlocks copies the reachable blocks, deciding branches on a literal. It
// returns an entry that no edge leads to, and the number of blocks.
func copyBlocks(f *program.Function) (*Block, int) {
	copies := map[*program.Block]*Block{}
	var queue []*program.Block
	copyOf := func(b *program.Block) *Block {
		if b != nil && copies[b] == nil {
			copies[b], queue = &Block{Statements: b.Statements, Assumptions: b.Assumptions, source: b}, append(queue, b)
		}
		return copies[b]
	}
	entry := &Block{Then: copyOf(f.Entry), source: &program.Block{}}
	for ; len(queue) > 0; queue = queue[1:] {
		b := queue[0]
		switch literal, isLiteral := b.Cond.(program.Number); {
		case isLiteral && literal.Value.Sign() == 0:
			copies[b].Then = copyOf(b.Else)
		case isLiteral || b.Cond == nil:
			copies[b].Then = copyOf(b.Then)
		default:
			copies[b].Cond, copies[b].Then, copies[b].Else = b.Cond, copyOf(b.Then), copyOf(b.Else)
		}
	}
	for rank, loop := range f.Loops {
		if head := copies[loop.Head]; head != nil {
			head.mark, head.rank = loop, rank
		}
	}
	return entry, len(copies)
}
