package survey

import (
	"go/ast"
	"go/types"
)

// findLiterals finds the local variables that get a function literal where they are declared, or in the very next statement, and nothing else.
func (p *Package) findLiterals() {
	assignments := map[*types.Var]int{}
	first := map[*types.Var]*ast.FuncLit{}
	for _, file := range p.Files {
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.BlockStmt:
				for i, statement := range n.List {
					if v, literal := p.literalIn(statement, n.List[:i]); v != nil {
						first[v] = literal
					}
				}
			case *ast.AssignStmt:
				for _, target := range n.Lhs {
					assignments[p.variable(target)]++
				}
			case *ast.RangeStmt:
				assignments[p.variable(n.Key)]++
				assignments[p.variable(n.Value)]++
			case *ast.UnaryExpr:
				assignments[p.variable(n.X)]++
			}
			return true
		})
	}
	for v, literal := range first {
		if assignments[v] == 1 {
			p.use(v).Literal, p.byLiteral[literal].Name = p.byLiteral[literal], v.Name()
		}
	}
}

func (p *Package) literalIn(statement ast.Stmt, before []ast.Stmt) (*types.Var, *ast.FuncLit) {
	assign, _ := statement.(*ast.AssignStmt)
	if assign == nil || len(assign.Lhs) != 1 || len(assign.Rhs) != 1 {
		return nil, nil
	}
	v := p.variable(assign.Lhs[0])
	literal, _ := assign.Rhs[0].(*ast.FuncLit)
	if v == nil || literal == nil {
		return nil, nil
	}
	if _, isFunction := v.Type().Underlying().(*types.Signature); isFunction && v.Pos() == assign.Pos() {
		return v, literal
	}
	if last := len(before) - 1; last >= 0 && before[last].Pos() <= v.Pos() && v.Pos() < before[last].End() {
		if declaration, isDeclaration := before[last].(*ast.DeclStmt); isDeclaration && !hasValues(declaration) {
			return v, literal
		}
	}
	return nil, nil
}

func hasValues(declaration *ast.DeclStmt) (found bool) {
	ast.Inspect(declaration, func(n ast.Node) bool {
		spec, _ := n.(*ast.ValueSpec)
		found = found || spec != nil && len(spec.Values) > 0
		return !found
	})
	return found
}
