package abstract

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"math/big"
	"strconv"
	"sync"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// parsedFormulas holds the tree of each text, since the models have few.
var parsedFormulas sync.Map

// formulaOf returns the value of one of a model's formulas. A fault in its text is one of the front end, and panics.
func (b *builder) formulaOf(m *modelled, text string) program.Expr {
	tree, isKnown := parsedFormulas.Load(text)
	if !isKnown {
		parsed, err := parser.ParseExpr(text)
		if err != nil {
			panic(err)
		}
		tree, _ = parsedFormulas.LoadOrStore(text, parsed)
	}
	expression, _ := tree.(ast.Expr)
	return b.term(m, expression)
}

func (b *builder) term(m *modelled, e ast.Expr) program.Expr {
	switch e := e.(type) {
	case *ast.ParenExpr:
		return b.term(m, e.X)
	case *ast.BasicLit:
		n, _ := new(big.Int).SetString(e.Value, 0)
		return number(n)
	case *ast.Ident:
		return b.namedTerm(m, e.Name)
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return not(b.term(m, e.X))
		}
		return sub(zero, b.term(m, e.X))
	case *ast.BinaryExpr:
		x, y := b.term(m, e.X), b.term(m, e.Y)
		if e.Op == token.NEQ && isZero(y) && isCondition(x) {
			return x
		}
		return formulaOperators[e.Op](x, y)
	case *ast.CallExpr:
		return b.application(m, e)
	}
	panic(fmt.Sprintf("a formula with a %T", e))
}

func (b *builder) application(m *modelled, e *ast.CallExpr) program.Expr {
	arguments := make([]program.Expr, len(e.Args))
	for i, argument := range e.Args {
		arguments[i] = b.term(m, argument)
	}
	switch name := types.ExprString(e.Fun); name {
	case "implies":
		return implies(arguments[0], arguments[1])
	case "choose":
		return choose(arguments[0], arguments[1], arguments[2])
	case "closely":
		return program.Provided{Proviso: program.Overall(program.Whole), About: m.results[0].expr, Then: arguments[0], Otherwise: one}
	case "finite":
		return finite(arguments[0])
	default:
		test := b.derived(formula{operation: name, operands: arguments, typ: truthType, cause: m.cause(program.ResultOf)})
		if name == "letter" {
			test.Kind = program.Examined
		}
		test.Name = name
		return test
	}
}

var formulaOperators = map[token.Token]func(x, y program.Expr) program.Expr{
	token.ADD: add, token.SUB: sub, token.LAND: and, token.LOR: or,
	token.LSS: less, token.LEQ: lessEq, token.EQL: equal,
	token.NEQ: func(x, y program.Expr) program.Expr { return not(equal(x, y)) },
}

// namedTerm returns an argument, a result, or a condition that is not known.
func (b *builder) namedTerm(m *modelled, name string) program.Expr {
	switch name {
	case "maybe":
		return maybe(m.cause(program.ResultOf))
	case "lucky":
		lucky := maybe(m.cause(program.CallOf))
		lucky.OnlyStops = true
		return lucky
	case "new":
		return b.allocate(m.results[0].typ, m.spelling).expr
	}
	list := m.results
	if name[0] == 'a' {
		list = m.arguments
	}
	index, err := strconv.Atoi(name[1:])
	if err != nil {
		panic(err)
	}
	// What a call requires is worked out once, and may stay one expression.
	if list[index] = b.settled(list[index]); m.Control != ir.Requires {
		list[index] = b.reusable(list[index])
	}
	return list[index].expr
}

// isCondition reports whether an expression is built as a test is.
func isCondition(e program.Expr) bool {
	operation, isBinary := e.(program.Binary)
	_, isNegation := e.(program.Not)
	return isNegation || isBinary && operation.Op >= program.Less
}
