package universe

import (
	"go/ast"
	"go/token"
	"slices"
	"strconv"
)

// dropInits removes the `init` functions, and reports whether there were any.
func (d *draft) dropInits() (hasAny bool) {
	for _, file := range d.files {
		before := len(file.Decls)
		file.Decls = slices.DeleteFunc(file.Decls, isInit)
		hasAny = hasAny || len(file.Decls) < before
	}
	return hasAny
}

func isInit(declaration ast.Decl) bool {
	function, isFunction := declaration.(*ast.FuncDecl)
	return isFunction && function.Recv == nil && function.Name.Name == "init"
}

// dropPlainBodies removes the bodies of the functions that are not generic.
func (d *draft) dropPlainBodies() {
	for _, function := range d.definitions() {
		if !isGeneric(function) {
			function.Body = nil
		}
	}
}

func isGeneric(function *ast.FuncDecl) bool {
	if function.Recv != nil {
		for n := range ast.Preorder(function.Recv) {
			switch n.(type) {
			case *ast.IndexExpr, *ast.IndexListExpr:
				return true
			}
		}
	}
	return function.Type.TypeParams != nil
}

// emptyValues takes out of the variables' values what bears neither on their types nor on whether they are inert. It may spare one literal.
func (d *draft) emptyValues(spared *ast.CompositeLit) {
	for _, file := range d.files {
		for _, declaration := range file.Decls {
			for _, spec := range variablesOf(declaration) {
				ast.Inspect(spec, func(n ast.Node) bool {
					if n == spared {
						return false
					}
					emptyLiteral(n)
					return true
				})
			}
		}
	}
}

func emptyLiteral(n ast.Node) {
	switch n := n.(type) {
	case *ast.FuncLit:
		// An endless loop is a valid body whatever the results are.
		n.Body.List = []ast.Stmt{&ast.ForStmt{For: n.Body.Lbrace, Body: &ast.BlockStmt{Lbrace: n.Body.Lbrace, Rbrace: n.Body.Rbrace}}}
	case *ast.CompositeLit:
		// The number of elements in `[...]T{a, b}` is part of its type.
		if !isCounted(n) && !isComputed(n) {
			n.Elts = nil
		}
	}
}

// isComputed is false for an expression that is made of names and literals alone.
func isComputed(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.BasicLit, *ast.Ident, *ast.FuncLit:
		return false
	case *ast.KeyValueExpr:
		return isComputed(e.Key) || isComputed(e.Value)
	case *ast.CompositeLit:
		return slices.ContainsFunc(e.Elts, isComputed)
	case *ast.UnaryExpr:
		return e.Op == token.ARROW || isComputed(e.X)
	}
	return true
}

// dropUnusedImports removes the imports that nothing names, so that they need not be read.
func (d *draft) dropUnusedImports(nameOf func(path string) string) {
	for _, file := range d.files {
		isNamed := qualifiersIn(file)
		isUnused := func(spec ast.Spec) bool {
			imported, isImport := spec.(*ast.ImportSpec)
			if !isImport {
				return false
			}
			path, name := importOf(imported, nameOf)
			if path == "unsafe" && name != "." && !isNamed[name] {
				// It still says that the package may see memory as another type.
				imported.Name = &ast.Ident{NamePos: imported.Pos(), Name: "_"}
			}
			return path != "unsafe" && name != "" && name != "." && !isNamed[name]
		}
		file.Decls = slices.DeleteFunc(file.Decls, func(declaration ast.Decl) bool {
			general, isGeneral := declaration.(*ast.GenDecl)
			if !isGeneral {
				return false
			}
			general.Specs = slices.DeleteFunc(general.Specs, isUnused)
			// The checker panics at an `import` with nothing after it.
			return len(general.Specs) == 0
		})
	}
}

// qualifiersIn holds each x of an `x.y` in a file.
func qualifiersIn(file *ast.File) map[string]bool {
	isNamed := map[string]bool{}
	for n := range ast.Preorder(file) {
		if selector, isSelector := n.(*ast.SelectorExpr); isSelector {
			if name, isName := selector.X.(*ast.Ident); isName {
				isNamed[name.Name] = true
			}
		}
	}
	return isNamed
}

// importOf returns the path of an import, and the name that it declares. That is "" if it is not known.
func importOf(spec *ast.ImportSpec, nameOf func(path string) string) (path, name string) {
	path, _ = strconv.Unquote(spec.Path.Value)
	switch {
	case spec.Name != nil:
		return path, spec.Name.Name
	case path == "unsafe":
		return path, path
	}
	return path, nameOf(path)
}
