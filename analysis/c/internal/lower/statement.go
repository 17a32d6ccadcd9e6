package lower

import (
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

func (l *lowerer) statement(n *syntax.Node) {
	if l.file.ctx.Err() != nil {
		return
	}
	switch n.Kind {
	case "compound_statement":
		l.openScope()
		l.statements(n.Children)
		l.closeScope()
	case "expression_statement":
		if len(n.Children) > 0 {
			l.expressionStatement(n.Children[0])
		}
	case "declaration", "type_definition", "struct_specifier", "union_specifier", "enum_specifier":
		l.declaration(n)
	case "if_statement":
		l.ifStatement(n)
	case "while_statement", "for_statement":
		l.loop(n)
	case "do_statement":
		l.doLoop(n)
	case "switch_statement":
		l.switchStatement(n)
	case "case_statement":
		l.caseStatement(n)
	case "labeled_statement":
		l.labeled(n)
	case "goto_statement":
		l.goTo(n)
	case "break_statement":
		l.leave(l.breakTo, n)
	case "continue_statement":
		l.leave(l.continueTo, n)
	case "return_statement":
		l.returnStatement(n)
	case syntax.Configured:
		l.configured(n)
	case syntax.Broken:
		l.broken(n)
	case "type_identifier", "macro_type_specifier":
		// The grammar's other reading of `name;` and `name(x);`.
		l.unseenCode(n, "`"+n.Text()+"`")
	default:
		l.giveUp("the statement `" + n.Text() + "`")
	}
}

func (l *lowerer) statements(list []*syntax.Node) {
	for _, n := range list {
		l.statement(n)
	}
}

func (l *lowerer) expressionStatement(n *syntax.Node) {
	if bare := n.Bare(); bare.Kind == "identifier" && l.find(bare.Name()) == nil {
		l.unknownMacro(bare.Name(), nil)
		return
	}
	l.discard(n)
}

func (l *lowerer) leave(to *program.Block, n *syntax.Node) {
	if to == nil {
		l.giveUp("a `" + n.Name() + "` outside any loop")
	}
	l.jump(to)
}

func (l *lowerer) returnStatement(n *syntax.Node) {
	switch {
	case len(n.Children) == 0:
	case l.result == nil:
		l.discard(n.Children[0])
	default:
		l.set(l.result, l.convert(l.value(n.Children[0]), l.resultType, n.Children[0]).expr)
	}
	l.jump(l.returnTo)
}

func (l *lowerer) ifStatement(n *syntax.Node) {
	then, otherwise, join := &program.Block{}, &program.Block{}, &program.Block{}
	alternative := n.Child("alternative")
	if alternative == nil {
		otherwise = join
	}
	l.condition(n.Child("condition"), then, otherwise)
	l.block = then
	l.statement(n.Child("consequence"))
	if alternative != nil {
		l.jump(join)
		l.block = otherwise
		l.statement(alternative.Children[0])
	}
	l.continueIn(join)
}

// configured lowers the branches of an `#if`, either of which may be the one compiled.
func (l *lowerer) configured(n *syntax.Node) {
	outerBranch, join := l.branch, &program.Block{}
	l.branch = n.Operator
	var scopes []*scope
	for n != nil {
		body, next := n, &program.Block{}
		if n = nil; body.Kind == syntax.Configured {
			start := &program.Block{}
			l.fork(unknownTruth(l.branch), start, next)
			l.block = start
			if alternative := body.Child("alternative"); alternative != nil {
				n = alternative.Children[0]
			}
			body = body.Child("consequence")
		}
		l.openScope()
		scopes = append(scopes, l.scope)
		l.statements(body.Children)
		l.closeScope()
		l.jump(join)
		l.block = next
	}
	l.continueIn(join)
	// The braces are not the user's, so what a branch declares outlives it.
	for _, s := range scopes {
		for name := range s.symbols {
			l.distrust(name, l.branch)
		}
	}
	l.branch = outerBranch
}

// broken stands in for statements that could not be read. They may change
// whatever they name, leave the loop, or declare those names anew.
func (l *lowerer) broken(n *syntax.Node) {
	for _, loop := range l.openLoops {
		loop.Unsupported = n.Cause
	}
	l.loops = append(l.loops, unreadLoops(n.Tokens, l.read, n.Cause)...)
	l.unseenCode(n, n.Cause)
	for i, t := range n.Tokens {
		if !syntax.IsName(t) || i > 0 && (n.Tokens[i-1].Is(".") || n.Tokens[i-1].Is("->")) {
			continue
		}
		s := l.find(t.Text)
		isCalled := i+1 < len(n.Tokens) && n.Tokens[i+1].Is("(")
		if s != nil && (s.kind == object || s.kind == fixed) || s == nil && !isCalled && !isStandardName(t.Text) {
			l.distrust(t.Text, n.Cause)
		}
	}
	for _, target := range []*program.Block{l.breakTo, l.continueTo} {
		if target != nil {
			l.jumpIf(unknownTruth(n.Cause), target)
		}
	}
}

// unseenCode may change any variable that n names, any global and any memory, and may not come back.
func (l *lowerer) unseenCode(n *syntax.Node, what string) {
	for _, t := range n.Tokens {
		if s := l.find(t.Text); s != nil && s.kind == object {
			s.escaped = true
		}
	}
	l.apply(survey.Effects{Anything: true})
	l.mayStop(what)
}

// selection is an open `switch`. Its tests are added as its labels are met.
type selection struct {
	subject value
	tests   aside
	// defaults holds the `default` labels: several, if `#if` chooses.
	defaults []defaultLabel
}

type defaultLabel struct {
	block   *program.Block
	present program.Expr
}

func (l *lowerer) switchStatement(n *syntax.Node) {
	condition := n.Child("condition")
	subject := l.value(condition)
	if subject.typ.Kind == ctype.Integer {
		subject = l.reusable(l.convert(subject, subject.typ.Promoted(), condition), condition)
	}
	s, end := &selection{subject: subject, tests: aside{l.block, l.block}}, &program.Block{}
	outer := *l.frame
	l.selection, l.breakTo, l.branch, l.block = s, end, "", &program.Block{}
	l.statement(n.Child("body"))
	l.selection, l.breakTo, l.branch = outer.selection, outer.breakTo, outer.branch
	l.extend(&s.tests, func() {
		for _, d := range s.defaults {
			l.jumpIf(d.present, d.block)
		}
		l.jump(end)
	})
	l.continueIn(end)
}

func (l *lowerer) jumpIf(cond program.Expr, to *program.Block) {
	next := &program.Block{}
	l.fork(cond, to, next)
	l.block = next
}

func (l *lowerer) caseStatement(n *syntax.Node) {
	s, start, body := l.selection, &program.Block{}, n.Children
	if s == nil {
		l.giveUp("a `case` outside any `switch`")
		return
	}
	present := program.Expr(one)
	if l.branch != "" {
		present = unknownTruth(l.branch)
	}
	if label := n.Child("value"); label == nil {
		s.defaults = append(s.defaults, defaultLabel{start, present})
	} else {
		body = body[1:]
		matches := unknownTruth("the label `case " + label.Text() + "`")
		if c := l.constant(label); c != nil && s.subject.typ.Kind == ctype.Integer {
			matches = equal(s.subject.expr, l.convert(integer(c, ctype.Sized(128, true)), s.subject.typ, label).expr)
		} else if c != nil {
			matches = unknownTruth(l.causeOf(s.subject, label))
		}
		l.extend(&s.tests, func() { l.jumpIf(and(matches, present), start) })
	}
	l.continueIn(start)
	l.statements(body)
}
