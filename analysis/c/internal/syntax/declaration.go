package syntax

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
)

// seesType reports whether a type's name starts some tokens ahead. An undeclared
// name is taken for one if no expression could go on as the text does.
func (p *parser) seesType(ahead int) bool {
	t := p.peek(ahead)
	if c, word := keyword(t); c != notKeyword || !p.isUndeclared(t) {
		return c == basicType || c == otherType || c == qualifier || word == "__attribute__" || p.isTypeName(t)
	}
	next := ahead + 1
	for p.peek(next).Is("*") {
		next++
	}
	after := p.peek(next)
	return classOf(after) == qualifier || next > ahead+1 && (after.Is(")") || after.Is(",")) || next == ahead+1 && after.Kind == cpp.Word
}

func (p *parser) seesDeclaration() (seen bool) {
	start := p.at
	p.attributes(nil)
	defer func() { p.at = start }()
	if t := p.peek(0); !p.isUndeclared(t) {
		return classOf(t) == storage || p.seesType(0) && (len(p.isType[t.Text]) > 0 || !IsName(t) || p.seesDeclarator(1))
	}
	if p.peek(1).Is("(") {
		// A macro that stands for a type: `STACK_OF(item) *list = ...;`.
		return IsMacroName(p.peek(0).Text) && p.peek(1+int(p.lengths[p.at+1])).Is("*") && p.seesDeclarator(1+int(p.lengths[p.at+1]))
	}
	return p.seesDeclarator(1)
}

// seesDeclarator reports whether the tokens some way ahead are more like a declarator than the rest of an expression.
func (p *parser) seesDeclarator(ahead int) bool {
	next := ahead
	for p.peek(next).Is("*") {
		next++
	}
	t, after := p.peek(next), p.peek(next+1)
	switch {
	case t.Is("("):
		return after.Is("*") && p.peek(next+int(p.lengths[p.at+next])).Is("(")
	case t.Kind != cpp.Word || classOf(t) >= statement:
		return false
	}
	return next == ahead || after.Kind == cpp.Word || slices.ContainsFunc([]string{";", ",", "=", "[", "("}, after.Is)
}

// declaration reads one inside a function.
func (p *parser) declaration() *Node {
	start, first := p.at, p.peek(0)
	mayBeMacro := p.isUndeclared(first)
	d := &Declared{Specifiers: p.specifiers()}
	// `forever f();` and `DEBUG_ONLY y = 1;` read as declarations.
	if next := p.peek(0); mayBeMacro && IsName(next) &&
		(p.peek(1).Is("(") || !p.isUndeclared(next) && p.peek(1).Is("=") && (IsMacroName(first.Text) || d.Unclear)) {
		p.fail()
	}
	p.declarators(d)
	p.expect(";")
	return p.declared(Declaration, start, d)
}

// topLevel reads a declaration, or the header of a function, up to the limit.
func (p *parser) topLevel(isFunction bool) *Node {
	start, d := p.at, &Declared{}
	for p.accept("__extension__") {
	}
	switch _, word := keyword(p.peek(0)); {
	case word == "_Static_assert" || word == "asm":
		p.at = p.limit
	case isFunction:
		d.Specifiers = p.specifiers()
		d.Declarators = []*Declarator{p.declarator(&d.Specifiers)}
		p.oldStyleParameters(d.Declarators[0])
		p.declare(d.Declarators[0].Name, false)
	default:
		d.Specifiers = p.specifiers()
		p.declarators(d)
		p.expect(";")
	}
	if p.at != p.limit || isFunction && len(d.Declarators) == 0 {
		p.fail()
	}
	return p.declared(Declaration, start, d)
}

// oldStyleParameters reads the `int a;` of `f(a) int a; {`.
func (p *parser) oldStyleParameters(function *Declarator) {
	list := function.Last()
	if function.Name == "" || list.Bracket != '(' {
		p.fail()
	}
	defer p.closeScope(len(p.inScope))
	for list.OldStyle && p.at < p.limit {
		d := &Declared{Specifiers: p.specifiers()}
		p.declarators(d)
		p.expect(";")
		for _, one := range d.Declarators {
			i := slices.IndexFunc(list.Parameters, func(listed *Declared) bool { return listed.Declarators[0].Name == one.Name })
			if i < 0 {
				p.fail()
			}
			list.Parameters[i] = &Declared{d.Specifiers, []*Declarator{one}}
		}
	}
}

func (p *parser) declarators(d *Declared) {
	for more := !p.sees(";"); more; more = p.accept(",") {
		one := p.declarator(&d.Specifiers)
		if one.Name == "" {
			p.fail()
		}
		if p.declare(one.Name, d.Storage == "typedef"); p.accept("=") {
			one.Value = p.initializer()
		}
		d.Declarators = append(d.Declarators, one)
	}
}

func (p *parser) typeName() *Node {
	start := p.at
	d := &Declared{Specifiers: p.specifiersOf(true)}
	if d.Declarators = []*Declarator{p.declarator(&d.Specifiers)}; d.Declarators[0].Name != "" || p.at == start {
		p.fail()
	}
	return p.declared(TypeName, start, d)
}

func (p *parser) enclosedType() *Node {
	p.expect("(")
	n := p.typeName()
	p.expect(")")
	return n
}

// declared makes a node whose children are the expressions that a declaration may evaluate.
func (p *parser) declared(kind Kind, start int, d *Declared) *Node {
	children := d.Expressions()
	for _, one := range d.Declarators {
		children = append(children, one.Expressions()...)
	}
	n := p.node(kind, start, children...)
	n.Declaration = d
	return n
}

// Expressions lists those that may be evaluated.
func (s *Specifiers) Expressions() (list []*Node) {
	if s.Typeof != nil {
		return []*Node{s.Typeof}
	}
	if s.Tagged != nil {
		for _, member := range s.Tagged.Members {
			list = append(list, member.Expressions()...)
			for _, one := range member.Declarators {
				list = append(list, one.Expressions()...)
			}
		}
	}
	return list
}

// Expressions lists those that may be evaluated.
func (d *Declarator) Expressions() (list []*Node) {
	for _, step := range d.Steps {
		if step.Length != nil {
			list = append(list, step.Length)
		}
	}
	if d.Value != nil {
		list = append(list, d.Value)
	}
	return list
}

// declarator reads one with a name or without. An unknown word in it makes the specifiers unclear.
func (p *parser) declarator(s *Specifiers) *Declarator {
	p.descend()
	defer p.ascend()
	d := &Declarator{Attributes: p.attributes(nil)}
	for p.accept("*") {
		step := Step{Bracket: '*'}
		for {
			if d.Attributes = p.attributes(d.Attributes); p.seesDecoration() {
				p.skipDecoration()
				s.Unclear = true
			} else if !p.qualifier(&step.Qualifiers) {
				break
			}
		}
		d.Steps = append(d.Steps, step)
	}
	inner := &Declarator{}
	if next := p.peek(1); IsName(p.peek(0)) {
		inner.Name = p.name()
	} else if p.sees("(") && (next.Is("*") || next.Is("(") || next.Is("[") || classOf(next) == annotation || IsName(next) && !p.seesType(1)) {
		p.at++
		inner = p.declarator(s)
		p.expect(")")
	}
	pointers := len(d.Steps)
	for p.sees("(") || p.sees("[") && !p.seesAttribute() {
		p.checkDepth(len(d.Steps), p.at)
		d.Steps = append(d.Steps, p.suffix())
	}
	p.checkDepth(len(d.Steps), p.at)
	slices.Reverse(d.Steps[pointers:])
	if len(inner.Steps) > 1 {
		// In `void (NORETURN *handler(void))(void)` it is said of what is returned.
		inner.Attributes = slices.DeleteFunc(inner.Attributes, func(a Attribute) bool { return a.Name == "noreturn" })
	}
	d.Name, d.Steps, d.Attributes = inner.Name, append(d.Steps, inner.Steps...), append(d.Attributes, inner.Attributes...)
	p.trailers(d)
	return d
}

// trailers reads the attributes after a declarator, and passes over the macros that may stand for some.
func (p *parser) trailers(d *Declarator) {
	for {
		d.Attributes = p.attributes(d.Attributes)
		switch t := p.peek(0); {
		case isKeyword(t, "asm"):
			p.at++
			label := Attribute{Name: "asm"}
			if p.peek(1).Kind == cpp.String {
				label.Argument = p.attributeArgument()
			} else {
				p.skipGroup()
			}
			d.Attributes = append(d.Attributes, label)
		case d.Name != "" && p.mayDecorate(t) && (!d.Last().OldStyle || len(d.Last().Parameters) == 0):
			p.skipDecoration()
		default:
			return
		}
	}
}

func (p *parser) suffix() Step {
	if p.accept("(") {
		return p.parameters()
	}
	p.at++
	step := Step{Bracket: '['}
	for p.qualifier(&step.Qualifiers) || p.accept("static") {
	}
	if p.sees("*") && p.peek(1).Is("]") {
		p.at++
	}
	step.Length = p.expressionUpTo("]")
	return step
}

func (p *parser) parameters() Step {
	defer p.closeScope(len(p.inScope))
	first := p.peek(0)
	step := Step{Bracket: '(', OldStyle: p.sees(")") || IsName(first) && !p.isTypeName(first) && (p.peek(1).Is(",") || p.peek(1).Is(")"))}
	if p.sees("void") && p.peek(1).Is(")") {
		p.at++
	}
	for more := !p.sees(")"); more; more = p.accept(",") {
		if step.Variadic = p.accept("..."); step.Variadic {
			break
		}
		d := &Declared{Specifiers: p.specifiers()}
		d.Declarators = []*Declarator{p.declarator(&d.Specifiers)}
		// A bare name is an `int`, unless it is a type or a macro's argument.
		d.Unclear = d.Unclear || !d.hasType()
		p.declare(d.Declarators[0].Name, false)
		step.Parameters = append(step.Parameters, d)
	}
	p.expect(")")
	return step
}
