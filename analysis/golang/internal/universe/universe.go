// Package universe gives the form of go/ssa for one package at a time, with the runtime's model.
//
//	u, err := universe.Shallow(inputs)        // the file's package; its imports are only types
//	sources := library.For(inputs)
//	u, err := sources.Deep(ctx)               // the same, but the generic functions of its imports have bodies
//	u, err := sources.Dependency(ctx, "io")   // an imported package, likewise
//
// go/ssa takes only code that has no errors, so what has one is left out first, and is noted in [Package.Opaque].
// The types of two universes must never be mixed.
package universe

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"sync"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/models"
)

// Universe is a package with all its bodies, and the declarations that it was checked against.
type Universe struct {
	// Mutex must be held to use a universe that a [Library] shares.
	sync.Mutex
	Program *ssa.Program
	// Own is the package that has its bodies, and Runtime the model of Go's runtime.
	Own, Runtime *Package
	// Syntax is that of the file. The universe of a dependency has none.
	Syntax *ast.File

	byTypes map[*types.Package]*Package
	// dependencies holds at least all that is below the package, by path.
	dependencies map[string]*load.Dependency
}

// Package is one of a universe.
type Package struct {
	*ssa.Package
	// IsDependency is false for the file's package and for the runtime's model.
	IsDependency bool
	// IsStandard marks a dependency in the standard library.
	IsStandard bool
	// Tables holds the names of the variables that the initialiser of a dependency leaves to [Sources.Table].
	Tables map[string]bool
	// Opaque says why a function's body, or a variable's value, was left out.
	Opaque map[types.Object]string
	// Incomplete, if set, says why the package's initialiser does less than the real one.
	Incomplete string

	// examples holds the function that instantiates each generic one of the file.
	examples map[*types.Func]*types.Func
}

// The naive form keeps each variable of the source as one cell, which can then become one register.
const mode = ssa.InstantiateGenerics | ssa.NaiveForm | ssa.BareInits | ssa.GlobalDebug

// Shallow checks the file's package against the types of its imports.
func Shallow(inputs *load.Inputs) (*Universe, error) {
	u := start(inputs, checkRuntime(inputs, token.NewFileSet()))
	return u, u.addRoot(inputs, func(path string) (*types.Package, error) {
		imported, err := inputs.Importer.Import(path)
		if err == nil {
			u.Of(imported)
		}
		return imported, err
	})
}

func checkRuntime(inputs *load.Inputs, positions *token.FileSet) *draft {
	d := parse(positions, "runtime", "", models.Runtime(inputs.Arch, inputs.GoVersion))
	d.prepare(inputs, nil)
	return d
}

func start(inputs *load.Inputs, runtime *draft) *Universe {
	u := &Universe{
		Program: ssa.NewProgram(runtime.positions, mode), dependencies: inputs.Dependencies,
		byTypes: map[*types.Package]*Package{},
	}
	u.Runtime = u.add(runtime)
	return u
}

func (u *Universe) addRoot(inputs *load.Inputs, imports importer) error {
	d := parse(u.Program.Fset, inputs.Path, inputs.GoVersion, inputs.Texts)
	if faults := d.syntaxErrors[inputs.File]; len(faults) > 0 {
		at := u.Program.Fset.File(d.byName[inputs.File].FileStart)
		return fmt.Errorf("%s: %s", at.Position(at.Pos(faults[0].Span.Start)), faults[0].Message)
	}
	d.isWhole = d.isWhole && inputs.IsWhole
	if models.IsHollow(inputs.Path) {
		d.overlay(&draft{}, true)
	}
	d.subject = d.byName[inputs.File]
	d.prepare(inputs, imports)
	u.Syntax, u.Own = d.subject, u.add(d)
	return u.Own.build()
}

// add makes a package of a prepared draft. It leaves the draft as it is, so many universes can have the same one.
func (u *Universe) add(d *draft) *Package {
	p := d.prepared
	p.Package = u.Program.CreatePackage(d.types, d.files, d.info, false)
	u.byTypes[d.types] = &p
	return &p
}

// Of returns the package that has some types.
func (u *Universe) Of(p *types.Package) *Package {
	if u.byTypes[p] == nil {
		listed := u.dependencies[p.Path()]
		u.byTypes[p] = &Package{
			Package:      u.Program.CreatePackage(p, nil, nil, false),
			IsDependency: listed != nil,
			IsStandard:   listed != nil && listed.IsStandard,
		}
	}
	return u.byTypes[p]
}

// build makes the bodies of the package's functions.
func (p *Package) build() (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("go/ssa cannot build it: %v", failure)
		}
	}()
	p.Build()
	return nil
}
