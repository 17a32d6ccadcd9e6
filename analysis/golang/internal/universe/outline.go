package universe

import (
	"context"
	"go/ast"
	"go/types"
	"slices"
)

// outline is what an importer needs of a package: its declarations, and the bodies of its generic functions, which each importer
// instantiates with its own types. It is much cheaper to check than the whole package. It never changes, so universes share it.
type outline struct {
	*draft
	imports []*outline
	// isInert says that it makes no difference when the package is initialised.
	isInert bool
}

func (s *Sources) outline(ctx context.Context, path string) (*outline, error) {
	return s.library.outlines.get(ctx, s.keyOf(path), func() (*outline, error) {
		d, err := s.read(s.library.positions, path)
		if err != nil {
			return nil, err
		}
		d.emptyTables()
		hasInit := d.dropInits()
		d.dropPlainBodies()
		d.emptyValues(nil)
		imports := s.prepare(ctx, d)
		isInert := !hasInit && d.hasInertValues()
		d.keepLinked()
		s.library.expressions.Add(int64(len(d.info.Types)))
		return &outline{draft: d, imports: imports, isInert: isInert}, nil
	})
}

// keepLinked leaves only the declarations that go/ssa must be given, since each costs memory in every universe.
// Those are the generic functions, and the functions and variables that they or an importer can name.
func (d *draft) keepLinked() {
	isUsed := map[types.Object]bool{}
	for _, used := range d.info.Uses {
		isUsed[used] = true
	}
	isLinked := func(name *ast.Ident) bool { return name.IsExported() || isUsed[d.info.Defs[name]] }
	for _, file := range d.files {
		file.Comments = nil
		file.Decls = slices.DeleteFunc(file.Decls, func(declaration ast.Decl) bool {
			if function, isFunction := declaration.(*ast.FuncDecl); isFunction {
				return !isGeneric(function) && (function.Recv != nil || !isLinked(function.Name))
			}
			return !slices.ContainsFunc(variablesOf(declaration), func(spec *ast.ValueSpec) bool { return slices.ContainsFunc(spec.Names, isLinked) })
		})
	}
}

// addOutline adds an imported package and all below it, since go/ssa must know beforehand of each generic function that it may come to.
func (u *Universe) addOutline(o *outline) {
	if u.byTypes[o.types] != nil {
		return
	}
	u.add(o.draft)
	for _, imported := range o.imports {
		u.addOutline(imported)
	}
}
