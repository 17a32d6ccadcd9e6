// Package c lowers C to the exact form, as the file's build would compile it.
//
// Package build finds the flags and the headers. The text then goes through cpp, syntax, sema and irgen.
// docs/c.md says what is modelled. Syntax errors are left to the compiler.
package c

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"lariat/analysis/c/internal/build"
	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/disk"
	"lariat/analysis/c/internal/hangtest"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/c/internal/target"
	"lariat/analysis/internal/front"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
	"lariat/internal/source"
)

// Reader keeps headers between files. Its zero value is ready, and it is safe for concurrent use.
type Reader struct {
	cache   disk.Cache
	members members
	// searches holds those for contracts that a batch shares.
	searches sync.Map
}

// Source is a text and its surroundings.
type Source struct {
	// Path is absolute, or empty for a text that is in no folder.
	Path, Text string
	build.Settings
	Unsaved map[string]string
	// Entry, if set, names the function at which a whole program starts.
	Entry string
	// Focus, if set, leaves out inactive branches, and the functions that do not touch it.
	Focus *source.Span
	// InBatch lets it share the search for contracts with other files, until the next [Reader.Rescan].
	InBatch bool
}

// shared serves the callers that have no [Reader] of their own.
var shared Reader

// Read reads a text that has no path and no flags, so it finds only the system's headers.
func Read(ctx context.Context, text string) *front.File {
	read, _ := shared.Read(ctx, Source{Text: text})
	return read
}

// Read reads a C file. The result has an error only
// if the text passes a limit, a database or a target that the settings name cannot be used, or ctx ends.
// The function tells whether any other file that it rests on has changed since.
func (r *Reader) Read(ctx context.Context, s Source) (read *front.File, changed func(unsaved map[string]string) bool) {
	files := r.cache.View(s.Unsaved)
	changed = func(unsaved map[string]string) bool { return files.Changed(unsaved) }
	file, gaps, err := startReading(ctx, files, s)
	if err != nil {
		return front.Refused(source.Error{Message: err.Error()}), changed
	}
	others, joined := r.Project(s), r.Project(s)
	exact := &front.Exact{Project: project.New(others, r.Library(s)), Key: s.Path, Entry: s.Entry, IsIntrinsic: isIntrinsic}
	read, preprocessed := file.read(nil)
	read.Entry, read.Focus = s.Entry, s.Focus
	if s.Entry != "" {
		// The file is then the whole program.
		exact.Project = project.New(alone{others}, r.Library(s))
	} else {
		read.KeepsFirstValue = func(ctx context.Context, name string) bool { return keepsFirstValue(ctx, exact, name) }
	}
	if len(read.Errors) == 0 && s.Focus == nil {
		read.Variants = file.inactive(preprocessed.Skipped)
	}
	if ctx.Err() != nil {
		return front.Refused(source.Error{Message: "reading was cancelled"}), changed
	}
	gaps = append(gaps, preprocessed.Gaps...)
	for _, gap := range gaps {
		if gap.Message != "" {
			read.Warnings = append(read.Warnings, gap.Error)
		}
	}
	read.Assumptions, read.ReadWith = assumptionsOf(gaps, true), readWith(file.options, files)
	exact.Repro = hangtest.File{
		Origin: file.origin(), Project: exact.Project, MissesHeader: slices.ContainsFunc(gaps, func(gap cpp.Gap) bool { return gap.IsHeader }),
	}.Write
	if len(read.Errors) == 0 && !read.Module.Debug.ReplacesLibrary {
		read.Exact = func(context.Context) (*front.Exact, error) { return exact, nil }
		if s.Entry == "" && s.Path != "" {
			read.Join = joinWith(joined, read)
		}
	}
	contracts := &contractFinder{reader: r, opened: s}
	if len(read.Errors) == 0 && s.Entry == "" && s.Path != "" {
		read.Module = contracts.addTo(ctx, read.Module)
	}
	return read, func(unsaved map[string]string) bool {
		return files.Changed(unsaved) || others.Changed(unsaved) || joined.Changed(unsaved) || contracts.changed(unsaved)
	}
}

func readWith(options build.Configuration, files *disk.View) []string {
	own, system := files.Found()
	own = slices.DeleteFunc(own, func(path string) bool { return path == options.From })
	var folders []string
	for _, path := range system {
		if !slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(path, folder+string(filepath.Separator)) }) {
			folders = append(folders, filepath.Dir(path))
		}
	}
	return []string{
		"target: " + options.TargetName(), "project's flags from: " + cmp.Or(options.From, "no file"), fmt.Sprintf("flags: %q", options.Arguments()),
		fmt.Sprintf("headers: %q", own), fmt.Sprintf("system headers: %d, in %q", len(system), folders),
	}
}

// CheckTarget returns an error if a triple names no target that is known.
func CheckTarget(triple string) error {
	_, err := target.Parse(triple)
	return err
}

// Rescan makes the reader look again for where the files of a project are, and ends a batch.
func (r *Reader) Rescan() {
	r.cache.Relist()
	r.searches.Clear()
}

// reading is a file in the configuration of its build.
type reading struct {
	ctx     context.Context
	main    cpp.Header
	options build.Configuration
	entry   string
	text    string
}

// startReading finds the build of a file, and what is missing of that.
func startReading(ctx context.Context, files *disk.View, s Source) (reading, []cpp.Gap, error) {
	if len(s.Text) > source.MaxFileSize {
		return reading{}, nil, source.ErrTooLarge
	}
	options, gaps, err := build.Of(files, s.Path, s.Settings)
	if err != nil {
		return reading{}, nil, err
	}
	options.Modelled = library.Modelled
	main := cpp.Header{Path: s.Path, Identity: disk.Identity(s.Path), Text: cpp.Lex(s.Text)}
	return reading{ctx: ctx, main: main, options: options, entry: s.Entry, text: s.Text}, gaps, nil
}

// read reads the file with some tests switched.
func (r reading) read(switches cpp.Switches) (*front.File, cpp.Output) {
	r.options.Switches = switches
	preprocessed, refusal := cpp.Preprocess(r.ctx, r.main, r.options.Options)
	if refusal != nil {
		return front.Refused(*refusal), cpp.Output{}
	}
	parsed, refusal := syntax.Parse(r.ctx, preprocessed, library.IsType)
	if refusal != nil {
		return front.Refused(*refusal), cpp.Output{}
	}
	module, err := r.debugModule(parsed, preprocessed)
	if err != nil {
		return front.Refused(source.Error{Message: "reading was cancelled"}), cpp.Output{}
	}
	isEntry := func(f *ir.Function) bool { return f.Debug != nil && f.Debug.Name == r.entry }
	if r.entry != "" && len(switches) == 0 && !slices.ContainsFunc(module.Functions, isEntry) {
		return front.Refused(source.Error{Message: "the entry `" + r.entry + "` is not defined in this file"}), preprocessed
	}
	read := &front.File{Reading: front.Reading{Module: module}, Comments: preprocessed.Comments}
	for _, note := range parsed.Notes {
		read.Claims = append(read.Claims, front.Claim{Span: note.Span, Text: note.Text})
	}
	return read, preprocessed
}

// debugModule fails only when the reading is cancelled.
func (r reading) debugModule(parsed *syntax.File, preprocessed cpp.Output) (*ir.Module, error) {
	checking := semaOptions(r.options, preprocessed)
	checking.Debug, checking.Altered = true, preprocessed.Altered
	unit, err := sema.Check(r.ctx, parsed, checking)
	if err != nil {
		return nil, err
	}
	unit.Debug.Assumptions = append(unit.Debug.Assumptions, assumptionsOf(preprocessed.Gaps, false)...)
	unit.Debug.Digest += fmt.Sprint(unit.Debug.Assumptions)
	return lowerUnit(r.ctx, unit, r.options, r.main.Path)
}

func (r reading) origin() hangtest.Origin {
	return hangtest.Origin{Path: r.main.Path, Text: r.text, Compiler: r.options.Compiler(), Flags: r.options.Arguments(), Foreign: r.options.Foreign()}
}

func assumptionsOf(gaps []cpp.Gap, anywhere bool) (assumptions []ir.Assumption) {
	for _, gap := range gaps {
		if gap.Assumption != "" && gap.Anywhere == anywhere {
			assumptions = append(assumptions, ir.Assumption{Kind: ir.AsRead, Subject: gap.Assumption})
		}
	}
	return assumptions
}
