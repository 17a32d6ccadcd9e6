package lower

import (
	"math/big"
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
)

func (l *lowerer) declaration(n *syntax.Node) {
	d := n.Declaration
	base := l.baseType(d)
	for _, one := range d.Declarators {
		if d.Storage == "typedef" {
			l.typeDefinition(one.Name, l.typeNamedBy(base, d, one))
			continue
		}
		if d.Deduced && one.Value != nil {
			base = l.qualify(l.typeOfExpression(one.Value).Decayed(), d.Qualifiers)
		}
		s, attributes := &symbol{name: one.Name, typ: l.declaredType(base, d, one)}, slices.Concat(d.Attributes, one.Attributes)
		if earlier := l.findHere(s.name); s.typ.Incomplete && earlier != nil && earlier.typ.Kind == ctype.Array {
			s.typ = earlier.typ
		}
		if s.typ = l.completed(s.typ, one.Value); slices.Contains(l.file.Weak, s.name) {
			attributes = append(attributes, syntax.Attribute{Name: "weak"})
		}
		if l.file.Aliases[s.name] != "" {
			attributes = append(attributes, syntax.Attribute{Name: "alias"})
		}
		switch {
		case s.typ.Kind == ctype.Function:
			l.declareFunction(s, attributes, d.Storage, n.Tokens[len(n.Tokens)-1].In)
		case l.atTopLevel():
			l.global(s, d.Storage, one.Value).heed(attributes)
			l.file.hasAliases = l.file.hasAliases || attributes.Has("alias", "weakref", "asm") && !n.Tokens[0].In.System
			l.file.hasConstructors = l.file.hasConstructors || attributes.Has("section")
		case d.Storage == "extern":
			l.localExtern(s)
		case d.Storage == "static":
			l.staticLocal(s, one).heed(attributes)
		default:
			l.requireRoom(s)
			l.local(s, one.Value)
		}
	}
}

func (l *lowerer) typeDefinition(name string, t ctype.Type) {
	if t.Kind == ctype.Opaque && t.Name == "" {
		t.Name = name
	}
	l.enter(&symbol{kind: typeName, name: name, typ: t})
}

func (l *lowerer) declareFunction(s *symbol, attributes syntax.Attributes, storage string, in *cpp.Inclusion) {
	s.kind = function
	l.enter(s)
	if l.file.functions[s.name] == nil {
		l.file.functions[s.name] = &declaredFunction{}
	}
	f := l.file.functions[s.name]
	f.attributes, f.isStatic, f.inSystem = append(f.attributes, attributes...), f.isStatic || storage == "static", f.inSystem || in.Standard
	f.differsFromLibrary = f.differsFromLibrary || !in.Standard && !library.Fits(l.Target, s.name, s.typ)
	l.file.hasConstructors = l.file.hasConstructors || attributes.Has("constructor")
}

// heed takes in the attributes by which the linker can reach or replace an object.
func (s *symbol) heed(attributes syntax.Attributes) {
	s.escaped = s.escaped || attributes.Has("section", "used")
	if s.weak = s.weak || attributes.Has("weak", "common", "section"); s.weak {
		s.value, s.table = value{}, nil
	}
}

// global returns the one symbol of all the declarations of a name.
func (l *lowerer) global(s *symbol, storage string, initializer *syntax.Node) *symbol {
	s.shared, s.exported = true, storage != "static"
	switch earlier := l.findHere(s.name); {
	case earlier == nil || earlier.kind != object && earlier.kind != doubtful:
		l.enter(s)
	case earlier.kind == doubtful || initializer == nil && (earlier.value.expr != nil || earlier.initialised):
		return earlier
	default:
		earlier.typ, s = s.typ, earlier
	}
	if s.initialised = initializer != nil; storage != "extern" && (!l.Common || !s.exported) || s.initialised {
		s.value = l.firstValue(s, initializer)
		s.firstFlaws = firstFlaws(s, initializer)
		l.noteTable(s, initializer)
	}
	return s
}

// firstValue returns the value that a shared integer starts with, if that is known.
func (l *lowerer) firstValue(s *symbol, initializer *syntax.Node) (v value) {
	if s.typ.Kind != ctype.Integer {
		return value{}
	}
	c := new(big.Int)
	if initializer != nil {
		if c = l.constant(initializer); c == nil {
			return value{}
		}
	}
	if s.typ.IsBool() {
		c = big.NewInt(int64(c.Sign() * c.Sign()))
	}
	return l.wrap(integer(c, s.typ), s.typ)
}

func (l *lowerer) localExtern(s *symbol) {
	if known := l.file.scope.find(s.name, l.file.symbols); known != nil {
		l.enter(known)
		return
	}
	// Other functions may know it by another declaration, or by none.
	l.enter(&symbol{kind: doubtful, name: s.name, cause: "a local `extern`"})
}

func (l *lowerer) staticLocal(s *symbol, declarator *syntax.Declarator) *symbol {
	if known := l.file.statics[declarator]; known != nil {
		return l.enter(known)
	}
	s.shared = true
	l.file.statics[declarator] = l.enter(s)
	s.value = l.firstValue(s, declarator.Value)
	s.firstFlaws = firstFlaws(s, declarator.Value)
	l.noteTable(s, declarator.Value)
	return s
}

func (l *lowerer) local(s *symbol, initializer *syntax.Node) {
	v := l.declareLocal(s)
	if initializer == nil {
		unset := v.Forgotten(describe(s))
		unset.IsUnset = true
		first := value{expr: unset, typ: s.typ}
		if s.typ.Kind == ctype.Integer {
			first = l.choice(s.typ, s.name)
		}
		l.store(wholeOf(s), first)
		return
	}
	if s.typ.IsScalar() && initializer.Kind == syntax.InitializerList && len(initializer.Children) == 1 {
		initializer = initializer.Children[0]
	}
	if (s.typ.Kind == ctype.Array || s.typ.Kind == ctype.Record) && initializer.Kind == syntax.InitializerList {
		l.initialise(s, initializer)
		return
	}
	first := l.convert(l.value(initializer), s.typ, initializer)
	l.store(wholeOf(s), first)
	if _, isConstant := constantOf(first.expr); isConstant && s.typ.IsScalar() && s.typ.Const && l.function.Fixed(s.name) && v.IsPrivate() {
		s.value = first
	}
}
