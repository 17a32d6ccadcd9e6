package analysis

import (
	"context"
	"go/types"
	"os"
	"path/filepath"

	"lariat/analysis/c"
	"lariat/analysis/golang"
	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/front"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// Reader reads files as their builds do, and keeps the headers that they share.
// Its zero value is ready, and it is safe for concurrent use.
type Reader struct {
	c      c.Reader
	golang golang.Reader
}

// Source is a decoded text and its surroundings. The while language has no use for those.
type Source struct {
	Language Language
	Text     string
	// Path says where to look for headers and flags. It may be empty.
	Path  string
	Build Build
	// Entry, if set, names the function whose runs alone are judged, as a whole program.
	Entry string
	// Unsaved holds, by absolute path, the texts to read in place of some files.
	Unsaved map[string]string
	// Focus, if set, asks for a quick part of a C file: the active loops of the functions that touch
	// this span, with their usual keys. Such a file is no ground for a [File.Verdict].
	Focus *source.Span
	// InBatch says that this is one of many files that are read in a row. Each Go package is then
	// read from the disk once, and not for each of its files, until the next [Reader.Rescan].
	// So too is each folder's C project searched for contracts once.
	InBatch bool
}

// Build is what the user says of how code is compiled. With the zero value, the project's own files say it.
type Build struct {
	// Flags are gcc's, such as "-Iinclude" or "-fwrapv". They take precedence over the project's.
	Flags []string
	// Target is the triple of the machine that C is compiled for, such as "arm-none-eabi". It takes precedence
	// over the project's, and over one among the Flags. If nothing names a target, it is this machine.
	Target string
	// CompileCommands is a compile_commands.json, or its folder, to use in place of the nearest.
	CompileCommands string
	// Directory is where relative paths start. Empty means the working directory.
	Directory string
	// Projects are the folders to search for a header, if no flags are known and no repository is around the file.
	Projects []string

	// Tags are Go's build tags.
	Tags []string
	// RunsNothing forbids the go command, which is how a Go file's imports are read.
	RunsNothing bool
	// Importer, if set, gives those imports instead.
	Importer types.Importer
	// GoFiles, if set, are the absolute paths of the package's files, whatever their build constraints say.
	GoFiles []string
	// GoVersion, such as "go1.21", replaces the version of the language in go.mod.
	GoVersion string
}

// CheckTarget returns an error if a triple cannot be the Target of a [Build].
func CheckTarget(triple string) error { return c.CheckTarget(triple) }

// Parse is like the package's [Parse], but follows the file's `#include`s with the flags of its build.
func (r *Reader) Parse(ctx context.Context, s Source) *File {
	var changed func(map[string]string) bool
	file := read(ctx, s.Language, s.Text, func(language frontEnd) *program.Unit {
		var read *front.File
		switch s.Language {
		case C:
			read, changed = r.c.Read(ctx, s.forC())
		case Go:
			read, changed = r.golang.Read(ctx, s.forGo())
		default:
			return language.lower(ctx, s.Text)
		}
		return abstract.Unit(ctx, read)
	})
	file.changed = changed
	return file
}

func (s Source) forGo() golang.Source {
	return golang.Source{
		Text: s.Text, Path: s.forC().Path, Unsaved: s.Unsaved, Tags: s.Build.Tags, RunsNothing: s.Build.RunsNothing, Importer: s.Build.Importer,
		Files: s.Build.GoFiles, GoVersion: s.Build.GoVersion, InBatch: s.InBatch,
	}
}

func (s Source) forC() c.Source {
	from := c.Source{Text: s.Text, Unsaved: s.Unsaved, Entry: s.Entry, Focus: s.Focus, InBatch: s.InBatch}
	from.Flags, from.CompileCommands = s.Build.Flags, s.Build.CompileCommands
	from.Target = s.Build.Target
	if from.Directory = s.Build.Directory; !filepath.IsAbs(from.Directory) {
		// Without a working directory, no relative path is found.
		working, _ := os.Getwd()
		from.Directory = filepath.Join(working, from.Directory)
	}
	absolute := func(path string) string {
		if path == "" {
			return ""
		}
		return withoutDots(source.Absolute(from.Directory, path))
	}
	from.Path = absolute(s.Path)
	for _, folder := range s.Build.Projects {
		from.Projects = append(from.Projects, absolute(folder))
	}
	return from
}

// withoutDots cleans a path, unless a `link/..` in it would then lead elsewhere.
func withoutDots(path string) string {
	clean := filepath.Clean(path)
	if clean == path {
		return clean
	}
	written, err := filepath.EvalSymlinks(path)
	if cleaned, _ := filepath.EvalSymlinks(clean); err == nil && cleaned != written {
		return written
	}
	return clean
}

// Rescan makes the reader look again for where the headers of a project are. Changes to a header itself it sees anyway.
func (r *Reader) Rescan() {
	r.c.Rescan()
	r.golang.Rescan()
}

// Outdated reports whether a header or a file of flags that was used, or sought, is no longer
// as it was. Unsaved is as in [Source]. The system's headers are taken not to change.
func (f *File) Outdated(unsaved map[string]string) bool {
	return f.changed != nil && f.changed(unsaved)
}
