// Package analysis takes source text and gives a verdict for each loop.
//
//	assume k >= 1; while (i < n) { i := i + k; }
//
// gives "terminates: decreases n - i, given k >= 1". [Parse] reads a text, and a
// [Prover] proves its loops one by one. The package knows nothing of editors or terminals.
package analysis

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"lariat/analysis/c"
	"lariat/analysis/golang"
	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/front"
	"lariat/analysis/internal/goal"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/report"
	"lariat/analysis/while"
	"lariat/internal/source"
)

// Language is a source language, named by its editor language id.
type Language string

// The languages.
const (
	While Language = "while"
	C     Language = "c"
	Go    Language = "go"
)

// frontEnd is all that this package knows of a language.
type frontEnd struct {
	extensions []string
	lower      func(ctx context.Context, text string) *program.Unit
	syntax     input.Syntax
}

var frontEnds = map[Language]frontEnd{
	While: {[]string{".while"}, while.Lower, input.C},
	C:     {[]string{".c", ".h"}, abstracted(c.Read), input.C},
	Go:    {[]string{".go"}, abstracted(golang.Read), input.Go},
}

// LanguageOf tells the language from a file's extension, in either letter case.
func LanguageOf(path string) (Language, bool) {
	for language, front := range frontEnds {
		if slices.Contains(front.extensions, strings.ToLower(filepath.Ext(path))) {
			return language, true
		}
	}
	return "", false
}

// File is a source text, read and ready for proofs. It never changes, and is
// safe for concurrent use.
type File struct {
	// Errors make the text unreadable; there are then no Loops.
	Errors []source.Error
	// Loops are in source order.
	Loops []*Loop
	// Recursions has one for each function that may call itself. Its Header is the function's.
	Recursions []*Loop
	// Contracts has one for each function with a `// lariat: requires` comment, and one for each call of such a function,
	// whose Comments then have the call's span. Of their results, only [Result.Broken] is for the user.
	Contracts []*Loop
	// Obstacles are things other than loops that could run for ever. Each of the Recursions is among them: see [File.Unsettled].
	Obstacles []source.Error
	// Warnings say where the text could not be read as its build does, as at a header that was not found,
	// and where a `// lariat:` comment belongs to nothing.
	Warnings []source.Error
	// ReadWith has a line each, for a log, on the flags and the other files that were used.
	ReadWith []string
	// Tokens classify a while program's text, even one with errors.
	Tokens []source.Token

	changed func(unsaved map[string]string) bool
}

// Parse reads decoded text. It proves nothing, so it is quick enough for every
// keystroke. A cancelled context gives a file with an error. Of C's headers it
// finds only the system's; a [Reader] finds those of a project too.
func Parse(ctx context.Context, language Language, text string) *File {
	return read(ctx, language, text, func(front frontEnd) *program.Unit { return front.lower(ctx, text) })
}

func read(ctx context.Context, language Language, text string, lower func(frontEnd) *program.Unit) (file *File) {
	failed := func(message string) *File { return &File{Errors: []source.Error{{Message: message}}} }
	front, known := frontEnds[language]
	if !known {
		return failed(fmt.Sprintf("unknown language %q", language))
	}
	defer func() {
		if cause := recover(); cause != nil {
			file = failed(report.InternalError(cause))
		}
	}()
	unit := lower(front)
	goals := goal.Read(ctx, text, front.syntax, unit)
	if ctx.Err() != nil {
		return failed("reading was cancelled")
	}
	file = &File{
		Errors: unit.Errors, Loops: loopsOf(goals.Loops), Recursions: loopsOf(goals.Recursions), Contracts: loopsOf(goals.Contracts),
		Warnings: slices.Clone(unit.Warnings), ReadWith: unit.ReadWith, Tokens: unit.Tokens,
	}
	for _, obstacle := range unit.Obstacles {
		file.Obstacles = append(file.Obstacles, report.Obstacle(obstacle))
	}
	for _, span := range goals.Strays {
		file.Warnings = append(file.Warnings, report.StrayComment(span))
	}
	return file
}

// Checks returns all that is to be proved: the Loops, then the Recursions, then the Contracts.
func (f *File) Checks() []*Loop { return slices.Concat(f.Loops, f.Recursions, f.Contracts) }

// Unsettled returns the Obstacles that are left, given the results of the [File.Checks] in order.
func (f *File) Unsettled(results []Result) []source.Error {
	proved := map[source.Error]bool{}
	for i, recursion := range f.Recursions {
		if at := len(f.Loops) + i; at < len(results) && results[at].Verdict == Terminates {
			proved[report.Obstacle(recursion.goal.Plan.Target.Obstacle)] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(f.Obstacles), func(obstacle source.Error) bool { return proved[obstacle] })
}

// OtherObstacles returns the Obstacles that none of the Recursions speaks for.
func (f *File) OtherObstacles() []source.Error {
	return f.Unsettled(slices.Repeat([]Result{{Verdict: Terminates}}, len(f.Loops)+len(f.Recursions)))
}

// Verdict sums up a file from the results of its [File.Checks], in order. Inactive loops do not count.
func (f *File) Verdict(results []Result) Verdict {
	verdict := Terminates
	if len(f.Errors) > 0 || len(f.Unsettled(results)) > 0 || len(results) < len(f.Checks()) {
		verdict = Unknown
	}
	for i, r := range results {
		switch {
		case i < len(f.Loops) && f.Loops[i].Inactive:
		case r.Verdict == Nonterminating:
			return Nonterminating
		case r.Verdict != Terminates:
			verdict = Unknown
		}
	}
	return verdict
}

// Loop is one loop of a [File].
type Loop struct {
	// Header is the text to hover over, such as `while (i < n)`. Extent is the
	// whole statement. Both start at the same offset.
	Header, Extent source.Span
	// Trailer, if not empty, is the test that ends a `do` loop.
	Trailer source.Span
	// Function names the function around the loop, if the language has them.
	Function string
	// FunctionHeader is the text before that function's body.
	FunctionHeader source.Span
	// Steps are the statements inside it, to which a [Witness.Path] refers.
	Steps []source.Span
	// Comments are the `// lariat:` comments in the run of whole-line comments directly above
	// the loop's line, and on the lines of its Header and Trailer. Only a line's first loop has them.
	Comments []Comment
	// Ignored says that one of them is `ignore`.
	Ignored bool
	// NoExit says that no statement leaves the loop, so it is endless on purpose.
	NoExit bool
	// IsRoutine says that it needs no hint: it is a range over what has a length, or serves a `select` for as long as it is wanted.
	IsRoutine bool
	// Inactive says that the build leaves the loop out. It is judged with its branch of `#if` switched on.
	Inactive bool
	// IsUnread says that its function has a syntax or type error, or uses an import that was not read.
	IsUnread bool
	// IsRecursion says that it is among a file's Recursions.
	IsRecursion bool
	// Key covers the loop, its comments, and the code before it that has to do
	// with its variables. Context covers all the code before it, and its function's callers
	// and callees. In C and Go it also has a part that is new at each reading. A result for one loop holds of another, in any text, that has the same Key,
	// and the same Context too if the result has one. [Result.HoldsIn] asks for less.
	Key, Context string

	goal *goal.Goal
}

// abstracted takes what a front end reads on to the numeric form.
func abstracted(read func(context.Context, string) *front.File) func(context.Context, string) *program.Unit {
	return func(ctx context.Context, text string) *program.Unit { return abstract.Unit(ctx, read(ctx, text)) }
}
