package sema

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

func (c *checker) declaration(n *syntax.Node) {
	if c.depth == 0 {
		defer c.requireConstants()()
	}
	d, kept := n.Declaration, len(c.pending)
	base := c.baseType(d)
	for _, one := range d.Declarators {
		if d.Storage == "typedef" {
			t := c.typeDefinition(one.Name, c.namedBy(base, d, one))
			if t.Kind == ctype.Record && len(one.Steps) == 0 {
				// In `typedef struct {…} a, b;` the one struct must have one name in alias tags.
				base.Name = t.Name
			}
			c.evaluate(c.takePending(kept)...)
			continue
		}
		if d.Deduced && one.Value != nil && c.depth > 0 && d.Storage == "" {
			c.deduced(one, d.Qualifiers)
			continue
		}
		t, attributes := c.declaredType(base, d, one), slices.Concat(d.Attributes, one.Attributes)
		c.evaluate(c.takePending(kept)...)
		switch {
		case t.Kind == ctype.Function || c.depth == 0 || d.Storage == "extern":
			c.global(n, one, t, attributes)
		case d.Storage == "static":
			c.staticLocal(one, t, attributes)
		default:
			c.local(one, t, attributes)
		}
	}
	c.evaluate(c.takePending(kept)...)
}

// typeDefinition lends its name to a type that has none, for alias tags and messages. It returns the type with its name.
func (c *checker) typeDefinition(name string, t ctype.Type) ctype.Type {
	if t.Name == "" && (t.Kind == ctype.Record || t.Kind == ctype.Opaque) {
		t.Name = name
	}
	c.bind(name, symbol{typ: t})
	return t
}

func (c *checker) global(n *syntax.Node, one *syntax.Declarator, t ctype.Type, attributes syntax.Attributes) {
	e := c.link(one.Name, t)
	c.heed(e, n, attributes)
	if t.Kind == ctype.Function {
		e.isInline = e.isInline && (!e.isForced || c.options.GNUInline)
		return
	}
	isDeclaration := n.Declaration.Storage == "extern" && one.Value == nil
	if isDeclaration || c.depth > 0 || e.aliasOf != "" {
		return
	}
	e.IsDefined, e.isCommon = true, c.Common || attributes.Has("common")
	e.inMainFile = e.inMainFile || n.Tokens[len(n.Tokens)-1].In.IsMain
	if one.Value != nil && c.options.SkipsBodies {
		e.Initializer = &Initializer{}
	} else if one.Value != nil {
		e.Initializer = c.initializer(&e.Object, one.Value)
	}
}

func (c *checker) staticLocal(one *syntax.Declarator, t ctype.Type, attributes syntax.Attributes) {
	o := c.newStatic(c.function.name+"."+one.Name, t)
	o.Align = max(0, c.packing(attributes).Aligned)
	for _, a := range attributes {
		o.Attributes = append(o.Attributes, a.Name)
	}
	c.bind(one.Name, symbol{object: o})
	if one.Value != nil {
		defer c.requireConstants()()
		o.Initializer = c.initializer(o, one.Value)
	}
}

func (c *checker) newStatic(stem string, t ctype.Type) *Object {
	return &Object{Name: c.unique(stem), Type: t, IsStatic: true, IsDefined: true, Linkage: ir.Local}
}

func (c *checker) local(one *syntax.Declarator, t ctype.Type, attributes syntax.Attributes) {
	o := &Object{Name: one.Name, Type: t, Align: max(0, c.packing(attributes).Aligned)}
	c.bind(one.Name, symbol{object: o})
	if !t.HasVariableSize() {
		c.function.locals = append(c.function.locals, local{o, c.function.entries()})
	}
	switch {
	case t.HasVariableSize():
		c.add(Statement{Action: Allocate, Object: o, Value: c.convert(c.sizeOf(t), c.offsetType())})
		if one.Value != nil {
			c.evaluate(c.initialise(o, one.Value))
		}
	case one.Value != nil:
		c.evaluate(c.initialise(o, one.Value))
	case attributes.Has("asm"):
		c.evaluate(c.unknownWrite("a variable in a machine's register", c.variable(o)))
	case c.function.continueTo != nil || len(c.function.labels) > 0 || c.options.Debug:
		// Only a loop or a `goto` can come here again, with a value to forget. A proof may also copy the function into a loop.
		c.add(Statement{Action: Forget, Object: o})
	}
	for _, a := range attributes {
		if a.Name == "cleanup" && a.Argument != nil {
			call := c.apply(c.value(a.Argument), []*Expression{c.addressOf(c.variable(o))})
			c.function.cleanups = &Cleanup{Call: call, Outer: c.function.cleanups}
		}
	}
}

// deduced declares a variable of `__auto_type`.
func (c *checker) deduced(one *syntax.Declarator, qualifiers syntax.Qualifiers) {
	value := c.value(one.Value)
	o := &Object{Name: one.Name, Type: c.qualify(c.nameable(value.Type), qualifiers)}
	c.bind(one.Name, symbol{object: o})
	c.evaluate(c.assign(c.variable(o), value))
}

// initialise returns the code that gives an automatic object its first value.
func (c *checker) initialise(o *Object, n *syntax.Node) *Expression {
	if n.Kind != syntax.InitializerList && o.Type.Kind != ctype.Array {
		e := c.assign(c.variable(o), c.value(n))
		if e.Kind == Assign && o.Type.Const && e.Operands[1].Kind == Constant {
			o.Initializer = &Initializer{Parts: []Part{{Value: e.Operands[1]}}}
		}
		return e
	}
	return c.filled(o, n)
}

// filled returns an automatic object as a place, which is initialised each time that it is evaluated.
func (c *checker) filled(o *Object, n *syntax.Node) *Expression {
	initializer := c.initializer(o, n)
	if initializer.Unknown != "" {
		unread := c.unread(n, initializer.Unknown)
		unread.Operands = append(unread.Operands, c.variable(o))
		return c.dereference(c.sequence(unread, c.addressOf(c.variable(o))))
	}
	e := c.node(Literal, o.Type)
	e.Object, e.Initializer = o, initializer
	return e
}

func (c *checker) compoundLiteral(n *syntax.Node) *Expression {
	t, _ := c.typeName(n.Operand())
	if !c.needsConstant {
		o := &Object{Type: t}
		if c.options.Debug {
			// A pointer to it may outlast the expression, so a proof must see each time that it is filled.
			o.Variable = &ir.Variable{Name: "a literal", IsTemporary: true}
		}
		return c.filled(o, n.Last())
	}
	o := c.newStatic(c.function.name+".literal", t)
	o.Initializer = c.initializer(o, n.Last())
	return c.variable(o)
}
