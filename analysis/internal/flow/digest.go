package flow

import (
	"crypto/sha256"
	"encoding/binary"
	"strings"

	"lariat/analysis/internal/program"
)

// Digest hashes the code up to the end of an outermost loop. Nothing later can
// affect that loop or those inside it.
type Digest struct {
	// Related covers the loop, and the code before it that is tied to it by shared variables.
	Related string
	// All covers everything before it too, which can decide whether it is reached.
	All string
	// Start is the block from which places in Related count.
	Start int
}

// Digests returns a digest for the end of each outermost loop. It must be called before [Graph.Slice].
//
// The blocks are cut into segments wherever no edge jumps over the cut.
// Segments that share a variable form a family, which has one hash.
func (g *Graph) Digests() map[int]Digest {
	if g.open != nil {
		return g.open.Digests()
	}
	digests := map[int]Digest{}
	d := digester{ordinals: map[*program.Variable]int{}, families: map[*program.Variable]*family{}}
	namesakes := map[string]int{}
	for _, v := range g.Vars {
		d.ordinals[v] = namesakes[v.Name]
		namesakes[v.Name]++
	}
	// An edge is hashed with the block that comes later, so that a block's hash does not depend on what follows.
	incoming := make([][]int, len(g.Blocks))
	start, farthest, all := 0, 0, ""
	for _, b := range g.Blocks {
		d.numbers(incoming[b.Index]...)
		if farthest <= b.Index && b.top() == b {
			all, start = hash(all, d.endSegment()), b.Index
		}
		for side, next := range [...]*Block{b.Then, b.Else} {
			if next != nil && next.Index > b.Index {
				incoming[next.Index] = append(incoming[next.Index], b.Index-start, side)
				farthest = max(farthest, next.Index)
			} else if next != nil {
				d.numbers(side, next.Index-start)
			}
		}
		d.block(b)
		if b.Loop == nil && b.mark != nil || b.Loop != nil && b.Loop.Outermost().End == b.Index+1 {
			related := d.related()
			digests[b.Index+1] = Digest{related, hash(all, related), start}
		}
	}
	return digests
}

func hash(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "")))
	return string(sum[:])
}

// family is segments that share variables. One that has joined a later family points to it.
type family struct {
	hash   string
	joined *family
}

type digester struct {
	// ordinals tell variables of one name apart.
	ordinals map[*program.Variable]int
	families map[*program.Variable]*family
	// bytes, used and relatives describe the current segment.
	bytes     []byte
	used      []*program.Variable
	relatives []*family
}

// related returns the hash of the segment so far, with its relatives.
func (d *digester) related() string {
	d.bytes = []byte(hash(string(d.bytes)))
	return string(d.bytes)
}

func (d *digester) endSegment() string {
	merged := &family{hash: d.related()}
	for _, relative := range d.relatives {
		relative.joined = merged
	}
	for _, v := range d.used {
		d.families[v] = merged
	}
	d.bytes, d.used, d.relatives = nil, nil, nil
	return merged.hash
}

func (d *digester) use(v *program.Variable) {
	d.numbers(d.ordinals[v])
	d.used = append(d.used, v)
	relative := d.families[v]
	if relative == nil {
		return
	}
	for relative.joined != nil {
		relative = relative.joined
	}
	d.families[v] = relative
	d.texts(relative.hash)
	d.relatives = append(d.relatives, relative)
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
		value("variable", e.Name, e.Sort, e.Range)
		value("machine", "", e.Sort, e.Machine)
		d.use(e)
	case program.Number:
		d.texts("number", e.Value.RatString())
	case program.Binary:
		d.texts("binary")
		d.numbers(int(e.Op))
		if e.Machine != (program.Range{}) {
			value("machine", "", program.Int, e.Machine)
		}
	case program.Provided:
		d.texts("provided", string(e.Kind), e.Subject, e.By)
	case *program.Returned:
		d.texts("returned", e.Routine.Name)
		d.numbers(len(e.Operands))
	case program.Not:
		d.texts("not")
	case program.If:
		d.texts("if")
	case program.Wrap:
		value("wrap", "", program.Int, e.Range)
	case program.Choice:
		value("choice", e.Label, e.Sort, e.Range)
		value("machine", "", e.Sort, e.Machine)
	case program.Unknown:
		value("unknown", e.What, e.Sort, e.Range)
	}
}
