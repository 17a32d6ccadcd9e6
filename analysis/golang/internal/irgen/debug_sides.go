package irgen

import (
	"go/ast"
	"go/token"
	"go/types"
	"math/big"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/golang/internal/library"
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
	loop, asked := f.tests[test], f.askedBy(e)
	if loop == nil || !side.IsSum && asked == nil {
		return side
	}
	side.InTest = &ir.Tested{
		Names: namesIn(e), IsMoved: isAssignedIn(e, loop.Body, loop.Post),
		Margin: f.marginOf(loop, test, e),
	}
	if asked != nil {
		side.InTest.IsMoved = side.InTest.IsMoved || f.isCommandedIn(asked, loop.Body)
	}
	return side
}

// askedBy returns the `t` of a call such as `t.NumField()`, which goes to code that is not the package's own, or nil.
func (f *function) askedBy(e ast.Expr) ast.Expr {
	call, isCall := ast.Unparen(e).(*ast.CallExpr)
	if !isCall || len(call.Args) > 0 || len(f.debug.MayRun(call)) > 0 {
		return nil
	}
	selector, _ := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if f.debug.Info.Selections[selector] == nil || !isPath(selector.X) {
		return nil
	}
	return selector.X
}

// isCommandedIn reports whether a body makes a call on a value, or with it, that seems meant to change it.
// Such a call is known to store, or its results are ignored, or it gives only an error.
func (f *function) isCommandedIn(asked ast.Expr, body *ast.BlockStmt) bool {
	isAsked := func(e ast.Expr) bool { return strings.TrimPrefix(f.debug.Text(e), "&") == f.debug.Text(asked) }
	isIgnored := map[ast.Expr]bool{}
	for n := range ast.Preorder(body) {
		if statement, isStatement := n.(*ast.ExprStmt); isStatement {
			isIgnored[statement.X] = true
		}
		call, isCall := n.(*ast.CallExpr)
		if !isCall {
			continue
		}
		selector, isSelected := ast.Unparen(call.Fun).(*ast.SelectorExpr)
		if (!isSelected || !isAsked(selector.X)) && !slices.ContainsFunc(call.Args, isAsked) {
			continue
		}
		known := f.debug.effects.OfCall(f.debug.Info, call)
		if known != nil && len(known.Stores) > 0 || isIgnored[call] || library.IsError(f.debug.Info.TypeOf(call)) {
			return true
		}
	}
	return false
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
