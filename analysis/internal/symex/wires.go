package symex

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// A number in a packet is put together from its bytes by shifts, masks and swaps. Such code only moves bits about,
// so a value is solved for in one step, by tracing each bit back to where it comes from.

// wire is the source of one bit of a node: a bit of another node or, if that is 0, a constant.
type wire struct {
	node nodeID
	bit  uint8
}

var (
	clearBit = wire{bit: 0}
	setBit   = wire{bit: 1}
)

// toWired returns the move that gives a node a value through its wires, or nil.
func (i *inverter) toWired(id nodeID, want uint64) (whole move) {
	var sources []assignment
	for bit, w := range i.wiresOf(id) {
		wanted := want >> bit & 1
		if w.node == id || w.node == 0 && uint64(w.bit) != wanted {
			return nil
		}
		if w.node == 0 {
			continue
		}
		at := slices.IndexFunc(sources, func(source assignment) bool { return source.node == w.node })
		if at < 0 {
			at, sources = len(sources), append(sources, assignment{w.node, i.nodes[w.node].value})
		}
		sources[at].value = sources[at].value&^(1<<w.bit) | wanted<<w.bit
	}
	// A single source may have several moves, which the other rules find.
	if len(sources) == 1 && i.nodes[sources[0].node].kind != variableNode {
		return nil
	}
	for _, source := range sources {
		if source.value == i.nodes[source.node].value {
			continue
		}
		moves := i.toValue(source.node, source.value)
		if len(moves) == 0 {
			return nil
		}
		whole = append(whole, moves[0]...)
	}
	return whole
}

// wiresOf returns those of a node, the lowest bit first. A bit that is really calculated is its own source.
func (f *formula) wiresOf(id nodeID) []wire {
	if f.wires[id] == nil {
		n := &f.nodes[id]
		wires := make([]wire, n.width)
		for bit := range n.width {
			wires[bit] = f.wireOf(id, int(bit))
		}
		f.wires[id] = wires
	}
	return f.wires[id]
}

func (f *formula) wireOf(id nodeID, bit int) wire {
	n, own := &f.nodes[id], wire{id, uint8(bit)}
	at := func(operand nodeID, bit int) wire {
		if wires := f.wiresOf(operand); 0 <= bit && bit < len(wires) {
			return wires[bit]
		}
		return clearBit
	}
	count, isByConstant := int(min(f.nodes[n.y].value, 64)), f.nodes[n.y].kind == constantNode
	switch {
	case n.kind == constantNode:
		return wire{bit: uint8(n.value >> bit & 1)}
	case n.kind == joinedNode && bit < int(n.from):
		return at(n.y, bit)
	case n.kind == joinedNode:
		return at(n.x, bit-int(n.from))
	case n.kind != operationNode:
	case n.op == ir.ZExt || n.op == ir.Trunc:
		return at(n.x, bit)
	case n.op == ir.SExt:
		return at(n.x, min(bit, int(n.from)-1))
	case n.op == ir.Shl && isByConstant:
		return at(n.x, bit-count)
	case n.op == ir.LShr && isByConstant:
		return at(n.x, bit+count)
	case n.op == ir.AShr && isByConstant:
		return at(n.x, min(bit+count, int(n.width)-1))
	case n.op == ir.And:
		return combined(at(n.x, bit), at(n.y, bit), setBit, own)
	case n.op == ir.Or, (n.op == ir.Add || n.op == ir.Xor) && f.areDisjoint(n.x, n.y):
		return combined(at(n.x, bit), at(n.y, bit), clearBit, own)
	}
	return own
}

// combined returns the wire of a bitwise `and` or `or`, which one constant leaves unchanged and the other decides.
func combined(x, y, neutral, own wire) wire {
	switch {
	case x == neutral:
		return y
	case y == neutral:
		return x
	case x.node == 0:
		return x
	case y.node == 0:
		return y
	}
	return own
}

// areDisjoint reports whether no bit can be set in both of two nodes, so that their sum has no carry.
func (f *formula) areDisjoint(x, y nodeID) bool {
	return slices.EqualFunc(f.wiresOf(x), f.wiresOf(y), func(a, b wire) bool { return a == clearBit || b == clearBit })
}
