// Package while lowers the while language to the shared program form.
//
//	step x' < x
//
// becomes
//
//	x' := a choice; if x' < x then next else stop
//	next: x := x'
//
// A text passes through the tree-sitter parser, a check of names and types, and
// the lowering. The first stage to find fault ends the work, so that one
// mistake does not cause errors in the later ones.
package while

import (
	"context"

	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// Lower reads a program. It gives a unit with one function, or with errors.
func Lower(ctx context.Context, text string) *program.Unit {
	if err := checkBounds(text); err != nil {
		return &program.Unit{Errors: []source.Error{*err}}
	}
	syntax := parse(ctx, text)
	if ctx.Err() != nil {
		return &program.Unit{Errors: []source.Error{{Message: "reading the file was cancelled"}}}
	}
	unit := &program.Unit{Comments: syntax.comments, Tokens: syntax.highlights}
	if syntax.err != nil {
		unit.Errors = []source.Error{*syntax.err}
		return unit
	}
	names, errors := check(text, syntax.root)
	if len(errors) > 0 {
		unit.Errors = errors
		return unit
	}
	unit.Functions = []*program.Function{lowerProgram(names, syntax.root)}
	return unit
}
