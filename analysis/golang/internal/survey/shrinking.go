package survey

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
)

// An iterator may keep its place in a variable that it has captured:
//
//	return func(yield func(string) bool) {
//		for len(s) > 0 && yield(s[:1]) {
//			s = s[1:]
//		}
//	}
//
// `yield` may run the iterator again, so it need not leave `s` alone. But only the code that is in scope can assign `s`, and none of that makes it longer.

// findShrinking is for when all the code has been walked.
func (p *Package) findShrinking() {
	shrinks, mayGrow := map[*types.Var]bool{}, map[*types.Var]bool{}
	for _, file := range p.Files {
		for n := range ast.Preorder(file) {
			switch n := n.(type) {
			case *ast.AssignStmt:
				for i, target := range n.Lhs {
					if p.shortens(n, i) {
						shrinks[p.variable(target)] = true
					} else if name, _ := target.(*ast.Ident); p.Info.Defs[name] == nil {
						mayGrow[p.variable(target)] = true
					}
				}
			case *ast.RangeStmt:
				mayGrow[p.variable(n.Key)], mayGrow[p.variable(n.Value)] = true, true
			}
		}
	}
	for v := range shrinks {
		// A `return` assigns a result without naming it.
		use := p.use(v)
		use.OnlyShrinks = use.IsAssignedWithin && !use.IsAddressed && !mayGrow[v] && v.Kind() != types.ResultVar
	}
}

// shortens reports whether an assignment gives one of its targets an empty value, or a part of what that holds.
func (p *Package) shortens(assignment *ast.AssignStmt, index int) bool {
	v := p.variable(assignment.Lhs[index])
	if v == nil || assignment.Tok != token.ASSIGN || len(assignment.Lhs) != len(assignment.Rhs) || p.mayPause(assignment) {
		return false
	}
	_, isSlice := v.Type().Underlying().(*types.Slice)
	isString := v.Type().Underlying() == types.Typ[types.String]
	if !isSlice && !isString {
		return false
	}
	if part, isPart := ast.Unparen(assignment.Rhs[index]).(*ast.SliceExpr); isPart {
		// The upper bound of a slice may lie past its length.
		return p.variable(part.X) == v && (isString || part.High == nil)
	}
	known := p.Info.Types[assignment.Rhs[index]]
	return known.IsNil() || known.Value != nil && known.Value.Kind() == constant.String && constant.StringVal(known.Value) == ""
}

// mayPause reports whether other code may run between the reads and the stores of an assignment.
func (p *Package) mayPause(assignment *ast.AssignStmt) bool {
	return slices.ContainsFunc(slices.Collect(ast.Preorder(assignment)), func(n ast.Node) bool {
		call, isCall := n.(*ast.CallExpr)
		unary, isUnary := n.(*ast.UnaryExpr)
		return isCall && !p.Info.Types[call.Fun].IsBuiltin() || isUnary && unary.Op == token.ARROW
	})
}
