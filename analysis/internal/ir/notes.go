package ir

import (
	"slices"

	"lariat/internal/source"
)

// Notes is the side table that ties a function to its source. It has no bearing on the meaning, or on the hash.
// Each of its first three lists is nil, or else as long as the function's.
type Notes struct {
	// Registers and Slots hold the user's names. A temporary has none.
	Registers, Slots []string
	// Spans holds the place of each instruction, by block.
	Spans [][]source.Span

	// Parameters, if they are known, are the user's, in the order of the registers.
	Parameters []Parameter
	// Title is the name by which the user knows the function, and Extent its text, if that is in the module's own file.
	Title  string
	Extent source.Span
	// IsOwn marks the declaration of a function that has the name of one in the standard library, but is not that one. IsSystems marks one that the system provides.
	IsOwn, IsSystems bool
	// IsInSystemHeader says that a header of the system declares it.
	IsInSystemHeader bool
	// StartsProgram says that it is the one in which a program begins.
	StartsProgram bool
	// IsClosed says that the function is called only by its Callers, which name it.
	IsClosed bool
	Callers  []string
}

// GlobalNotes tie a global to its source.
type GlobalNotes struct {
	// Title is the name by which the user knows it. Shape may be nil.
	Title string
	Shape *Shape
	// IsVariable says that code may change it once the program has begun, so that its first value says little.
	IsVariable bool
	// IsExposed says that a constructor of another C file could write it, by its name or through the code of its own file.
	IsExposed bool
	// IsExposedByMain says that another file could do so if it called `main`, which would then begin again.
	IsExposedByMain bool
	// IsRaced says that a handler or a thread may write it at any time.
	IsRaced bool
	// MayDiffer says that the real program may start with other content, as where the definition is weak.
	MayDiffer bool
	// IsInSystemHeader says that a header of the system declares it.
	IsInSystemHeader bool
	// IsHidden says that only its own package can name it.
	IsHidden bool
	// Variable is set in debug mode.
	Variable *Variable
}

// IsPrivate reports whether a global is out of the reach of a library's users.
func (g *Global) IsPrivate() bool { return g.Linkage == Local || g.Notes.IsHidden }

// Printable returns a copy of the module without the notes that its text leaves out, which are those on the source's types and names.
func (m *Module) Printable() *Module {
	bare := *m
	bare.Globals, bare.Functions, bare.RacedMembers, bare.Debug = nil, nil, nil, nil
	for _, g := range m.Globals {
		global := *g
		global.Notes = GlobalNotes{}
		bare.Globals = append(bare.Globals, &global)
	}
	for _, f := range m.Functions {
		function := *f
		function.Notes, function.Blocks = Notes{Registers: f.Notes.Registers, Slots: f.Notes.Slots, Spans: f.Notes.Spans}, nil
		function.Debug = nil
		for _, block := range f.Blocks {
			function.Blocks = append(function.Blocks, slices.Clone(block))
		}
		for in := range function.Instructions() {
			in.View, in.Origin = nil, nil
		}
		bare.Functions = append(bare.Functions, &function)
	}
	return &bare
}

// Span returns the place of an instruction, or the zero span.
func (n Notes) Span(block Label, index int) source.Span {
	if n.Spans == nil {
		return source.Span{}
	}
	return n.Spans[block][index]
}

// RegisterName returns the user's name for a register, or "".
func (n Notes) RegisterName(r Register) string { return nameAt(n.Registers, int(r)) }

// SlotName returns the user's name for a slot, or "".
func (n Notes) SlotName(slot int) string { return nameAt(n.Slots, slot) }

func nameAt(names []string, index int) string {
	if names == nil {
		return ""
	}
	return names[index]
}

// compacted drops the lists that say nothing, so that equal functions are equal as data.
func (n Notes) compacted() Notes {
	if allZero(n.Registers) {
		n.Registers = nil
	}
	if allZero(n.Slots) {
		n.Slots = nil
	}
	for _, spans := range n.Spans {
		if !allZero(spans) {
			return n
		}
	}
	n.Spans = nil
	return n
}

func allZero[T comparable](list []T) bool {
	var zero T
	for _, element := range list {
		if element != zero {
			return false
		}
	}
	return true
}
