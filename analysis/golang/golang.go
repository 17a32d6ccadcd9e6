// Package golang lowers a Go file, read with the rest of its package, to the exact form.
//
// Package load checks the types, universe builds the form of go/ssa, and irgen lowers that. docs/go.md says what is modelled.
package golang

import (
	"context"
	"strings"
	"sync"

	"lariat/analysis/golang/internal/effects"
	"lariat/analysis/golang/internal/irgen"
	"lariat/analysis/golang/internal/load"
	"lariat/analysis/internal/front"
	"lariat/analysis/internal/ir"
)

// Source is a text and its surroundings.
type Source = load.Source

// Reader keeps the packages that files share. Its zero value is ready, and it is safe for concurrent use.
type Reader struct {
	loader  load.Loader
	effects effects.Library
	mu      sync.Mutex
	// library holds the dependencies that searches have entered. lastFolder is that of the last file to ask for it.
	library    *irgen.Library
	lastFolder string
}

// Read reads a text by itself, with only the standard library to import.
func Read(ctx context.Context, text string) *front.File {
	read, _ := new(Reader).Read(ctx, Source{Text: text})
	return read
}

// Read reads a file. It also returns a test of whether anything else that it read has changed.
func (r *Reader) Read(ctx context.Context, s Source) (read *front.File, changed func(unsaved map[string]string) bool) {
	file := r.loader.Load(ctx, s)
	if len(file.Errors) > 0 {
		return front.Refused(file.Errors...), nil
	}
	read = &front.File{Warnings: file.Warnings, ReadWith: file.ReadWith, IsInactive: file.IsInactive, Exact: r.exactOnce(s, file)}
	read.Module = irgen.ForProofs(file, &r.effects)
	for _, clause := range file.Assumptions {
		read.Assumptions = append(read.Assumptions, ir.Assumption{Kind: ir.AsRead, Subject: clause})
	}
	for _, group := range file.Syntax.Comments {
		for _, comment := range group.List {
			read.Comments = append(read.Comments, file.Span(comment))
			if strings.Contains(comment.Text, "lariat:") {
				read.Claims = append(read.Claims, front.Claim{Span: file.Span(comment), Text: comment.Text})
			}
		}
	}
	return read, file.Changed
}

// Rescan ends a batch, and has missing packages sought again.
func (r *Reader) Rescan() { r.loader.Rescan() }
