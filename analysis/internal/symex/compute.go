package symex

import (
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// compute returns the value of a node from those of its operands. Where a run would crash it gives some value, since only a run can tell what follows.
func (f *formula) compute(n *node) uint64 {
	x, y := f.nodes[n.x].value, f.nodes[n.y].value
	switch n.kind {
	case joinedNode:
		return x<<n.from | y
	case lookupNode:
		return f.lookUp(n, x)
	case operationNode:
		return operate(n, x, y) & ir.Mask(int(n.width))
	}
	return n.value
}

// lookUp keeps the value that a node has if the address is outside its table. The condition that follows then still fails.
func (f *formula) lookUp(n *node, address uint64) (value uint64) {
	offset, size := address-n.table.address, uint64(n.width/8)
	if offset > uint64(len(n.table.data)) || offset+size > uint64(len(n.table.data)) {
		return n.value
	}
	for i, b := range n.table.data[offset:][:size] {
		if f.isBigEndian {
			value = value<<8 | uint64(b)
		} else {
			value |= uint64(b) << (8 * i)
		}
	}
	return value
}

func operate(n *node, x, y uint64) uint64 {
	a, b := ir.Signed(x, int(n.from)), ir.Signed(y, int(n.from))
	switch n.op {
	case ir.Add:
		return x + y
	case ir.Sub:
		return x - y
	case ir.Mul:
		return x * y
	case ir.And:
		return x & y
	case ir.Or:
		return x | y
	case ir.Xor:
		return x ^ y
	case ir.Shl:
		return x << y
	case ir.LShr:
		return x >> y
	case ir.AShr:
		return uint64(a >> y)
	case ir.Trunc, ir.ZExt:
		return x
	case ir.SExt:
		return uint64(a)
	case ir.Eq:
		return truth(x == y)
	case ir.Ne:
		return truth(x != y)
	case ir.ULt:
		return truth(x < y)
	case ir.ULe:
		return truth(x <= y)
	case ir.SLt:
		return truth(a < b)
	case ir.SLe:
		return truth(a <= b)
	case ir.SDiv, ir.SRem, ir.UDiv, ir.URem:
		return divide(n.op, x, y, a, b)
	}
	return interp.OperateOnFloats(n.op, int(n.from), int(n.width), x, y)
}

func divide(op ir.Op, x, y uint64, a, b int64) uint64 {
	switch {
	case y == 0:
		return 0
	case op == ir.UDiv:
		return x / y
	case op == ir.URem:
		return x % y
	case op == ir.SDiv:
		return uint64(a / b)
	}
	return uint64(a % b)
}

func truth(holds bool) uint64 {
	if holds {
		return 1
	}
	return 0
}
