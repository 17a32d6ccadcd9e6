package syntax

import "strconv"

func (p *parser) block() *Node {
	start := p.at
	if !p.sees("{") || p.lengths[start] == 0 {
		p.fail()
	}
	outer, end := p.limit, p.after(start)
	defer p.closeScope(len(p.inScope))
	defer func() { p.limit = outer }()
	var list []*Node
	for p.at, p.limit = start+1, end-1; p.at < p.limit; {
		first := p.at
		if !p.try(func() { list = append(list, p.blockItem()) }) {
			p.checkDepth(0, first)
			p.skipStatement(first)
			list = append(list, p.broken(first, Unparsed))
		}
	}
	p.at = end
	n := p.node(Block, start, list...)
	n.Writes = true
	return n
}

// skipStatement goes from the start of a statement that does not parse to the
// next. What follows an unfinished one may be part of it, as in `FOREACH(x) { ... }`.
func (p *parser) skipStatement(start int) {
	awaitedWhiles := 0
	for p.at = start; p.at < p.limit; {
		t := p.peek(0)
		p.at = p.after(p.at)
		switch {
		case t.Is("do"):
			awaitedWhiles++
		case !t.Is(";") && !t.Is("{") || p.sees("else") || t.Is("{") && p.sees(";"):
		case p.sees("while") && awaitedWhiles > 0:
			awaitedWhiles--
		default:
			return
		}
	}
}

func (p *parser) blockItem() *Node {
	if n := p.labelled(); n != nil {
		return n
	}
	if p.seesDeclaration() {
		return p.declaration()
	}
	return p.statement()
}

// labelled reads a label of any kind, without its statement, or gives nil.
func (p *parser) labelled() *Node {
	start := p.at
	switch {
	case p.accept("case"):
		value := p.valueOrRange()
		p.expect(":")
		return p.node(Case, start, value)
	case p.accept("default"):
		p.expect(":")
		return p.node(Case, start, nil)
	case p.peek(1).Is(":") && IsName(p.peek(0)):
		name := p.label()
		p.at++
		return p.operation(Label, name, start)
	}
	return nil
}

// label reads a label's name, and tells apart those that `__label__` declares.
func (p *parser) label() string {
	name := p.name()
	if local := p.localLabels["label "+name]; len(local) > 0 {
		return local[len(local)-1]
	}
	return name
}

// substatement reads the body of another statement, with its labels.
func (p *parser) substatement() *Node {
	p.descend()
	defer p.ascend()
	start := p.at
	var list []*Node
	for n := p.labelled(); n != nil; n = p.labelled() {
		list = append(list, n)
	}
	if list == nil {
		return p.statement()
	}
	return p.node(Block, start, append(list, p.statement())...)
}

func (p *parser) statement() *Node {
	p.attributes(nil)
	start := p.at
	if p.sees("{") {
		return p.block()
	}
	class, word := keyword(p.peek(0))
	if class != statement {
		return p.node(ExpressionStatement, start, p.expressionUpTo(";"))
	}
	switch p.at++; word {
	case "if":
		condition, then := p.enclosed(), p.substatement()
		if p.accept("else") {
			return p.node(If, start, condition, then, p.substatement())
		}
		return p.node(If, start, condition, then, nil)
	case "while":
		return p.node(For, start, nil, p.enclosed(), nil, p.substatement())
	case "for":
		return p.forStatement(start)
	case "do":
		body := p.substatement()
		p.expect("while")
		return p.finished(Do, "", start, body, p.enclosed())
	case "switch":
		return p.node(Switch, start, p.enclosed(), p.substatement())
	case "goto":
		if p.accept("*") {
			return p.finished(Goto, "", start, p.expression())
		}
		return p.finished(Goto, p.label(), start, nil)
	case "break":
		return p.finished(Break, "", start)
	case "continue":
		return p.finished(Continue, "", start)
	case "return":
		return p.node(Return, start, p.expressionUpTo(";"))
	}
	return p.rareStatement(word, start)
}

func (p *parser) rareStatement(word string, start int) *Node {
	switch word {
	case "asm":
		for classOf(p.peek(0)) != notKeyword {
			p.at++
		}
		p.skipGroup()
		n := p.finished(Asm, "", start)
		n.Calls, n.Writes = true, true
		return n
	case "_Static_assert":
		p.skipGroup()
	case "__label__":
		for more := true; more; more = p.accept(",") {
			key := "label " + p.name()
			p.declare(key, false)
			p.localLabels[key] = append(p.localLabels[key], key+" "+strconv.Itoa(p.at))
		}
	default:
		p.fail()
	}
	return p.finished(ExpressionStatement, "", start, nil)
}

// finished makes a node of a statement that needs only its semicolon.
func (p *parser) finished(kind Kind, label string, start int, children ...*Node) *Node {
	p.expect(";")
	return p.operation(kind, label, start, children...)
}

// expressionUpTo reads an expression, or none, and the token after it.
func (p *parser) expressionUpTo(end string) (n *Node) {
	if !p.sees(end) {
		n = p.expression()
	}
	p.expect(end)
	return n
}

func (p *parser) forStatement(start int) *Node {
	defer p.closeScope(len(p.inScope))
	p.expect("(")
	var first *Node
	if p.seesDeclaration() {
		first = p.declaration()
	} else if from := p.at; !p.accept(";") {
		first = p.node(ExpressionStatement, from, p.expressionUpTo(";"))
	}
	return p.node(For, start, first, p.expressionUpTo(";"), p.expressionUpTo(")"), p.substatement())
}
