package lower

import (
	"math/big"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

func (l *lowerer) statement(n *syntax.Node) {
	if l.ctx.Err() != nil {
		return
	}
	switch l.noteStep(n); n.Kind {
	case syntax.Block:
		l.openScope()
		l.statements(n.Children)
		l.closeScope()
	case syntax.ExpressionStatement:
		l.expressionStatement(n.Operand())
	case syntax.Declaration:
		l.declaration(n)
	case syntax.If:
		l.ifStatement(n)
	case syntax.For:
		l.loop(n)
	case syntax.Do:
		l.doLoop(n)
	case syntax.Switch:
		l.switchStatement(n)
	case syntax.Case:
		l.caseLabel(n.Operand())
	case syntax.Label:
		l.labeled(n)
	case syntax.Goto:
		l.goTo(n)
	case syntax.Break:
		l.leave(l.breakTo, n)
	case syntax.Continue:
		l.leave(l.continueTo, n)
	case syntax.Return:
		l.returnStatement(n.Operand())
	case syntax.Asm:
		l.assume("inline assembly runs to its end")
		l.unseenCode(n, "inline assembly")
	default:
		l.broken(n)
	}
}

// noteStep lets a witness point at a statement, or at the test of one that holds others.
func (l *lowerer) noteStep(n *syntax.Node) {
	switch n.Kind {
	case syntax.If, syntax.Switch:
		n = n.Operand()
	case syntax.Block, syntax.For, syntax.Do, syntax.Case, syntax.Label:
		return
	}
	if l.depth > 0 || len(l.openLoops) == 0 {
		return
	}
	l.block.Steps = append(l.block.Steps, n.Span())
	for _, loop := range l.openLoops {
		loop.Steps = append(loop.Steps, n.Span())
	}
}

func (l *lowerer) statements(list []*syntax.Node) {
	for _, n := range list {
		l.statement(n)
	}
}

func (l *lowerer) expressionStatement(n *syntax.Node) {
	switch {
	case n == nil:
	case n.Kind == syntax.Identifier && l.named(n) == nil:
		l.unknownMacro(n.Name(), nil)
	default:
		l.discard(n)
	}
}

func (l *lowerer) leave(to *program.Block, n *syntax.Node) {
	if to == nil {
		l.giveUp("a `" + n.Tokens[0].Text + "` outside any loop")
	}
	l.jump(to)
}

func (l *lowerer) returnStatement(result *syntax.Node) {
	switch {
	case result == nil:
	case l.result == nil && l.returnTo != nil:
		l.leak(pointersIn(operand{l.value(result), result})...)
	case l.result == nil:
		l.discard(result)
	default:
		l.set(l.result, l.convert(l.value(result), l.resultType, result).expr)
	}
	if result != nil && l.returnTo != nil && l.resultType.Kind == ctype.Pointer && l.isAddressOfLocal(result) {
		// gcc returns null in its place.
		l.bar("whether `" + result.Text() + "` outlives its function")
	}
	l.jump(l.returnTo)
}

func (l *lowerer) ifStatement(n *syntax.Node) {
	then, otherwise, join := &program.Block{}, &program.Block{}, &program.Block{}
	alternative := n.Last()
	if alternative == nil {
		otherwise = join
	}
	l.condition(n.Operand(), then, otherwise)
	l.block = then
	if l.statement(n.Children[1]); alternative != nil {
		l.jump(join)
		l.block = otherwise
		l.statement(alternative)
	}
	l.continueIn(join)
}

// broken stands in for statements that could not be read. They may change
// whatever they name, leave the loop, or declare those names anew.
func (l *lowerer) broken(n *syntax.Node) {
	cause := n.Operator
	for _, loop := range l.openLoops {
		loop.Unsupported = cause
	}
	l.loops = append(l.loops, unreadLoops(n.Tokens, l.read, cause)...)
	l.unseenCode(n, cause)
	for i, t := range n.Tokens {
		if !syntax.IsName(t) || i > 0 && (n.Tokens[i-1].Is(".") || n.Tokens[i-1].Is("->")) {
			continue
		}
		s := l.find(t.Text)
		isCalled := i+1 < len(n.Tokens) && n.Tokens[i+1].Is("(")
		// A nested function is among them.
		isDefined := isCalled && i > 0 && syntax.MayEndType(n.Tokens[i-1])
		if isDefined || s != nil && (s.kind == object || s.kind == fixed) || s == nil && !isCalled && !l.isStandardName(t.Text) {
			l.distrust(t.Text, cause)
		}
	}
	for _, target := range []*program.Block{l.breakTo, l.continueTo} {
		if target != nil {
			l.jumpIf(program.Maybe(cause), target)
		}
	}
}

// unseenCode may change any variable that n names, any global and any memory, and may not come back.
func (l *lowerer) unseenCode(n *syntax.Node, what string) {
	for _, t := range n.Tokens {
		if s := l.scope.find(t.Text, l.file.symbols); s != nil && s.kind == object {
			l.escape(s)
		}
	}
	l.looksOutside = true
	l.distrustMemory()
	l.mayStop(what)
}

// selection is an open `switch`. Its tests are added as its labels are met.
type selection struct {
	subject   operand
	tests     aside
	otherwise *program.Block
}

func (l *lowerer) switchStatement(n *syntax.Node) {
	subject := operand{l.value(n.Operand()), n.Operand()}
	if subject.typ.Kind == ctype.Integer {
		subject = l.reused(l.converted(subject, l.Promoted(subject.typ)))
	}
	end := &program.Block{}
	s := &selection{subject, aside{l.block, l.block}, end}
	outer := *l.frame
	l.selection, l.breakTo, l.block = s, end, &program.Block{}
	l.statement(n.Last())
	l.selection, l.breakTo = outer.selection, outer.breakTo
	l.extend(&s.tests, func() { l.jump(s.otherwise) })
	l.continueIn(end)
}

func (l *lowerer) jumpIf(cond program.Expr, to *program.Block) {
	next := &program.Block{}
	l.fork(cond, to, next)
	l.block = next
}

// caseLabel takes a value, a range, or nil for `default`.
func (l *lowerer) caseLabel(label *syntax.Node) {
	s, start := l.selection, &program.Block{}
	switch {
	case s == nil:
		l.giveUp("a `case` outside any `switch`")
	case label == nil:
		s.otherwise = start
	default:
		matches := l.matches(s.subject, label)
		l.extend(&s.tests, func() { l.jumpIf(matches, start) })
	}
	l.continueIn(start)
}

func (l *lowerer) matches(subject operand, label *syntax.Node) program.Expr {
	first, last := label, label
	if label.Kind == syntax.Range {
		first, last = label.Operand(), label.Last()
	}
	low, high := l.constant(first), l.constant(last)
	converted := func(c *big.Int) program.Expr { return l.wrap(integer(c, subject.typ), subject.typ).expr }
	switch {
	case low == nil || high == nil:
		return program.Maybe("the label `case " + label.Text() + "`")
	case subject.typ.Kind != ctype.Integer:
		return program.Maybe(l.causeOf(subject.value, subject.node))
	case first == last:
		return equal(subject.expr, converted(low))
	}
	return and(lessEq(converted(low), subject.expr), lessEq(subject.expr, converted(high)))
}
