package lower

import (
	"math/big"
	"slices"

	"lariat/analysis/c/internal/crash"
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
	// lengths has that of each array on the path, or 0 if it is not known.
	lengths []int64
	// overlaid says that the path may go through a union.
	overlaid bool
	// isTrailing says that it goes through a struct's last member, and within names the array or the pointer that leads to it.
	isTrailing bool
	within     string
	// doubt, when set, says why the place could be anywhere.
	doubt string
	node  *syntax.Node
}

func wholeOf(s *symbol) *place { return &place{typ: s.typ, root: s} }

func (p *place) isWhole() bool { return p.root != nil && len(p.path) == 0 }

// length returns that of the last array on the path, or 0.
func (p *place) length() int64 {
	if len(p.lengths) == 0 {
		return 0
	}
	return p.lengths[len(p.lengths)-1]
}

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
		operands: slices.Clip(p.operands), base: p.base, lengths: slices.Clip(p.lengths), overlaid: p.overlaid, isTrailing: p.isTrailing, within: p.within, node: n,
	}
}

// at returns an element of an array.
func (p *place) at(index program.Expr, n *syntax.Node) *place {
	element := p.step(program.Element, *p.typ.Elem, n)
	element.array, element.operands, element.within = p, append(element.operands, index), p.node.Text()
	element.lengths = append(element.lengths, p.typ.Length)
	return element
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
	l.leak(pointersIn(operand{v, n})...)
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
				t = l.Int()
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
	if s.shared && f.survey.HandlerOf(s.name) != "" {
		return false
	}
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
	l.assume(validMemory)
	return &place{typ: t, base: t, operands: []program.Expr{pointer.expr}, within: arrayIn(n.Operand()), node: n}
}

// arrayIn names the array or the pointer that an address is counted from.
func arrayIn(n *syntax.Node) string {
	for {
		switch n.Kind {
		case syntax.Update, syntax.Assignment, syntax.Binary, syntax.Address:
			n = n.Operand()
		case syntax.Cast:
			n = n.Last()
		default:
			return n.Text()
		}
	}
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
	if layout != nil && !t.IsScalar() {
		own := layout.Members[name].Offset
		p.isTrailing = own < 0 || t.Kind == ctype.Array && t.Length <= 1 || !hasMemberAfter(layout, own)
	}
	return p
}

func hasMemberAfter(layout *ctype.Layout, offset int64) bool {
	for _, m := range layout.Members {
		if m.Offset > offset {
			return true
		}
	}
	return false
}

func (l *lowerer) element(n *syntax.Node) *place {
	argument, index := n.Operand(), n.Last()
	var base, offset operand
	if s := l.named(argument); s != nil && s.kind == object && s.typ.Kind == ctype.Array ||
		argument.Kind != syntax.Identifier && isPlace(argument) && !argument.Calls && (!index.HasEffects() || index.Kind == syntax.Update && !index.Calls && !argument.Writes) {
		array := l.place(argument)
		if array.typ.Kind == ctype.Array {
			l.assume(validMemory)
			return array.at(l.offset(operand{l.value(index), index}), n)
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
	return l.address(p, n)
}

// address gives a pointer to a place.
func (l *lowerer) address(p *place, n *syntax.Node) value {
	t := ctype.PointerTo(p.typ)
	switch {
	case p.array != nil:
		return value{expr: add(l.decay(p.array).expr, p.operands[len(p.operands)-1]), typ: t}
	case p.root == nil && len(p.path) == 0 && len(p.operands) == 1:
		return value{expr: p.operands[0], typ: t}
	}
	return l.addressOf(p, n)
}

// decay gives a pointer to the first element of an array.
func (l *lowerer) decay(array *place) value {
	return l.addressOf(array.at(zero, array.node), array.node)
}

func (l *lowerer) addressOf(p *place, n *syntax.Node) value {
	f := formula{node: n, what: "the address `" + n.Text() + "`", operation: "&", kind: program.Address, typ: ctype.PointerTo(p.typ), operands: p.operands, place: p}
	if s := p.root; s != nil {
		if l.objectOf(s).Addressed = true; s.typ.IsScalar() {
			l.variableOf(s)
		}
		if !s.weak {
			f.bounds.Min = big.NewInt(1)
		}
		if s.placement != nil {
			f.operands = append(slices.Clip(f.operands), s.placement)
		}
	}
	return l.computed(f)
}

func (l *lowerer) load(p *place) value {
	t, s := p.typ, p.root
	if !p.isWhole() && (t.Kind == ctype.Opaque || t.Kind == ctype.Unmodelled && !t.IsFloat()) {
		// A member of unknown type may be an array, which turns into a pointer.
		if s != nil {
			l.escape(s)
		} else {
			l.leak(p.operands[0])
		}
	}
	if t.Kind != ctype.Array && t.Kind != ctype.Function && len(p.operands) > 0 {
		// The graph need not show a read whose value is dropped.
		l.noteUse(l.derived(contents(p)), crash.Loads, p.node)
	}
	if s == nil && p.doubt == "" && !l.atTopLevel() {
		l.requireValid(p)
	}
	if t.Kind != ctype.Array && t.Kind != ctype.Function {
		l.requireNoRace(p)
	}
	l.assumeSignOf(t)
	switch {
	case t.Kind == ctype.Array:
		return l.decay(p)
	case t.Kind == ctype.Function:
		return l.addressOfLiteral(t, p.node)
	case p.doubt != "":
		return l.unknown(t, p.doubt)
	case !p.isWhole() && s != nil && !l.file.isSteady(s):
		return l.unknown(t, describe(s))
	case !p.isWhole() && t.Volatile:
		return l.unknown(t, contents(p).what)
	case s != nil && s.table != nil && len(p.path) == 1:
		return l.tableElement(s.table, p)
	case !p.isWhole():
		return l.computed(contents(p))
	case s.shared && !t.Volatile && l.file.survey.HandlerOf(s.name) != "":
		return l.unknown(t, "`"+s.name+"`, which the handler `"+l.file.survey.HandlerOf(s.name)+"` may change")
	case !l.file.isSteady(s) || shapeOf(t) == program.Aggregate:
		return l.unknown(t, describe(s))
	case s.value.expr != nil && t.Const:
		return s.value
	case s.value.expr != nil && !s.exported && !s.escaped && !l.file.IsHeader && !l.atTopLevel() && l.file.survey.Fixed(s.name):
		return s.value
	}
	return held(l.variableOf(s), t)
}

// store writes a value, already converted to the place's type.
func (l *lowerer) store(p *place, v value) {
	isNumber := shapeOf(p.typ) < program.Hidden
	if p.isWhole() && isNumber {
		l.set(l.variableOf(p.root), v.expr)
		return
	}
	isModelled := isNumber && !p.typ.Volatile && (p.root == nil || l.file.isSteady(p.root))
	if !isModelled {
		l.leak(pointersIn(operand{value: v})...)
	}
	if p.isWhole() {
		holder := l.variableOf(p.root)
		l.set(holder, holder.Forgotten(describe(p.root)))
		return
	}
	f := contents(p)
	f.bounds = l.rangeOf(p.typ)
	store := program.Store{To: l.derived(f)}
	if isModelled {
		store.To, store.Value = l.aliased(store.To, p.node), v.expr
	}
	l.emit(store)
}
