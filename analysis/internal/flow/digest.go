package flow

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math/big"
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
	d := digester{usages: make(map[*program.Variable]*usage, len(g.Vars))}
	namesakes := map[string]int{}
	for _, v := range g.Vars {
		d.usages[v] = &usage{ordinal: namesakes[v.Name]}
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

// usage is what has been seen of a variable.
type usage struct {
	// ordinal tells variables of one name apart.
	ordinal int
	family  *family
	// place counts from 1 among the variables of the current segment. It is 0 outside them.
	place int
}

type digester struct {
	usages map[*program.Variable]*usage
	// bytes, used and relatives describe the current segment.
	bytes     []byte
	used      []*usage
	relatives []*family
}

// related returns the hash of the segment so far, with its relatives.
func (d *digester) related() string {
	sum := sha256.Sum256(d.bytes)
	d.bytes = append(d.bytes[:0], sum[:]...)
	return string(d.bytes)
}

func (d *digester) endSegment() string {
	merged := &family{hash: d.related()}
	for _, relative := range d.relatives {
		relative.joined = merged
	}
	for _, u := range d.used {
		u.family, u.place = merged, 0
	}
	d.bytes, d.used, d.relatives = d.bytes[:0], d.used[:0], d.relatives[:0]
	return merged.hash
}

// use describes a variable once in a segment, and after that only numbers it.
func (d *digester) use(v *program.Variable) {
	u := d.usages[v]
	if u == nil {
		u = &usage{}
		d.usages[v] = u
	}
	if d.number(u.place); u.place > 0 {
		return
	}
	d.used = append(d.used, u)
	u.place = len(d.used)
	d.value(v.Name, v.Sort, v.Range)
	d.bounds(v.Machine)
	if d.number(u.ordinal); u.family == nil {
		d.text("")
		return
	}
	for u.family.joined != nil {
		u.family = u.family.joined
	}
	d.text(u.family.hash)
	d.relatives = append(d.relatives, u.family)
}

func (d *digester) number(n int) { d.bytes = binary.AppendUvarint(d.bytes, uint64(n)) }

func (d *digester) numbers(numbers ...int) {
	d.number(len(numbers))
	for _, n := range numbers {
		d.number(n)
	}
}

func (d *digester) text(text string) {
	d.number(len(text))
	d.bytes = append(d.bytes, text...)
}

func (d *digester) texts(texts ...string) {
	d.number(len(texts))
	for _, text := range texts {
		d.text(text)
	}
}

func (d *digester) integer(n *big.Int) {
	if n == nil {
		d.number(0)
		return
	}
	d.number(3*len(n.Bits()) + n.Sign() + 2)
	for _, word := range n.Bits() {
		d.bytes = binary.AppendUvarint(d.bytes, uint64(word))
	}
}

func (d *digester) bounds(r program.Range) {
	d.integer(r.Min)
	d.integer(r.Max)
}

func (d *digester) value(name string, sort program.Sort, r program.Range) {
	d.text(name)
	d.number(int(sort))
	d.bounds(r)
}

func (d *digester) cause(c program.Cause) {
	d.numbers(int(c.Kind), int(c.By.Kind))
	d.texts(c.Subject, c.Other, c.By.Name)
}

func (d *digester) block(b *Block) {
	// Folding keeps the bytes of a long segment in the processor's cache.
	if len(d.bytes) > 1<<12 {
		d.related()
	}
	d.number(len(b.Assumptions))
	for _, assumption := range b.Assumptions {
		d.number(int(assumption.Kind))
		d.text(assumption.Subject)
	}
	if b.mark != nil {
		d.texts("loop", fmt.Sprint(b.mark.Unsupported))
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

// expr writes a letter for the kind of a node, and then what it holds besides its children.
func (d *digester) expr(e program.Expr) {
	switch e := e.(type) {
	case *program.Variable:
		d.text("v")
		d.use(e)
	case program.Number:
		d.text("n")
		if d.integer(e.Value.Num()); e.Value.IsInt() {
			d.integer(nil)
		} else {
			d.integer(e.Value.Denom())
		}
	case program.Binary:
		d.text("b")
		d.number(int(e.Op))
		d.bounds(e.Machine)
	case program.Provided:
		d.text("p")
		d.texts(string(e.Kind), e.Subject.Name, e.Subject.Type, e.By.Name)
		d.numbers(int(e.Subject.Kind), int(e.By.Kind))
		d.cause(e.Subject.Cause)
	case *program.Returned:
		d.text("r")
		d.text(e.Routine.Name)
		d.number(len(e.Operands))
		d.number(int(e.Lent))
	case program.Not:
		d.text("!")
	case program.If:
		d.text("?")
	case program.Wrap:
		d.text("w")
		d.bounds(e.Range)
	case program.Choice:
		d.text("c")
		d.value(e.Label, e.Sort, e.Range)
		d.bounds(e.Machine)
	case program.Unknown:
		d.text("u")
		d.value("", e.Sort, e.Range)
		d.cause(e.What)
	}
}
