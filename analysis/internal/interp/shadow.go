package interp

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// shadow is what a followed run knows of an object, beyond its bytes.
type shadow struct {
	// number is the object's index among those of the trace.
	number int32
	// records says where each byte came from. It has 0, or ends, at the bytes that still have their first content.
	records []recordID
	// initial, if set, collects the first content as the surroundings give it. preset is what the program had put there.
	initial *Object
	origin  Origin
	preset  []byte
	// disturbedBy is 1 more than the index of the last foreign call that was handed it, or 0. mayBeChanged says that one of those was no stand-in.
	disturbedBy  int32
	mayBeChanged bool
	// isAssumed says that the real program need not start with this content.
	isAssumed bool
	// alignedTo is the greatest power of two to which the run has rounded an address in it.
	alignedTo uint64
	// isTied is as for a [Scalar], in the shadow of a first content.
	isTied bool
	// isWritten says that the run has changed it. An object that outlasts the run has then been saved.
	isWritten               bool
	savedData, savedDefined []byte
}

type recordID int32

// record describes one write. It is either of a scalar, or a copy of the bytes that another record describes.
type record struct {
	// epoch counts the visits to the loop's head before the write.
	epoch int32
	// term is the scalar's, if it has one, and start and size are its place in the object.
	term        TermID
	start, size int64
	// from is the source of a copy, in which each byte's offset was greater by distance, and inner its record there.
	from     *Object
	distance int64
	inner    recordID
}

func (t *tracer) addRecord(r record) recordID {
	t.records = append(t.records, r)
	return recordID(len(t.records) - 1)
}

func (s *shadow) recordAt(offset int64) recordID {
	if offset >= int64(len(s.records)) {
		return 0
	}
	return s.records[offset]
}

func (s *shadow) note(offset, size int64, id recordID) {
	if more := offset + size - int64(len(s.records)); more > 0 {
		s.records = append(s.records, make([]recordID, more)...)
	}
	for i := range s.records[offset:][:size] {
		s.records[offset+int64(i)] = id
	}
}

func (m *Machine) shadowOf(o *Object) *shadow {
	if o.shadow == nil {
		t := m.tracer
		o.shadow, t.objects = &shadow{number: int32(len(t.objects)), isAssumed: m.isDoubtful(o)}, append(t.objects, o)
		if o.kind == symbolObject {
			m.shareWithSystem(o)
			m.offerGlobal(o)
		}
	}
	return o.shadow
}

// offerGlobal lets the surroundings make up the content of a variable.
func (m *Machine) offerGlobal(o *Object) {
	g := o.declared.Global
	if g == nil || g.ReadOnly {
		return
	}
	// An initialiser may set the library's variables too.
	m.requireInitialized()
	if o.isLibrarys() {
		return
	}
	m.requireConstructed(o.declared.Module)
	origin, isPicked := m.tracer.Surroundings.Global(o.declared)
	switch {
	case isPicked:
		o.shadow.origin, o.shadow.initial = origin, &Object{shadow: &shadow{}}
		o.shadow.isAssumed = m.isPickAssumed(o)
		if !g.IsExternal && g.Opaque == "" {
			m.requireData(o)
			o.shadow.preset = slices.Clone(o.data)
		} else if o.data == nil {
			o.data = make([]byte, o.size)
		}
	case len(m.failedInitializers) > 0 && !o.isPreset:
		stop(Opaque, "the initialiser of `%s` could not be run", o.name)
	}
}

// isPickAssumed reports whether a run that is steered by a variable which the surroundings make up may be no real one.
func (m *Machine) isPickAssumed(o *Object) bool {
	g := o.declared.Global
	if g.IsExternal {
		// A process starts with the one value that the unseen definition gives it.
		return m.tracer.Start.Function.Notes.StartsProgram && (g.Notes.Shape == nil || !g.Notes.Shape.IsHandle)
	}
	// A weak number is an input, whatever it was at first. A pointer that the program has set stays as it is.
	return o.shadow.isAssumed && (m.isUnknown || mayHoldPointer(g))
}

// accessTraced comes before each access of a followed run.
func (m *Machine) accessTraced(pointer Value) {
	m.decide(AddressDecision, pointer, 0)
	if pointer.object != nil && pointer.isDefined() {
		m.shadowOf(pointer.object)
	}
}

// willWrite saves an object that must be as it was for the next run.
func (m *Machine) willWrite(o *Object) {
	s := m.shadowOf(o)
	if !s.isWritten && o.isLasting {
		m.spendOnBytes(o.size)
		s.savedData, s.savedDefined = slices.Clone(o.data), slices.Clone(o.defined)
	}
	s.isWritten = true
	m.noteWrite(o)
	m.noteQuietWrite(o)
}

// loaded gives a value that has been read its term, and the bits that made-up memory has not had until now.
func (m *Machine) loaded(v Value, t ir.Type, pointer Value, offset int64) Value {
	trace, o, size := m.tracer, pointer.object, m.target.SizeOf(t)
	term := TermID(0)
	if !o.isConstant() {
		term = m.termAt(o, offset, size, t, m.epoch)
	}
	if term != 0 {
		v.bits = trace.Terms[term].Bits & v.defined
	}
	// What only prints goes on as before, whatever has become of the library's state.
	isDisturbed := o.shadow.isAssumed || o.shadow.mayBeChanged && (!o.isLibrarys() || !m.isQuiet())
	if pointer.term != 0 || isDisturbed || m.epoch > 0 && !o.isConstant() {
		v.term = term
		term = trace.wrap(LoadedTerm, trace.termOf(v, int(8*size)), pointer.term, o.shadow.number)
		trace.Terms[term].isAssumed = trace.Terms[term].isAssumed || isDisturbed
	}
	if v.term = term; term != 0 {
		v.term = trace.piece(term, 0, m.target.BitsOf(t))
	}
	return v
}

func (o *Object) isLibrarys() bool { return o.declared.Module != nil && o.declared.Module.IsLibrary }

func (o *Object) isConstant() bool {
	return o.kind == symbolObject && o.definition.Global != nil && o.definition.Global.ReadOnly
}

// termAt returns the term of some bytes as a read in some epoch sees them, or 0 if they are constants of that epoch.
func (m *Machine) termAt(o *Object, offset, size int64, t ir.Type, epoch int32) TermID {
	// The bytes from the offset up to the split have one record.
	id, split := o.shadow.recordAt(offset), offset+1
	for split < offset+size && o.shadow.recordAt(split) == id {
		split++
	}
	if split == offset+size {
		return m.resolve(o, id, offset, size, t, epoch, m.decode(o.data[offset:][:size]))
	}
	part := func(offset, size int64) TermID {
		v := Value{bits: m.decode(o.data[offset:][:size]), term: m.termAt(o, offset, size, ir.Int(int(8*size)), epoch)}
		return m.tracer.termOf(v, int(8*size))
	}
	first, rest := part(offset, split-offset), part(split, offset+size-split)
	if m.target.BigEndian {
		return m.tracer.join(first, rest)
	}
	return m.tracer.join(rest, first)
}

// resolve is like termAt for bytes that have one record. It takes their bits, which are right unless they are still to be made up.
func (m *Machine) resolve(o *Object, id recordID, offset, size int64, t ir.Type, epoch int32, bits uint64) TermID {
	trace, r := m.tracer, m.tracer.records[id]
	var term TermID
	switch {
	case id == 0 && o.shadow.initial != nil:
		term = m.firstContent(o, offset, size, t)
	case id == 0:
		r.epoch = o.born
	case r.from != nil && !r.from.isConstant():
		term = m.resolve(r.from, r.inner, offset+r.distance, size, t, r.epoch, bits)
	case r.term != 0:
		shift := offset - r.start
		if m.target.BigEndian {
			shift = r.size - size - shift
		}
		term = trace.piece(r.term, int(8*shift), int(8*size))
	}
	if r.epoch >= epoch {
		return term
	}
	cell := Cell{object: o, offset: offset, size: size, written: r.epoch, IsPointer: t == ir.Pointer}
	if len(m.frames) > 0 {
		cell.Reader = m.frames[len(m.frames)-1].place()
	}
	trace.cells = append(trace.cells, cell)
	return trace.wrap(CarriedTerm, trace.termOf(Value{bits: bits, term: term}, int(8*size)), 0, int32(len(trace.cells)-1))
}

// stored notes the write of a scalar.
func (m *Machine) stored(pointer, v Value, offset, size int64, width int) {
	t, o := m.tracer, pointer.object
	v = m.controlled(v, width)
	// Once all of an object is overwritten, its first content no longer matters.
	o.shadow.isAssumed = o.shadow.isAssumed && size < o.size
	id := recordID(0)
	if v.term != 0 || m.epoch > 0 || o.shadow.initial != nil {
		id = t.addRecord(record{epoch: m.epoch, term: v.term, start: offset, size: size})
	}
	if id != 0 || offset < int64(len(o.shadow.records)) {
		o.shadow.note(offset, size, id)
	}
	m.noteTransfer(transfer{to: o, where: pointer.term})
}

// wroteNothing notes a write of no bytes, since a later round may write more.
func (m *Machine) wroteNothing(pointer Value) {
	if m.tracer != nil && pointer.object != nil {
		m.shadowOf(pointer.object)
		m.noteQuietWrite(pointer.object)
		m.noteTransfer(transfer{to: pointer.object, where: pointer.term, size: m.lastSize})
	}
}

// filled notes the write of one byte to many places.
func (m *Machine) filled(pointer, v Value, offset, size int64) {
	m.noteTransfer(transfer{to: pointer.object, where: pointer.term, size: m.lastSize})
	if v.term == 0 {
		m.spendOnBytes(4 * size)
		pointer.object.shadow.note(offset, size, m.tracer.addRecord(record{epoch: m.epoch}))
		return
	}
	m.spend(size)
	for i := range size {
		m.stored(pointer, v, offset+i, 1, 8)
	}
}

// copied notes a copy. The bytes are not read, so made-up memory stays open until something looks at it.
func (m *Machine) copied(to, from Value, offset, sourceOffset, size int64) {
	t, source := m.tracer, from.object
	// The copy does not remember that its source is in doubt.
	t.IsAssumed = t.IsAssumed || source.shadow.isAssumed
	m.spendOnBytes(4 * size)
	ids := make([]recordID, size)
	for i := range ids {
		inner := source.shadow.recordAt(sourceOffset + int64(i))
		if i > 0 && t.records[ids[i-1]].inner == inner {
			ids[i] = ids[i-1]
		} else {
			ids[i] = t.addRecord(record{epoch: m.epoch, from: source, distance: sourceOffset - offset, inner: inner})
		}
	}
	to.object.shadow.note(offset, size, 0)
	copy(to.object.shadow.records[offset:], ids)
	m.noteTransfer(transfer{to: to.object, from: source, where: to.term, whence: from.term, size: m.lastSize})
}
