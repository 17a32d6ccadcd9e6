package sema

import (
	"cmp"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// entity is a function or a variable that has linkage, with what all its declarations have said.
type entity struct {
	Object
	isWeak, isCommon bool
	// isInline says that a definition serves only this file, and isForced that a declaration has made it external after all.
	isInline, isForced bool
	inMainFile         bool
	// aliasOf names the definition that it shares, and renamedTo the symbol that the linker knows it by.
	aliasOf, renamedTo string
	startup
}

// link returns the one entity of all the declarations of a name, and puts it in scope.
func (c *checker) link(name string, t ctype.Type) *entity {
	e := c.linked[name]
	switch {
	case e == nil:
		e = &entity{Object: Object{Name: name, Type: t, IsStatic: true, IsSystems: true}}
		c.linked[name], c.entities = e, append(c.entities, e)
	case (e.Type.Kind == ctype.Function) != (t.Kind == ctype.Function):
		c.bind(name, symbol{value: c.unknown(ctype.Type{}, "`"+name+"` is both a function and a variable")})
		return &entity{Object: Object{Name: name, Type: t, IsStatic: true}}
	case t.Kind == ctype.Function && t.Signature == nil && e.Type.Signature != nil:
	case t.Incomplete && e.Type.Kind == ctype.Array, e.Initializer != nil:
	default:
		e.Type = t
	}
	c.bind(name, symbol{object: &e.Object})
	return e
}

// heed takes in what one declaration says of an entity.
func (c *checker) heed(e *entity, n *syntax.Node, attributes syntax.Attributes) {
	d, in := n.Declaration, n.Tokens[len(n.Tokens)-1].In
	e.IsDeclared, e.IsSystems = true, in.System || e.IsDeclared && e.IsSystems
	e.IsInternal = e.IsInternal || d.Storage == "static"
	e.isForced = e.isForced || c.depth == 0 && (!d.Inline || d.Storage == "extern")
	e.Align = max(e.Align, c.packing(attributes).Aligned)
	for _, a := range attributes {
		e.Attributes = append(e.Attributes, a.Name)
		switch a.Name {
		case "weak":
			e.isWeak = true
		case "noreturn":
			e.NoReturn = true
		case "alias":
			e.aliasOf = stringOf(a.Argument)
		case "weakref":
			e.isWeak, e.IsInternal, e.renamedTo = true, false, stringOf(a.Argument)
		case "asm":
			if e.Type.Kind != ctype.Function && syntax.Mentions(n.Tokens, "register") {
				e.Unknown = "it is in a machine's register"
			}
			// The C library's labels pick among its own versions of a function, which have one model.
			if !in.System {
				e.renamedTo = c.nameInLabel(stringOf(a.Argument))
			}
		case "constructor":
			e.constructorPriority = c.priorityOf(a)
		case "destructor":
			e.destructorPriority = c.priorityOf(a)
		}
	}
}

// nameInLabel returns the name by which C code knows the symbol in an asm label.
func (c *checker) nameInLabel(label string) string {
	if c.options.PrefixesSymbols {
		return strings.TrimPrefix(label, "_")
	}
	return label
}

func stringOf(n *syntax.Node) (text string) {
	if n == nil || n.Kind != syntax.String {
		return ""
	}
	for _, t := range n.Tokens {
		part, _ := ctype.Unescape(t.Text)
		text += part
	}
	return text
}

// settle works out the name and the linkage of each entity, and what it is another name for.
func (c *checker) settle() {
	for _, e := range c.entities {
		e.settleDefinition(c.options.Debug)
	}
	owners := c.symbolOwners()
	for _, e := range c.entities {
		if target := cmp.Or(owners[e.aliasOf], c.linked[e.aliasOf]); target != nil && !e.IsDefined {
			e.IsDefined = c.makeAlias(e, target)
		}
		c.giveSymbol(e, owners[e.symbol()])
		switch {
		case e.IsDefined && (e.IsInternal || e.isInline):
			e.Linkage = ir.Local
		case e.isWeak || e.isCommon && e.Initializer == nil:
			e.Linkage, e.IsCommon = ir.Weak, !e.isWeak
		}
	}
}

// settleDefinition keeps, in debug mode, each body that has been read.
func (e *entity) settleDefinition(keepsBody bool) {
	if e.IsDefined && e.Type.Incomplete && e.Initializer == nil {
		e.Type.Incomplete, e.Type.Length = false, 1
	}
	if e.isInline && !e.IsInternal && e.IsMentioned && !keepsBody {
		// Its address is that of the external definition, which may serve the calls too.
		e.IsDefined, e.Body = false, nil
	}
}

// symbol returns the name that the linker knows an entity by.
func (e *entity) symbol() string { return cmp.Or(e.renamedTo, e.Name) }

// symbolOwners picks, among the entities that share a symbol, the one that stands for it: the definition, or else the one without a label.
func (c *checker) symbolOwners() map[string]*entity {
	defines := func(e *entity) bool { return e.IsDefined || e.aliasOf != "" }
	owners := map[string]*entity{}
	for _, e := range c.entities {
		owner := owners[e.symbol()]
		if owner == nil || !defines(owner) && (defines(e) || e.renamedTo == "") {
			owners[e.symbol()] = e
		}
	}
	return owners
}

// giveSymbol names an entity after its symbol, or makes it another name for the owner of that.
func (c *checker) giveSymbol(e, owner *entity) {
	switch {
	case e == owner && c.uses[e.symbol()] == 0:
		e.Name = e.symbol()
	case e.IsDefined || !c.makeAlias(e, owner):
		// The symbol is something else's, so the entity gets a name that links to nothing.
		e.Name = c.unique(e.Name + ".unlinked")
	}
}

// makeAlias refuses to make a cycle, or to mix a function with a variable.
func (c *checker) makeAlias(e, target *entity) bool {
	final := target.Resolved()
	if final == &e.Object || (e.Type.Kind == ctype.Function) != (final.Type.Kind == ctype.Function) {
		return false
	}
	e.Alias = final
	return true
}

// Resolved returns the object itself, or the one that it is another name for.
func (o *Object) Resolved() *Object {
	for o.Alias != nil {
		o = o.Alias
	}
	return o
}

func (e *entity) isRoot() bool {
	return e.IsDefined && (e.Linkage != ir.Local || e.inMainFile && e.Alias == nil)
}
