// Package universe gives the form of go/ssa for a package, with the runtime's model and, if asked, the source of its imports.
//
//	u, err := universe.Shallow(inputs)    // the imports are only types
//	u, err := universe.Deep(ctx, inputs)  // the imports have bodies too
//
// go/ssa takes only code that has no errors, so what has one is left out first, and is noted in [Package.Opaque].
// The types of two universes must never be mixed.
package universe

import (
	"context"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/models"
)

// Universe is a set of packages that were checked against each other. It serves one goroutine.
type Universe struct {
	*load.Inputs
	Program *ssa.Program
	// Root is the package of the file, and Runtime the model of Go's runtime.
	Root, Runtime *Package
	// Syntax is that of the file.
	Syntax *ast.File

	byTypes map[*types.Package]*Package
	// byPath holds the dependencies that were read from source, or that could not be.
	byPath map[string]*Package
}

// Package is one of a universe.
type Package struct {
	*ssa.Package
	// IsLazy marks a package of the standard library, which is initialised when one of its variables is first used.
	IsLazy bool
	// Registrants are the lazy packages whose initialisers change this one, as image/png adds itself to image.
	Registrants []*Package
	// HasSource is false for a package of which only the types are known.
	HasSource bool
	// Opaque says why a function's body, or a variable's value, was left out.
	Opaque map[types.Object]string
	// Incomplete, if set, says why the package's initialiser does less than the real one.
	Incomplete string
	// Err says why the package has no bodies at all.
	Err error

	// examples holds the function that instantiates each generic one of the file.
	examples map[*types.Func]*types.Func
}

// The naive form keeps each variable of the source as one cell, which can then become one register.
const mode = ssa.InstantiateGenerics | ssa.NaiveForm | ssa.BareInits | ssa.GlobalDebug

// Shallow checks a package against the types of its imports.
func Shallow(inputs *load.Inputs) (*Universe, error) {
	u := start(inputs)
	return u, u.addRoot(func(path string) (*types.Package, error) {
		imported, err := inputs.Importer.Import(path)
		if err == nil {
			u.addTypes(imported)
		}
		return imported, err
	})
}

// Deep checks a package against the source of its imports. An import that fails in a shallow universe fails here too.
func Deep(ctx context.Context, inputs *load.Inputs) (*Universe, error) {
	u := start(inputs)
	err := u.addRoot(func(path string) (*types.Package, error) {
		shallow, err := inputs.Importer.Import(path)
		if err != nil {
			return nil, err
		}
		p := u.Dependency(ctx, path)
		if p.Package == nil {
			// Its types still serve the callers.
			p.Package = u.addTypes(shallow).Package
			u.byTypes[shallow] = p
		}
		return p.Pkg, nil
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return u, err
}

func start(inputs *load.Inputs) *Universe {
	u := &Universe{
		Inputs: inputs, Program: ssa.NewProgram(token.NewFileSet(), mode),
		byTypes: map[*types.Package]*Package{}, byPath: map[string]*Package{},
	}
	u.Runtime = u.add(u.parse("runtime", "", models.Runtime(inputs.Arch, inputs.GoVersion)), nil)
	return u
}

func (u *Universe) addRoot(imports importer) error {
	d := u.parse(u.Path, u.GoVersion, u.Texts)
	if faults := d.syntaxErrors[u.File]; len(faults) > 0 {
		at := u.Program.Fset.File(d.byName[u.File].FileStart)
		return fmt.Errorf("%s: %s", at.Position(at.Pos(faults[0].Span.Start)), faults[0].Message)
	}
	d.isWhole = d.isWhole && u.IsWhole
	if models.IsHollow(u.Path) {
		d.overlay(&draft{}, true)
	}
	d.subject = d.byName[u.File]
	u.Syntax, u.Root = d.subject, u.add(d, imports)
	return u.Root.Finish()
}

// addTypes adds a package that has no source.
func (u *Universe) addTypes(imported *types.Package) *Package {
	if u.byTypes[imported] == nil {
		d := u.Dependencies[imported.Path()]
		u.byTypes[imported] = &Package{Package: u.Program.CreatePackage(imported, nil, nil, false), IsLazy: d != nil && d.IsStandard}
	}
	return u.byTypes[imported]
}

// Of returns the package that has some types.
func (u *Universe) Of(p *types.Package) *Package { return u.addTypes(p) }

// Finish builds the bodies of the package's functions, unless that has been done.
func (p *Package) Finish() (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			p.Err = fmt.Errorf("go/ssa cannot build it: %v", failure)
		}
		err = p.Err
	}()
	if p.Err == nil {
		p.Build()
	}
	return nil
}
