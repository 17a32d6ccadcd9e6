package syntax

import (
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
)

func (p *parser) expression() *Node {
	start := p.at
	n := p.assignment()
	for p.accept(",") {
		n = p.node(Comma, start, n, p.assignment())
	}
	return n
}

func (p *parser) enclosed() *Node {
	p.expect("(")
	n := p.expression()
	p.expect(")")
	return n
}

func (p *parser) assignment() *Node {
	start := p.at
	n := p.conditional()
	t := p.peek(0)
	if t.Kind != cpp.Punct || !isAssignment(t.Text) {
		return n
	}
	p.at++
	p.descend()
	n = p.operation(Assignment, t.Text, start, target(n), p.assignment())
	p.ascend()
	n.Writes = true
	return n
}

func isAssignment(operator string) bool {
	return strings.HasSuffix(operator, "=") && len(operator) <= 3 && cpp.Precedence(operator) == 0
}

// target marks the call, if any, that an assignment or `&` applies to.
func target(n *Node) *Node {
	inner := n
	for inner.Kind == Member && inner.Operator == "." {
		inner = inner.Operand()
	}
	inner.MustBeMacro = inner.Kind == Call
	return n
}

func (p *parser) conditional() *Node {
	start := p.at
	n := p.binary(1)
	if !p.accept("?") {
		return n
	}
	p.descend()
	defer p.ascend()
	var then *Node
	if !p.sees(":") {
		then = p.expression()
	}
	p.expect(":")
	return p.node(Conditional, start, n, then, p.conditional())
}

func (p *parser) binary(weakest int) *Node {
	start := p.at
	n := p.unary()
	for t := p.peek(0); t.Kind == cpp.Punct && cpp.Precedence(t.Text) >= weakest; t = p.peek(0) {
		p.at++
		n = p.operation(Binary, t.Text, start, n, p.binary(cpp.Precedence(t.Text)+1))
	}
	return n
}

func (p *parser) unary() *Node {
	p.descend()
	n := p.prefixed()
	p.ascend()
	return n
}

func (p *parser) prefixed() *Node {
	start, t := p.at, p.peek(0)
	word := t.Text
	if t.Kind != cpp.Punct {
		_, word = keyword(t)
	}
	p.at++
	switch word {
	case "++", "--":
		n := p.operation(Update, word, start, target(p.unary()))
		n.Writes = true
		return n
	case "&":
		return p.node(Address, start, target(p.unary()))
	case "*":
		return p.node(Dereference, start, p.unary())
	case "+", "-", "!", "~", "__real__", "__imag__":
		return p.operation(Unary, word, start, p.unary())
	case "&&":
		return p.operation(LabelAddress, p.label(), start)
	case "__extension__":
		return p.unary()
	case "sizeof":
		return p.node(Sizeof, start, p.measured())
	case "_Alignof", "__alignof__":
		return p.operation(Alignof, word, start, p.measured())
	}
	if p.at = start; !p.seesCast() {
		return p.postfix(start, p.primary())
	}
	name := p.enclosedType()
	if p.sees("{") {
		return p.postfix(start, p.node(CompoundLiteral, start, name, p.initializer()))
	}
	return p.node(Cast, start, name, p.unary())
}

// measured reads the operand of `sizeof`.
func (p *parser) measured() *Node {
	if p.sees("(") && p.seesType(1) && !p.peek(int(p.lengths[p.at])).Is("{") {
		return p.enclosedType()
	}
	return p.unary()
}

func (p *parser) seesCast() bool {
	if !p.sees("(") {
		return false
	}
	if !p.peek(2).Is(")") || !p.isUndeclared(p.peek(1)) {
		return p.seesType(1)
	}
	// Of the two readings of `(T)&x`, to take an address is the more harmful.
	next, following := p.peek(3), p.peek(4)
	return next.Kind < cpp.Punct || next.Is("{") || next.Is("!") || next.Is("~") || next.Is("&") ||
		(next.Is("++") || next.Is("--")) && (following.Kind == cpp.Word || following.Is("("))
}

func (p *parser) postfix(start int, n *Node) *Node {
	for t := p.peek(0); t.Kind == cpp.Punct; t = p.peek(0) {
		switch p.at++; t.Text {
		case "[":
			index := p.expression()
			p.expect("]")
			n = p.node(Subscript, start, n, index)
		case "(":
			n = p.call(start, n)
		case ".", "->":
			p.name()
			n = p.operation(Member, t.Text, start, n)
		case "++", "--":
			n = p.operation(Update, t.Text, start, target(n))
			n.Writes = true
		default:
			p.at--
			return n
		}
	}
	return n
}

func (p *parser) call(start int, callee *Node) *Node {
	mayBeMacro := callee.Kind == Identifier && p.isUndeclared(callee.Tokens[0])
	children := []*Node{callee}
	for more := !p.sees(")"); more; more = p.accept(",") {
		if mayBeMacro {
			children = append(children, p.looseArgument())
		} else {
			children = append(children, p.assignment())
		}
	}
	p.expect(")")
	n := p.node(Call, start, children...)
	n.Calls, n.MustBeMacro = true, slices.ContainsFunc(children, func(a *Node) bool { return a.Kind == MacroArgument || a.Kind == TypeName })
	return n
}

// looseArgument reads what a builtin or an unknown macro may take: an expression, a type, or some words without effects.
func (p *parser) looseArgument() (n *Node) {
	start, ended := p.at, func() bool { return p.sees(",") || p.sees(")") }
	if p.try(func() { n = p.typeOrExpression(p.assignment) }) && ended() {
		return n
	}
	for p.at = start; p.at < p.limit && !ended(); {
		p.at = p.after(p.at)
	}
	if slices.ContainsFunc(p.tokens[start:min(p.at, p.limit)], func(t Token) bool {
		return classOf(t) == statement || t.Kind == cpp.Punct && (isAssignment(t.Text) || slices.Contains([]string{";", "{", "++", "--", "&"}, t.Text))
	}) || !ended() {
		p.fail()
	}
	// An empty one is given the comma before it.
	return p.node(MacroArgument, min(start, p.at-1))
}

func (p *parser) typeOrExpression(expression func() *Node) *Node {
	if p.seesType(0) {
		return p.typeName()
	}
	return expression()
}

func (p *parser) primary() *Node {
	start, t := p.at, p.peek(0)
	switch p.at++; {
	case t.Kind == cpp.Number:
		return p.node(Number, start)
	case t.Kind == cpp.Char:
		return p.node(Char, start)
	case t.Kind == cpp.String, p.isUndeclared(t) && p.peek(0).Kind == cpp.String:
		// A missing header may define a part of it, such as PRIu64.
		for p.peek(0).Kind == cpp.String || p.isUndeclared(p.peek(0)) {
			p.at++
		}
		return p.node(String, start)
	case t.Is("(") && p.sees("{"):
		n := p.block()
		p.expect(")")
		return n
	case t.Is("("):
		p.at--
		return p.enclosed()
	case t.Is("_Generic"):
		return p.generic(start)
	case t.Is("__builtin_offsetof"), t.Is("offsetof") && p.isUndeclared(t):
		return p.offsetof(start)
	case !IsName(t) || p.isTypeName(t) && len(p.isType[t.Text]) > 0:
		p.fail()
	}
	return p.node(Identifier, start)
}

func (p *parser) generic(start int) *Node {
	p.expect("(")
	children := []*Node{p.assignment()}
	for p.accept(",") {
		var name *Node
		if !p.accept("default") {
			name = p.typeName()
		}
		p.expect(":")
		children = append(children, name, p.assignment())
	}
	p.expect(")")
	return p.node(Generic, start, children...)
}

func (p *parser) offsetof(start int) *Node {
	p.expect("(")
	name := p.typeName()
	p.expect(",")
	children := p.designators([]*Node{name, p.field()})
	p.expect(")")
	return p.node(Offsetof, start, children...)
}

func (p *parser) field() *Node {
	p.name()
	return p.node(Field, p.at-1)
}

func (p *parser) designators(list []*Node) []*Node {
	for {
		switch {
		case p.accept("."):
			list = append(list, p.field())
		case p.accept("["):
			list = append(list, p.valueOrRange())
			p.expect("]")
		default:
			return list
		}
	}
}

func (p *parser) valueOrRange() *Node {
	start := p.at
	n := p.conditional()
	if p.accept("...") {
		return p.node(Range, start, n, p.conditional())
	}
	return n
}

func (p *parser) initializer() *Node {
	start := p.at
	if !p.accept("{") {
		return p.assignment()
	}
	var list []*Node
	for more := true; more && !p.sees("}"); more = p.accept(",") {
		first := p.at
		steps := p.designators(nil)
		if steps == nil && IsName(p.peek(0)) && p.peek(1).Is(":") {
			steps = []*Node{p.field()}
		}
		if steps == nil {
			list = append(list, p.initializer())
			continue
		}
		_ = p.accept("=") || p.accept(":")
		list = append(list, p.node(Designated, first, append(steps, p.initializer())...))
	}
	p.expect("}")
	return p.node(InitializerList, start, list...)
}
