package interp

import (
	"io"
	"strings"

	"lariat/analysis/internal/ir"
)

// world is the outside of a followed run. Every file exists and has made-up content, and all that is written is dropped.
type world struct {
	streams map[uint64]*stream
	// isWritten holds the paths that have been opened for writing. What they then hold is not kept.
	isWritten map[string]bool
	// changes counts the events that cannot happen again and again, such as the opening of a file.
	changes     int
	allocations int
	isExhausted bool
	// openFiles counts those that the run has opened, less those that it has closed.
	openFiles int
}

// stream is an open descriptor. Its position is in memory, so that it counts as state like any other.
type stream struct {
	file, position Value
	mode           uint64
	// isChanged says that it has been written to.
	isChanged bool
}

// These are the offsets of the fields of [FileShape].
const (
	lengthOffset = 8 * iota
	failsOffset
	missingOffset
	contentOffset
)

// FileShape describes a made-up file: its length, whether a read past that fails, whether it cannot be opened, and its bytes.
var FileShape = func() *ir.Shape {
	truth := &ir.Shape{Kind: ir.IntegerShape, Size: 1, Constants: []ir.NamedConstant{{Name: "false"}, {Name: "true", Bits: 1}}}
	character := &ir.Shape{Kind: ir.IntegerShape, Size: 1, IsCharacter: true}
	return &ir.Shape{Kind: ir.RecordShape, Size: mostMadeUpBytes, Fields: []ir.Field{
		{Name: "length", Offset: lengthOffset, Shape: &ir.Shape{Kind: ir.IntegerShape, Size: 2}},
		{Name: "fails", Offset: failsOffset, Shape: truth},
		{Name: "missing", Offset: missingOffset, Shape: truth},
		{Name: "content", Offset: contentOffset, Shape: &ir.Shape{Kind: ir.ArrayShape, Size: mostMadeUpBytes - contentOffset, Element: character}},
	}}
}()

// runLeafTraced carries out a leaf whose meaning or whose terms differ in a followed run.
func (m *Machine) runLeafTraced(name string, arguments []Value) (result Value, isDone bool) {
	switch name {
	case "__lariat_allocate":
		m.decide(SizeDecision, arguments[0], 0)
		if m.runsOutOfMemory() {
			return Number(0), true
		}
		return allocate(m, arguments), true
	case "__lariat_size", "__lariat_free":
		m.decide(AddressDecision, arguments[0], 0)
		return Value{}, false
	case "__lariat_open":
		return m.openTraced(arguments), true
	case "__lariat_close", "__lariat_read", "__lariat_write", "__lariat_seek":
		m.decide(ExactDecision, arguments[0], 0)
		return m.useStream(name, arguments[0].bits, arguments[1:]), true
	}
	for i, argument := range arguments {
		m.decide(ExactDecision, argument, uint8(i))
	}
	return Value{}, false
}

// runsOutOfMemory lets the surroundings refuse an allocation. Once they have, they refuse all.
func (m *Machine) runsOutOfMemory() bool {
	t := m.tracer
	if !t.isExhausted {
		fails := t.Surroundings.RunsOutOfMemory(Run{m}, t.allocations)
		m.decide(ChoiceDecision, fails, 0)
		t.allocations++
		if t.isExhausted = fails.bits != 0; t.isExhausted {
			t.changes++
		}
	}
	return t.isExhausted
}

func (m *Machine) newStream(origin Origin, mode uint64) *stream {
	position := m.allocate(lastingObject, 8, 8, true)
	position.born = 0
	return &stream{file: Run{m}.MakeUp(origin), position: position.start(), mode: mode}
}

func (m *Machine) fieldOf(s *stream, offset int64, t ir.Type) Value {
	return m.load(t, m.moved(s.file, Number(uint64(offset))))
}

func (m *Machine) openTraced(arguments []Value) Value {
	t := m.tracer
	m.decide(ExactDecision, arguments[1], 0)
	m.decide(ExactDecision, arguments[2], 1)
	path, mode := string(m.bytesAt(arguments[0], int64(arguments[1].bits))), arguments[2].bits
	if path == "" {
		return failure(noSuchFile)
	}
	if strings.HasPrefix(path, "/dev/") || strings.HasPrefix(path, "/proc/") || t.isWritten[path] {
		stop(Opaque, "the content of %q is not the caller's to pick", path)
	}
	s := m.newStream(t.Surroundings.File("\""+path+"\"", 0), mode)
	if m.holds(m.apply(ir.Ne, 8, m.fieldOf(s, missingOffset, ir.I8), Number(0)), 2) {
		return failure(noSuchFile)
	}
	if t.streams == nil {
		t.streams = map[uint64]*stream{}
	}
	if s.isChanged = mode&(modeWrite|modeCreate) != 0; s.isChanged {
		if t.isWritten == nil {
			t.isWritten = map[string]bool{}
		}
		t.isWritten[path] = true
	}
	// The lower numbers may be those of descriptors that were open at the start.
	t.changes++
	number := uint64(maxDescriptors/2 + t.changes)
	if number >= maxDescriptors {
		stop(OutOfMemory, "too many files have been opened")
	}
	t.streams[number] = s
	t.openFiles++
	return Number(number)
}

func (m *Machine) useStream(leaf string, descriptor uint64, arguments []Value) Value {
	t := m.tracer
	if t.streams == nil {
		t.streams = map[uint64]*stream{}
	}
	if _, isKnown := t.streams[descriptor]; !isKnown && descriptor < maxDescriptors/2 {
		t.streams[descriptor] = m.newStream(t.Surroundings.File("", descriptor), modeRead|modeWrite)
		// A standard stream may be open in only its usual direction.
		switch descriptor {
		case 0:
			t.streams[descriptor].mode = modeRead
		case 1, 2:
			t.streams[descriptor].mode = modeWrite
		}
	}
	s := t.streams[descriptor]
	switch {
	case s == nil || leaf == "__lariat_read" && s.mode&modeRead == 0 || leaf == "__lariat_write" && s.mode&modeWrite == 0:
		t.FailsToWrite = t.FailsToWrite || leaf == "__lariat_write" && len(t.visits) > 0
		return failure(badDescriptor)
	case leaf == "__lariat_close":
		t.streams[descriptor] = nil
		t.openFiles--
		t.changes++
		return Number(0)
	case leaf == "__lariat_write":
		m.decide(SizeDecision, arguments[1], 1)
		if size := int64(arguments[1].bits); size > 0 {
			m.access(arguments[0], size, false)
			s.isChanged = true
		}
		return arguments[1]
	case s.isChanged:
		stop(Opaque, "a file is read after it has been written")
	case leaf == "__lariat_seek":
		return m.seekTraced(s, arguments[0], arguments[1])
	}
	return m.readTraced(s, arguments[0], arguments[1])
}

func (m *Machine) lengthOf(s *stream) Value {
	length := m.fieldOf(s, lengthOffset, ir.I16)
	length.term = m.tracer.piece(length.term, 0, 64)
	return length
}

func (m *Machine) readTraced(s *stream, buffer, size Value) Value {
	if m.holds(m.apply(ir.Eq, 64, size, Number(0)), 1) {
		return Number(0)
	}
	position, length := m.load(ir.I64, s.position), m.lengthOf(s)
	m.tracer.IsAtEnd = m.holds(m.apply(ir.ULe, 64, length, position), 2)
	if m.tracer.IsAtEnd {
		if m.holds(m.apply(ir.Ne, 8, m.fieldOf(s, failsOffset, ir.I8), Number(0)), 3) {
			return failure(inputError)
		}
		return Number(0)
	}
	if rest := m.apply(ir.Sub, 64, length, position); m.holds(m.apply(ir.ULt, 64, rest, size), 4) {
		size = rest
	}
	next := m.apply(ir.Add, 64, position, size)
	if position.term != 0 {
		position.term = m.tracer.piece(position.term, 0, m.target.PointerBits)
	}
	m.copy(buffer, m.moved(m.moved(s.file, Number(contentOffset)), position), m.sizeOf(size))
	m.store(ir.I64, s.position, next)
	return size
}

func (m *Machine) seekTraced(s *stream, distance, origin Value) Value {
	m.decide(ExactDecision, origin, 1)
	from := Number(0)
	switch origin.bits {
	case io.SeekCurrent:
		from = m.load(ir.I64, s.position)
	case io.SeekEnd:
		from = m.lengthOf(s)
	}
	position := m.apply(ir.Add, 64, from, distance)
	if origin.bits > io.SeekEnd || m.holds(m.apply(ir.SLt, 64, position, Number(0)), 2) {
		return failure(invalidArgument)
	}
	m.store(ir.I64, s.position, position)
	return position
}
