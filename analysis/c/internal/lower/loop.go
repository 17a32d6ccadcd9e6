package lower

import (
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// addLoop starts a loop in a fresh block.
func (l *lowerer) addLoop(kind program.LoopKind, head *program.Block, n *syntax.Node, header source.Span) *program.Loop {
	if l.depth > 0 {
		kind = program.Inlined
	}
	l.continueIn(head)
	extent := n.Span()
	extent.End = max(extent.End, header.End)
	loop := &program.Loop{Kind: kind, Head: head, Header: header, Extent: extent, Lookup: l.lookup()}
	l.loops = append(l.loops, loop)
	l.read[&n.Tokens[0]] = true
	return loop
}

// repeat lowers the code of a loop, which ends by going back to its head.
func (l *lowerer) repeat(loop *program.Loop, lower func()) {
	if len(l.openLoops) == 0 {
		l.cellsInLoop = 0
	}
	start := len(l.writes)
	l.openLoops = append(l.openLoops, loop)
	lower()
	l.openLoops = l.openLoops[:len(l.openLoops)-1]
	l.noteCycle(start)
}

// loopBody lowers a body, and goes on in the block that `continue` leads to.
func (l *lowerer) loopBody(n *syntax.Node, end *program.Block) {
	outerBreak, outerContinue := l.breakTo, l.continueTo
	l.breakTo, l.continueTo = end, &program.Block{}
	l.statement(n.Child("body"))
	l.continueIn(l.continueTo)
	l.breakTo, l.continueTo = outerBreak, outerContinue
}

// loop lowers `while` and `for`.
func (l *lowerer) loop(n *syntax.Node) {
	l.openScope()
	defer l.closeScope()
	if initializer := n.Child("initializer"); initializer != nil && initializer.Kind == "declaration" {
		l.declaration(initializer)
	} else if initializer != nil {
		l.discard(initializer)
	}
	header := syntax.SpanOf(n.Before(n.Child("body")))
	loop, end := l.addLoop(program.Written, &program.Block{}, n, header), &program.Block{}
	l.repeat(loop, func() {
		body := &program.Block{}
		if condition := n.Child("condition"); condition != nil {
			l.condition(condition, body, end)
		}
		l.continueIn(body)
		l.loopBody(n, end)
		if update := n.Child("update"); update != nil {
			l.discard(update)
		}
		l.jump(loop.Head)
	})
	l.block = end
}

func (l *lowerer) doLoop(n *syntax.Node) {
	condition, end := n.Child("condition"), &program.Block{}
	if n.Tokens[0].FromMacro && !condition.HasEffects() {
		// A macro's `do { } while (0)` only makes it one statement.
		if c := l.constant(condition); c != nil && c.Sign() == 0 {
			l.read[&n.Tokens[0]] = true
			l.loopBody(n, end)
			l.continueIn(end)
			return
		}
	}
	loop := l.addLoop(program.Written, &program.Block{}, n, n.Tokens[0].Span)
	l.repeat(loop, func() {
		l.loopBody(n, end)
		l.condition(condition, loop.Head, end)
	})
	l.block = end
}

// label is the target of a `goto`. It has a loop once its statement has been met.
type label struct {
	block *program.Block
	loop  *program.Loop
	// time is the number of writes before it.
	time int
}

func (l *lowerer) labelOf(n *syntax.Node) *label {
	name := n.Child("label").Name()
	if l.labels[name] == nil {
		l.labels[name] = &label{block: &program.Block{}}
	}
	return l.labels[name]
}

func (l *lowerer) labeled(n *syntax.Node) {
	target := l.labelOf(n)
	if target.loop != nil {
		l.giveUp("the label `" + n.Name() + "`, which is defined twice")
		return
	}
	statement := n.Children[len(n.Children)-1]
	target.loop, target.time = l.addLoop(program.Label, target.block, n, syntax.SpanOf(n.Before(statement))), len(l.writes)
	l.tick()
	l.statement(statement)
}

func (l *lowerer) goTo(n *syntax.Node) {
	target := l.labelOf(n)
	if target.loop != nil {
		target.loop.Extent.End = max(target.loop.Extent.End, n.Span().End)
		l.tick()
		l.noteCycle(target.time)
	}
	l.jump(target.block)
}
