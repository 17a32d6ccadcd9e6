package interp

import (
	"io"
	"slices"
	"strings"
)

// File is the content of a file, or of the standard input.
type File struct {
	Data string
	// Fails says that a read past the data gives an error, in place of the end of the file.
	Fails bool
}

// system is the world outside a program: files in memory, and the descriptors that are open on them.
type system struct {
	// files holds the files and the folders, by their shortest paths.
	files       map[string]*file
	descriptors []*descriptor
	// output and errors are what descriptors 1 and 2 are open on at the start.
	output, errors *file
}

type file struct {
	data []byte
	// unset holds, for each of the first bytes of the data, the bits that were never set. The bytes after those have none.
	unset []byte
	fails bool
	// isStream marks one in which there is no seeking.
	isStream bool
	// isFolder marks one that can be opened for reading, but not read.
	isFolder bool
	// isSink marks one that keeps nothing of what is written to it.
	isSink bool
}

type descriptor struct {
	*file
	mode     uint64
	position int64
}

// These are the bits of the mode that the leaf for opening takes.
const (
	modeRead = 1 << iota
	modeWrite
	modeCreate
	modeTruncate
	modeAppend
	modeExclusive
)

// These are the failures that the leaves give, negated. They have Linux's numbers, and each library maps them to its own.
const (
	noSuchFile      = 2
	inputError      = 5
	badDescriptor   = 9
	fileExists      = 17
	notAFolder      = 20
	isAFolder       = 21
	invalidArgument = 22
	tooManyFiles    = 24
	illegalSeek     = 29
)

// maxDescriptors is the usual limit of a process.
const maxDescriptors = 1024

func failure(number int64) Value { return Number(uint64(-number)) }

func newSystem(options Options) system {
	s := system{files: map[string]*file{}, output: &file{isStream: true}, errors: &file{isStream: true}}
	s.addFolder(".")
	s.addFolder("/tmp")
	s.addFolder("/dev")
	s.files["/dev/null"] = &file{isSink: true}
	for path, f := range options.Files {
		s.addFile(path, f)
	}
	input := &file{data: []byte(options.Input.Data), fails: options.Input.Fails, isStream: true}
	s.descriptors = []*descriptor{{file: input, mode: modeRead}, {file: s.output, mode: modeWrite}, {file: s.errors, mode: modeWrite}}
	return s
}

// Output returns what the program has written to its standard output.
func (m *Machine) Output() string { return string(m.output.data) }

// ErrorOutput returns what the program has written to its standard error.
func (m *Machine) ErrorOutput() string { return string(m.errors.data) }

// descriptor returns one that is open, with all the bits of a mode, or nil.
func (s *system) descriptor(number Value, mode uint64) *descriptor {
	if number.bits >= uint64(len(s.descriptors)) {
		return nil
	}
	if d := s.descriptors[number.bits]; d != nil && d.mode&mode == mode {
		return d
	}
	return nil
}

// open takes a path, its length and a mode. It gives the lowest free descriptor.
func (m *Machine) open(arguments []Value) Value {
	spelled, mode := string(m.bytesAt(arguments[0], int64(arguments[1].bits))), arguments[2].bits
	number := slices.Index(m.descriptors, nil)
	if number < 0 && len(m.descriptors) == maxDescriptors {
		return failure(tooManyFiles)
	}
	path, fault := m.locate(spelled)
	creates, endsInSlash := mode&modeCreate != 0, strings.HasSuffix(spelled, "/")
	switch f := m.files[path]; {
	case fault != 0:
		return failure(fault)
	case creates && endsInSlash:
		return failure(isAFolder)
	case f == nil && !creates:
		return failure(noSuchFile)
	case f == nil:
		m.charge(int64(len(path)))
		m.files[path] = &file{}
	case mode&modeExclusive != 0:
		return failure(fileExists)
	case f.isFolder && mode&(modeWrite|modeCreate|modeTruncate) != 0:
		return failure(isAFolder)
	case !f.isFolder && endsInSlash:
		return failure(notAFolder)
	case mode&modeTruncate != 0:
		f.data, f.unset = nil, nil
	}
	if number < 0 {
		number, m.descriptors = len(m.descriptors), append(m.descriptors, nil)
	}
	m.descriptors[number] = &descriptor{file: m.files[path], mode: mode}
	return Number(uint64(number))
}

// close takes a descriptor.
func (m *Machine) close(arguments []Value) Value {
	if m.descriptor(arguments[0], 0) == nil {
		return failure(badDescriptor)
	}
	m.descriptors[arguments[0].bits] = nil
	return Number(0)
}

// read takes a descriptor, a buffer and its size. It gives 0 at the end.
func (m *Machine) read(arguments []Value) Value {
	d, size := m.descriptor(arguments[0], modeRead), arguments[2].bits
	if d == nil {
		return failure(badDescriptor)
	}
	if d.isFolder {
		return failure(isAFolder)
	}
	rest := d.data[min(d.position, int64(len(d.data))):]
	if len(rest) == 0 && size > 0 && d.fails {
		return failure(inputError)
	}
	count := min(size, uint64(len(rest)))
	m.putBytes(arguments[1], rest[:count])
	m.restoreUnset(d, arguments[1], int64(count))
	d.position += int64(count)
	return Number(count)
}

// write takes a descriptor, a buffer and its size. What a file grows by counts in the budget of bytes.
func (m *Machine) write(arguments []Value) Value {
	d, size := m.descriptor(arguments[0], modeWrite), int64(arguments[2].bits)
	if d == nil {
		return failure(badDescriptor)
	}
	if size == 0 || d.isSink {
		return Number(uint64(size))
	}
	if d.isStream {
		// Output is seen, so it must be defined. A file only stores bytes, such as the padding of a struct.
		m.bytesAt(arguments[1], size)
	}
	o, offset := m.access(arguments[1], size, false)
	m.spendOnBytes(size)
	if d.mode&modeAppend != 0 {
		d.position = int64(len(d.data))
	}
	if growth := d.position - int64(len(d.data)) + size; growth > 0 || d.position > m.maxBytes {
		m.grow(growth)
		d.data = append(d.data, make([]byte, growth)...)
	}
	m.keepUnset(d, o, offset, size)
	d.position += int64(copy(d.data[d.position:], o.data[offset:][:size]))
	return Number(uint64(size))
}

// keepUnset notes which bits were never set, among the bytes of an object that are written at a descriptor's position.
func (m *Machine) keepUnset(d *descriptor, o *Object, offset, size int64) {
	if d.isStream || o.defined == nil && d.unset == nil {
		return
	}
	d.unset = append(d.unset, make([]byte, len(d.data)-len(d.unset))...)
	unset := d.unset[d.position:][:size]
	if o.defined == nil {
		clear(unset)
		return
	}
	for i, mask := range o.defined[offset:][:size] {
		unset[i] = ^mask
	}
}

// restoreUnset gives those bits back to the bytes that were read from a descriptor's position.
func (m *Machine) restoreUnset(d *descriptor, buffer Value, size int64) {
	size = min(size, int64(len(d.unset))-d.position)
	if size <= 0 {
		return
	}
	o, offset := m.access(buffer, size, true)
	masks := m.masksOf(o)[offset:]
	for i, unset := range d.unset[d.position:][:size] {
		masks[i] = ^unset
	}
}

// seek takes a descriptor, an offset, and 0, 1 or 2 for the start, the position or the end. It gives the new position.
func (m *Machine) seek(arguments []Value) Value {
	d := m.descriptor(arguments[0], 0)
	if d == nil {
		return failure(badDescriptor)
	}
	origins := map[uint64]int64{io.SeekStart: 0, io.SeekCurrent: d.position, io.SeekEnd: int64(len(d.data))}
	origin, isKnown := origins[arguments[2].bits]
	position := origin + int64(arguments[1].bits)
	switch {
	case d.isStream:
		return failure(illegalSeek)
	case !isKnown || position < 0:
		return failure(invalidArgument)
	}
	d.position = position
	return Number(uint64(position))
}
