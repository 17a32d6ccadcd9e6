package lower

import (
	"math/big"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
)

// specifiers reads the type that starts a declaration, and its storage class.
func (l *lowerer) specifiers(n *syntax.Node) (t ctype.Type, storage string) {
	t = l.baseType(n.Child("type"))
	for _, child := range n.Children {
		if child.Kind == "storage_class_specifier" && (child.Name() == "static" || child.Name() == "extern") {
			storage = child.Name()
		}
	}
	return qualify(t, n), storage
}

// qualify adds the qualifiers that are directly in n.
func qualify(t ctype.Type, n *syntax.Node) ctype.Type {
	for _, child := range n.Children {
		if child.Kind != "type_qualifier" {
			continue
		}
		switch child.Name() {
		case "const", "__const", "constexpr":
			t.Const = true
		case "volatile", "__volatile", "__volatile__", "_Atomic":
			t.Volatile = true
		}
	}
	return t
}

func (l *lowerer) baseType(n *syntax.Node) ctype.Type {
	switch n.Kind {
	case "struct_specifier", "union_specifier":
		return l.recordType(n)
	case "enum_specifier":
		return l.enumType(n)
	case "macro_type_specifier":
		return l.macroType(n)
	}
	if len(n.Tokens) == 1 && syntax.IsName(n.Tokens[0]) {
		return l.namedType(n.Name())
	}
	var words []string
	for _, t := range n.Tokens {
		if !t.Is("const") && !t.Is("volatile") {
			words = append(words, t.Text)
		}
	}
	return qualify(ctype.FromKeywords(words), n)
}

func (l *lowerer) namedType(name string) ctype.Type {
	switch s := l.find(name); {
	case s == nil:
	case s.kind == typeName:
		return s.typ
	case s.kind == doubtful:
		return ctype.Type{Kind: ctype.Unmodelled, Name: name}
	default:
		l.giveUp("code in which `" + name + "` reads as a type")
	}
	if t, ok := library.Type(name); ok {
		t.Name = name
		return t
	}
	return guessType(name)
}

// guessType makes less than usual be assumed of a type from a header, if its name gives reason to.
func guessType(name string) ctype.Type {
	mentions := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(strings.ToLower(name), part) })
	}
	switch {
	case mentions("float", "double", "real", "f32", "f64", "128"):
		return ctype.Type{Kind: ctype.Unmodelled, Name: name}
	case mentions("64", "size", "long", "fast"):
		return ctype.Type{Name: name, Bits: ctype.Long.Bits, Signed: true}
	}
	return ctype.Type{Name: name}
}

func isTypeof(name string) bool {
	return name == "typeof" || name == "__typeof__" || name == "__typeof"
}

// macroType reads a type such as `typeof(x)` or `Vector(int)`.
func (l *lowerer) macroType(n *syntax.Node) ctype.Type {
	if !isTypeof(n.Name()) {
		return ctype.Type{}
	}
	if s := l.find(n.Tokens[2].Text); len(n.Tokens) == 4 && s != nil && s.kind != doubtful {
		return s.typ
	}
	return ctype.Type{Kind: ctype.Unmodelled}
}

// derive applies a declarator, which may be nil, to the type before it.
func (l *lowerer) derive(t ctype.Type, declarator *syntax.Node, evaluate bool) ctype.Type {
	for d := declarator; d != nil; d = d.Inner() {
		inner := t
		switch d.Kind {
		case "pointer_declarator", "abstract_pointer_declarator":
			t = qualify(ctype.PointerTo(inner), d)
		case "function_declarator", "abstract_function_declarator":
			t = ctype.Type{Kind: ctype.Function, Elem: &inner}
		case "array_declarator", "abstract_array_declarator":
			t = ctype.Type{Kind: ctype.Array, Elem: &inner}.Qualified(inner)
			if size := d.Child("size"); size != nil && size.HasEffects() && evaluate {
				l.value(size)
			} else if size != nil && size.HasEffects() && size.Writes {
				l.giveUp("a side effect in the size of a parameter")
			} else if n := l.constant(size); n != nil && n.IsInt64() {
				t.Length = max(0, n.Int64())
			}
		}
	}
	return t
}

func (l *lowerer) typeOf(descriptor *syntax.Node) ctype.Type {
	t, _ := l.specifiers(descriptor)
	return l.derive(t, descriptor.Child("declarator"), true)
}

// unevaluated returns the value of an expression, dropping its effects.
func (l *lowerer) unevaluated(n *syntax.Node) (v value) {
	l.setAside(func() { v = l.value(n) })
	return v
}

// constant returns the value of an integer constant expression, or nil.
func (l *lowerer) constant(n *syntax.Node) *big.Int {
	if n == nil || n.Writes {
		return nil
	}
	v := l.unevaluated(n)
	if c, ok := constantOf(v.expr); ok && v.typ.Kind == ctype.Integer {
		return c
	}
	return nil
}

func (l *lowerer) recordType(n *syntax.Node) ctype.Type {
	t := ctype.Type{Kind: ctype.Record, Layout: &ctype.Layout{Overlaid: n.Kind == "union_specifier"}}
	body := n.Child("body")
	if name := n.Child("name"); name != nil {
		t.Name = n.Name() + " " + name.Name()
		known := l.find(t.Name)
		if body != nil {
			known = l.findHere(t.Name)
		}
		switch {
		case known != nil && known.kind == doubtful:
			return ctype.Type{Kind: ctype.Unmodelled, Name: t.Name}
		case known != nil && (body == nil || (known.region == l.region || !l.atTopLevel()) && known.typ.Layout.Members == nil):
			t = known.typ
		default:
			l.enter(&symbol{kind: typeName, name: t.Name, typ: t})
		}
	}
	if body != nil {
		t.Layout.Members = map[string]ctype.Type{}
		for _, member := range body.Children {
			l.member(t.Layout, member)
		}
	}
	return t
}

func (l *lowerer) member(layout *ctype.Layout, n *syntax.Node) {
	if n.Kind != "field_declaration" {
		return
	}
	base, _ := l.specifiers(n)
	add := func(name string, t ctype.Type) {
		if n.Tokens[0].Optional {
			t = ctype.Type{Kind: ctype.Unmodelled}
		}
		layout.Members[name] = t
	}
	if n.Child("declarator") == nil && base.Kind == ctype.Record && base.Name == "" {
		layout.Overlaid = layout.Overlaid || base.Layout.Overlaid
		for name, t := range base.Layout.Members {
			add(name, t.Qualified(base))
		}
	}
	for i, d := range n.Children {
		if d.Field != "declarator" || d.Declared() == nil {
			continue
		}
		t := l.derive(base, d, false)
		if i+1 < len(n.Children) && n.Children[i+1].Kind == "bitfield_clause" {
			t = bitField(t, l.constant(n.Children[i+1].Children[0]))
		}
		add(d.Declared().Name(), t)
	}
}

func bitField(t ctype.Type, width *big.Int) ctype.Type {
	switch {
	case t.IsBool():
		return t
	case t.Kind == ctype.Integer && width != nil && width.Sign() > 0 && width.Cmp(big.NewInt(int64(ctype.Int.Bits))) < 0:
		return ctype.Sized(int(width.Int64()), t.Signed).Qualified(t)
	}
	return ctype.Type{Kind: ctype.Unmodelled}
}

// enumType follows gcc: an enum is unsigned unless an enumerator is negative.
func (l *lowerer) enumType(n *syntax.Node) ctype.Type {
	tag, body := "", n.Child("body")
	if name := n.Child("name"); name != nil {
		tag = "enum " + name.Name()
	}
	if body == nil {
		return l.namedType(tag)
	}
	t, next := ctype.Unsigned, integer(new(big.Int), ctype.Long)
	underlying := n.Child("underlying_type")
	for _, enumerator := range body.Children {
		if given := enumerator.Child("value"); given != nil {
			next = l.unevaluated(given)
		}
		s := l.enter(&symbol{kind: fixed, name: enumerator.Name()})
		switch c, isConstant := constantOf(next.expr); {
		case isConstant && underlying == nil && within(point(c), limitsOf(ctype.Int)):
			s.typ, s.value, next = ctype.Int, integer(c, ctype.Int), integer(new(big.Int).Add(c, big.NewInt(1)), ctype.Long)
			if c.Sign() < 0 && t.Kind == ctype.Integer {
				t = ctype.Int
			}
		case isConstant || next.typ.Kind == ctype.Unmodelled:
			// Compilers differ on the type of an enumerator that is no int.
			t = ctype.Type{Kind: ctype.Unmodelled}
			next = l.unknown(t, "the enumerator `"+s.name+"`")
			s.value = next
		case t.Kind == ctype.Integer:
			// With no value it is a constant of unknown type, like a macro from a header.
			t = ctype.Type{}
		}
	}
	if underlying != nil {
		t = l.baseType(underlying)
	}
	if tag != "" {
		l.enter(&symbol{kind: typeName, name: tag, typ: t})
	}
	return t
}
