package libc

import (
	"slices"
	"strings"

	"lariat/analysis/internal/ir"
)

// traits holds the functions that have each. A stream here never uses the buffer that it is given, and a real one does.
var traits = map[ir.Traits][]string{
	ir.Total: strings.Fields("putc fputc putchar putc_unlocked putchar_unlocked"),
	ir.Formats: strings.Fields(`printf fprintf dprintf sprintf snprintf vprintf vfprintf vdprintf vsprintf vsnprintf puts fputs perror
		__printf_chk __fprintf_chk __sprintf_chk __snprintf_chk __vprintf_chk __vfprintf_chk __vsprintf_chk __vsnprintf_chk`),
	ir.TakesFormat: strings.Fields(`printf fprintf dprintf sprintf snprintf vprintf vfprintf vdprintf vsprintf vsnprintf
		__printf_chk __fprintf_chk __sprintf_chk __snprintf_chk __vprintf_chk __vfprintf_chk __vsprintf_chk __vsnprintf_chk`),
	ir.Varies: {"lend_buffer"},
}

// plumbing holds the variables behind the streams and `atexit`. What an unseen constructor does to a stream
// is only one more input, and what it leaves for the exit comes after any loop.
var plumbing = strings.Fields("stdin stdout stderr standard __libc_in_hand last_handler")

// Annotate marks a module that has been lowered from a model as the library's.
func Annotate(m *ir.Module) {
	m.IsLibrary = true
	for _, g := range m.Globals {
		// A real environment is seldom empty.
		g.Notes.IsVariable, g.Notes.MayDiffer = false, g.Name == "no_variables"
		g.Notes.IsExposed = g.Notes.IsExposed && !slices.Contains(plumbing, g.Name)
		g.Notes.IsExposedByMain = false
	}
	for _, f := range m.Functions {
		for trait, names := range traits {
			if slices.Contains(names, f.Name) {
				f.Traits |= trait
			}
		}
	}
}

// StreamShape describes the `FILE` of files.h, open for reading and writing on a descriptor of its own. It takes the shape of an `int`.
func StreamShape(target ir.Target, integer *ir.Shape) *ir.Shape {
	const readsAndWrites, pointersBefore, pushedBytes, pointersAfter = 3, 7, 8, 2
	descriptorAt := pointersBefore * target.SizeOf(ir.Pointer)
	rest := 2*integer.Size + pushedBytes + pointersAfter*target.SizeOf(ir.Pointer)
	descriptor := &ir.Shape{Kind: ir.FileShape, Size: integer.Size}
	mode := &ir.Shape{Kind: ir.IntegerShape, Size: integer.Size, Constants: []ir.NamedConstant{{Bits: readsAndWrites}}}
	size := descriptorAt + 2*integer.Size + rest
	return &ir.Shape{Kind: ir.RecordShape, Name: "FILE", Size: size, Fields: []ir.Field{
		{Offset: 0, Shape: &ir.Shape{Size: descriptorAt}, IsFixed: true},
		{Offset: descriptorAt, Shape: descriptor},
		{Offset: descriptorAt + integer.Size, Shape: mode, IsFixed: true},
		{Offset: descriptorAt + 2*integer.Size, Shape: &ir.Shape{Size: rest}, IsFixed: true},
	}}
}
