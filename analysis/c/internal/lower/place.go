package lower

import (
	"math/big"
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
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
	return n.Kind == syntax.Identifier || n.Kind == syntax.Member || n.Kind == syntax.Subscript || n.Kind == syntax.Dereference
}

func (l *lowerer) place(n *syntax.Node) *place {
	switch n = l.chosen(n); {
	case n.Kind == syntax.Identifier:
		return l.namedPlace(n)
	case n.Kind == syntax.Subscript:
		return l.element(n)
	case n.Kind == syntax.Dereference:
		return l.pointee(l.value(n.Operand()), n)
	case n.Kind == syntax.Member && n.Operator == "->":
		return member(l.pointee(l.value(n.Operand()), n), n)
	case n.Kind == syntax.Member:
		return member(l.place(n.Operand()), n)
	case isChoice(n):
		l.giveUp("`" + n.Text() + "` as a place")
	}
	// A struct that a call returns, a literal, or a macro that stands for a place.
	v := l.value(n)
	if n.Kind == syntax.String || n.Kind == syntax.CompoundLiteral {
		v.typ = l.typeOfExpression(n)
	}
	return anywhere(v.typ, l.causeOf(v, n), n)
}

func (l *lowerer) namedPlace(n *syntax.Node) *place {
	name := n.Name()
	s := l.find(name)
	if s == nil {
		if l.undeclared[name] == nil {
			// With every header found, nothing says that it keeps its value.
			t := ctype.Type{Volatile: !l.file.MissesHeader}
			if name == library.Errno {
				t = ctype.Int
			}
			l.undeclared[name] = &symbol{name: name, typ: t, shared: true, exported: true}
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

// isSteady reports whether only what the function is seen to do can change an object. Any call may set `errno`.
func (f *file) isSteady(s *symbol) bool {
	return !s.typ.Volatile && (!s.shared || s.name != library.Errno && (!f.hasAliases || s.typ.Const))
}

// named returns the symbol that an identifier stands for, or nil.
func (l *lowerer) named(n *syntax.Node) *symbol {
	if n.Kind != syntax.Identifier {
		return nil
	}
	return l.find(n.Name())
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
	name := n.Name()
	var t ctype.Type
	layout := record.typ.Layout
	if layout != nil {
		t = layout.Members[name].Type
	} else if record.typ.Kind != ctype.Opaque {
		t.Kind = ctype.Unmodelled
	}
	t.Volatile = t.Volatile || library.IsStream(record.typ.Name)
	p := record.step(name, t, n)
	p.owner, p.overlaid = layout, p.overlaid || layout == nil || layout.Overlaid || layout.Members == nil
	return p
}

func (l *lowerer) element(n *syntax.Node) *place {
	argument, index := n.Operand(), n.Last()
	var base, offset operand
	if s := l.named(argument); s != nil && s.kind == object && s.typ.Kind == ctype.Array ||
		argument.Kind != syntax.Identifier && isPlace(argument) && !index.HasEffects() && !argument.Calls {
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
	argument := n.Operand()
	if s := l.named(argument); s != nil && s.kind == function {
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
	f := formula{node: n, what: "the address `" + n.Text() + "`", operation: "&" + l.placeKey(p), typ: t, operands: p.operands}
	if p.root != nil && !p.root.weak {
		f.bounds.Min = big.NewInt(1)
	}
	if p.root != nil && p.root.placement != nil {
		f.operands = append(slices.Clip(f.operands), p.root.placement)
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
	l.assumeSignOf(t)
	switch {
	case t.Kind == ctype.Array:
		return l.address(p, t.Elem.Qualified(t), p.node)
	case t.Kind == ctype.Function:
		return l.addressOfLiteral(t, p.node)
	case p.doubt != "":
		return l.unknown(t, p.doubt)
	case !p.isWhole() && s != nil && !l.file.isSteady(s):
		return l.unknown(t, describe(s))
	case !p.isWhole():
		return l.cellOf(p)
	case !l.file.isSteady(s) || !t.IsScalar() && t.Kind != ctype.Opaque:
		return l.unknown(t, describe(s))
	case s.value.expr != nil && t.Const:
		return s.value
	case s.value.expr != nil && !s.exported && !s.escaped && !l.file.IsHeader && !l.atTopLevel() && l.file.survey.Fixed(s.name):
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
	} else if p.typ.IsScalar() && (p.root == nil || l.file.isSteady(p.root)) {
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
