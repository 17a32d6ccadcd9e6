// Package while lowers the while language to the shared program form.
//
//	step x' < x
//
// becomes
//
//	x' := a choice; if x' < x then next else stop
//	next: x := x'
//
// A text passes through a search for syntax mistakes, the tree-sitter parser, a
// check of names and types, and the lowering. The first stage to find fault ends
// the work, so that one mistake does not cause errors in the later ones.
package while

import (
	"context"

	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// maxTokens bounds the memory of the parser's tree, which a dense file within
// the size limit could push past a gigabyte.
const maxTokens = 1_000_000

// Lower reads a program. It gives a unit with one function, or with errors.
func Lower(ctx context.Context, text string) *program.Unit {
	if len(text) > source.MaxFileSize {
		return &program.Unit{Errors: []source.Error{{Message: source.ErrTooLarge.Error()}}}
	}
	unit := &program.Unit{}
	var code []token
	for t := range scan(text) {
		if kind := t.highlight(); kind != "" {
			unit.Tokens = append(unit.Tokens, source.Token{Span: t.span, Kind: kind})
		}
		if t.kind == "comment" {
			unit.Comments = append(unit.Comments, t.span)
		} else {
			code = append(code, t)
		}
		if len(code) > maxTokens {
			return &program.Unit{Errors: []source.Error{*errorAt(t.span, "the program is longer than the limit of %d tokens", maxTokens)}}
		}
	}
	var root *node
	err := firstMistake(text, code)
	if err == nil {
		root, err = parse(ctx, text)
	}
	if err != nil {
		unit.Errors = []source.Error{*err}
		return unit
	}
	var scope names
	if scope, unit.Errors = check(text, root); len(unit.Errors) == 0 {
		unit.Functions = []*program.Function{lowerProgram(scope, root)}
	}
	return unit
}
