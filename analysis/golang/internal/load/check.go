package load

import (
	"context"
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"sync"

	"lariat/analysis/golang/internal/survey"
	"lariat/internal/source"
)

// Package is checked, as far as its errors allow. It never changes.
type Package struct {
	*survey.Package
	config    *config
	imports   *imports
	goVersion string
	files     map[string]*ast.File
	// unread says why some files are missing, and syntaxErrors why others are not whole. Both are by path.
	unread       map[string]error
	syntaxErrors map[string][]source.Error
	// faults holds the first type error of each file.
	faults map[*token.File]types.Error
	// unjudged marks the files with a function that some error rules out, in whichever file that error is.
	unjudged map[*token.File]bool
	// lowered is what [Package.Lowered] has made.
	lowering sync.Once
	lowered  any
}

// Lowered returns what a function makes of the package, which all its files share. Only the first call runs it.
func (p *Package) Lowered(lower func(*Package) any) any {
	p.lowering.Do(func() { p.lowered = lower(p) })
	return p.lowered
}

// Target returns inputs that say only what the package is built for.
func (p *Package) Target() *Inputs {
	return &Inputs{Path: p.Types.Path(), GoVersion: p.goVersion, Arch: p.config.Arch(), Sizes: p.Sizes}
}

// check returns nil if ctx ends.
func check(ctx context.Context, key packageKey, m members) *Package {
	p := &Package{
		config: key.config, imports: key.imports, goVersion: key.goVersion, unread: m.unread,
		files: map[string]*ast.File{}, syntaxErrors: map[string][]source.Error{},
	}
	code := survey.Code{
		Info: NewInfo(), Sizes: p.config.Sizes(), Positions: token.NewFileSet(), Texts: m.texts, Punning: p.imports.punning,
		Stamp: p.config.String() + p.goVersion + p.config.stamp + p.imports.stamp,
	}
	for _, path := range slices.Sorted(maps.Keys(m.texts)) {
		file, syntaxErrors := parse(code.Positions, path, m.texts[path])
		if ctx.Err() != nil {
			return nil
		}
		if len(syntaxErrors) > 0 {
			p.syntaxErrors[path] = syntaxErrors
		}
		p.files[path] = file
		code.Files = append(code.Files, file)
	}
	code.IsWhole = len(p.syntaxErrors)+len(p.unread) == 0

	var faults []types.Error
	checker := types.Config{Importer: p.imports, GoVersion: p.goVersion, Sizes: code.Sizes, FakeImportC: true}
	checker.Error = func(err error) {
		// A soft error, such as an unused variable, leaves the meaning clear.
		if fault, isTyped := errors.AsType[types.Error](err); isTyped && !fault.Soft {
			faults = append(faults, fault)
			code.Faults = append(code.Faults, fault.Pos)
		}
	}
	path := p.config.importPath(key.folder, code.Files[0].Name.Name)
	code.Types, _ = checker.Check(path, code.Positions, code.Files, code.Info)
	if ctx.Err() != nil {
		return nil
	}
	p.Package = survey.Survey(code)
	p.noteFaults(p.blameCgo(faults))
	return p
}

// NewInfo returns the tables for all that the type checker can record.
func NewInfo() *types.Info {
	return &types.Info{
		Types:        map[ast.Expr]types.TypeAndValue{},
		Instances:    map[*ast.Ident]types.Instance{},
		Defs:         map[*ast.Ident]types.Object{},
		Uses:         map[*ast.Ident]types.Object{},
		Implicits:    map[ast.Node]types.Object{},
		Selections:   map[*ast.SelectorExpr]*types.Selection{},
		Scopes:       map[ast.Node]*types.Scope{},
		FileVersions: map[*ast.File]string{},
	}
}
