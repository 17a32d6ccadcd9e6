package flow

import (
	"crypto/sha256"
	"encoding/binary"

	"lariat/analysis/internal/program"
)

// Digests returns, for the end of each outermost loop, a hash of all blocks up
// to there. Nothing later in the graph can affect the loop or those inside it.
// It must be called before [Graph.Slice].
func (g *Graph) Digests() map[int]string {
	digests := map[int]string{}
	hash := sha256.New()
	// An edge is hashed with the block that comes later, so that a block's hash does not depend on what follows.
	incoming := make([][]int, len(g.Blocks))
	d := digester{graph: g}
	for _, b := range g.Blocks {
		d.bytes = d.bytes[:0]
		d.numbers(incoming[b.Index]...)
		for side, next := range [...]*Block{b.Then, b.Else} {
			if next != nil && next.Index > b.Index {
				incoming[next.Index] = append(incoming[next.Index], b.Index, side)
			} else if next != nil {
				d.numbers(side, next.Index)
			}
		}
		d.block(b)
		hash.Write(binary.AppendUvarint(nil, uint64(len(d.bytes))))
		hash.Write(d.bytes)
		if b.Loop == nil && b.mark != nil || b.Loop != nil && b.Loop.Outermost().End == b.Index+1 {
			digests[b.Index+1] = string(hash.Sum(nil))
		}
	}
	return digests
}

type digester struct {
	graph *Graph
	bytes []byte
}

func (d *digester) numbers(numbers ...int) {
	d.bytes = binary.AppendUvarint(d.bytes, uint64(len(numbers)))
	for _, n := range numbers {
		d.bytes = binary.AppendUvarint(d.bytes, uint64(n))
	}
}

func (d *digester) texts(texts ...string) {
	d.numbers(len(texts))
	for _, text := range texts {
		d.numbers(len(text))
		d.bytes = append(d.bytes, text...)
	}
}

func (d *digester) block(b *Block) {
	d.texts(b.Assumptions...)
	if b.mark != nil {
		d.texts("loop", b.mark.Unsupported)
	}
	for _, statement := range b.Statements {
		switch statement := statement.(type) {
		case program.Assign:
			d.numbers(len(statement.Targets))
			for i, target := range statement.Targets {
				d.expr(target)
				program.Walk(statement.Values[i], d.expr)
			}
		case program.Given:
			d.texts("given")
			program.Walk(statement.Fact, d.expr)
		}
	}
	d.texts("then")
	program.Walk(b.Cond, d.expr)
}

func (d *digester) expr(e program.Expr) {
	value := func(kind, name string, sort program.Sort, r program.Range) {
		d.texts(kind, name, r.Min.String(), r.Max.String())
		d.numbers(int(sort))
	}
	switch e := e.(type) {
	case *program.Variable:
		kind := "variable"
		if e.Overflows {
			kind = "overflowing"
		}
		value(kind, e.Name, e.Sort, e.Range)
		d.numbers(int(d.graph.Number(e)))
	case program.Number:
		d.texts("number", e.Value.RatString())
	case program.Binary:
		d.texts("binary")
		d.numbers(int(e.Op))
	case program.Not:
		d.texts("not")
	case program.If:
		d.texts("if")
	case program.Wrap:
		value("wrap", "", program.Int, e.Range)
	case program.Choice:
		value("choice", e.Label, e.Sort, e.Range)
	case program.Unknown:
		value("unknown", e.What, e.Sort, e.Range)
	}
}
