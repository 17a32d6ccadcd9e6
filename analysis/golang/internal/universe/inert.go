package universe

import (
	"context"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// IsInert reports whether it makes no difference when a dependency is initialised, so long as that comes before its variables are used.
// That is so if its initialiser neither reads nor changes anything outside the package.
func (s *Sources) IsInert(ctx context.Context, path string) (bool, error) {
	o, err := s.outline(ctx, path)
	return err == nil && o.isInert, err
}

// hasInertValues reports whether the values of all the package's variables are inert.
func (d *draft) hasInertValues() bool {
	// Through a dot import, a bare name in a literal that was emptied may have been another package's variable.
	if d.hasErrors || !d.isWhole || slices.ContainsFunc(d.files, hasDotImport) {
		return false
	}
	return !slices.ContainsFunc(d.info.InitOrder, func(i *types.Initializer) bool { return !d.isInertValue(i.Rhs) })
}

func hasDotImport(file *ast.File) bool {
	return slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return spec.Name != nil && spec.Name.Name == "." })
}

// isInertValue reports whether an expression only builds a value, out of constants, functions and the package's own variables.
func (d *draft) isInertValue(e ast.Expr) bool {
	if d.info.Types[e].Value != nil || d.info.Types[e].IsType() {
		return true
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident, *ast.FuncLit:
		return true
	case *ast.SelectorExpr:
		_, isFunction := d.info.Uses[e.Sel].(*types.Func)
		return isFunction && d.info.Selections[e] == nil
	case *ast.KeyValueExpr:
		return d.isInertValue(e.Key) && d.isInertValue(e.Value)
	case *ast.CompositeLit:
		return !mayPanicOnKey(d.info.TypeOf(e)) && d.areInert(e.Elts)
	case *ast.UnaryExpr:
		return e.Op != token.ARROW && d.isInertValue(e.X)
	case *ast.CallExpr:
		return d.onlyBuilds(e) && d.areInert(e.Args)
	}
	return false
}

func (d *draft) areInert(list []ast.Expr) bool {
	return !slices.ContainsFunc(list, func(e ast.Expr) bool { return !d.isInertValue(e) })
}

// mayPanicOnKey reports whether a type is a map whose keys may turn out not to be comparable. Only numbers, strings and pointers surely are.
func mayPanicOnKey(t types.Type) bool {
	table, isMap := t.Underlying().(*types.Map)
	if !isMap {
		return false
	}
	switch table.Key().Underlying().(type) {
	case *types.Basic, *types.Pointer:
		return false
	}
	return true
}

// onlyBuilds reports whether a call is a conversion, or is of `make`, `new` or `errors.New`, and cannot panic.
func (d *draft) onlyBuilds(call *ast.CallExpr) bool {
	if d.info.Types[call.Fun].IsType() {
		// A slice may be too short for an array.
		_, isOfSlice := d.info.TypeOf(call.Args[0]).Underlying().(*types.Slice)
		return !isOfSlice
	}
	switch callee := call.Fun.(type) {
	case *ast.Ident:
		isVariable := func(size ast.Expr) bool { return d.info.Types[size].Value == nil }
		return d.info.Types[callee].IsBuiltin() && (callee.Name == "new" || callee.Name == "make" && !slices.ContainsFunc(call.Args[1:], isVariable))
	case *ast.SelectorExpr:
		function, isFunction := d.info.Uses[callee.Sel].(*types.Func)
		return isFunction && function.FullName() == "errors.New"
	}
	return false
}
