package sema

import (
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
)

// maxDimensions bounds how deeply typedefs can nest arrays.
const maxDimensions = 64

// typeName returns the type that a TypeName spells, and the assignments that work out its variable lengths.
func (c *checker) typeName(n *syntax.Node) (ctype.Type, []*Expression) {
	d, kept := n.Declaration, len(c.pending)
	t := c.namedBy(c.baseType(d), d, d.Declarators[0])
	return t, c.takePending(kept)
}

func (c *checker) takePending(kept int) []*Expression {
	taken := slices.Clone(c.pending[kept:])
	c.pending = c.pending[:kept]
	return taken
}

// typeOf returns the type of an operand of `sizeof` or `typeof`, and what must be evaluated if that type is variable.
func (c *checker) typeOf(n *syntax.Node) (ctype.Type, []*Expression) {
	if n.Kind == syntax.TypeName {
		return c.typeName(n)
	}
	e := c.expression(n)
	if e.Type.IsVariablyModified() {
		return e.Type, []*Expression{c.decay(e)}
	}
	return e.Type, nil
}

// namedBy is like declaredType, for a type's name or a typedef, to which an alignment belongs.
func (c *checker) namedBy(base ctype.Type, d *syntax.Declared, one *syntax.Declarator) ctype.Type {
	t := c.declaredType(base, d, one)
	if aligned := c.packing(d.Attributes, one.Attributes).Aligned; aligned != 0 {
		t.Align = aligned
	}
	return t
}

// baseType returns the type that starts a declaration.
func (c *checker) baseType(d *syntax.Declared) (t ctype.Type) {
	switch {
	case d.Tagged != nil && d.Tagged.Keyword == "enum":
		t = c.enumType(d.Tagged)
	case d.Tagged != nil:
		t = c.recordType(d.Tagged, len(d.Declarators) == 0)
	case d.Typeof != nil:
		var setup []*Expression
		t, setup = c.typeOf(d.Typeof)
		t, c.pending = c.nameable(t), append(c.pending, setup...)
		if d.Unqualified {
			t = t.Unqualified()
		}
	case d.Named != "":
		t = c.namedType(d.Named)
	case !d.Deduced:
		t = c.FromKeywords(d.Keywords...)
	}
	if d.Unclear && !declaresFunctions(d) {
		// The word that is not known may be part of the type.
		return ctype.Type{}
	}
	return c.qualify(t, d.Qualifiers)
}

// declaresFunctions reports whether a declaration spells a type and has only functions. A word that is not known is then a macro for their linkage.
func declaresFunctions(d *syntax.Declared) bool {
	hasOneType := d.Named != "" != (d.Keywords != nil || d.Tagged != nil)
	return hasOneType && len(d.Declarators) > 0 && !slices.ContainsFunc(d.Declarators, func(one *syntax.Declarator) bool { return one.Last().Bracket != '(' })
}

// qualify treats an atomic object as volatile, since another thread may change it.
func (c *checker) qualify(t ctype.Type, q syntax.Qualifiers) ctype.Type {
	if size := c.SizeOf(t); q.Atomic && IsScalar(t) && c.MaxAlign > 2 {
		t.Align = size
	} else if q.Atomic && !IsScalar(t) && size != c.AlignOf(t) {
		// Compilers differ on how they pad it.
		t.Align = -1
	}
	return t.Qualified(ctype.Type{Const: q.Const, Volatile: q.Volatile || q.Atomic, Acquires: q.Atomic})
}

func (c *checker) namedType(name string) ctype.Type {
	s, isDeclared := c.find(name)
	if isDeclared && s.isType() {
		return s.typ
	}
	if name == "__builtin_va_list" {
		return c.vaList()
	}
	if t, isStandard := library.Type(c.Target, name); isStandard && !isDeclared {
		return t
	}
	return ctype.Type{Name: name}
}

// declaredType applies a declarator, and the attributes that change a type, to the type before it.
func (c *checker) declaredType(t ctype.Type, d *syntax.Declared, one *syntax.Declarator) ctype.Type {
	attributes := slices.Concat(d.Attributes, one.Attributes)
	for _, a := range attributes {
		t = c.attributed(t, a)
	}
	for _, step := range one.Steps {
		switch step.Bracket {
		case '*':
			t = c.qualify(ctype.PointerTo(t), step.Qualifiers)
		case '[':
			t = c.arrayOf(t, step.Length)
		default:
			t = c.functionType(t, step)
		}
	}
	return t
}

func (c *checker) attributed(t ctype.Type, a syntax.Attribute) ctype.Type {
	switch a.Name {
	case "may_alias":
		t.AliasesAll = true
	case "transparent_union":
		if t.Kind == ctype.Record {
			c.transparent[t.Layout] = true
		}
	case "vector_size", "ext_vector_type":
		vector := ctype.Type{Kind: ctype.Unmodelled, Name: "vector", IsVector: true}
		// The alignment of a longer one depends on the processor's features.
		if bytes := c.smallConstant(a.Argument); 0 < bytes && bytes <= 16 && c.PointerBits == 64 {
			vector.Bytes = bytes
		}
		return vector
	case "mode":
		return c.withMode(t, a.Argument)
	}
	return t
}

func (c *checker) withMode(t ctype.Type, mode *syntax.Node) ctype.Type {
	if mode == nil || !isInteger(t) {
		return ctype.Type{}
	}
	widths := map[string]int{"QI": 8, "byte": 8, "HI": 16, "SI": 32, "DI": 64, "pointer": c.PointerBits}
	if c.PointerBits == c.Widths[ctype.LongRank] {
		widths["word"] = c.PointerBits
	}
	return c.Integer(widths[cpp.AttributeName(mode.Name())], t.Signed).Qualified(t)
}

func (c *checker) arrayOf(element ctype.Type, length *syntax.Node) ctype.Type {
	t := ctype.Type{Kind: ctype.Array, Elem: &element}.Qualified(element)
	if dimensions(element) >= maxDimensions {
		return ctype.Type{}
	}
	if t.Incomplete = length == nil; t.Incomplete {
		return t
	}
	e := c.value(length)
	if n, isConstant := c.integerOf(e); isConstant && n >= 0 {
		t.Length = n
		return t
	}
	// Without a length that is known it is still an array, whose elements can be reached.
	t.Variable = true
	if c.depth > 0 && isInteger(e.Type) && e.Kind != Constant {
		s := steps{checker: c}
		c.lengths[t.Elem] = s.let(c.convert(e, c.sizeType()))
		c.pending = append(c.pending, s.list...)
	}
	return t
}

func dimensions(t ctype.Type) (count int) {
	for ; t.Kind == ctype.Array; t = *t.Elem {
		count++
	}
	return count
}

func (c *checker) functionType(result ctype.Type, list syntax.Step) ctype.Type {
	if result.Kind == ctype.Array || result.Kind == ctype.Function {
		result = ctype.Type{}
	}
	t := ctype.Type{Kind: ctype.Function, Elem: new(result.Unqualified())}
	if list.OldStyle {
		return t
	}
	defer c.openScope()()
	defer c.takePending(len(c.pending))
	t.Signature = &ctype.Signature{Variadic: list.Variadic}
	for _, parameter := range c.parameters(list) {
		t.Signature.Parameters = append(t.Signature.Parameters, c.passedAs(parameter.Type))
	}
	return t
}

// parameters declares those of a function in the current scope.
func (c *checker) parameters(list syntax.Step) (objects []*Object) {
	for _, d := range list.Parameters {
		one, base := d.Declarators[0], c.baseType(d)
		if isBareName := d.Keywords == nil && d.Named == "" && d.Tagged == nil && d.Typeof == nil; list.OldStyle && isBareName {
			base = c.Int()
		}
		t := c.declaredType(base, d, one)
		if t.Kind == ctype.Array || t.Kind == ctype.Function {
			t = c.qualify(t.Decayed(), one.Last().Qualifiers)
		}
		if t.Kind == ctype.Void {
			continue
		}
		object := &Object{Name: one.Name, Type: t}
		c.bind(one.Name, symbol{object: object})
		objects = append(objects, object)
	}
	return objects
}

// passedAs returns the type in which a parameter travels. For a transparent union that is its first member's.
func (c *checker) passedAs(t ctype.Type) ctype.Type {
	if t.Kind == ctype.Record && c.transparent[t.Layout] && len(t.Layout.Fields) > 0 {
		return t.Layout.Fields[0].Type
	}
	return t.Unqualified()
}

func (c *checker) packing(lists ...syntax.Attributes) (p ctype.Packing) {
	for _, a := range slices.Concat(lists...) {
		p.Packed = p.Packed || a.Name == "packed"
		if aligned := c.alignmentOf(a); p.Aligned >= 0 && (aligned < 0 || aligned > p.Aligned) {
			p.Aligned = aligned
		}
	}
	return p
}

// alignmentOf returns what an attribute asks for, which is 0 for most, or -1 if it has an effect on the layout that is not known.
func (c *checker) alignmentOf(a syntax.Attribute) int64 {
	switch {
	case a.Name == "ms_struct" || a.Name == "align" || a.Name == "scalar_storage_order":
		return -1
	case a.Name != "aligned":
		return 0
	case a.Argument == nil && c.BiggestAlign < 16:
		// There gcc and clang may differ.
		return -1
	case a.Argument == nil:
		return c.BiggestAlign
	case a.Argument.Kind == syntax.TypeName:
		if t, _ := c.typeName(a.Argument); c.AlignOf(t) > 0 {
			return c.AlignOf(t)
		}
		return -1
	}
	if aligned := c.smallConstant(a.Argument); aligned&(aligned-1) == 0 {
		return aligned
	}
	return -1
}

// smallConstant returns a width, an alignment or a priority, or else -1.
func (c *checker) smallConstant(n *syntax.Node) int64 {
	if n == nil {
		return -1
	}
	if value, isConstant := c.integerOf(c.constantValue(n)); isConstant && 0 <= value && value <= 1<<28 {
		return value
	}
	return -1
}
