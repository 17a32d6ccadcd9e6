package universe

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"lariat/analysis/golang/internal/load"
	"lariat/internal/gobuild"
	"lariat/internal/source"
)

// draft is a package on its way from text to go/ssa. Its syntax trees are its own, and are changed in place.
type draft struct {
	path, goVersion string
	positions       *token.FileSet
	files           []*ast.File
	byName          map[string]*ast.File
	syntaxErrors    map[string][]source.Error
	// subject is the file that was asked for, if it is in this package.
	subject *ast.File
	// isWhole says that no file is missing.
	isWhole bool
	usesCgo bool
	// unknown holds the names of the variables whose values the source does not give.
	unknown map[string]bool
	// isModelled holds the names that a model declares.
	isModelled map[string]bool
	// dependencies holds all that the root imports, directly or not, by path.
	dependencies map[string]*load.Dependency

	types *types.Package
	info  *types.Info
	// faults holds the places of the errors that leave the meaning unclear, in order. hasErrors counts the others too.
	faults    []token.Pos
	hasErrors bool
	// prepared is the package as each universe gets it, but for the form of go/ssa.
	prepared Package
}

type importer func(path string) (*types.Package, error)

// Import implements [types.Importer].
func (i importer) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	return i(path)
}

func parse(positions *token.FileSet, path, goVersion string, texts map[string]string) *draft {
	d := &draft{
		path: path, goVersion: goVersion, positions: positions, isWhole: true,
		byName: map[string]*ast.File{}, syntaxErrors: map[string][]source.Error{}, unknown: map[string]bool{},
	}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		file, faults := load.Parse(positions, name, texts[name])
		d.files, d.byName[name], d.syntaxErrors[name] = append(d.files, file), file, faults
		d.isWhole = d.isWhole && (len(faults) == 0 || len(file.Decls) > 0)
	}
	return d
}

// definitions lists the declarations of the functions that have bodies.
func (d *draft) definitions() (functions []*ast.FuncDecl) {
	for _, file := range d.files {
		for _, declaration := range file.Decls {
			if function, isFunction := declaration.(*ast.FuncDecl); isFunction && function.Body != nil {
				functions = append(functions, function)
			}
		}
	}
	return functions
}

func (d *draft) isStandard(p *types.Package) bool {
	listed := d.dependencies[p.Path()]
	return listed != nil && listed.IsStandard
}

// prepare checks a draft, and leaves in it only what has a clear meaning.
func (d *draft) prepare(inputs *load.Inputs, imports importer) {
	d.dependencies = inputs.Dependencies
	d.usesCgo = slices.ContainsFunc(d.files, gobuild.UsesCgo)
	d.check(inputs.Sizes, imports)
	if d.usesCgo {
		d.replaceCgo()
		d.check(inputs.Sizes, imports)
	}
	p := &d.prepared
	p.Opaque = map[types.Object]string{}
	if !d.isWhole {
		p.Incomplete = "a file of the package could not be read"
	}
	d.markUnknown(p)
	if d.hasErrors {
		d.dropFaulty(p)
	}
	if d.subject != nil {
		p.examples = d.addExamples(d.subject)
	}
	if d.hasErrors {
		d.dropUnbuildable(p)
	}
	d.countConstantRanges()
}

func (d *draft) check(sizes types.Sizes, imports importer) {
	d.info = load.NewInfo()
	var found []types.Error
	checker := types.Config{Importer: imports, GoVersion: d.goVersion, Sizes: sizes, FakeImportC: true}
	checker.Error = func(err error) {
		if fault, isTyped := errors.AsType[types.Error](err); isTyped {
			found = append(found, fault)
		}
	}
	d.types, _ = checker.Check(d.path, d.positions, d.files, d.info)
	d.noteFaults(found)
}

func (d *draft) noteFaults(found []types.Error) {
	d.faults = nil
	for name, faults := range d.syntaxErrors {
		for _, fault := range faults {
			d.faults = append(d.faults, d.byName[name].FileStart+token.Pos(fault.Span.Start))
		}
	}
	isDefinition := map[token.Pos]bool{}
	if len(found) > 0 {
		for name := range d.info.Defs {
			isDefinition[name.Pos()] = true
		}
	}
	for _, fault := range found {
		// A soft error where a name is defined, such as an unused variable, leaves the meaning clear.
		if !fault.Soft || !isDefinition[fault.Pos] {
			d.faults = append(d.faults, fault.Pos)
		}
	}
	slices.Sort(d.faults)
	// A model leaves imports unused, and the standard library has no other error.
	d.hasErrors = len(d.faults) > 0 || len(found) > 0 && d.isModelled == nil || d.usesCgo
}
