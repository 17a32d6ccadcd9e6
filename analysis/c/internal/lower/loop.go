package lower

import (
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// addLoop starts a loop in a fresh block.
func (l *lowerer) addLoop(kind program.LoopKind, head *program.Block, n *syntax.Node, header source.Span) *openLoop {
	if l.depth > 0 {
		kind = program.Inlined
	}
	l.continueIn(head)
	extent := n.Span()
	extent.End = max(extent.End, header.End)
	loop := &program.Loop{Kind: kind, Head: head, Header: header, Extent: extent}
	l.loops = append(l.loops, loop)
	l.read[&n.Tokens[0]] = true
	return l.name(loop, n)
}

// repeat lowers the code of a loop, which ends by going back to its head.
func (l *lowerer) repeat(loop *openLoop, lower func()) {
	l.openLoops = append(l.openLoops, loop)
	lower()
	l.openLoops = l.openLoops[:len(l.openLoops)-1]
}

// loopBody lowers a body, and goes on in the block that `continue` leads to.
func (l *lowerer) loopBody(body *syntax.Node, end *program.Block) {
	outerBreak, outerContinue := l.breakTo, l.continueTo
	l.breakTo, l.continueTo = end, &program.Block{}
	l.statement(body)
	l.continueIn(l.continueTo)
	l.breakTo, l.continueTo = outerBreak, outerContinue
}

// loop lowers `while` and `for`.
func (l *lowerer) loop(n *syntax.Node) {
	l.openScope()
	defer l.closeScope()
	first, condition, step := n.Children[0], n.Children[1], n.Children[2]
	if first != nil {
		l.statement(first)
	}
	loop, end := l.addLoop(program.Written, &program.Block{}, n, syntax.SpanOf(n.Before(n.Last()))), &program.Block{}
	l.repeat(loop, func() {
		body := &program.Block{}
		if condition != nil {
			loop.Test = condition.Text()
			l.condition(condition, body, end)
		}
		l.continueIn(body)
		if l.loopBody(n.Last(), end); step != nil {
			l.noteStep(step)
			l.discard(step)
		}
		l.jump(loop.Head)
	})
	l.block = end
}

func (l *lowerer) doLoop(n *syntax.Node) {
	body, condition, end := n.Operand(), n.Last(), &program.Block{}
	if n.Tokens[0].FromMacro && l.isConstantExpression(condition) {
		// A macro's `do { } while (0)` only makes it one statement.
		if c := l.constant(condition); c != nil && c.Sign() == 0 {
			l.read[&n.Tokens[0]] = true
			l.loopBody(body, end)
			l.continueIn(end)
			return
		}
	}
	loop := l.addLoop(program.Written, &program.Block{}, n, n.Tokens[0].Place())
	if keyword := len(n.Before(body)) + len(body.Tokens); keyword < len(n.Tokens) && !n.Tokens[0].FromMacro {
		loop.Trailer = syntax.SpanOf(n.Tokens[keyword:])
	}
	loop.Test = condition.Text()
	l.repeat(loop, func() {
		l.loopBody(body, end)
		l.condition(condition, loop.Head, end)
	})
	l.block = end
}

// label is the target of a `goto`. It has a loop once its statement has been met.
type label struct {
	block *program.Block
	loop  *program.Loop
}

func (l *lowerer) labelNamed(name string) *label {
	if l.labels[name] == nil {
		l.labels[name] = &label{block: &program.Block{}}
	}
	return l.labels[name]
}

func (l *lowerer) labeled(n *syntax.Node) {
	target := l.labelNamed(n.Operator)
	if target.loop != nil {
		l.giveUp("the label `" + n.Tokens[0].Text + "`, which is defined twice")
		return
	}
	target.loop = l.addLoop(program.Label, target.block, n, n.Span()).Loop
}

func (l *lowerer) goTo(n *syntax.Node) {
	if n.Operand() != nil {
		l.computedGoto(n)
		return
	}
	target := l.labelNamed(n.Operator)
	if target.loop != nil {
		target.loop.Extent.End = max(target.loop.Extent.End, n.Span().End)
	}
	l.jump(target.block)
}

// computedGoto goes to the one place from which any label whose address is taken can be reached.
// The first such statement stands for that place, which heads the loop of an interpreter.
func (l *lowerer) computedGoto(n *syntax.Node) {
	if l.discard(n.Operand()); l.dispatch == nil {
		l.dispatch = &label{block: &program.Block{}}
		l.dispatch.loop = l.addLoop(program.Label, l.dispatch.block, n, n.Span()).Loop
		l.block = &program.Block{}
	}
	l.dispatch.loop.Extent.End = max(l.dispatch.loop.Extent.End, n.Span().End)
	l.jump(l.dispatch.block)
}

// endDispatch adds the jumps to the labels.
func (l *lowerer) endDispatch() {
	l.extend(&aside{end: l.dispatch.block}, func() {
		for _, name := range l.function.Targets {
			l.jumpIf(program.Maybe("the target of a computed `goto`"), l.labelNamed(name).block)
		}
	})
}
