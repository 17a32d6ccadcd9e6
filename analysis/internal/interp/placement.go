package interp

import (
	"cmp"

	"lariat/analysis/internal/ir"
)

// A real allocator picks other addresses than this machine does: it uses a freed one again, and may grow a block where it lies.
// So a value that tells where an object was put is treated like a volatile read. A round that it steers does not repeat,
// and a run that it steers is assumed.
//
// An address is known by its bits, so it makes no difference whether it became a number by a cast, a union or a copy.
// Each operation on one tells of its place, unless the result is the same wherever the object lies, or is another address in it.

// pageSize bounds the numbers near 0 that are no address, and the alignments that a program may ask for.
const pageSize = 4096

// ended stands for each object of a call that has returned, since those are no longer listed.
var ended = &Object{kind: stackObject, isDead: true}

// placedAt returns the object that a number is an address in, if an allocator has placed that or may use its place again.
func (m *Machine) placedAt(bits uint64) *Object {
	if bits < uint64(m.heap.first) || bits >= uint64(m.stackRegion.next) {
		return nil
	}
	o := m.pointerAt(Number(bits)).object
	switch {
	case o == nil && bits >= uint64(m.stackRegion.first):
		return ended
	case o == nil || o.kind == symbolObject || o.kind == madeUpObject && !o.isDead:
		return nil
	}
	return o
}

// unsteady marks a value that may be another in each round.
func (m *Machine) unsteady(v Value, width int) Value {
	v.term = m.tracer.wrap(VolatileTerm, m.tracer.termOf(v, width), 0, 0)
	return v
}

// varying marks one that, besides, a real run need not have at all.
func (m *Machine) varying(v Value, width int) Value {
	v = m.unsteady(v, width)
	m.tracer.Terms[v.term].isAssumed = true
	return v
}

// heedPlacement marks the result of an operation if it tells where an object was put.
func (m *Machine) heedPlacement(f *frame, in *ir.Instruction, x, y, result Value) Value {
	from, to := in.Operands[0].Type, f.Function.Registers[in.Results[0]]
	if from.IsFloat() || m.target.BitsOf(from) != m.target.PointerBits || to == ir.Pointer {
		return result
	}
	a, b := m.placedAt(x.bits), m.placedAt(y.bits)
	// The library hashes and orders addresses for its own ends. It gives one away only by printing it.
	if a == nil && b == nil || f.Module.IsLibrary && !m.isPrinting() {
		return result
	}
	o, other := cmp.Or(a, b), y.bits
	if a == nil {
		other = x.bits
	}
	var isSame bool
	switch op := in.Op; {
	case op == ir.Bitcast:
		isSame = !to.IsFloat()
	case a != nil && b != nil && (op == ir.Eq || op == ir.Ne) && a != b:
		// An address that is only a number does not keep its object from Go's collector.
		isSame = a.holds(x.bits) && b.holds(y.bits) && (from == ir.Pointer || o.kind != lastingObject)
	case a != nil && b != nil:
		isSame = a == b && (a != ended || x.bits == y.bits) && (op.IsComparison() || op == ir.Sub || op == ir.Distance)
	case op.IsComparison():
		isSame = m.isNeverPlaced(other)
	case op == ir.Add, op == ir.Sub && a != nil:
		isSame = m.placedAt(result.bits) == o
	case op == ir.Or, op == ir.Xor:
		isSame = other < m.sureAlign(o)
	case op == ir.URem && a != nil:
		isSame = other&(other-1) == 0 && other <= m.sureAlign(o)
	case op == ir.And:
		isSame = m.keepsAlignment(o, other)
	}
	width := m.target.BitsOf(to)
	switch {
	case isSame:
		return result
	case f.Module.IsLibrary, in.Op == ir.And && m.roundsDown(o, other):
		// Digits and padding may differ from round to round, but a run that only prints or aligns is still a real one.
		return m.unsteady(result, width)
	}
	return m.varying(result, width)
}

// isPrinting reports whether the library's code in progress serves a formatter.
func (m *Machine) isPrinting() bool {
	for i := len(m.frames) - 1; i >= 0 && m.frames[i].Module.IsLibrary; i-- {
		if m.frames[i].Function.Traits&(ir.Formats|ir.TakesFormat) != 0 {
			return true
		}
	}
	return false
}

// holds reports whether an address is that of a live byte, which no other object can share.
func (o *Object) holds(address uint64) bool {
	return !o.isDead && address-uint64(o.address) < uint64(o.size)
}

// isNeverPlaced reports whether a number is null or close to it, as -1 is, or leads to an object that was there from the start.
func (m *Machine) isNeverPlaced(bits uint64) bool {
	isNearNull := bits < pageSize || ir.Mask(m.target.PointerBits)-bits < pageSize
	return isNearNull || m.pointerAt(Number(bits)).object != nil
}

// sureAlign returns the alignment that an object has in every real run, or else the one that the program has made within it.
func (m *Machine) sureAlign(o *Object) uint64 {
	word := int64(m.target.PointerBits / 8)
	align := max(1, min(o.size&-o.size, word))
	if o.kind == heapObject {
		align = min(m.alignFor(o.size), 2*word)
	}
	if o.shadow != nil {
		return max(uint64(align), o.shadow.alignedTo)
	}
	return uint64(align)
}

// roundsDown reports whether a mask drops only such bits of an address as an alignment does.
func (m *Machine) roundsDown(o *Object, mask uint64) bool {
	return o != ended && ^mask&ir.Mask(m.target.PointerBits) < pageSize
}

// keepsAlignment reports whether a mask tests or makes an alignment that the object has wherever it lies, and notes a new one.
func (m *Machine) keepsAlignment(o *Object, mask uint64) bool {
	dropped := ^mask & ir.Mask(m.target.PointerBits)
	// Each fresh object of a loop may lie otherwise, so only an older one gains an alignment.
	if o.born == 0 && m.roundsDown(o, mask) {
		s := m.shadowOf(o)
		s.alignedTo = max(s.alignedTo, dropped+1)
	}
	return min(mask, dropped) < m.sureAlign(o)
}

// isPartOfAddress reports whether a load has read only some bytes of a stored address, as `memcmp` does.
func (m *Machine) isPartOfAddress(f *frame, pointer Value, t ir.Type) bool {
	o, word := pointer.object, int64(m.target.PointerBits/8)
	start := (int64(pointer.bits) - o.address) &^ (word - 1)
	if m.target.SizeOf(t) >= word || start+word > int64(len(o.data)) {
		return false
	}
	// Go's runtime hashes and compares keys by their bytes, which gives no address away.
	target := m.placedAt(m.decode(o.data[start:][:word]))
	return target != nil && (target.kind == heapObject || target.kind == lastingObject && !f.Module.IsLibrary)
}
