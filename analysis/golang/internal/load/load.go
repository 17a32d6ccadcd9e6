// Package load parses and type-checks the package of a file. The go command, if there is one, gives the build and the imports.
package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"

	"lariat/internal/source"
)

// Source is a text and its surroundings.
type Source struct {
	Text string
	// Path is absolute, or empty for a text that is a package by itself.
	Path    string
	Unsaved map[string]string
	Tags    []string
	// RunsNothing forbids the go command.
	RunsNothing bool
	// Importer, Files and GoVersion, if set, are what a build system says of the package.
	Importer  types.Importer
	Files     []string
	GoVersion string
	// InBatch allows a package that was read for another file of the batch to serve, without a look at the disk.
	InBatch bool
}

func (s Source) name() string { return cmp.Or(s.Path, "input.go") }

func (s Source) folder() string {
	if s.Path == "" {
		return ""
	}
	return filepath.Dir(s.Path)
}

// File is one of a package.
type File struct {
	*Package
	Syntax           *ast.File
	Path             string
	Errors, Warnings []source.Error
	ReadWith         []string
	// IsInactive says that the user's build leaves it out. Assumptions then say in which build it was read.
	IsInactive  bool
	Assumptions []string
	Changed     func(unsaved map[string]string) bool
}

// Loader keeps the last few packages, and what they import. No reading waits for that of another package.
type Loader struct {
	configs  cache[string, *config]
	imports  cache[importsKey, *imports]
	packages cache[packageKey, *Package]
	batch    batch
}

type packageKey struct {
	config                    *config
	imports                   *imports
	folder, goVersion, digest string
}

const keptPackages = 4

// Rescan ends a batch, and has all that was missing sought again. Any other change is seen without it.
func (l *Loader) Rescan() {
	l.batch.end()
	l.configs.drop(func(c *config) bool { return c.Toolchain == "" || c.Refusal != nil })
	l.imports.drop(func(i *imports) bool { return i.isDoubtful })
}

// Load reads a file with the others of its package.
func (l *Loader) Load(ctx context.Context, s Source) *File {
	read := l.read
	if s.InBatch {
		read = l.readInBatch
	}
	p, m, err := read(ctx, s)
	if err != nil {
		return &File{Errors: []source.Error{{Message: err.Error()}}}
	}
	file := &File{Package: p, Syntax: p.files[s.name()], Path: s.Path, IsInactive: !m.isActive}
	for _, e := range p.syntaxErrors[s.name()] {
		e.Message += p.remedy(s.name())
		file.Errors = append(file.Errors, e)
	}
	if len(file.Errors) > 0 {
		return file
	}
	if assumption := p.config.Assumption(); assumption != "" {
		file.Assumptions = []string{assumption}
	}
	file.Warnings = file.warnings()
	file.ReadWith = []string{p.config.String(), fmt.Sprintf("files of its package: %d", len(m.texts)), fmt.Sprintf("imports: %q", p.imports.paths)}
	file.Changed = func(unsaved map[string]string) bool {
		now := s
		now.Unsaved = unsaved
		return p.config.isOutdatedIn(s.folder()) || p.imports.isOutdated() || m.differFor(now, p.config)
	}
	return file
}

func (l *Loader) read(ctx context.Context, s Source) (*Package, members, error) {
	c, err := l.configOf(ctx, s)
	if err != nil {
		return nil, members{}, err
	}
	if c.Sizes() == nil {
		return nil, members{}, errors.New("Lariat does not know the sizes of types for this GOARCH: " + c.String())
	}
	m := membersOf(s, c)
	imported, err := l.importsOf(ctx, s, c, m.texts)
	if err != nil {
		return nil, m, err
	}
	key := packageKey{c, imported, s.folder(), cmp.Or(s.GoVersion, c.module.LanguageIn(s.folder())), m.digest()}
	p, err := l.packages.get(ctx, key, keptPackages, func(ctx context.Context) *Package { return check(ctx, key, m) })
	return p, m, err
}

// Span returns that of a node of this file, and an empty one for a node of another.
func (f *File) Span(n ast.Node) source.Span { return f.Between(n.Pos(), n.End()) }

// Between is like Span.
func (f *File) Between(start, end token.Pos) source.Span {
	if start < f.Syntax.FileStart || start > f.Syntax.FileEnd {
		return source.Span{}
	}
	return source.Span{Start: int(start - f.Syntax.FileStart), End: int(end - f.Syntax.FileStart)}
}
