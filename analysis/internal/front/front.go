// Package front is what the front ends of C and Go hand over: a file in the exact form, once for proofs and once for runs.
package front

import (
	"context"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
	"lariat/internal/source"
)

// File is one that has been read.
type File struct {
	// Errors make it unreadable, and the rest is then empty.
	Errors []source.Error
	// Warnings say where it could not be read as its build does. ReadWith has a line each on the flags and the other files that were used.
	Warnings []source.Error
	ReadWith []string
	// Assumptions are what every verdict in it takes for granted.
	Assumptions []ir.Assumption
	Comments    []source.Span

	Reading
	// IsInactive says that the user's build leaves the whole file out.
	IsInactive bool
	// Variants hold the loops that are in inactive branches.
	Variants []Variant

	// Entry, if set, names the function at which a whole program starts.
	Entry string
	// Focus, if set, says that only the functions which touch it are wanted.
	Focus *source.Span
	// KeepsFirstValue, if set, reports whether the initialisers of other files surely leave a variable alone.
	KeepsFirstValue func(ctx context.Context, name string) bool
	// Join, if set, gives the file again for the code in some extent, with what other files define for the calls there, or nil if they define nothing.
	// It reads nothing until it is called, and is safe for concurrent use. In its result, RestsOn names those files.
	Join    func(context.Context, Join) *File
	RestsOn []string
	// Exact, if set, gives the form that can be run. It reads nothing until it is called, and is safe for concurrent use.
	Exact func(context.Context) (*Exact, error)
}

// Join says what is wanted of other files.
type Join = project.Request

// Reading is the code of a file in one configuration.
type Reading struct {
	// Module is in debug mode.
	Module *ir.Module
	// Claims are its `// lariat:` comments, in order. What they name is kept.
	Claims []Claim
}

// Claim is a comment that is to be checked.
type Claim struct {
	Span source.Span
	Text string
}

// Variant is a reading in which some inactive branches are switched on. Only the loops in those count.
type Variant struct {
	Reading
	Branches []Branch
}

// Branch is text that the preprocessor skips. IsDisabled says that it always does, as under `#if 0`, so that it need not be code.
type Branch struct {
	Span       source.Span
	IsDisabled bool
}

// Refused returns a file that cannot be read.
func Refused(errors ...source.Error) *File { return &File{Errors: errors} }
