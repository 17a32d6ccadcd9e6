// Package c lowers C to the program form, with no headers and no build system.
//
//	for (unsigned char i = 0; i < n; i++) a[i] = 0;
//
// becomes
//
//	entry: i := 0; goto head
//	head:  if i < n then body else stop
//	body:  i := wrap(i + 1, 0..255); goto head
//
// The text goes through the packages cpp, syntax and lower, in that order.
// Memory, floats and types from headers become unknown values; docs/c.md says
// what is modelled. Syntax errors are left to the compiler.
package c

import (
	"context"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/lower"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// Lower reads a C file. Functions without a loop or a label are left out. The
// unit has an error only if the text passes a limit or ctx ends.
func Lower(ctx context.Context, text string) *program.Unit {
	if len(text) > source.MaxFileSize {
		return refused(source.Error{Message: source.ErrTooLarge.Error()})
	}
	preprocessed, refusal := cpp.Preprocess(ctx, text)
	if refusal != nil {
		return refused(*refusal)
	}
	items, refusal := syntax.Parse(ctx, text, preprocessed.Tokens, isStandardType)
	if refusal != nil {
		return refused(*refusal)
	}
	unit := lower.File(ctx, items)
	if ctx.Err() != nil {
		return refused(source.Error{Message: "reading was cancelled"})
	}
	unit.Comments = preprocessed.Comments
	return unit
}

func refused(err source.Error) *program.Unit { return &program.Unit{Errors: []source.Error{err}} }

func isStandardType(name string) bool {
	_, ok := library.Type(name)
	return ok
}
