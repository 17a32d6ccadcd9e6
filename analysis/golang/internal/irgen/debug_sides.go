package irgen

import (
	"go/ast"
	"go/token"
	"go/types"
	"math/big"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

// sidesOf describes the operands of a comparison of integers, in the order that its instruction has them. It returns nil for any other operation.
func (f *function) sidesOf(v *ssa.BinOp) *[2]ir.Side {
	test, isWritten := f.at[v.Pos()].(*ast.BinaryExpr)
	if !isWritten || !has(v.X.Type(), types.IsInteger) || !has(v.Type(), types.IsBoolean) {
		return nil
	}
	sides := [2]ir.Side{f.sideOf(test, test.X), f.sideOf(test, test.Y)}
	if v.Op == token.GTR || v.Op == token.GEQ {
		slices.Reverse(sides[:])
	}
	return &sides
}

func (f *function) sideOf(test *ast.BinaryExpr, e ast.Expr) ir.Side {
	side := ir.Side{Spelling: f.spell(ast.Unparen(e)), IsSum: isSum(e)}
	if name, isName := ast.Unparen(e).(*ast.Ident); isName {
		object := f.debug.Info.Uses[name]
		if n := integerOf(object); n != nil {
			side.Limit = &ir.Named{Name: name.Name, Value: n}
		}
		if side.Limit != nil && f.definition.Node.Pos() <= object.Pos() && object.Pos() < f.definition.Node.End() {
			side.LimitSince = f.home.Offset(object.Pos())
		}
	}
	if loop := f.tests[test]; loop != nil && side.IsSum {
		side.InTest = &ir.Tested{
			Names: namesIn(e), IsMoved: isAssignedIn(e, loop.Body, loop.Post),
			Margin: f.marginOf(loop, test, e),
		}
	}
	return side
}

// wideMargin is how far a bound lies from the ends of a 64-bit type, unless it is near the end.
var wideMargin = new(big.Int).Lsh(one, 32)

// marginOf is as for an [ir.Tested]. Only a 64-bit bound has one, since a narrower one may well be at the end of its type.
func (f *function) marginOf(loop *ast.ForStmt, test *ast.BinaryExpr, bound ast.Expr) *big.Int {
	t := f.datatypeOf(f.debug.Info.TypeOf(bound))
	_, isCounted := loop.Post.(*ast.IncDecStmt)
	switch {
	case !isPath(bound) || t.Bits < 64 || t.Instances != nil || isCounted && test.Op != token.LEQ && test.Op != token.GEQ:
		return nil
	case isCounted && !isAssignedIn(test.X, loop.Body) && !isAssignedIn(test.Y, loop.Body):
		return one
	}
	return wideMargin
}

// isPath reports whether an expression is a name, or a field of one.
func isPath(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return true
	case *ast.SelectorExpr:
		return isPath(e.X)
	}
	return false
}

// isSum reports whether an expression is made of paths and numbers.
func isSum(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		return (e.Op == token.ADD || e.Op == token.SUB) && isSum(e.X) && isSum(e.Y)
	case *ast.BasicLit:
		return true
	}
	return isPath(e)
}

func namesIn(e ast.Expr) (names []string) {
	for n := range ast.Preorder(e) {
		if name, isName := n.(*ast.Ident); isName {
			names = append(names, name.Name)
		}
	}
	return names
}

// isAssignedIn reports whether some code assigns a variable or a field whose name is in an expression, or takes its address.
func isAssignedIn(e ast.Expr, code ...ast.Stmt) bool {
	names := namesIn(e)
	isNamed := func(target ast.Expr) bool {
		if selector, isField := ast.Unparen(target).(*ast.SelectorExpr); isField {
			target = selector.Sel
		}
		name, isName := ast.Unparen(target).(*ast.Ident)
		return isName && slices.Contains(names, name.Name)
	}
	for _, s := range slices.DeleteFunc(code, func(s ast.Stmt) bool { return s == nil }) {
		for n := range ast.Preorder(s) {
			if slices.ContainsFunc(targetsOf(n), isNamed) {
				return true
			}
		}
	}
	return false
}

func targetsOf(n ast.Node) []ast.Expr {
	switch n := n.(type) {
	case *ast.AssignStmt:
		return n.Lhs
	case *ast.IncDecStmt:
		return []ast.Expr{n.X}
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			return []ast.Expr{n.X}
		}
	}
	return nil
}
