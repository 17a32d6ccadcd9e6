package universe

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/models"
	"lariat/internal/source"
)

// Dependency reads a package into a deep universe, after all that it imports. One that cannot be read has only an error.
func (u *Universe) Dependency(ctx context.Context, path string) *Package {
	if u.byPath[path] == nil {
		u.byPath[path] = &Package{Err: errors.New("it imports itself")}
		u.byPath[path] = u.read(ctx, u.Dependencies[path])
	}
	p := u.byPath[path]
	if p.Err != nil && ctx.Err() != nil {
		delete(u.byPath, path)
	}
	return p
}

func (u *Universe) read(ctx context.Context, listed *load.Dependency) *Package {
	texts, err := textsOf(ctx, listed)
	if err != nil {
		return &Package{Err: err, IsLazy: listed != nil && listed.IsStandard}
	}
	d := u.parse(listed.Path, listed.GoVersion, texts)
	if listed.IsStandard {
		d.overlay(u.parse(listed.Path, "", models.Of(listed.Path)), models.IsHollow(listed.Path))
	}
	p := u.add(d, func(path string) (*types.Package, error) {
		if listed.IsStandard && path == models.RuntimePath {
			return u.Runtime.Pkg, nil
		}
		imported := u.Dependency(ctx, listed.Imports[path])
		if imported.Package == nil {
			return nil, imported.Err
		}
		return imported.Pkg, nil
	})
	if p.IsLazy = listed.IsStandard; p.IsLazy {
		for _, changed := range d.changedAtStart() {
			u.Of(changed).Registrants = append(u.Of(changed).Registrants, p)
		}
	}
	return p
}

// textsOf reads the files on disk, since the types that a shallow universe has were made from those.
func textsOf(ctx context.Context, listed *load.Dependency) (map[string]string, error) {
	if listed == nil {
		return nil, errors.New("the go command does not list it")
	}
	if err := errors.Join(ctx.Err(), listed.Err); err != nil {
		return nil, err
	}
	texts := map[string]string{}
	for _, path := range listed.Files {
		text, err := source.ReadFile(path)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		texts[path] = text
	}
	return texts, nil
}

// changedAtStart lists the other packages that an `init` function has a statement for: a call of one's function, or an assignment to one's variable.
func (d *draft) changedAtStart() (changed []*types.Package) {
	note := func(e ast.Expr) {
		selector, isSelector := e.(*ast.SelectorExpr)
		if !isSelector || d.info.Selections[selector] != nil {
			return
		}
		if used := d.info.Uses[selector.Sel]; used != nil && used.Pkg() != nil && !slices.Contains(changed, used.Pkg()) {
			changed = append(changed, used.Pkg())
		}
	}
	for _, file := range d.files {
		for _, declaration := range file.Decls {
			if function, isFunction := declaration.(*ast.FuncDecl); !isFunction || keyOf(function) != "init" {
				continue
			}
			ast.Inspect(declaration, func(n ast.Node) bool {
				switch n := n.(type) {
				case *ast.FuncLit:
					return false
				case *ast.AssignStmt:
					note(n.Lhs[0])
				case *ast.ExprStmt:
					if call, isCall := n.X.(*ast.CallExpr); isCall {
						note(call.Fun)
					}
				}
				return true
			})
		}
	}
	return changed
}

// RegistriesBefore lists the packages that must be initialised before a lazy one begins. If its initialiser
// set them off, one of their registrants would come out of turn, or would find this package half done.
func (u *Universe) RegistriesBefore(p *Package) (registries []*Package) {
	needsIt := func(registrant *Package) bool {
		return registrant == p || slices.Contains(below(registrant.Pkg), p.Pkg)
	}
	for _, imported := range below(p.Pkg) {
		if slices.ContainsFunc(u.Of(imported).Registrants, needsIt) {
			registries = append(registries, u.Of(imported))
		}
	}
	return registries
}

// below lists all that a package imports, directly or not.
func below(p *types.Package) []*types.Package {
	all, isSeen := []*types.Package{p}, map[*types.Package]bool{}
	for i := 0; i < len(all); i++ {
		for _, imported := range all[i].Imports() {
			if !isSeen[imported] {
				all, isSeen[imported] = append(all, imported), true
			}
		}
	}
	return all[1:]
}

// InitOrder lists the paths of the packages that are initialised at the start, in Go's order: always the
// first by path of those whose imports are done. The root comes last.
func InitOrder(inputs *load.Inputs) (order []string) {
	left := slices.Sorted(maps.Keys(inputs.Dependencies))
	isLeft := func(path string) bool {
		_, is := slices.BinarySearch(left, path)
		return is
	}
	isReady := func(path string) bool {
		return !slices.ContainsFunc(slices.Collect(maps.Values(inputs.Dependencies[path].Imports)), isLeft)
	}
	for len(left) > 0 {
		// In a cycle of imports none is ready.
		next := max(0, slices.IndexFunc(left, isReady))
		if !inputs.Dependencies[left[next]].IsStandard {
			order = append(order, left[next])
		}
		left = slices.Delete(left, next, next+1)
	}
	return append(order, inputs.Path)
}
