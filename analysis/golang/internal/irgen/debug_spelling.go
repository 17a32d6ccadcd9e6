package irgen

import (
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"strings"

	"golang.org/x/tools/go/ssa"

	"lariat/analysis/internal/ir"
)

// ownNodes yields those of a body, but for the literals in it.
func ownNodes(body ast.Node) iter.Seq[ast.Node] {
	return func(yield func(ast.Node) bool) {
		goesOn := true
		ast.Inspect(body, func(n ast.Node) bool {
			_, isLiteral := n.(*ast.FuncLit)
			goesOn = goesOn && (n == nil || isLiteral || yield(n))
			return goesOn && !isLiteral
		})
	}
}

// indexSyntax holds each expression by the token that go/ssa takes for its place. A statement is there by its start.
func indexSyntax(body *ast.BlockStmt) map[token.Pos]ast.Node {
	at := map[token.Pos]ast.Node{}
	for n := range ownNodes(body) {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			at[n.Sel.Pos()] = n
		case *ast.IndexExpr:
			at[n.Lbrack] = n
		case *ast.CallExpr:
			at[n.Lparen] = n
		case *ast.BinaryExpr:
			at[n.OpPos] = n
		case *ast.UnaryExpr:
			at[n.OpPos] = n
		case *ast.AssignStmt, *ast.IncDecStmt, *ast.LabeledStmt:
			at[n.Pos()] = n
		}
	}
	return at
}

// spell returns how some code is written.
func (f *function) spell(n ast.Node) ir.Spelling {
	const longest = 200
	if n.End()-n.Pos() > longest {
		return ir.Spelling{Text: strings.ToValidUTF8(strings.Join(strings.Fields(f.debug.Source(n)[:longest/4]), " "), "") + "…"}
	}
	text := f.debug.Text(n)
	e, isExpression := n.(ast.Expr)
	if !isExpression {
		return ir.Spelling{Text: text}
	}
	spelling := ir.Spelling{Text: text, Name: text}
	if _, isOperation := e.(*ast.BinaryExpr); isOperation {
		spelling.Name = "(" + text + ")"
	}
	if !f.hasEffects(e) {
		spelling.Expansion = spelling.Name
	}
	return spelling
}

// hasEffects reports whether an expression calls a function or receives from a channel.
func (f *function) hasEffects(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.UnaryExpr:
			if n.Op == token.ARROW {
				return true
			}
		case *ast.CallExpr:
			if !f.debug.Info.Types[n.Fun].IsType() && f.debug.Text(n.Fun) != "len" {
				return true
			}
		}
	}
	return false
}

// spellingOf returns that of a value. It is blank for most that go/ssa has made up.
func (f *function) spellingOf(v ssa.Value) ir.Spelling {
	if load, isLoad := v.(*ssa.UnOp); isLoad && load.Op == token.MUL {
		return f.placeSpelling(load.X)
	}
	if note := f.expressions[v]; note != nil {
		return f.spell(note.Expr)
	}
	if n := f.at[v.Pos()]; n != nil {
		return f.spell(n)
	}
	switch v := v.(type) {
	case *ssa.MakeInterface:
		return ir.Spelling{Text: f.spellingOf(v.X).Text}
	case *ssa.TypeAssert:
		return ir.Spelling{Text: f.spellingOf(v.X).Text + ".(type)"}
	case *ssa.BinOp:
		if f.isCaseOfSwitch(v) && !has(v.X.Type(), types.IsInteger|types.IsBoolean) {
			return ir.Spelling{Text: "switch " + f.spellingOf(v.X).Text}
		}
	}
	return ir.Spelling{}
}

// placeSpelling returns that of what an address leads to.
func (f *function) placeSpelling(address ssa.Value) ir.Spelling {
	if name := f.variableName(address); name != "" {
		return ir.Spelling{Text: name, Name: name, Expansion: name}
	}
	switch v := address.(type) {
	case *ssa.FieldAddr:
		field := underlying(pointee(v.X.Type())).(*types.Struct).Field(v.Field).Name()
		if selector, _ := f.at[v.Pos()].(*ast.SelectorExpr); selector != nil && selector.Sel.Name == field {
			return f.spell(selector)
		}
		// The source leaves out an embedded field, and a literal has no selector.
		return respelt(f.placeSpelling(v.X), func(text string) string { return strings.TrimPrefix(text, "*") + "." + field })
	case *ssa.IndexAddr:
		if index, isIndex := f.at[v.Pos()].(*ast.IndexExpr); isIndex {
			return f.spell(index)
		}
	}
	return respelt(f.spellingOf(address), func(text string) string { return "*" + text })
}

// variableName returns the user's for what an address is that of, or "".
func (f *function) variableName(address ssa.Value) string {
	name := ""
	switch v := address.(type) {
	case *ssa.Global:
		return f.globalName(v.Object().(*types.Var))
	case *ssa.FreeVar:
		return v.Name()
	case *ssa.Alloc:
		name = v.Comment
	case *ssa.Phi:
		name = v.Comment
	}
	if name == "" || len(f.variablesAt(address, name)) == 0 {
		return ""
	}
	return name
}

func respelt(whole ir.Spelling, spell func(string) string) ir.Spelling {
	unlessBlank := func(text string) string { return either(text == "", "", spell(text)) }
	return ir.Spelling{Text: unlessBlank(whole.Text), Name: unlessBlank(whole.Name), Expansion: unlessBlank(whole.Expansion)}
}
