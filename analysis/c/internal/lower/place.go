package lower

import (
	"math/big"
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// place is where a value is kept. Two places with the same root, path and
// values of operands are the same.
type place struct {
	typ ctype.Type
	// root is the object that the place is in, or nil if a pointer leads to it.
	root *symbol
	// path holds a member's name, or "[]", for each step from the root or the pointer's target.
	path []string
	// operands are the pointer, if any, and the indexes.
	operands []program.Expr
	// base is the type that the pointer points to.
	base ctype.Type
	// owner is the struct of which this is a member, and array the array of which it is an element.
	owner *ctype.Layout
	array *place
	// overlaid says that the path may go through a union.
	overlaid bool
	// doubt, when set, says why the place could be anywhere.
	doubt string
	node  *syntax.Node
}

func wholeOf(s *symbol) *place { return &place{typ: s.typ, root: s} }

func (p *place) isWhole() bool { return p.root != nil && len(p.path) == 0 }

// outermost returns the defined struct or union in which the path starts, or nil.
func (p *place) outermost() *ctype.Layout {
	layout := p.base.Layout
	if p.root != nil {
		layout = p.root.typ.Layout
	}
	if layout == nil || layout.Members == nil || len(p.path) == 0 {
		return nil
	}
	return layout
}

func (p *place) step(name string, t ctype.Type, n *syntax.Node) *place {
	return &place{
		typ: t.Qualified(p.typ), root: p.root, path: append(slices.Clip(p.path), name),
		operands: slices.Clip(p.operands), base: p.base, overlaid: p.overlaid, node: n,
	}
}

// anywhere is a place of which nothing is known.
func anywhere(t ctype.Type, what string, n *syntax.Node) *place {
	return &place{typ: t, operands: []program.Expr{program.Unknown{What: what}}, overlaid: true, doubt: what, node: n}
}

func isPlace(n *syntax.Node) bool {
	return n.Kind == "identifier" || n.Kind == "field_expression" || n.Kind == "subscript_expression" ||
		n.Kind == "pointer_expression" && n.Operator == "*"
}

func (l *lowerer) place(n *syntax.Node) *place {
	switch n = n.Bare(); {
	case !isPlace(n):
		// A struct that a call returns, or a macro that stands for a place.
		v := l.value(n)
		return anywhere(v.typ, l.causeOf(v, n), n)
	case n.Kind == "identifier":
		return l.namedPlace(n)
	case n.Kind == "subscript_expression":
		return l.element(n)
	}
	argument := n.Child("argument")
	switch n.Operator {
	case "*":
		return l.pointee(l.value(argument), n)
	case "->":
		return member(l.pointee(l.value(argument), n), n)
	}
	return member(l.place(argument), n)
}

func (l *lowerer) namedPlace(n *syntax.Node) *place {
	name := n.Name()
	s := l.find(name)
	if s == nil {
		if l.undeclared[name] == nil {
			// Library calls change errno.
			l.undeclared[name] = &symbol{name: name, typ: ctype.Type{Volatile: name == "errno"}, shared: true, exported: true}
		}
		s = l.undeclared[name]
	}
	if s.kind != object {
		return anywhere(ctype.Type{Kind: ctype.Unmodelled}, describe(s), n)
	}
	p := wholeOf(s)
	p.node = n
	return p
}

func (l *lowerer) pointee(pointer value, n *syntax.Node) *place {
	var t ctype.Type
	switch pointer.typ.Kind {
	case ctype.Pointer:
		t = *pointer.typ.Elem
	case ctype.Opaque:
	default:
		t.Kind = ctype.Unmodelled
	}
	if s := pointer.target; s != nil && ctype.Same(s.typ, t) && !t.Volatile {
		p := wholeOf(s)
		p.node = n
		return p
	}
	l.assume(validMemory)
	return &place{typ: t, base: t, operands: []program.Expr{pointer.expr}, node: n}
}

func member(record *place, n *syntax.Node) *place {
	name := n.Child("field").Name()
	var t ctype.Type
	layout := record.typ.Layout
	if layout != nil {
		t = layout.Members[name]
	} else if record.typ.Kind != ctype.Opaque {
		t.Kind = ctype.Unmodelled
	}
	p := record.step(name, t, n)
	p.owner, p.overlaid = layout, p.overlaid || layout == nil || layout.Overlaid || layout.Members == nil
	return p
}

func (l *lowerer) element(n *syntax.Node) *place {
	argument, index := n.Child("argument").Bare(), n.Child("index")
	var base, offset operand
	if s := l.find(argument.Name()); argument.Kind == "identifier" && s != nil && s.kind == object && s.typ.Kind == ctype.Array ||
		argument.Kind != "identifier" && isPlace(argument) && !index.HasEffects() && !argument.Calls {
		array := l.place(argument)
		if array.typ.Kind == ctype.Array {
			l.assume(validMemory)
			p := array.step("[]", *array.typ.Elem, n)
			p.array, p.operands = array, append(p.operands, l.offset(operand{l.value(index), index}))
			return p
		}
		base, offset = operand{l.load(array), argument}, operand{l.value(index), index}
	} else {
		operands := l.operands(argument, index)
		base, offset = operands[0], operands[1]
	}
	if base.typ.Kind == ctype.Integer {
		base, offset = offset, base
	}
	if base.typ.Kind == ctype.Pointer {
		return l.pointee(value{expr: add(base.expr, l.offset(offset)), typ: base.typ}, n)
	}
	p := l.pointee(base.value, n)
	p.operands = append(p.operands, l.offset(offset))
	return p
}

func (l *lowerer) addressExpression(n *syntax.Node) value {
	argument := n.Child("argument").Bare()
	if s := l.find(argument.Name()); argument.Kind == "identifier" && s != nil && s.kind == function {
		return l.value(argument)
	}
	p := l.place(argument)
	if p.root != nil {
		p.root.escaped = true
	}
	return l.address(p, p.typ, n)
}

// address gives a pointer to a place, or to its first element. It does not let the object escape.
func (l *lowerer) address(p *place, elem ctype.Type, n *syntax.Node) value {
	t := ctype.PointerTo(elem)
	isItself := elem.Kind == p.typ.Kind && (elem.Kind != ctype.Array || elem.Elem == p.typ.Elem)
	switch {
	case isItself && p.array != nil:
		start := l.address(p.array, elem, p.array.node)
		return value{expr: add(start.expr, p.operands[len(p.operands)-1]), typ: t}
	case isItself && p.root == nil && len(p.path) == 0 && len(p.operands) == 1:
		return value{expr: p.operands[0], typ: t}
	}
	f := formula{name: operandName(n), what: "the address `" + n.Text() + "`", operation: "&" + l.placeKey(p), typ: t, operands: p.operands}
	if p.root != nil {
		f.bounds.Min = big.NewInt(1)
	}
	if p.root != nil && !p.root.shared && !p.root.typ.IsScalar() {
		// Its declaration sets this variable, and may put an array of variable length somewhere else.
		f.operands = append(slices.Clip(f.operands), l.variableOf(p.root))
	}
	v := l.computed(f)
	if isItself && p.isWhole() {
		v.target = p.root
	}
	return v
}

func (l *lowerer) load(p *place) value {
	t, s := p.typ, p.root
	if s != nil && (t.Kind == ctype.Array || !p.isWhole() && !t.IsScalar() && t.Kind != ctype.Record) {
		// An array turns into a pointer, and a member of unknown type may be one.
		s.escaped = true
	}
	if t.IsPlainChar() {
		l.assume(signedChar)
	}
	switch {
	case t.Kind == ctype.Array:
		return l.address(p, t.Elem.Qualified(t), p.node)
	case t.Kind == ctype.Function:
		return l.addressOfLiteral(t, p.node)
	case p.doubt != "":
		return l.unknown(t, p.doubt)
	case !p.isWhole():
		return l.cellOf(p)
	case t.Volatile || !t.IsScalar() && t.Kind != ctype.Opaque:
		return l.unknown(t, describe(s))
	case s.value.expr != nil && t.Const:
		return s.value
	case s.value.expr != nil && !s.exported && !l.atTopLevel() && l.file.survey.Fixed(s.name):
		l.assume("only this file uses its static variables")
		return s.value
	}
	v := held(l.variableOf(s), t)
	if v.target = s.target; t.Kind == ctype.Opaque {
		l.causes[l.variables[s]] = describe(s)
	}
	return v
}

// store writes a value, already converted to the place's type.
func (l *lowerer) store(p *place, v value) {
	var holder *program.Variable
	if p.isWhole() {
		holder = l.variableOf(p.root)
	} else if p.typ.IsScalar() {
		holder, _ = l.cellOf(p).expr.(*program.Variable)
	}
	switch {
	case holder != nil && p.typ.IsScalar():
		l.emit(assignment(holder, v.expr))
	case holder != nil:
		l.emit(assignment(holder, unknownFor(holder, describe(p.root))))
	}
	l.record(write{variable: holder, place: p})
}
