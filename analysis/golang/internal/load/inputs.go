package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"lariat/internal/source"
)

// Inputs are all that the package of a file is built from. Nothing in them has been parsed or checked.
type Inputs struct {
	// File is the file's key in Texts, which holds those of the whole package.
	File  string
	Texts map[string]string
	// IsWhole says that no file of the package was left unread.
	IsWhole bool
	// Path is the package's import path, and GoVersion its version of the language.
	Path, GoVersion string
	Arch            string
	Sizes           types.Sizes
	// Importer gives the types of the packages that the texts name, without reading their source.
	Importer types.Importer
	// Dependencies holds those packages and all below them, by path. Their imports have no cycle, since go/packages cuts any.
	Dependencies map[string]*Dependency
	// Puns says that one of them, outside the standard library, may see memory as another type.
	Puns bool
}

// Dependency is a package that is imported, directly or not.
type Dependency struct {
	Name, GoVersion string
	IsStandard      bool
	Files           []string
	// Stamp changes when one of the files does.
	Stamp string
	// Imports maps each path in the files to that of the package which it means. The two differ for a vendored one.
	Imports map[string]string
	// Err says why its source cannot be read.
	Err error
}

// Texts reads the files on disk, since the types that its importers have were made from those.
func (d *Dependency) Texts() (map[string]string, error) {
	if d.Err != nil {
		return nil, d.Err
	}
	texts := map[string]string{}
	for _, path := range d.Files {
		text, err := source.ReadFile(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		texts[path] = text
	}
	// A run must not mix two versions of a package.
	if now, _ := stampOf(d.Files); now != d.Stamp {
		return nil, errors.New("it has changed since its types were read")
	}
	return texts, nil
}

// Inputs finds those of a file.
func (l *Loader) Inputs(ctx context.Context, s Source) (*Inputs, error) {
	c, err := l.configOf(ctx, s)
	if err != nil {
		return nil, err
	}
	if c.Sizes() == nil {
		return nil, errors.New("Lariat does not know the sizes of types for this GOARCH: " + c.String())
	}
	m := membersOf(s, c)
	imported, err := l.importsOf(ctx, s, c, m.texts)
	if err != nil {
		return nil, err
	}
	return &Inputs{
		File: s.name(), Texts: m.texts, IsWhole: len(m.unread) == 0,
		Path: c.importPath(s.folder(), packageOf(s.Text)), GoVersion: cmp.Or(s.GoVersion, c.module.LanguageIn(s.folder())),
		Arch: c.Arch(), Sizes: c.Sizes(),
		Importer: imported, Dependencies: imported.dependencies(c.module.Path),
		Puns: slices.Contains(slices.Collect(maps.Values(imported.punning)), true),
	}, nil
}

func (i *imports) dependencies(module string) map[string]*Dependency {
	all := map[string]*Dependency{}
	for p := range packages.Postorder(i.listed) {
		d := &Dependency{Name: p.Name, IsStandard: isStandard(p) && len(p.GoFiles) > 0, Files: p.GoFiles, Imports: map[string]string{}}
		for path, imported := range p.Imports {
			d.Imports[path] = imported.PkgPath
		}
		d.Stamp, _ = stampOf(d.Files)
		if p.Module != nil {
			// This is the version that the go command assumes where go.mod names none.
			d.GoVersion = "go" + cmp.Or(p.Module.GoVersion, "1.16")
		}
		if len(p.GoFiles) == 0 {
			d.Err = cmp.Or(i.failed[p.PkgPath], errors.New("it has no Go files"))
		}
		all[p.PkgPath] = d
	}
	for _, path := range i.paths {
		if all[path] == nil {
			host, _, _ := strings.Cut(path, "/")
			isStandard := !strings.Contains(host, ".") && host != module
			all[path] = &Dependency{IsStandard: isStandard, Err: cmp.Or(i.failed[path], errors.New("the go command does not list it"))}
		}
	}
	return all
}

// Parse returns as much of a file as is safe to check, and its errors.
func Parse(positions *token.FileSet, name, text string) (*ast.File, []source.Error) {
	return parse(positions, name, text)
}
