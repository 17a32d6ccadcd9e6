package sema

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

func (c *checker) node(kind Kind, t ctype.Type, operands ...*Expression) *Expression {
	return &Expression{Kind: kind, Type: t, Span: c.span, Operands: operands, Node: c.current, Scope: c.visible}
}

// value checks an expression that is used for its value.
func (c *checker) value(n *syntax.Node) *Expression {
	defer c.at(n)()
	return c.decay(c.expression(n))
}

// expression checks one that may be a place.
func (c *checker) expression(n *syntax.Node) *Expression {
	defer c.at(n)()
	c.checkOrder(n)
	switch n.Kind {
	case syntax.Identifier:
		return c.identifier(n.Name())
	case syntax.Number:
		return c.number(n.Name())
	case syntax.Char:
		return c.character(n.Name())
	case syntax.String:
		return c.stringLiteral(n.Tokens)
	case syntax.Unary:
		if n.Operator == "__real__" {
			return c.realPart(c.expression(n.Operand()))
		}
		return c.unary(n.Operator, c.value(n.Operand()))
	case syntax.Address:
		place := c.expression(n.Operand())
		if place.Kind == Variable {
			place.Object.IsAimedAt = true
		}
		return c.addressOf(place)
	case syntax.Dereference:
		return c.dereference(c.value(n.Operand()))
	case syntax.Subscript:
		return c.dereference(c.binary("+", c.value(n.Operand()), c.value(n.Last())))
	case syntax.Member:
		return c.member(n)
	case syntax.Update:
		return c.update(n)
	case syntax.Assignment:
		return c.assignment(n)
	case syntax.Binary:
		x, y := c.value(n.Operand()), c.value(n.Last())
		return c.withSides(c.binary(n.Operator, x, y), n, x, y)
	case syntax.Comma:
		return c.sequence(c.value(n.Operand()), c.value(n.Last()))
	case syntax.Conditional:
		return c.conditional(n)
	case syntax.Cast:
		return c.cast(n)
	case syntax.Call:
		return c.call(n)
	case syntax.Sizeof:
		return c.sizeofOperator(n.Operand())
	case syntax.Alignof:
		return c.alignofOperator(n)
	case syntax.Offsetof:
		return c.offsetof(n)
	case syntax.Generic:
		return c.generic(n)
	case syntax.LabelAddress:
		return c.labelAddress(n.Operator)
	case syntax.CompoundLiteral:
		return c.compoundLiteral(n)
	case syntax.Block:
		return c.statementExpression(n)
	}
	return c.unread(n, "something that is no expression")
}

func (c *checker) identifier(name string) *Expression {
	s, isDeclared := c.find(name)
	switch {
	case s.object != nil:
		s.object.IsMentioned = true
		return c.variable(s.object)
	case s.value != nil:
		e := *s.value
		e.Span = c.span
		return &e
	case name == "__func__" || name == "__FUNCTION__" || name == "__PRETTY_FUNCTION__":
		return c.text(c.Char().Qualified(ctype.Type{Const: true}), c.function.name+"\x00")
	}
	if e := c.standardValue(name); e != nil && !isDeclared {
		return e
	}
	if c.options.Debug && !isDeclared && !c.needsConstant && c.function.name != "" {
		return c.variable(c.undeclared(name))
	}
	return c.unknownPlace(ctype.Type{}, "`"+name+"` is not declared")
}

// sequence evaluates some expressions in order, and has the value of the last.
func (c *checker) sequence(list ...*Expression) *Expression {
	if len(list) == 1 {
		return list[0]
	}
	return c.node(Sequence, list[len(list)-1].Type, list...)
}

// steps builds an expression that uses some values more than once.
type steps struct {
	*checker
	list []*Expression
}

// let evaluates a value now, and returns an expression that gives it again.
func (s *steps) let(e *Expression) *Expression {
	if e.Kind == Constant {
		return e
	}
	if e.Type.Kind == ctype.Void {
		s.do(e)
		return s.node(Sequence, void)
	}
	temporary := s.variable(&Object{Type: e.Type.Unqualified()})
	s.do(s.assign(temporary, e))
	return s.decay(temporary)
}

func (s *steps) do(e *Expression) {
	if e.Kind != Constant {
		s.list = append(s.list, e)
	}
}

// perhaps is for an operand whose value is not needed, so that a compiler may keep its effects or drop them.
func (s *steps) perhaps(e *Expression) {
	if e.hasEffects() {
		s.do(s.choose(s.unknown(s.Int(), "whether the compiler evaluates an argument of a builtin"), s.convert(e, void), s.node(Sequence, void)))
	}
}

func (s *steps) result(e *Expression) *Expression { return s.sequence(append(s.list, e)...) }

func (c *checker) conditional(n *syntax.Node) *Expression {
	s, condition := steps{checker: c}, c.value(n.Operand())
	if n.Children[1] != nil {
		return c.choose(condition, c.value(n.Children[1]), c.value(n.Last()))
	}
	condition = s.let(condition)
	return s.result(c.choose(condition, condition, c.value(n.Last())))
}

// choose makes `condition ? x : y`.
func (c *checker) choose(condition, x, y *Expression) *Expression {
	t, test := c.commonType(x, y), c.truth(condition)
	x, y = c.convert(x, t), c.convert(y, t)
	switch {
	case test.Kind != Constant:
		return c.node(Conditional, t, test, x, y)
	case test.Bits != 0:
		return x
	}
	return y
}

// commonType returns that of a conditional expression.
func (c *checker) commonType(x, y *Expression) ctype.Type {
	a, b := x.Type, y.Type
	isNull := func(e *Expression) bool { return e.Kind == Constant && e.Bits == 0 && e.Type.Elem.Kind == ctype.Void }
	switch {
	case isArithmetic(a) && isArithmetic(b):
		return c.balanced(a, b)
	case a.Kind == ctype.Void || b.Kind == ctype.Void:
		return void
	case isPointer(a) && (!isPointer(b) || isNull(y)):
		return a
	case isPointer(b) && (!isPointer(a) || isNull(x)):
		return b
	case isPointer(a) && b.Elem.Kind == ctype.Void:
		return ctype.PointerTo(b.Elem.Qualified(*a.Elem))
	case isPointer(a):
		return ctype.PointerTo(a.Elem.Qualified(*b.Elem))
	case ctype.Same(a, b):
		return a
	}
	return ctype.Type{}
}

func (c *checker) cast(n *syntax.Node) *Expression {
	t, setup := c.typeName(n.Operand())
	t = t.Unqualified()
	if literal := c.narrowedLiteral(n.Last(), t); literal != nil {
		return literal
	}
	operand := c.value(n.Last())
	if operand.Kind == Address && operand.Operands[0].Kind == Variable {
		operand.Operands[0].Object.IsRecast = true
	}
	if t.Kind == ctype.Record && t.Layout.IsUnion && !ctype.Same(t, operand.Type) {
		return c.castToUnion(operand, t)
	}
	return c.sequence(append(setup, c.convert(operand, t))...)
}

// castToUnion stores a value in the member that has its type.
func (c *checker) castToUnion(e *Expression, t ctype.Type) *Expression {
	index := slices.IndexFunc(t.Layout.Fields, func(f ctype.Field) bool { return ctype.Same(f.Type, e.Type) })
	if index < 0 {
		return c.unsupported(t, e)
	}
	union := c.variable(&Object{Type: t})
	return c.sequence(c.assign(c.field(union, index), e), c.decay(union))
}

func (c *checker) assignment(n *syntax.Node) *Expression {
	place, value := c.expression(n.Operand()), c.value(n.Last())
	if n.Operator == "=" {
		return c.assign(place, value)
	}
	s := steps{checker: c}
	if n.Last().HasEffects() {
		// The place is read after a call that may change it.
		value = s.let(value)
	}
	operator := n.Operator[:len(n.Operator)-1]
	e := c.modify(place, func(old *Expression) *Expression { return c.binary(operator, old, value) })
	if e.Kind != Assign || len(s.list) == 0 {
		return s.result(e)
	}
	e.Early = c.sequence(s.list...)
	return e
}

func (c *checker) update(n *syntax.Node) *Expression {
	e := c.modify(c.expression(n.Operand()), func(old *Expression) *Expression { return c.binary(n.Operator[:1], old, c.integer(1)) })
	e.YieldsOld = n.IsPostfix()
	return e
}

func (c *checker) assign(place, value *Expression) *Expression {
	if !place.IsPlace() || place.Type.Kind == ctype.Array || place.Type.Kind == ctype.Function || place.Type.Kind == ctype.Void {
		e := c.unknown(ctype.Type{}, "an assignment to what is no variable", c.decay(place), value)
		e.Effects |= ir.WritesMemory
		return e
	}
	if place.Kind == Variable {
		place.Object.IsAssigned = true
	}
	value = c.convert(value, place.Type.Unqualified())
	if !c.hasRealSize(place.Type) || InMemory(place.Type) && value.Kind == Unknown {
		return c.unknownWrite(reasonFor(place.Type), place, value)
	}
	return c.node(Assign, c.valueType(place), place, value)
}

// modify assigns a place a function of its value, and works out its address once.
func (c *checker) modify(place *Expression, change func(old *Expression) *Expression) *Expression {
	if !place.IsPlace() || !IsScalar(place.Type) {
		return c.unknownWrite(reasonFor(place.Type), place, change(c.unsupported(place.Type)))
	}
	e := c.assign(place, change(c.node(Current, c.valueType(place))))
	e.Modifies = true
	return e
}
