// Package load parses and type-checks the package of a file. Only its imports need the go command.
package load

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"

	"lariat/analysis/golang/internal/survey"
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
	// Importer, if set, is used in place of that command.
	Importer types.Importer
}

// File is one of a package.
type File struct {
	*Package
	Syntax           *ast.File
	Path             string
	Errors, Warnings []source.Error
	ReadWith         []string
	// IsInactive says that the build leaves it out.
	IsInactive bool
	Changed    func(unsaved map[string]string) bool
}

// Package is checked, as far as its errors allow. It never changes.
type Package struct {
	*survey.Package
	texts   map[string]string
	files   map[string]*ast.File
	imports *imports
	module  module
	faults  []types.Error
	// syntaxErrors are by file.
	syntaxErrors map[string]error
}

// Loader keeps the last few packages, and what they import.
type Loader struct {
	mu       sync.Mutex
	packages []*Package
	imported map[string]*imports
}

const keptPackages = 4

// Forget drops all that is kept.
func (l *Loader) Forget() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.packages, l.imported = nil, nil
}

// Load reads a file with the others of its package.
func (l *Loader) Load(ctx context.Context, s Source) *File {
	stamp := folderStamp(s)
	texts, isActive := siblings(s)
	name := s.name()
	m := moduleOf(s.Path)
	l.mu.Lock()
	defer l.mu.Unlock()
	imported := l.importsOf(ctx, s, texts)
	at := slices.IndexFunc(l.packages, func(p *Package) bool { return p.imports == imported && p.module == m && maps.Equal(p.texts, texts) })
	if at < 0 {
		at, l.packages = 0, slices.Insert(l.packages[:min(len(l.packages), keptPackages-1)], 0, check(s, m, texts, imported))
	}
	p := l.packages[at]
	file := &File{Package: p, Syntax: p.files[name], Path: s.Path, IsInactive: !isActive}
	if list, isBroken := errors.AsType[scanner.ErrorList](p.syntaxErrors[name]); isBroken {
		for _, e := range list {
			file.Errors = append(file.Errors, source.Error{Span: source.Span{Start: e.Pos.Offset, End: min(e.Pos.Offset+1, len(s.Text))}, Message: e.Msg})
		}
		return file
	}
	file.Warnings = file.warnings()
	file.ReadWith = []string{fmt.Sprintf("build tags: %q", s.Tags), fmt.Sprintf("files of its package: %d", len(texts)), fmt.Sprintf("imports: %q", slices.Sorted(maps.Keys(imported.found)))}
	file.Changed = func(unsaved map[string]string) bool {
		now := s
		now.Unsaved = unsaved
		if maps.Equal(unsaved, s.Unsaved) && folderStamp(s) == stamp {
			return imported.isOutdated()
		}
		again, _ := siblings(now)
		return !maps.Equal(again, texts) || imported.isOutdated()
	}
	return file
}

func (s Source) name() string {
	if s.Path == "" {
		return "input.go"
	}
	return s.Path
}

func check(s Source, m module, texts map[string]string, imported *imports) *Package {
	p := &Package{texts: texts, imports: imported, module: m, files: map[string]*ast.File{}, syntaxErrors: map[string]error{}}
	positions, isWhole := token.NewFileSet(), true
	var files []*ast.File
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		p.files[name], p.syntaxErrors[name] = parser.ParseFile(positions, name, texts[name], parser.ParseComments|parser.SkipObjectResolution)
		files, isWhole = append(files, p.files[name]), isWhole && p.syntaxErrors[name] == nil
	}
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Selections: map[*ast.SelectorExpr]*types.Selection{}, Scopes: map[ast.Node]*types.Scope{},
		Instances: map[*ast.Ident]types.Instance{}, FileVersions: map[*ast.File]string{},
	}
	var faulty []token.Pos
	config := types.Config{Importer: imported, GoVersion: m.goVersion, Sizes: sizes(), FakeImportC: true, Error: func(err error) {
		// A soft error, such as an unused variable, leaves the meaning clear.
		if fault, isTyped := errors.AsType[types.Error](err); isTyped && !fault.Soft {
			p.faults, faulty = append(p.faults, fault), append(faulty, fault.Pos)
		}
	}}
	checked, _ := config.Check(m.importPath(s.Path, files[0].Name.Name), positions, files, info)
	p.Package = survey.Survey(survey.Code{
		Types: checked, Info: info, Sizes: config.Sizes, Positions: positions, Files: files, Texts: texts, Faults: faulty, IsWhole: isWhole, Stamp: m.goVersion + imported.stamp,
	})
	return p
}

// warnings names the first import that was not read, or else the file's first type error. The rest often follow from that.
func (f *File) warnings() []source.Error {
	for _, spec := range f.Syntax.Imports {
		path, _ := strconv.Unquote(spec.Path.Value)
		if _, err := f.imports.Import(path); err != nil && path != "C" {
			return []source.Error{{Span: f.Span(spec), Message: "the package `" + path + "` was not read, so the functions that use it are not judged: " + err.Error()}}
		}
	}
	for _, fault := range f.faults {
		if f.Syntax.FileStart <= fault.Pos && fault.Pos <= f.Syntax.FileEnd {
			start, message := int(fault.Pos-f.Syntax.FileStart), strings.Join(strings.Fields(fault.Msg), " ")
			return []source.Error{{Span: source.Span{Start: start, End: start}, Message: "a function with a type error is not judged: " + message}}
		}
	}
	return nil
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
