package interp

import (
	"bytes"
	"slices"

	"lariat/analysis/internal/ir"
)

const definedByte = 0xff

// access returns the object and the offset of some bytes, or stops the run if they may not be used.
func (m *Machine) access(pointer Value, size int64, isWrite bool) (*Object, int64) {
	if m.tracer != nil {
		m.accessTraced(pointer)
	}
	address, o := pointer.address(), pointer.object
	if o == nil {
		m.stopOutsideObjects(address)
	}
	m.requireData(o)
	offset := address - o.address
	switch {
	case o.isDead:
		stop(Dangling, "the object's life has ended")
	case size < 0 || offset < 0 || offset > o.size-size:
		stop(OutOfBounds, "%d bytes at offset %d of an object of %d", uint64(size), offset, o.size)
	case isWrite && o.isConstant():
		stop(ReadOnly, "`%s` is constant", o.name)
	case o.kind == madeUpObject:
		m.extend(o, offset+size)
	}
	if m.isHoisting && !isWrite {
		m.readInInitializer(o)
	}
	if isWrite && m.tracer != nil {
		m.willWrite(o)
		m.noteReach(o, offset+size)
	} else if isWrite {
		o.isPreset = true
	}
	return o, offset
}

func (m *Machine) requireData(o *Object) {
	if o.kind == symbolObject && o.data == nil {
		m.initialize(o)
	}
}

// stopOutsideObjects tells the errors of an address with no object apart. Where objects have been, it was most likely one of those.
func (m *Machine) stopOutsideObjects(address int64) {
	if 0 <= address && address < m.heap.first {
		stop(NullAccess, "the address is %d", address)
	}
	for _, r := range []*region{&m.heap, &m.stackRegion} {
		if r.first <= address && address < r.next {
			stop(Dangling, "no live object is at %#x", address)
		}
	}
	stop(OutOfBounds, "no object is at %#x", uint64(address))
}

// shiftOf returns the position, in a value of some size, of the bits of its byte at an offset.
func (m *Machine) shiftOf(offset, size int) int {
	if m.target.BigEndian {
		return 8 * (size - 1 - offset)
	}
	return 8 * offset
}

func (m *Machine) load(t ir.Type, pointer Value) Value {
	size := int(m.target.SizeOf(t))
	o, offset := m.access(pointer, int64(size), false)
	v := Number(m.decode(o.data[offset:][:size]))
	if o.defined != nil {
		v.defined = m.decode(o.defined[offset:][:size]) | ^ir.Mask(8*size)
	}
	if m.tracer != nil {
		v = m.loaded(v, t, pointer, offset)
	}
	if t == ir.Pointer {
		return m.pointerAt(v)
	}
	return v
}

func (m *Machine) decode(data []byte) (bits uint64) {
	for i, b := range data {
		bits |= uint64(b) << m.shiftOf(i, len(data))
	}
	return bits
}

func (m *Machine) encode(data []byte, bits uint64) {
	for i := range data {
		data[i] = byte(bits >> m.shiftOf(i, len(data)))
	}
}

func (m *Machine) store(t ir.Type, pointer, v Value) {
	size := m.target.SizeOf(t)
	o, offset := m.access(pointer, size, true)
	m.encode(o.data[offset:][:size], v.bits)
	if o.defined != nil || !v.isDefined() {
		m.encode(m.masksOf(o)[offset:][:size], v.defined)
	}
	if m.tracer != nil {
		m.stored(pointer, v, offset, size, m.target.BitsOf(t))
	}
}

// masksOf returns an object's masks, and makes them if it had none.
func (m *Machine) masksOf(o *Object) []byte {
	if o.defined == nil {
		m.spendOnBytes(int64(len(o.data)))
		o.defined = bytes.Repeat([]byte{definedByte}, len(o.data))
	}
	return o.defined
}

// copy moves bytes, defined or not. With a size of 0 the pointers may be anything.
func (m *Machine) copy(to, from Value, size int64) {
	if size == 0 {
		m.wroteNothing(to)
		return
	}
	source, sourceOffset := m.access(from, size, false)
	o, offset := m.access(to, size, true)
	m.spendOnBytes(size)
	copy(o.data[offset:], source.data[sourceOffset:][:size])
	switch {
	case source.defined != nil:
		copy(m.masksOf(o)[offset:], source.defined[sourceOffset:][:size])
	case o.defined != nil:
		fill(o.defined[offset:][:size], definedByte)
	}
	if m.tracer != nil {
		m.copied(to, from, offset, sourceOffset, size)
	}
}

func (m *Machine) fill(to, v Value, size int64) {
	if size == 0 {
		m.wroteNothing(to)
		return
	}
	o, offset := m.access(to, size, true)
	m.spendOnBytes(size)
	fill(o.data[offset:][:size], byte(v.bits))
	if o.defined != nil || !v.isDefined() {
		fill(m.masksOf(o)[offset:][:size], byte(v.defined))
	}
	if m.tracer != nil {
		m.filled(to, v, offset, size)
	}
}

func fill(data []byte, b byte) {
	for i := range data {
		data[i] = b
	}
}

// bytesAt returns memory that is about to leave the program, and so must be defined. The result is no copy.
func (m *Machine) bytesAt(pointer Value, size int64) []byte {
	if size == 0 {
		return nil
	}
	o, offset := m.access(pointer, size, false)
	if o.defined != nil && slices.ContainsFunc(o.defined[offset:][:size], func(mask byte) bool { return mask != definedByte }) {
		stop(Undefined, "a byte was never set")
	}
	for i := int64(0); m.tracer != nil && i < size; i++ {
		// The byte may not have been made up yet.
		b := m.load(ir.I8, m.moved(pointer, Number(uint64(i))))
		m.decide(ExactDecision, b, 0)
		o.data[offset+i] = byte(b.bits)
	}
	return o.data[offset:][:size]
}

// putBytes writes bytes that come from outside the program.
func (m *Machine) putBytes(pointer Value, data []byte) {
	m.fill(pointer, Number(0), int64(len(data)))
	if len(data) > 0 {
		o, offset := m.access(pointer, int64(len(data)), true)
		copy(o.data[offset:], data)
	}
}
