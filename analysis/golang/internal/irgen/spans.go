package irgen

import (
	"go/token"

	"golang.org/x/tools/go/ssa"

	"lariat/internal/source"
)

// spans finds the places of a function's instructions, as offsets in the file that it is in.
type spans struct {
	home        *token.File
	expressions map[ssa.Value]*ssa.DebugRef
	// declared holds the names of the variables that the source mentions, by the places of their declarations.
	declared map[token.Pos]string
}

func (f *function) findSpans() {
	f.expressions, f.declared = map[ssa.Value]*ssa.DebugRef{}, map[token.Pos]string{}
	if syntax := f.source.Syntax(); syntax != nil {
		f.home = f.Program.Fset.File(syntax.Pos())
		f.setSpanBetween(syntax.Pos(), syntax.Pos()+1)
	}
	for in := range instructionsOf(f.source) {
		note, isNote := in.(*ssa.DebugRef)
		if isNote && f.expressions[note.X] == nil {
			f.expressions[note.X] = note
		}
		if isNote && note.Object() != nil {
			f.declared[note.Object().Pos()] = note.Object().Name()
		}
	}
}

// setSpan keeps the last one for an instruction that has no place of its own.
func (f *function) setSpan(in ssa.Instruction) {
	v, _ := in.(ssa.Value)
	if note := f.expressions[v]; note != nil {
		f.setSpanBetween(note.Expr.Pos(), note.Expr.End())
	} else if _, isNote := in.(*ssa.DebugRef); !isNote {
		f.setSpanBetween(in.Pos(), in.Pos()+1)
	}
}

func (f *function) setSpanBetween(start, end token.Pos) {
	if f.home != nil && f.home.Base() <= int(start) && int(start) <= f.home.Base()+f.home.Size() {
		f.Span = source.Span{Start: f.home.Offset(start), End: f.home.Offset(end)}
	}
}
