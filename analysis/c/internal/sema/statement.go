package sema

import (
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

func (c *checker) add(s Statement) {
	s.Span, s.Cleanups = c.span, c.function.cleanups
	c.function.Statements = append(c.function.Statements, s)
}

func (c *checker) evaluate(list ...*Expression) {
	for _, e := range list {
		c.add(Statement{Action: Evaluate, Value: e})
	}
}

// newLabel makes one that will be marked in the current scope.
func (c *checker) newLabel() *Label { return &Label{Cleanups: c.function.cleanups} }

func (c *checker) mark(label *Label) {
	label.Cleanups, label.isMarked = c.function.cleanups, true
	c.add(Statement{Action: Mark, Targets: []*Label{label}})
}

func (c *checker) jump(to *Label) {
	if to == nil {
		c.giveUp(ir.Unusual, "a `break` or a `continue` outside any loop")
		c.evaluate(c.unknown(void, "a `break` or a `continue` with nowhere to go"))
		return
	}
	c.add(Statement{Action: Goto, Targets: []*Label{to}})
}

func (c *checker) branch(condition *syntax.Node, then, otherwise *Label) {
	defer c.at(condition)()
	c.add(Statement{Action: Branch, Value: c.truth(c.value(condition)), Targets: []*Label{then, otherwise}})
}

// openBlock starts a scope, and returns the function that ends it and runs its cleanups.
func (c *checker) openBlock() (closeBlock func()) {
	f, closeScope := c.function, c.openScope()
	outer, outerLocals := f.cleanups, len(f.locals)
	return func() {
		for ; f.cleanups != outer; f.cleanups = f.cleanups.Outer {
			c.evaluate(f.cleanups.Call)
		}
		f.endLocals(outerLocals)
		closeScope()
	}
}

func (c *checker) statement(n *syntax.Node) {
	if n == nil {
		return
	}
	defer c.at(n)()
	c.noteStep(n)
	switch n.Kind {
	case syntax.Block:
		defer c.openBlock()()
		for _, child := range n.Children {
			c.statement(child)
		}
	case syntax.ExpressionStatement:
		c.expressionStatement(n.Operand())
	case syntax.Declaration:
		c.declaration(n)
	case syntax.If:
		c.ifStatement(n)
	case syntax.For:
		c.forStatement(n)
	case syntax.Do:
		c.doStatement(n)
	case syntax.Switch:
		c.switchStatement(n)
	case syntax.Case:
		c.caseLabel(n)
	case syntax.Label:
		c.namedLabel(n)
	case syntax.Goto:
		c.gotoStatement(n)
	case syntax.Break:
		c.jump(c.function.breakTo)
	case syntax.Continue:
		c.jump(c.function.continueTo)
	case syntax.Return:
		c.returnStatement(n.Operand())
	case syntax.Asm:
		c.assembly(n)
	default:
		c.broken(n)
	}
}

func (c *checker) expressionStatement(n *syntax.Node) {
	switch {
	case n == nil:
	case n.Kind == syntax.Identifier && !c.isDeclared(n.Name()):
		c.evaluate(c.unknownMacro(n, n.Name(), nil))
	default:
		c.evaluate(c.value(n))
	}
}

func (c *checker) ifStatement(n *syntax.Node) {
	then, otherwise, end := c.newLabel(), c.newLabel(), c.newLabel()
	if n.Last() == nil {
		otherwise = end
	}
	c.branch(n.Operand(), then, otherwise)
	c.mark(then)
	c.statement(n.Children[1])
	if n.Last() != nil {
		c.jump(end)
		c.mark(otherwise)
		c.statement(n.Last())
	}
	c.mark(end)
}

func (c *checker) forStatement(n *syntax.Node) {
	defer c.openBlock()()
	first, condition, step := n.Children[0], n.Children[1], n.Children[2]
	c.statement(first)
	head, body, next, exit := c.newLabel(), c.newLabel(), c.newLabel(), c.newLabel()
	c.mark(head)
	defer c.openLoop(n, head, syntax.SpanOf(n.Before(n.Last())), condition)()
	if condition != nil {
		c.branch(condition, body, exit)
		c.mark(body)
	}
	if step == nil {
		next = head
	}
	c.loopBody(n.Last(), exit, next)
	if step != nil {
		c.mark(next)
		c.noteStep(step)
		c.evaluate(c.value(step))
	}
	c.jump(head)
	c.mark(exit)
}

func (c *checker) doStatement(n *syntax.Node) {
	head, next, exit := c.newLabel(), c.newLabel(), c.newLabel()
	c.mark(head)
	defer c.openDoLoop(n, head)()
	c.loopBody(n.Operand(), exit, next)
	c.mark(next)
	c.branch(n.Last(), head, exit)
	c.mark(exit)
}

func (c *checker) loopBody(n *syntax.Node, exit, next *Label) {
	f := c.function
	outerExit, outerNext := f.breakTo, f.continueTo
	f.breakTo, f.continueTo = exit, next
	c.round(n)
	f.breakTo, f.continueTo = outerExit, outerNext
}

func (c *checker) namedLabel(n *syntax.Node) {
	name := n.Operator
	if label := c.label(name); !label.isMarked {
		c.function.namedLabels++
		c.mark(label)
		c.noteLabel(n, label)
		return
	}
	c.giveUp(ir.Unusual, "the label `"+n.Tokens[0].Text+"`, which is defined twice")
	c.evaluate(c.unknown(void, "a second label `"+name+"`"))
}

func (c *checker) gotoStatement(n *syntax.Node) {
	c.noteGoto(n)
	if n.Operand() == nil {
		c.jump(c.label(n.Operator))
		return
	}
	c.add(Statement{Action: ComputedGoto, Value: c.convert(c.value(n.Operand()), c.offsetType())})
}

func (c *checker) returnStatement(n *syntax.Node) {
	result := *c.function.Type.Elem
	switch {
	case n == nil:
		c.add(Statement{Action: Return})
	case result.Kind == ctype.Void:
		c.evaluate(c.value(n))
		c.add(Statement{Action: Return})
	default:
		c.add(Statement{Action: Return, Value: c.copyable(c.convert(c.value(n), result))})
	}
}

// statementExpression checks `({ ... })`. Its value is kept in a temporary, since cleanups may run after it.
func (c *checker) statementExpression(n *syntax.Node) *Expression {
	f, outerNeed := c.function, c.needsConstant
	outer := f.Statements
	f.Statements, c.needsConstant = nil, false
	closeBlock := c.openBlock()
	result := c.node(Sequence, void)
	for i, child := range n.Children {
		if i < len(n.Children)-1 || child.Kind != syntax.ExpressionStatement || child.Operand() == nil {
			c.statement(child)
			continue
		}
		s := steps{checker: c}
		result = s.let(c.value(child.Operand()))
		c.evaluate(s.list...)
	}
	closeBlock()
	block := c.node(Block, void)
	block.Statements, f.Statements, c.needsConstant = f.Statements, outer, outerNeed
	return c.sequence(block, result)
}
