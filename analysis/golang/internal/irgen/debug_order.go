package irgen

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

// A [scheduler] cannot move a read past a branch or a store, and it fills a literal only when that is used.
// So in `g(x, a && f())`, `var a, b = x, f()` and `g(&T{x}, f())` it may not read x when the compiler does. There a proof must hold for either order.

// doubt is an expression or a statement in which the reads before some place may come before its calls or after them.
type doubt struct {
	whole ast.Node
	until token.Pos
}

// listDoubts finds them all. One that lies in another becomes a part of it.
func (f *function) listDoubts(body ast.Node) {
	for n := range ownNodes(body) {
		switch until, last := f.doubtfulUntil(n), len(f.doubts)-1; {
		case !until.IsValid():
		case last >= 0 && n.Pos() < f.doubts[last].whole.End():
			f.doubts[last].until = max(f.doubts[last].until, until)
		default:
			f.doubts = append(f.doubts, doubt{n, until})
		}
	}
}

// doubtfulUntil returns the end of the last operand that may be read on the wrong side of a call in a later one, if there is any.
func (f *function) doubtfulUntil(n ast.Node) (until token.Pos) {
	operands := operandsOf(n)
	_, isDeclaration := n.(*ast.ValueSpec)
	callFollows, barrierFollows := false, false
	for i, operand := range slices.Backward(operands) {
		if callFollows && (isDeclaration || barrierFollows || holds(operand, isAddressOfLiteral)) && holds(operand, f.namesVariable) {
			return operand.End()
		}
		if i > 0 {
			callFollows = callFollows || holds(operand, f.isCallOrReceive)
			barrierFollows = barrierFollows || callFollows && holds(operand, f.isBarrier)
		}
	}
	return token.NoPos
}

// operandsOf lists those of a node whose reads the language does not put in order with each other's calls.
func operandsOf(n ast.Node) (operands []ast.Expr) {
	switch n := n.(type) {
	case *ast.ValueSpec:
		return n.Values
	case *ast.AssignStmt:
		for _, target := range n.Lhs {
			if _, isName := target.(*ast.Ident); !isName || n.Tok != token.ASSIGN && n.Tok != token.DEFINE {
				operands = append(operands, target)
			}
		}
		return append(operands, n.Rhs...)
	case ast.Expr, *ast.ReturnStmt, *ast.SendStmt:
		if isBranch(n) {
			return nil
		}
		ast.Inspect(n, func(inner ast.Node) bool {
			if operand, isExpression := inner.(ast.Expr); isExpression && inner != n {
				operands = append(operands, operand)
			}
			return inner == n
		})
	}
	return operands
}

func holds(e ast.Expr, test func(ast.Node) bool) bool {
	for n := range ownNodes(e) {
		if test(n) {
			return true
		}
	}
	return false
}

func isBranch(n ast.Node) bool {
	operation, isBinary := n.(*ast.BinaryExpr)
	return isBinary && (operation.Op == token.LAND || operation.Op == token.LOR)
}

// isBarrier reports whether go/ssa branches or stores in the middle of an expression, as it does for `new(1)`.
func (f *function) isBarrier(n ast.Node) bool {
	call, isCall := n.(*ast.CallExpr)
	if !isCall {
		return isBranch(n)
	}
	name, _ := ast.Unparen(call.Fun).(*ast.Ident)
	if f.debug == nil {
		return name != nil && name.Name == "new"
	}
	return f.debug.Info.Uses[name] == types.Universe.Lookup("new") && !f.debug.Info.Types[call.Args[0]].IsType()
}

func isAddressOfLiteral(n ast.Node) bool {
	address, isUnary := n.(*ast.UnaryExpr)
	if !isUnary || address.Op != token.AND {
		return false
	}
	_, isLiteral := ast.Unparen(address.X).(*ast.CompositeLit)
	return isLiteral
}

func (f *function) namesVariable(n ast.Node) bool {
	name, _ := n.(*ast.Ident)
	if f.debug == nil {
		return name != nil
	}
	_, isVariable := f.debug.Info.Uses[name].(*types.Var)
	return isVariable
}

func (f *function) isCallOrReceive(n ast.Node) bool {
	if call, isCall := n.(*ast.CallExpr); isCall {
		return f.debug == nil || !f.debug.Info.Types[call.Fun].IsType()
	}
	operation, isUnary := n.(*ast.UnaryExpr)
	return isUnary && operation.Op == token.ARROW
}

// orderOf makes the reads of a doubt one operand, and its calls another. It returns nil for any other instruction.
func (f *function) orderOf(in ssa.Instruction) *ir.Unsequenced {
	_, isCall := in.(*ssa.Call)
	unary, isUnary := in.(*ssa.UnOp)
	if len(f.doubts) == 0 || !isCall && !isUnary {
		return nil
	}
	at, isRead := in.Pos(), isUnary && unary.Op != token.ARROW
	if note := f.expressions[in.(ssa.Value)]; isRead && note != nil {
		at = note.Expr.Pos()
	}
	for group, d := range f.doubts {
		call, _ := d.whole.(*ast.CallExpr)
		switch {
		case at < d.whole.Pos() || d.whole.End() <= at:
		case isRead && at < d.until:
			return &ir.Unsequenced{Group: group}
		case !isRead && (call == nil || call.Lparen != at):
			// A call comes after its own arguments in every order.
			return &ir.Unsequenced{Group: group, Index: 1, HasStatements: true}
		}
	}
	return nil
}
