package universe

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/astutil"

	"lariat/analysis/golang/internal/load"
)

// Cgo names the function whose calls stand for uses of cgo. Its first argument is a constant that
// says whether the code may jump, return or never come back. The others lead to all the variables that the code named.
const Cgo = "__lariat_cgo"

// replaceCgo puts a call of [Cgo] in place of each piece of a body that rests on C, whose types the checker does not know.
// The piece is a conversion or a condition, since its type is clear, or else the statement round it.
func (d *draft) replaceCgo() {
	r := cgoReplacer{draft: d, isNew: map[ast.Node]bool{}, isLost: map[types.Object]bool{}, returnsC: map[ast.Node]bool{}}
	for _, function := range d.definitions() {
		r.findReturnsOfC(function)
		astutil.Apply(function.Body, nil, r.replace)
		r.keepEnding(function.Type, function.Body)
	}
	text := "package " + d.files[0].Name.Name + "\nfunc " + Cgo + "(bool, ...interface{}) interface{}\n"
	file, _ := load.Parse(d.positions, Cgo+".go", text)
	d.files = append(d.files, file)
}

type cgoReplacer struct {
	*draft
	// isNew holds the replacements, of which the checker knows nothing yet.
	isNew map[ast.Node]bool
	// isLost holds all that the replaced statements declared.
	isLost map[types.Object]bool
	// returnsC holds the statements that give a value to a result whose type is not known, as `return 0` may.
	returnsC map[ast.Node]bool
}

func (r cgoReplacer) findReturnsOfC(function *ast.FuncDecl) {
	declared, isFunction := r.info.Defs[function.Name].(*types.Func)
	if !isFunction || declared.Type() == nil || !isUnclear(declared.Signature().Results()) {
		return
	}
	ast.Inspect(function.Body, func(n ast.Node) bool {
		if statement, isReturn := n.(*ast.ReturnStmt); isReturn && len(statement.Results) > 0 {
			r.returnsC[n] = true
		}
		_, isLiteral := n.(*ast.FuncLit)
		return !isLiteral
	})
}

// keepEnding lets the checker see that a body does not run off its end, though the statement that showed it may have been replaced.
func (r cgoReplacer) keepEnding(signature *ast.FuncType, body *ast.BlockStmt) {
	isChanged := false
	for n := range ast.Preorder(body) {
		isChanged = isChanged || r.isNew[n]
	}
	if isChanged && signature.Results.NumFields() > 0 {
		body.List = append(body.List, r.statement(&ast.ReturnStmt{Return: body.Rbrace - token.Pos(len("return"))}))
	}
}

// replace sees a node after its parts, so the smallest piece goes.
func (r cgoReplacer) replace(c *astutil.Cursor) bool {
	switch n := c.Node().(type) {
	case *ast.FuncLit:
		r.keepEnding(n.Type, n.Body)
	case ast.Expr:
		call, isCall := n.(*ast.CallExpr)
		switch {
		case c.Name() == "Cond" && r.restsOnC(n):
			c.Replace(r.value(n, &ast.Ident{NamePos: n.Pos(), Name: "bool"}))
		case isCall && r.namesGoType(call.Fun) && r.restsOnC(n):
			c.Replace(r.value(n, call.Fun))
		}
	case *ast.CaseClause, *ast.CommClause:
	case ast.Stmt:
		if c.Index() >= 0 && r.restsOnC(n) {
			c.Replace(r.statement(n))
			r.loseDeclarations(n)
		}
	}
	return true
}

// loseDeclarations makes the users of what a replaced statement declared rest on C too, even where its type is one of Go's.
func (r cgoReplacer) loseDeclarations(old ast.Stmt) {
	for n := range ast.Preorder(old) {
		if name, isName := n.(*ast.Ident); isName && r.info.Defs[name] != nil {
			r.isLost[r.info.Defs[name]] = true
		}
	}
}

// isUnknown reports whether a name has no type that is known, or no declaration any more.
func (r cgoReplacer) isUnknown(name *ast.Ident) bool {
	return r.isUnchecked(name) || r.isLost[r.info.Uses[name]]
}

func (r cgoReplacer) namesGoType(e ast.Expr) bool {
	name, isName := e.(*ast.Ident)
	_, isType := r.info.Uses[name].(*types.TypeName)
	return (isName && isType || r.info.Types[e].IsType()) && !r.restsOnC(e)
}

// restsOnC reports whether some code names C, or something whose type is not known.
func (r cgoReplacer) restsOnC(code ast.Node) (rests bool) {
	ast.Inspect(code, func(n ast.Node) bool {
		if name, isName := n.(*ast.Ident); isName {
			imported, isImport := r.info.Uses[name].(*types.PkgName)
			rests = rests || isImport && imported.Imported().Path() == "C" || r.info.ObjectOf(name) != nil && r.isUnknown(name)
		}
		_, isLiteral := n.(*ast.CompositeLit)
		rests = rests || r.returnsC[n] || isLiteral && r.isUnchecked(n)
		return !rests && !r.isNew[n]
	})
	return rests
}

func (r cgoReplacer) value(old ast.Node, t ast.Expr) ast.Expr {
	assertion := &ast.TypeAssertExpr{X: r.call(old, false), Lparen: old.Pos(), Type: t, Rparen: old.End() - 1}
	r.isNew[assertion] = true
	return assertion
}

func (r cgoReplacer) statement(old ast.Stmt) ast.Stmt {
	var call *ast.CallExpr
	switch old.(type) {
	case *ast.ExprStmt, *ast.AssignStmt, *ast.DeclStmt, *ast.IncDecStmt:
		call = r.call(old, false)
	case *ast.ReturnStmt:
		// The checker must still see that the function ends here.
		end := &ast.Ident{NamePos: old.Pos(), Name: "panic"}
		call = &ast.CallExpr{Fun: end, Lparen: old.Pos(), Args: []ast.Expr{r.call(old, true)}, Rparen: old.End() - 1}
	default:
		call = r.call(old, true)
	}
	r.isNew[call] = true
	now := &ast.ExprStmt{X: call}
	if !defers(old) {
		return now
	}
	// What the statement deferred has its effects as the function ends.
	later := &ast.DeferStmt{Defer: old.Pos(), Call: r.call(old, true)}
	r.isNew[later.Call] = true
	return &ast.BlockStmt{Lbrace: old.Pos(), List: []ast.Stmt{now, later}, Rbrace: old.End() - 1}
}

// defers reports whether a statement may defer a call in the function that it is in.
func defers(statement ast.Stmt) (does bool) {
	ast.Inspect(statement, func(n ast.Node) bool {
		_, isDefer := n.(*ast.DeferStmt)
		_, isLiteral := n.(*ast.FuncLit)
		does = does || isDefer
		return !isLiteral
	})
	return does
}

func (r cgoReplacer) call(old ast.Node, diverts bool) *ast.CallExpr {
	at := old.Pos()
	name := func(text string) *ast.Ident { return &ast.Ident{NamePos: at, Name: text} }
	arguments := []ast.Expr{name("false")}
	if diverts || r.mayNotComeBack(old) {
		arguments[0] = name("true")
	}
	variables, mayWrite := r.variablesIn(old)
	for _, variable := range variables {
		use := name(variable.Name())
		// A statement round this call may be replaced in its turn, and must then find the variable.
		r.info.Uses[use] = variable
		if mayWrite {
			arguments = append(arguments, &ast.UnaryExpr{OpPos: at, Op: token.AND, X: use})
		} else {
			arguments = append(arguments, use)
		}
	}
	return &ast.CallExpr{Fun: name(Cgo), Lparen: at, Args: arguments, Rparen: old.End() - 1}
}

// mayNotComeBack reports whether some code may panic, wait, or call a function such as C's exit.
func (r cgoReplacer) mayNotComeBack(code ast.Node) (may bool) {
	risky := []token.Token{token.QUO, token.REM, token.SHL, token.SHR, token.QUO_ASSIGN, token.REM_ASSIGN, token.SHL_ASSIGN, token.SHR_ASSIGN}
	for n := range ast.Preorder(code) {
		switch n := n.(type) {
		case *ast.IndexExpr, *ast.SliceExpr, *ast.StarExpr, *ast.TypeAssertExpr:
			may = true
		case *ast.CallExpr:
			may = may || !r.namesGoType(n.Fun)
		case *ast.SelectorExpr:
			name, _ := n.X.(*ast.Ident)
			_, isImport := r.info.Uses[name].(*types.PkgName)
			may = may || !isImport
		case *ast.UnaryExpr:
			may = may || n.Op == token.ARROW
		case *ast.BinaryExpr:
			may = may || slices.Contains(risky, n.Op)
		case *ast.AssignStmt:
			may = may || slices.Contains(risky, n.Tok)
		}
	}
	return may
}

// variablesIn lists the local variables that some code names and does not declare, and says whether it may write one.
func (r cgoReplacer) variablesIn(code ast.Node) (variables []*types.Var, mayWrite bool) {
	for n := range ast.Preorder(code) {
		switch n := n.(type) {
		case *ast.Ident:
			v, isVariable := r.info.Uses[n].(*types.Var)
			isLocal := isVariable && !v.IsField() && v.Parent() != v.Pkg().Scope() && v.Pos() < code.Pos()
			if isLocal && !r.isUnknown(n) && !slices.Contains(variables, v) {
				variables = append(variables, v)
			}
		case *ast.AssignStmt:
			mayWrite = mayWrite || slices.ContainsFunc(n.Lhs, func(e ast.Expr) bool {
				name, isName := e.(*ast.Ident)
				return !isName || r.info.Uses[name] != nil && !r.isUnknown(name)
			})
		case *ast.UnaryExpr:
			mayWrite = mayWrite || n.Op == token.AND
		case *ast.SelectorExpr:
			mayWrite = mayWrite || r.info.Selections[n] != nil && r.info.Selections[n].Kind() == types.MethodVal
		case *ast.IncDecStmt, *ast.RangeStmt, *ast.SliceExpr:
			mayWrite = true
		}
	}
	return variables, mayWrite
}
