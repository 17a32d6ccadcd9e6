package load

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"lariat/analysis/golang/internal/survey"
	"lariat/internal/gobuild"
)

// blameCgo returns the type errors that are the user's. The type checker does not know what C declares, so it finds
// errors in valid code that rests on that. Such a function stays unjudged, and now gives cgo as the reason.
func (p *Package) blameCgo(faults []types.Error) []types.Error {
	if !slices.ContainsFunc(p.Files, gobuild.UsesCgo) {
		return faults
	}
	blamed := p.restingOnCgo()
	isBlamed := func(at token.Pos) bool {
		_, isInside := slices.BinarySearchFunc(blamed, at, func(n ast.Node, at token.Pos) int {
			if n.Pos() <= at && at < n.End() {
				return 0
			}
			return cmp.Compare(n.Pos(), at)
		})
		return isInside
	}
	for _, f := range p.Functions {
		if f.IsUnread() && isBlamed(f.Node.Pos()) {
			f.Unsupported = survey.UsesCgo
		}
	}
	return slices.DeleteFunc(faults, func(fault types.Error) bool { return isBlamed(fault.Pos) })
}

// restingOnCgo returns, in order, the declarations that name something of C's, or something whose own declaration does.
func (p *Package) restingOnCgo() []ast.Node {
	// users holds the parts that name each object, and defined the objects that each part declares.
	users := map[types.Object][]ast.Node{}
	defined := map[ast.Node][]types.Object{}
	var work []ast.Node
	parts := p.declarationParts()
	for part := range parts {
		ast.Inspect(part, func(n ast.Node) bool {
			name, isName := n.(*ast.Ident)
			if !isName {
				return true
			}
			if object := p.Info.Defs[name]; object != nil {
				defined[part] = append(defined[part], object)
			}
			used := p.Info.Uses[name]
			if imported, isImport := used.(*types.PkgName); isImport && imported.Imported().Path() == "C" {
				work = append(work, part)
			}
			users[used] = append(users[used], part)
			return true
		})
	}
	var resting []ast.Node
	reached := map[ast.Node]bool{}
	for len(work) > 0 {
		part := work[0]
		work = work[1:]
		if reached[part] {
			continue
		}
		reached[part] = true
		resting = append(resting, parts[part])
		for _, object := range defined[part] {
			work = append(work, users[object]...)
		}
	}
	slices.SortFunc(resting, func(a, b ast.Node) int { return cmp.Compare(a.Pos(), b.Pos()) })
	return slices.Compact(resting)
}

// declarationParts maps each part to the declaration that holds it. A function's header and body
// are two parts, since its callers rest only on the header.
func (p *Package) declarationParts() map[ast.Node]ast.Node {
	parts := map[ast.Node]ast.Node{}
	for _, file := range p.Files {
		for _, declaration := range file.Decls {
			function, isFunction := declaration.(*ast.FuncDecl)
			if !isFunction || function.Body == nil {
				parts[declaration] = declaration
				continue
			}
			parts[&ast.FuncDecl{Recv: function.Recv, Name: function.Name, Type: function.Type}] = declaration
			parts[function.Body] = declaration
		}
	}
	return parts
}
