package crash

import (
	"math/big"

	"lariat/analysis/internal/program"
)

// extent is the storage that a pointer is seen to lead into. The zero value says nothing.
type extent struct {
	// bytes is the size of the storage, and stride that of what the pointer counts.
	bytes  program.Expr
	stride int64
	// offset counts the bytes up to the pointer. Where it is nil, start may point to the first byte.
	offset, start program.Expr
	// needs, if set, must hold for the storage to be there. Its operands may change, so no holder keeps such an extent.
	needs program.Expr
}

// Layout is what the lowering says of the sizes on the way to a place. Each is 0 if it is not known.
type Layout struct {
	// Target is the size of what its pointer leads to, and Bytes is its own.
	Target, Bytes int64
	// Lengths has that of the array for each index.
	Lengths []int64
}

var (
	zero   = program.Integer(0)
	never  = zero
	always = program.Integer(1)
)

// oneCharacter is all that is sure of what a search finds.
var oneCharacter = extent{bytes: program.Integer(1), stride: 1, offset: zero}

// holds returns the test that some bytes from a pointer on lie in the extent.
func (x extent) holds(pointer, bytes program.Expr) program.Expr {
	if x.bytes == nil || bytes == nil || x.offset == nil && (x.start == nil || x.stride == 0) {
		return never
	}
	offset := x.offset
	if offset == nil {
		offset = fold(program.Mul, program.Integer(x.stride), fold(program.Sub, pointer, x.start))
	}
	fits := both(fold(program.LessEq, zero, bytes), fold(program.LessEq, fold(program.Add, offset, bytes), x.bytes))
	return both(x.needs, both(fold(program.LessEq, zero, offset), fits))
}

// moved returns the extent of a pointer to which a count is added, or from which one is taken.
func (x extent) moved(op program.Op, count program.Expr) extent {
	if op != program.Add && op != program.Sub || x.stride == 0 {
		return extent{}
	}
	if x.offset != nil {
		x.offset = fold(op, x.offset, fold(program.Mul, program.Integer(x.stride), count))
	}
	return x
}

// cast returns the extent of a pointer that now counts in another stride.
func (x extent) cast(d *program.Derived, stride int64) extent {
	if x.stride = stride; x.start != nil {
		start := *d
		start.Operands, start.Own = []program.Expr{x.start}, false
		x.start = &start
	}
	return x
}

// kept returns what stays true of a pointer while its holder has it.
// Only a private variable keeps its offset, since nothing unseen can change it. Any other is compared with the start at each use.
// A pointer in memory keeps it too if it leads to one whole object, as a link does.
func (x extent) kept(h holder) extent {
	_, isFixed := x.offset.(program.Number)
	isLink := h.variable == nil && h.member != "" && isZero(x.offset) && isSame(x.bytes, known(x.stride))
	if !isLink && (!isFixed || h.variable == nil || !h.variable.IsPrivate()) {
		x.offset = nil
	}
	if x.needs != nil || x.offset == nil && x.start == nil {
		return extent{}
	}
	return x
}

// or returns what is true of a pointer that has either of two extents.
func (x extent) or(other extent) extent {
	if x.start != nil && isSame(x.start, other.start) && isSame(x.bytes, other.bytes) && isSame(x.needs, other.needs) {
		if !isSame(x.offset, other.offset) {
			x.offset = nil
		}
		return x
	}
	if x.equals(other) {
		return x
	}
	// Of two fixed sizes, the lesser is there either way.
	a, isFixed := x.bytes.(program.Number)
	b, isOtherFixed := other.bytes.(program.Number)
	if !isFixed || !isOtherFixed || !isZero(x.offset) || !isZero(other.offset) || x.needs != nil || other.needs != nil || x.stride != other.stride {
		return extent{}
	}
	if b.Value.Cmp(a.Value) < 0 {
		a = b
	}
	return extent{bytes: a, stride: x.stride, offset: zero}
}

func (x extent) equals(other extent) bool {
	return x.stride == other.stride && isSame(x.bytes, other.bytes) && isSame(x.offset, other.offset) && isSame(x.start, other.start) && isSame(x.needs, other.needs)
}

func isSame(a, b program.Expr) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return program.Equivalent(a, b)
}

// inBounds returns the test that a place lies within its storage, if that is the run's own.
func (r Rules) inBounds(s *state, d *program.Derived) program.Expr {
	layout, indexes := r.LayoutOf(d.Place), d.Operands
	var test program.Expr = always
	if d.Place.Root == nil {
		if len(indexes) == 0 {
			return always
		}
		p := r.evaluate(s, indexes[0])
		if p.flaws&Own == 0 {
			return always
		}
		test, indexes = p.extent.holds(indexes[0], known(layout.Target)), indexes[1:]
	}
	for i, length := range layout.Lengths {
		test = both(test, both(fold(program.LessEq, zero, indexes[i]), fold(program.Less, indexes[i], program.Integer(length))))
	}
	return test
}

// addressed returns the extent of an address. That of an array is the address of its first element.
func (r Rules) addressed(s *state, d *program.Derived) extent {
	layout, path := r.LayoutOf(d.Place), d.Place.Path
	x := extent{bytes: known(layout.Bytes), stride: layout.Bytes, offset: zero}
	if len(path) > 0 && path[len(path)-1] == program.Element {
		x.bytes = known(layout.Bytes * d.Place.Length)
	}
	if test := r.inBounds(s, d); !isSame(test, always) {
		x.needs = test
	} else if d.Place.Root != nil {
		x.start = d
	}
	return x
}

// sized returns the extent of a literal or an allocation.
func (r Rules) sized(d *program.Derived) extent {
	x := extent{stride: r.Strides[d.Pointee], offset: zero}
	if d.Kind == program.Allocation {
		x.bytes = known(r.Allocations[d.Object])
	} else {
		x.bytes, x.start = known(r.Literals[d.Operation]), d
	}
	if x.bytes == nil {
		return extent{}
	}
	return x
}

// known returns a size, or nil for 0.
func known(bytes int64) program.Expr {
	if bytes == 0 {
		return nil
	}
	return program.Integer(bytes)
}

// fold applies an operator, at once if it can.
func fold(op program.Op, left, right program.Expr) program.Expr {
	a, isLeftKnown := left.(program.Number)
	b, isRightKnown := right.(program.Number)
	switch {
	case op == program.Mul && isSame(left, always), op == program.Add && isZero(left):
		return right
	case !isLeftKnown || !isRightKnown:
		return program.Binary{Op: op, Left: left, Right: right}
	case op == program.Add:
		return program.Number{Value: new(big.Rat).Add(a.Value, b.Value)}
	case op == program.Sub:
		return program.Number{Value: new(big.Rat).Sub(a.Value, b.Value)}
	case op == program.Mul:
		return program.Number{Value: new(big.Rat).Mul(a.Value, b.Value)}
	}
	if order := a.Value.Cmp(b.Value); order < 0 || order == 0 && op == program.LessEq {
		return always
	}
	return never
}

// both joins two tests, of which the first may be nil.
func both(a, b program.Expr) program.Expr {
	switch {
	case a == nil || isSame(a, always) || isZero(b):
		return b
	case isSame(b, always) || isZero(a):
		return a
	}
	return program.Binary{Op: program.And, Left: a, Right: b}
}
