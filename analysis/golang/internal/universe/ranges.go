package universe

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strconv"
)

// countConstantRanges turns `for i := range *p`, over an array of 4, into `for i := range 4`.
// Go does not evaluate such an operand, so it cannot panic. go/ssa does evaluate it.
func (d *draft) countConstantRanges() {
	for _, file := range d.files {
		for n := range ast.Preorder(file) {
			loop, isLoop := n.(*ast.RangeStmt)
			// A second variable makes Go evaluate the operand, even if that variable is blank.
			if !isLoop || d.info.TypeOf(loop.X) == nil || loop.Value != nil {
				continue
			}
			t := d.info.TypeOf(loop.X).Underlying()
			if pointer, isPointer := t.(*types.Pointer); isPointer {
				t = pointer.Elem().Underlying()
			}
			if array, isArray := t.(*types.Array); isArray && !d.callsOrReceives(loop.X) {
				loop.X = &ast.BasicLit{ValuePos: loop.X.Pos(), Kind: token.INT, Value: strconv.FormatInt(array.Len(), 10)}
				d.info.Types[loop.X] = types.TypeAndValue{Type: types.Typ[types.Int], Value: constant.MakeInt64(array.Len())}
			}
		}
	}
}

func (d *draft) callsOrReceives(e ast.Expr) (does bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.UnaryExpr:
			does = does || n.Op == token.ARROW
		case *ast.CallExpr:
			does = does || !d.info.Types[n.Fun].IsType() && d.info.Types[n].Value == nil
		}
		return !does
	})
	return does
}
