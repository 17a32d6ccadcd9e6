package interp

import (
	"slices"
	"sort"

	"lariat/analysis/internal/ir"
)

// Object is a stretch of memory that was made as one. No pointer leads from one object into another.
type Object struct {
	kind          objectKind
	address, size int64
	data          []byte
	// defined has a mask for each byte of data. It is nil while all of them are defined.
	defined []byte
	isDead  bool
	// name and definition are those of a symbol.
	name       string
	definition ir.Definition
	// declared is the definition, or else what the module that first named it says of it.
	declared ir.Definition

	// isLasting says that it outlasts a followed run, and isPreset that an initialiser has written it.
	isLasting, isPreset bool
	// isReplaceable says that it is a weak function, so the real program may have other code here.
	isReplaceable bool
	// born is the epoch of the followed run in which it was made.
	born   int32
	shadow *shadow
}

type objectKind uint8

const (
	stackObject objectKind = iota
	// A heapObject can be freed, and a lastingObject cannot.
	heapObject
	lastingObject
	// A symbolObject is a global, a function, or a name with no definition.
	symbolObject
	// A madeUpObject is memory that a followed run was handed. It has bytes only as far as it has been used.
	madeUpObject
)

func (o *Object) start() Value { return Value{bits: uint64(o.address), defined: allDefined, object: o} }

// memory gives each object an address, so that a pointer can be stored as bytes, or turned into a number and back, as on the target.
//
// A pointer in a register knows its object. One that comes from bytes finds it by its address. So that this is the right one,
// objects lie far apart, and an address is used again only when there are no others.
type memory struct {
	// heap holds all the objects that are neither on the stack nor made up.
	heap, madeUp, stackRegion region
	madeUpSize                int64
	// tracer is set during a followed run, and epoch counts its visits to the loop's head.
	tracer *tracer
	epoch  int32
	// gap is the least distance between two objects.
	gap            int64
	used, maxBytes int64
}

// region is a part of the address space. Its objects are in the order of their addresses.
type region struct {
	objects          []*Object
	first, next, end int64
	// dead counts the objects that have been freed, and lasting the first ones, which are known to outlast a followed run.
	dead, lasting int
}

// greatestAlign suits every type, and overhead is what an object or a call costs besides its bytes.
const (
	greatestAlign = 16
	overhead      = 64
)

func newMemory(target ir.Target, maxBytes int64) memory {
	// Real 64-bit addresses have 47 bits, and some programs keep flags in the rest.
	bits := min(target.PointerBits, 47)
	space, gap := int64(1)<<bits, int64(1)<<(bits/2-6)
	// The lowest addresses stay free, so that a member of a null pointer lies in no object.
	heapStart, stackStart := space/64, space/4*3
	return memory{
		heap:        region{first: heapStart, next: heapStart, end: stackStart},
		madeUp:      region{first: stackStart, next: stackStart, end: stackStart},
		madeUpSize:  max(2*backRoom, space>>11),
		stackRegion: region{first: stackStart, next: stackStart, end: space - space/64},
		gap:         gap,
		maxBytes:    maxBytes,
	}
}

// setAsideMadeUp takes most of the heap's addresses, which must not be in use yet, for made-up objects.
func (m *memory) setAsideMadeUp() {
	m.heap.end /= 3
	m.madeUp.first, m.madeUp.next = m.heap.end, m.heap.end
}

// allocate makes an object, of zeros if it is defined.
func (m *memory) allocate(kind objectKind, size, align int64, isDefined bool) *Object {
	m.charge(size)
	object := m.reserve(kind, size, align)
	object.data = make([]byte, size)
	if !isDefined {
		object.defined = make([]byte, size)
	}
	return object
}

// charge counts an object or a frame against the budget.
func (m *memory) charge(size int64) {
	m.grow(size)
	m.used += overhead
}

// grow counts some bytes against the budget. A size that looks negative is a huge one.
func (m *memory) grow(size int64) {
	if size < 0 || size > m.maxBytes-m.used {
		stop(OutOfMemory, "%d more bytes exceed the budget of %d", uint64(size), m.maxBytes)
	}
	m.used += size
}

func (m *memory) refund(size int64) { m.used -= size + overhead }

// reserve finds an address for an object that has no bytes yet.
func (m *memory) reserve(kind objectKind, size, align int64) *Object {
	r := &m.heap
	switch kind {
	case stackObject:
		r = &m.stackRegion
	case madeUpObject:
		r = &m.madeUp
	}
	place := func() int64 { return (r.next + m.gap + align - 1) &^ (align - 1) }
	if size > r.end-place() && m.tracer == nil {
		r.rewind()
	}
	if size > r.end-place() {
		stop(OutOfMemory, "the addresses are used up")
	}
	object := &Object{kind: kind, address: place(), size: size, isLasting: m.tracer == nil || kind == symbolObject}
	if kind != symbolObject && kind != madeUpObject {
		object.born = m.epoch
	}
	r.objects, r.next = append(r.objects, object), object.address+size
	return object
}

// rewind makes the addresses after the last live object free again.
func (r *region) rewind() {
	r.sweep()
	r.next = r.first
	if n := len(r.objects); n > 0 {
		r.next = r.objects[n-1].address + r.objects[n-1].size
	}
}

func (r *region) sweep() {
	r.objects, r.dead, r.lasting = slices.DeleteFunc(r.objects, func(o *Object) bool { return o.isDead }), 0, 0
}

func (m *memory) kill(o *Object) {
	if o.kind != madeUpObject {
		m.refund(o.size)
	}
	o.isDead, o.data, o.defined = true, nil, nil
}

// allocation returns the object on the heap that starts at a pointer.
func allocation(pointer Value) *Object {
	o := pointer.object
	if o == nil || o.isDead || o.kind != heapObject && o.kind != madeUpObject || pointer.bits != uint64(o.entry()) {
		stop(BadFree, "this is not the start of a live object on the heap")
	}
	return o
}

func (m *Machine) free(pointer Value) {
	o := allocation(pointer)
	if m.tracer != nil {
		// The object stays listed, since the run is to be undone.
		m.willWrite(o)
		m.kill(o)
		if o.born < m.epoch {
			m.noteFreed(o)
		}
		return
	}
	m.kill(o)
	// Dead objects are dropped in batches, which keeps the cost of each constant.
	if m.heap.dead++; m.heap.dead > len(m.heap.objects)/2 {
		m.heap.sweep()
	}
}

// popStack ends the lives of the objects on the stack but the first so many.
func (m *memory) popStack(kept int) {
	r := &m.stackRegion
	for _, o := range r.objects[kept:] {
		m.kill(o)
	}
	r.objects = r.objects[:kept]
}

// pointerAt gives a number the object that it lies in or close to. A pointer may be a little outside its object, as at its end.
func (m *memory) pointerAt(address Value) Value {
	address.object = nil
	r, at := &m.heap, int64(address.bits)
	if at >= m.stackRegion.first {
		r = &m.stackRegion
	} else if at >= m.madeUp.first {
		r = &m.madeUp
	}
	if !address.isDefined() || at < r.first {
		return address
	}
	reach := m.gap / 2
	after := sort.Search(len(r.objects), func(i int) bool { return r.objects[i].address-reach > at })
	if after > 0 && at < r.objects[after-1].address+r.objects[after-1].size+reach {
		address.object = r.objects[after-1]
	}
	return address
}
