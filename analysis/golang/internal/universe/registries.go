package universe

import (
	"context"
	"go/ast"
	"go/token"
	"maps"
	"slices"
	"strings"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/models"
)

// Companions lists the standard packages that are initialised along with one. The error is the context's.
//
// Its registrants come after it. Those are the packages whose initialisers change it, as image/png adds itself to image.
// Some registries come before it. If its initialiser set them off, one of their registrants would come out of turn, or would find this package half done.
func (s *Sources) Companions(ctx context.Context, path string) (registries, registrants []string, err error) {
	if !s.inputs.Dependencies[path].IsStandard {
		return nil, nil, nil
	}
	if err := s.findRegistrants(ctx); err != nil {
		return nil, nil, err
	}
	needsIt := func(registrant string) bool { return registrant == path || s.below(registrant)[path] }
	isBelow := s.below(path)
	for _, imported := range s.order {
		if isBelow[imported] && slices.ContainsFunc(s.registrants[imported], needsIt) {
			registries = append(registries, imported)
		}
	}
	return registries, s.registrants[path], nil
}

// below holds all that a dependency imports, directly or not.
func (s *Sources) below(path string) map[string]bool {
	isBelow := map[string]bool{}
	for work := []string{path}; len(work) > 0; work = work[1:] {
		for _, imported := range s.inputs.Dependencies[work[0]].Imports {
			if !isBelow[imported] {
				work, isBelow[imported] = append(work, imported), true
			}
		}
	}
	return isBelow
}

func (s *Sources) findRegistrants(ctx context.Context) error {
	if s.registrants != nil {
		return nil
	}
	order, registrants := InitOrder(s.inputs), map[string][]string{}
	for _, path := range order {
		if !s.inputs.Dependencies[path].IsStandard {
			continue
		}
		changed, err := s.library.changes.get(ctx, s.keyOf(path), func() ([]string, error) { return s.changedAtStart(path), nil })
		if err != nil {
			return err
		}
		for _, registry := range changed {
			registrants[registry] = append(registrants[registry], path)
		}
	}
	s.order, s.registrants = order, registrants
	return nil
}

// changedAtStart lists the other packages that an `init` function of a standard package has a statement for.
// It goes by the syntax alone, since it is asked of every standard dependency.
func (s *Sources) changedAtStart(path string) (changed []string) {
	listed := s.inputs.Dependencies[path]
	// A package that cannot be read is never initialised.
	texts, _ := listed.Texts()
	model := models.Of(path)
	for _, all := range []map[string]string{texts, model} {
		maps.DeleteFunc(all, func(_, text string) bool { return !strings.Contains(text, "\nfunc init()") })
	}
	// The model's `init` takes the place of the real ones.
	if len(model) > 0 || models.IsHollow(path) {
		texts = model
	}
	for name, text := range texts {
		file, _ := load.Parse(token.NewFileSet(), name, text)
		isChanged := changedIn(file)
		for _, spec := range file.Imports {
			written, name := importOf(spec, func(written string) string { return s.nameOf(listed.Imports[written]) })
			if isChanged[name] && listed.Imports[written] != "" {
				changed = append(changed, listed.Imports[written])
			}
		}
	}
	slices.Sort(changed)
	return slices.Compact(changed)
}

// changedIn holds each x for which an `init` function of a file has a statement `x.f()` or `x.v = y`.
func changedIn(file *ast.File) map[string]bool {
	isChanged := map[string]bool{}
	note := func(e ast.Expr) {
		if selector, isSelector := e.(*ast.SelectorExpr); isSelector {
			if name, isName := selector.X.(*ast.Ident); isName {
				isChanged[name.Name] = true
			}
		}
	}
	for _, declaration := range file.Decls {
		if !isInit(declaration) {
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
	return isChanged
}
