package lower

import (
	"math/big"
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// declaration lowers anything that declares names, and ignores all else.
func (l *lowerer) declaration(n *syntax.Node) {
	switch n.Kind {
	case "struct_specifier", "union_specifier", "enum_specifier":
		l.baseType(n)
		return
	case "declaration", "type_definition":
	default:
		return
	}
	base, storage := l.specifiers(n)
	for _, d := range n.Children {
		if d.Field != "declarator" || d.Declared() == nil {
			continue
		}
		s := &symbol{name: d.Declared().Name(), typ: l.derive(base, d, true)}
		initializer := d.Child("value")
		if s.typ.Kind == ctype.Array && initializer != nil && !hasSize(d) {
			s.typ.Length = lengthOf(*s.typ.Elem, initializer)
		}
		switch {
		case n.Kind == "type_definition":
			l.typeDefinition(s)
		case s.typ.Kind == ctype.Function:
			s.kind = function
			l.file.noteNoReturn(n.Tokens)
			l.enter(s)
		case l.atTopLevel():
			l.global(s, storage, initializer)
		case storage == "extern":
			l.localExtern(s)
		case storage == "static":
			l.staticLocal(s, d, initializer)
		default:
			l.local(s, initializer)
		}
	}
}

func (l *lowerer) typeDefinition(s *symbol) {
	if s.kind = typeName; s.typ.Kind == ctype.Opaque && s.typ.Name == "" {
		s.typ.Name = s.name
	}
	l.enter(s)
}

// hasSize reports whether the array that a declarator declares has its size written.
func hasSize(declarator *syntax.Node) bool {
	sized := true
	for d := declarator; d != nil; d = d.Inner() {
		if d.Kind == "array_declarator" {
			sized = d.Child("size") != nil
		}
	}
	return sized
}

// lengthOf counts the elements that an initialiser gives an array, or gives 0.
func lengthOf(elem ctype.Type, initializer *syntax.Node) int64 {
	unclear := func(n *syntax.Node) bool {
		isString := n.Kind == "string_literal" || n.Kind == "concatenated_string"
		// A name may be a macro that stands for several elements.
		mayBeMacro := (n.Kind == "identifier" || n.Kind == "call_expression") && syntax.IsMacroName(n.Name()) && n.Name() != "NULL"
		return n.Kind == "initializer_pair" || mayBeMacro || isString && elem.Kind != ctype.Pointer ||
			!elem.IsScalar() && elem.Size() == 0 && n.Kind != "initializer_list" || elem.Kind == ctype.Array && n.Kind != "initializer_list"
	}
	if initializer.Kind != "initializer_list" || slices.ContainsFunc(initializer.Children, unclear) {
		return 0
	}
	return int64(len(initializer.Children))
}

func (l *lowerer) global(s *symbol, storage string, initializer *syntax.Node) {
	s.shared, s.exported = true, storage != "static"
	// A branch of `#if` may have given it another first value.
	mayBeDefined := slices.ContainsFunc(l.scope.symbols[s.name], func(other *symbol) bool {
		return other.region != l.region && l.region.Encloses(other.region)
	})
	switch earlier := l.findHere(s.name); {
	case earlier == nil || earlier.kind != object && earlier.kind != doubtful:
		l.enter(s)
	case earlier.kind == doubtful:
		return
	case earlier.region != l.region:
		earlier.value = value{}
		return
	case initializer == nil:
		return
	default:
		earlier.typ, s = s.typ, earlier
	}
	if storage != "extern" && !mayBeDefined || initializer != nil {
		s.value = l.firstValue(s, initializer)
	}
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
	return l.convert(integer(c, ctype.Sized(128, true)), s.typ, initializer)
}

func (l *lowerer) localExtern(s *symbol) {
	if known := l.file.scope.find(s.name, l.region, l.file.symbols); known != nil {
		l.scope.symbols[s.name] = append(l.scope.symbols[s.name], known)
		return
	}
	// Other functions may know it by another declaration, or by none.
	l.enter(&symbol{kind: doubtful, name: s.name, cause: "a local `extern`"})
}

func (l *lowerer) staticLocal(s *symbol, declarator, initializer *syntax.Node) {
	if known := l.file.statics[declarator]; known != nil {
		l.scope.symbols[s.name] = append(l.scope.symbols[s.name], known)
		return
	}
	s.shared = true
	l.file.statics[declarator] = l.enter(s)
	s.value = l.firstValue(s, initializer)
}

func (l *lowerer) local(s *symbol, initializer *syntax.Node) {
	v := l.declareLocal(s)
	if initializer == nil {
		first := l.unknown(s.typ, describe(s))
		if s.typ.Kind == ctype.Integer {
			first = l.choice(s.typ, s.name)
		}
		l.store(wholeOf(s), first)
		return
	}
	if s.typ.IsScalar() && initializer.Kind == "initializer_list" && len(initializer.Children) == 1 {
		initializer = initializer.Children[0]
	}
	l.initialize(s, v, l.convert(l.value(initializer), s.typ, initializer))
}

// initialize gives a local variable or a parameter its first value, already converted.
func (l *lowerer) initialize(s *symbol, v *program.Variable, first value) {
	l.store(wholeOf(s), first)
	if !l.function.Fixed(s.name) || s.typ.Volatile || !l.private[v] {
		return
	}
	s.target = first.target
	if _, isConstant := constantOf(first.expr); isConstant && s.typ.Const {
		s.value = first
	}
}
