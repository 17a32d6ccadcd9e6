package lower

import (
	"math/big"
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
)

// typeOf returns the type that a TypeName spells.
func (l *lowerer) typeOf(name *syntax.Node) ctype.Type {
	d := name.Declaration
	return l.typeNamedBy(l.baseType(d), d, d.Declarators[0])
}

// typeNamedBy is like declaredType, for a type's name or a typedef, to which an alignment belongs.
func (l *lowerer) typeNamedBy(base ctype.Type, d *syntax.Declared, one *syntax.Declarator) ctype.Type {
	t := l.declaredType(base, d, one)
	if aligned := l.packing(d.Attributes, one.Attributes).Aligned; aligned != 0 {
		t.Align = aligned
	}
	return t
}

// baseType returns the type that starts a declaration.
func (l *lowerer) baseType(d *syntax.Declared) (t ctype.Type) {
	switch {
	case d.Tagged != nil && d.Tagged.Keyword == "enum":
		t = l.enumType(d.Tagged)
	case d.Tagged != nil:
		t = l.recordType(d.Tagged, len(d.Declarators) == 0)
	case d.Typeof != nil:
		if t = l.measured(d.Typeof, ctype.Type.IsVariablyModified); d.Unqualified {
			t.Const, t.Volatile = false, false
		}
	case d.Named != "":
		t = l.namedType(d.Named)
	case !d.Deduced:
		t = l.FromKeywords(d.Keywords...)
	}
	if d.Unclear {
		t, l.looksOutside = ctype.Type{Volatile: !l.file.MissesHeader}, true
	}
	return l.qualify(t, d.Qualifiers)
}

func (l *lowerer) qualify(t ctype.Type, q syntax.Qualifiers) ctype.Type {
	if q.Atomic && (!t.IsScalar() || l.PointerBits < 64) {
		t.Align = -1
	}
	return t.Qualified(ctype.Type{Const: q.Const, Volatile: q.Volatile || q.Atomic})
}

func (l *lowerer) namedType(name string) ctype.Type {
	s := l.find(name)
	if s != nil && s.kind == typeName {
		return s.typ
	}
	if t, ok := library.Type(l.Target, name); ok && s == nil {
		return t
	}
	return ctype.Type{Name: name, Volatile: s != nil || !l.file.MissesHeader}
}

// declaredType applies a declarator, and the attributes that change a type, to the type before it.
func (l *lowerer) declaredType(t ctype.Type, d *syntax.Declared, one *syntax.Declarator) ctype.Type {
	attributes := slices.Concat(d.Attributes, one.Attributes)
	for _, a := range attributes {
		t = l.attributed(t, a)
	}
	for _, step := range one.Steps {
		inner := t
		switch step.Bracket {
		case '*':
			t = l.qualify(ctype.PointerTo(inner), step.Qualifiers)
		case '[':
			t = l.arrayOf(inner, step.Length)
		default:
			t = ctype.Type{Kind: ctype.Function, Elem: &inner, Signature: l.signature(step)}
		}
	}
	t.AliasesAll = t.AliasesAll || attributes.Has("may_alias")
	return t
}

func (l *lowerer) attributed(t ctype.Type, a syntax.Attribute) ctype.Type {
	other := ctype.Type{Kind: ctype.Unmodelled}.Qualified(t)
	switch a.Name {
	case "may_alias":
		t.AliasesAll = true
	case "vector_size":
		if bytes := l.constant(a.Argument); bytes != nil && bytes.BitLen() <= 5 && l.PointerBits == 64 {
			other.Bytes = bytes.Int64()
		}
		other.IsVector = true
		return other
	case "mode":
		if a.Argument == nil || t.Kind != ctype.Integer {
			return other
		}
		widths := map[string]int{"QI": 8, "byte": 8, "HI": 16, "SI": 32, "DI": 64, "pointer": l.PointerBits}
		if l.PointerBits == 64 {
			// With narrower pointers, a register may have another width.
			widths["word"] = 64
		}
		bits := widths[cpp.AttributeName(a.Argument.Name())]
		if bits == 0 {
			return other
		}
		return l.Integer(bits, t.Signed).Qualified(t)
	}
	return t
}

func (l *lowerer) arrayOf(elem ctype.Type, length *syntax.Node) ctype.Type {
	t := ctype.Type{Kind: ctype.Array, Elem: &elem}.Qualified(elem)
	if t.Incomplete = length == nil; t.Incomplete {
		return t
	}
	divides := slices.ContainsFunc(length.Tokens, func(t syntax.Token) bool { return t.Is("/") || t.Is("%") })
	if t.Variable = !l.atTopLevel() && !l.isConstantExpression(length); t.Variable && (length.HasEffects() || divides) {
		l.discard(length)
	} else if n := l.constant(length); n != nil && n.IsInt64() {
		t.Length = max(0, n.Int64())
	}
	return t
}

func (l *lowerer) signature(list syntax.Step) *ctype.Signature {
	if list.OldStyle {
		return nil
	}
	signature := &ctype.Signature{Variadic: list.Variadic}
	for _, parameter := range l.parameters(list) {
		signature.Parameters = append(signature.Parameters, parameter.typ)
	}
	return signature
}

// parameters returns those of a function, not yet in scope.
func (l *lowerer) parameters(list syntax.Step) (symbols []*symbol) {
	l.openScope()
	defer l.closeScope()
	l.setAside(func() {
		for _, d := range list.Parameters {
			one := d.Declarators[0]
			t := l.declaredType(l.baseType(d), d, one)
			if t.Kind == ctype.Array || t.Kind == ctype.Function {
				t = l.qualify(t.Decayed(), one.Last().Qualifiers)
			}
			// A later one's length may use it.
			l.enter(&symbol{kind: fixed, name: one.Name, typ: t, value: l.unknown(t, "`"+one.Name+"`")})
			symbols = append(symbols, &symbol{name: one.Name, typ: t})
		}
	})
	return symbols
}

// completed gives an array that is declared without a length that of its initialiser, if that is clear.
func (l *lowerer) completed(t ctype.Type, initializer *syntax.Node) ctype.Type {
	if !t.Incomplete || initializer == nil {
		return t
	}
	if t.Incomplete = false; initializer.Kind == syntax.String {
		t.Length = l.stringType(initializer).Length
		return t
	}
	next, length := int64(0), int64(0)
	for _, element := range initializer.Children {
		if element.Kind == syntax.Designated {
			index := element.Operand()
			if index.Kind == syntax.Range {
				index = index.Last()
			}
			c := l.constant(index)
			if c == nil || !c.IsInt64() || len(element.Children) > 2 {
				return t
			}
			next, element = c.Int64(), element.Last()
		}
		if !l.fillsOne(*t.Elem, element) {
			return t
		}
		next++
		length = max(length, next)
	}
	t.Length = length
	return t
}

// fillsOne reports whether an initialiser is surely that of one whole element.
func (l *lowerer) fillsOne(elem ctype.Type, n *syntax.Node) bool {
	first := n.Tokens[0].Text
	switch {
	case n.Kind == syntax.InitializerList:
		return true
	case n.Kind == syntax.String:
		return elem.Kind == ctype.Pointer || elem.Kind == ctype.Array && elem.Elem.Kind == ctype.Integer
	case (n.Kind == syntax.Identifier || n.Kind == syntax.Call) && l.find(first) == nil && !l.isStandardName(first):
		// A macro that was not found may stand for several.
		return false
	}
	return elem.IsScalar() || elem.Kind == ctype.Unmodelled && elem.Name != ""
}

func (l *lowerer) packing(lists ...syntax.Attributes) (p ctype.Packing) {
	for _, a := range slices.Concat(lists...) {
		aligned := int64(0)
		switch {
		case a.Name == "packed":
			p.Packed = true
		case a.Name == "ms_struct" || a.Name == "align":
			aligned = -1
		case a.Name != "aligned":
		case a.Argument == nil && l.BiggestAlign < 16:
			// There gcc and clang may differ.
			aligned = -1
		case a.Argument == nil:
			aligned = l.BiggestAlign
		case a.Argument.Kind == syntax.TypeName:
			if aligned = l.AlignOf(l.typeOfExpression(a.Argument)); aligned == 0 {
				aligned = -1
			}
		default:
			aligned = l.smallConstant(a.Argument)
		}
		if p.Aligned >= 0 && (aligned < 0 || aligned > p.Aligned) {
			p.Aligned = aligned
		}
	}
	return p
}

// smallConstant returns a width or an alignment, or -1.
func (l *lowerer) smallConstant(n *syntax.Node) int64 {
	if c := l.constant(n); c != nil && c.Sign() >= 0 && c.Cmp(big.NewInt(1<<28)) <= 0 {
		return c.Int64()
	}
	return -1
}
