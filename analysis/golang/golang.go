// Package golang lowers a Go file, read with the rest of its package.
//
//	for i := 0; i < len(a); i++ { sum += a[i] }
//
// becomes
//
//	i := 0
//	head: if i < len(a) then { stop unless 0 <= i < len(a); i := wrap(i + 1); goto head }
//
// A slice or a string is its length and a pointer. Floats, and what an interface holds, are not modelled.
package golang

import (
	"context"
	"strings"
	"sync"

	"lariat/analysis/golang/internal/irgen"
	"lariat/analysis/golang/internal/load"
	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// Source is a text and its surroundings.
type Source = load.Source

// Reader keeps the packages that files share. Its zero value is ready, and it is safe for concurrent use.
type Reader struct {
	loader load.Loader
	mu     sync.Mutex
	// library holds the dependencies that searches have entered. lastFolder is that of the last file to ask for it.
	library    *irgen.Library
	lastFolder string
}

// Lower reads a text by itself, with only the standard library to import.
func Lower(ctx context.Context, text string) *program.Unit {
	unit, _ := new(Reader).Lower(ctx, Source{Text: text})
	return unit
}

// Lower reads a file. It also returns a test of whether anything else that it read has changed.
func (r *Reader) Lower(ctx context.Context, s Source) (unit *program.Unit, changed func(unsaved map[string]string) bool) {
	file := r.loader.Load(ctx, s)
	if len(file.Errors) > 0 {
		return &program.Unit{Errors: file.Errors}, nil
	}
	unit = abstractFile(ctx, file)
	unit.Exact = r.exactOnce(s, file)
	return unit, file.Changed
}

func abstractFile(ctx context.Context, file *load.File) *program.Unit {
	var options abstract.Options
	var comments []source.Span
	for _, group := range file.Syntax.Comments {
		for _, comment := range group.List {
			comments = append(comments, file.Span(comment))
			if strings.Contains(comment.Text, "lariat:") {
				options.Claims = append(options.Claims, abstract.Claim{Span: file.Span(comment), Text: comment.Text})
			}
		}
	}
	unit := abstract.File(ctx, irgen.ForProofs(file), options)
	unit.Comments, unit.Warnings, unit.ReadWith = comments, file.Warnings, file.ReadWith
	for _, clause := range file.Assumptions {
		unit.Assumptions = append(unit.Assumptions, ir.Assumption{Kind: ir.AsRead, Subject: clause})
	}
	for _, function := range unit.Functions {
		function.Inactive = file.IsInactive
	}
	return unit
}

// Rescan ends a batch, and has missing packages sought again.
func (r *Reader) Rescan() { r.loader.Rescan() }
