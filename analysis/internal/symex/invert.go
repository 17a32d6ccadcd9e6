package symex

import (
	"math/bits"
	"slices"

	"lariat/analysis/internal/ir"
)

// move gives new values to some variables.
type move []assignment

type assignment struct {
	node  nodeID
	value uint64
}

// inverter works back from the value that a node should have to moves that may give it that. A move is only a guess, and is tried before it is kept.
type inverter struct {
	*formula
	// effort is the number of nodes that may still be visited.
	effort int
}

// movesFor returns some that may make a condition hold.
func (f *formula) movesFor(c *condition) []move {
	const effort = 200
	i := &inverter{f, effort}
	switch {
	case c.cases != nil && c.value > 0:
		return i.toValue(c.node, c.cases.Operands[c.value].Bits)
	case c.cases != nil:
		other := uint64(0)
		for !c.holdsOf(other) {
			other++
		}
		return i.toValue(c.node, other)
	case c.differs:
		return i.toOther(c.node)
	}
	return i.toValue(c.node, c.value)
}

// toOther is for any value but the present one.
func (i *inverter) toOther(id nodeID) []move {
	n := &i.nodes[id]
	if i.effort--; i.effort < 0 || n.kind == constantNode {
		return nil
	}
	switch x, y := &i.nodes[n.x], &i.nodes[n.y]; {
	case n.kind == operationNode && (n.op == ir.ZExt || n.op == ir.SExt):
		return i.toOther(n.x)
	case n.kind == operationNode && n.op == ir.And && y.value != 0:
		return slices.Concat(i.toValue(n.x, x.value^y.value&-y.value), i.toValue(n.x, x.value&^y.value))
	case n.kind == operationNode && n.op == ir.And && x.value != 0:
		return i.toValue(n.y, y.value^x.value&-x.value)
	case n.width == 1:
		return i.toValue(id, 1-n.value)
	}
	return slices.Concat(i.toValue(id, 0), i.toValue(id, n.value+1), i.toValue(id, n.value-1))
}

func (i *inverter) toValue(id nodeID, want uint64) []move {
	n := &i.nodes[id]
	want &= ir.Mask(int(n.width))
	if i.effort--; i.effort < 0 || want == n.value {
		return nil
	}
	switch n.kind {
	case variableNode:
		if n.variable.Allows(want) {
			return []move{{{id, want}}}
		}
	case joinedNode:
		return i.toBoth(n.x, want>>n.from, n.y, want&ir.Mask(int(n.from)))
	case operationNode:
		if n.op.IsComparison() {
			return i.toOutcome(n, want == 1)
		}
		if wired := i.toWired(id, want); wired != nil {
			return []move{wired}
		}
		return i.toResult(n, want)
	}
	return nil
}

// toBoth is for two nodes that must each have a value.
func (i *inverter) toBoth(x nodeID, xWant uint64, y nodeID, yWant uint64) (moves []move) {
	first, second := i.toValue(x, xWant), i.toValue(y, yWant)
	switch {
	case i.nodes[x].value == xWant:
		return second
	case i.nodes[y].value == yWant:
		return first
	case len(first) == 0 || len(second) == 0:
		return nil
	}
	return []move{slices.Concat(first[0], second[0])}
}

// toOutcome makes a comparison just true, or just false.
func (i *inverter) toOutcome(n *node, holds bool) []move {
	x, y := n.x, n.y
	switch n.op {
	case ir.Eq, ir.Ne:
		if holds == (n.op == ir.Eq) {
			return slices.Concat(i.toValue(x, i.nodes[y].value), i.toValue(y, i.nodes[x].value))
		}
		return slices.Concat(i.toOther(x), i.toOther(y))
	case ir.ULt, ir.SLt, ir.ULe, ir.SLe:
		gap := truth(holds == (n.op == ir.ULt || n.op == ir.SLt))
		if !holds {
			x, y = y, x
		}
		// Now x is to be below y by at least the gap.
		return slices.Concat(i.toValue(y, i.nodes[x].value+gap), i.toValue(x, i.nodes[y].value-gap), i.toValue(x, 0), i.toBoth(x, 0, y, gap))
	}
	return nil
}

func (i *inverter) toResult(n *node, want uint64) []move {
	x, y := i.nodes[n.x].value, i.nodes[n.y].value
	switch n.op {
	case ir.ZExt, ir.SExt:
		return i.toValue(n.x, want)
	case ir.Trunc:
		// The bits above may stay, or be cleared, or be what keeps the whole from being 0.
		above := uint64(1) << n.width
		return slices.Concat(i.toValue(n.x, x&^(above-1)|want), i.toValue(n.x, want+above))
	case ir.Add:
		return slices.Concat(i.toValue(n.x, want-y), i.toValue(n.y, want-x))
	case ir.Sub:
		return slices.Concat(i.toValue(n.x, want+y), i.toValue(n.y, x-want))
	case ir.Xor:
		return slices.Concat(i.toValue(n.x, want^y), i.toValue(n.y, want^x))
	case ir.Mul:
		return slices.Concat(i.toProduct(n.x, y, want, n.width), i.toProduct(n.y, x, want, n.width))
	case ir.And:
		return slices.Concat(i.toValue(n.x, x&^y|want), i.toValue(n.y, y&^x|want))
	case ir.Or:
		return slices.Concat(i.toValue(n.x, want&^y), i.toValue(n.y, want&^x))
	case ir.Shl:
		return slices.Concat(i.toProduct(n.x, 1<<y, want, n.width), i.toValue(n.y, uint64(bits.Len64(want)-bits.Len64(x))))
	case ir.LShr, ir.AShr:
		return i.toValue(n.x, want<<y|x&(1<<y-1))
	case ir.UDiv, ir.SDiv:
		return i.toValue(n.x, want*y)
	case ir.URem, ir.SRem:
		return i.toValue(n.x, x-n.value+want)
	}
	return nil
}

// toProduct gives a factor the quotient. If there is a remainder it also tries the next, since the value may have been only a bound.
func (i *inverter) toProduct(factor nodeID, other, want uint64, width uint8) []move {
	a, b := ir.Signed(want, int(width)), ir.Signed(other, int(width))
	switch {
	case b == 0:
		return nil
	case a%b == 0:
		return i.toValue(factor, uint64(a/b))
	}
	return slices.Concat(i.toValue(factor, uint64(a/b+1)), i.toValue(factor, uint64(a/b)))
}
