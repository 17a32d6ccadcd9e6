package sema

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// checkOrder looks, in debug mode, at the statements inside operands that C evaluates in no set order.
// The exact form picks one order, and its notes cover the others only for calls and for memory.
func (c *checker) checkOrder(n *syntax.Node) {
	isUnordered := n.Kind == syntax.Call || n.Kind == syntax.Subscript || n.Kind == syntax.Assignment ||
		n.Kind == syntax.Binary && n.Operator != "&&" && n.Operator != "||"
	if c.function.Debug == nil || !isUnordered || !c.holdsBlock(n) {
		return
	}
	for _, operand := range n.Children {
		if !c.holdsBlock(operand) {
			continue
		}
		others := slices.DeleteFunc(slices.Clone(n.Children), func(other *syntax.Node) bool { return other == operand })
		mayNotReturn := func(other *syntax.Node) bool { return other.Calls || c.holdsBlock(other) }
		if hasLoopOrJump(operand) && slices.ContainsFunc(others, mayNotReturn) {
			c.giveUp(ir.Unusual, "a loop or jump in an operand, which C evaluates in no set order")
		}
		for _, target := range targetsIn(nil, operand) {
			s, _ := c.find(target.Name())
			isShared := func(other *syntax.Node) bool { return syntax.Mentions(other.Tokens, target.Name()) }
			if target.Kind == syntax.Identifier && s.object != nil && slices.ContainsFunc(others, isShared) {
				s.object.IsAddressed, s.object.Variable.IsExposed = true, true
			}
		}
	}
}

// holdsBlock reports whether an expression has statements in it.
func (c *checker) holdsBlock(n *syntax.Node) bool {
	if n == nil || len(n.Children) == 0 {
		return n != nil && n.Kind == syntax.Block
	}
	holds, isKnown := c.hasBlock[n]
	if !isKnown {
		holds = n.Kind == syntax.Block || slices.ContainsFunc(n.Children, c.holdsBlock)
		c.hasBlock[n] = holds
	}
	return holds
}

func hasLoopOrJump(n *syntax.Node) bool {
	for i, t := range n.Tokens {
		if t.Is("while") && !cpp.IsWhileZero(n.Tokens[i:]) {
			return true
		}
	}
	return syntax.Mentions(n.Tokens, "for", "goto", "return", "break", "continue")
}
