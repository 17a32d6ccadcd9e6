package interp

import "lariat/analysis/internal/ir"

// Run is what the surroundings may do with a followed run in progress.
type Run struct{ m *Machine }

// Read is the first use of some bytes of made-up memory.
type Read struct {
	Origin Origin
	// Offset is from where the object's first pointer leads, and may be negative.
	Offset int64
	Type   ir.Type
	// View is the note of the load, if it has one, and Module is where that load is.
	View   *ir.View
	Module *ir.Module
	// Preset is what a global's own data has there.
	Preset uint64
}

// Scalar is a value in made-up memory, with its place.
type Scalar struct {
	Offset, Size int64
	Value        Value
	// IsTied says that the content of its object follows from other inputs, so what has not been read cannot be taken for zeros.
	IsTied bool
}

// Input returns a number that the surroundings may want to vary, and know by some number of their own.
func (r Run) Input(number, width int, bits uint64) Value {
	return r.Picked(number, width, Number(bits))
}

// Picked is like [Run.Input] for any value.
func (r Run) Picked(number, width int, v Value) Value {
	v = v.cut(width)
	v.term = r.m.tracer.add(Term{Kind: InputTerm, Width: uint8(width), HasInput: true, Ref: int32(number), Bits: v.bits})
	return v
}

// Apply carries out an operation on two integers.
func (r Run) Apply(op ir.Op, width int, x, y Value) Value { return r.m.apply(op, width, x, y) }

// Holds returns a truth value, and records that the course of the run depends on it.
func (r Run) Holds(condition Value) bool { return r.m.holds(condition, surroundingsPart) }

// surroundingsPart sets their decisions apart from those that the instruction in progress makes.
const surroundingsPart = 50

// Moved returns a pointer that is some bytes further on.
func (r Run) Moved(pointer, bytes Value) Value { return r.m.moved(pointer, bytes) }

// Address returns that of a name in a module.
func (r Run) Address(from *ir.Module, name string) Value { return r.m.symbol(from, name).start() }

// Abandon gives up the run.
func (r Run) Abandon() { abandon() }

// MakeUp returns a pointer to a new object, whose bytes the surroundings give when they are first read.
// It reaches as far as any run can, and a little way back, since a pointer may lead into the middle of something.
func (r Run) MakeUp(origin Origin) Value {
	m := r.m
	m.charge(0)
	o := m.reserve(madeUpObject, m.madeUpSize, greatestAlign)
	s := m.shadowOf(o)
	s.origin, s.initial = origin, &Object{size: o.size, shadow: &shadow{}}
	return Value{bits: uint64(o.entry()), defined: allDefined, object: o}
}

// MadeUpSize returns the number of bytes that a made-up object can have after its first pointer.
func (m *Machine) MadeUpSize() int64 { return m.madeUpSize - backRoom }

// Decisions returns the number that the followed run in progress has made.
func (m *Machine) Decisions() int { return len(m.tracer.Decisions) }

// First returns the value that made-up memory has at the start, at an offset from its first pointer.
func (r Run) First(pointer Value, offset int64, t ir.Type) Value {
	m := r.m
	size := m.target.SizeOf(t)
	term := m.firstContent(pointer.object, backRoom+offset, size, t)
	v := Value{bits: m.tracer.Terms[term].Bits, defined: allDefined, term: m.tracer.piece(term, 0, m.target.BitsOf(t))}
	if t == ir.Pointer {
		return m.pointerAt(v)
	}
	return v
}

// backRoom is the number of bytes that a made-up object has before its first pointer. It keeps that pointer aligned.
const backRoom = 256

// mostMadeUpBytes bounds the offset at which made-up memory can be used.
const mostMadeUpBytes = 1 << 20

// entry returns the address that the first pointer to an object has.
func (o *Object) entry() int64 {
	if o.kind == madeUpObject {
		return o.address + backRoom
	}
	return o.address
}

// extend gives made-up memory its bytes up to an offset.
func (m *Machine) extend(o *Object, end int64) {
	if end > mostMadeUpBytes {
		stop(OutOfMemory, "made-up memory is used at offset %d", end)
	}
	if more := end - int64(len(o.data)); more > 0 {
		m.spendOnBytes(more)
		o.data = append(o.data, make([]byte, more)...)
		if o.defined != nil {
			o.defined = append(o.defined, make([]byte, more)...)
			fill(o.defined[end-more:], definedByte)
		}
	}
}

// firstContent returns the term for some bytes of an object's initial content, and asks for those that are not known yet.
func (m *Machine) firstContent(o *Object, offset, size int64, t ir.Type) TermID {
	initial, before := o.shadow.initial, o.entry()-o.address
	for at := offset; at < offset+size; at++ {
		if initial.shadow.recordAt(at) != 0 {
			continue
		}
		read := Read{Origin: o.shadow.origin, Offset: at - before, Type: ir.I8}
		if at == offset && m.isUnread(initial, offset, size) {
			read.Type = t
			if len(m.frames) > 0 {
				f := &m.frames[len(m.frames)-1]
				if in := f.current(); in.Op == ir.Load {
					read.View, read.Module = in.View, f.Module
				}
			}
		}
		if preset := o.shadow.preset; at+m.target.SizeOf(read.Type) <= int64(len(preset)) {
			read.Preset = m.decode(preset[at:][:m.target.SizeOf(read.Type)])
		}
		m.settle(initial, m.tracer.Surroundings.Content(Run{m}, read), before)
		if initial.shadow.recordAt(at) == 0 {
			stop(Opaque, "made-up memory has no content at offset %d", read.Offset)
		}
	}
	return m.termAt(initial, offset, size, t, 0)
}

func (m *Machine) isUnread(initial *Object, offset, size int64) bool {
	for at := offset; at < offset+size; at++ {
		if initial.shadow.recordAt(at) != 0 {
			return false
		}
	}
	return true
}

// settle notes an answer of the surroundings. It must not change what an earlier one has said.
func (m *Machine) settle(initial *Object, s Scalar, before int64) {
	offset := s.Offset + before
	if offset < 0 || !m.isUnread(initial, offset, s.Size) {
		stop(Opaque, "made-up memory is read as two types")
	}
	m.extend(initial, offset+s.Size)
	m.encode(initial.data[offset:][:s.Size], s.Value.bits)
	id := m.tracer.addRecord(record{term: m.tracer.termOf(s.Value, int(8*s.Size)), start: offset, size: s.Size})
	initial.shadow.note(offset, s.Size, id)
	initial.shadow.isTied = initial.shadow.isTied || s.IsTied
}
