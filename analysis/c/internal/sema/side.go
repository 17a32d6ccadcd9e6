package sema

import (
	"math/big"
	"slices"
	"strings"

	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// Spell returns how an expression is written, among some local names.
func Spell(n *syntax.Node, scope *ir.Scope) ir.Spelling {
	text, code, expansion := n.Spellings()
	spelling := ir.Spelling{Text: text, Name: n.Enclosed(code), Array: arrayOf(n), Scope: scope, IsScoped: true}
	if code != expansion && n.IsOneMacro() {
		spelling.Name = text
	}
	if !n.Writes {
		spelling.Expansion = n.Enclosed(expansion)
	}
	return spelling
}

// arrayOf names the array or the pointer that a read, or the first argument of a call, is counted from.
func arrayOf(n *syntax.Node) string {
	for n.Kind == syntax.Member && n.Operator == "." {
		n = n.Operand()
	}
	switch {
	case n.Kind == syntax.Call && len(n.Arguments()) > 0:
		n = n.Arguments()[0]
	case n.Kind == syntax.Member || n.Kind == syntax.Subscript || n.Kind == syntax.Dereference:
		n = n.Operand()
	default:
		return ""
	}
	for {
		switch n.Kind {
		case syntax.Update, syntax.Assignment, syntax.Binary, syntax.Address:
			n = n.Operand()
		case syntax.Cast:
			n = n.Last()
		default:
			return n.Text()
		}
	}
}

// withSides notes, in a loop, how the two operands of a comparison are written.
func (c *checker) withSides(e *Expression, n *syntax.Node, x, y *Expression) *Expression {
	comparison := e
	if e.Kind == Not {
		comparison = e.Operands[0]
	}
	if c.function.Debug != nil && comparison.Kind == Compare && operators[n.Operator].signed.IsComparison() {
		comparison.Sides = &[2]ir.Side{c.side(n.Operand(), x), c.side(n.Last(), y)}
	}
	return e
}

func (c *checker) side(n *syntax.Node, value *Expression) ir.Side {
	side := ir.Side{Spelling: Spell(n, c.visible), IsSum: isSum(n), IsOperation: n.Kind == syntax.Binary}
	if n.HasEffects() {
		side.Expansion = ""
	}
	if side.IsOperation && n.Operator == "*" && n.Last().Kind == syntax.Number {
		side.Scaled = new(Spell(n.Operand(), c.visible))
	}
	if value.Kind == Constant && len(c.function.openLoops) > 0 {
		side.Limit, side.LimitSince = c.limitIn(n)
	}
	return side
}

// isSum reports whether an expression is made of places and numbers by sums and constant factors.
func isSum(n *syntax.Node) bool {
	switch {
	case n.Kind == syntax.Binary && n.Operator == "*":
		return n.Operand().Kind == syntax.Number && isSum(n.Last()) || n.Last().Kind == syntax.Number && isSum(n.Operand())
	case n.Kind == syntax.Binary && (n.Operator == "+" || n.Operator == "-"), n.Kind == syntax.Unary && n.Operator == "-":
		return isSum(n.Operand()) && (n.Kind == syntax.Unary || isSum(n.Last()))
	}
	return slices.Contains([]syntax.Kind{syntax.Number, syntax.Identifier, syntax.Member, syntax.Subscript, syntax.Dereference}, n.Kind)
}

// limitIn returns the named constant that an expression is, but for casts and an offset, or nil. It also returns an offset that lies after its declaration, if that is local.
func (c *checker) limitIn(n *syntax.Node) (limit *ir.Named, since int) {
	for !isOneName(n) {
		switch isOffset := n.Kind == syntax.Binary && (n.Operator == "+" || n.Operator == "-"); {
		case n.Kind == syntax.Cast, isOffset && n.Operator == "+" && !isOneName(n.Operand()) && n.Operand().Kind == syntax.Number:
			n = n.Last()
		case isOffset:
			n = n.Operand()
		default:
			return nil, 0
		}
	}
	value, name := c.constantIn(n), n.Text()
	if value == nil {
		return nil, 0
	}
	for _, loop := range c.function.openLoops {
		if loop.Scope.Find(name) == nil && c.visible.Find(name) != nil {
			since = loop.Extent.Start + 1
		}
	}
	return &ir.Named{Name: name, Value: value}, since
}

// isOneName reports whether the user wrote an expression as one name, which may be a macro's.
func isOneName(n *syntax.Node) bool {
	return n.Kind == syntax.Identifier && !n.Tokens[0].FromMacro || n.IsOneMacro() && !strings.Contains(n.Text(), "(")
}

// constantIn returns the value of an expression that is an integer constant, or nil. It leaves no trace.
func (c *checker) constantIn(n *syntax.Node) *big.Int {
	if n.HasEffects() || syntax.Mentions(n.Tokens, "enum") || c.holdsBlock(n) {
		return nil
	}
	defer c.openScope()()
	defer func(kept int) { c.pending = c.pending[:kept] }(len(c.pending))
	return numberOf(c.value(n))
}
