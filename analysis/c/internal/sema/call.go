package sema

import (
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

func (c *checker) call(n *syntax.Node) *Expression {
	name := n.CalleeName()
	if name == "strlen" && c.needsConstant && c.functionNamed(name) != nil {
		// Compilers take the length of a literal as a constant, also without the builtin's prefix.
		if length := c.question(name, n.Arguments()); length != nil {
			return length
		}
	}
	if function := c.functionNamed(name); function != nil && name != "alloca" {
		return c.apply(function, c.values(n.Arguments()))
	}
	if name == "" || c.isDeclared(name) && name != "alloca" {
		return c.apply(c.value(n.Operand()), c.values(n.Arguments()))
	}
	if e := c.builtin(name, n); e != nil {
		return e
	}
	if _, isModelled := library.Lookup(name); n.MustBeMacro || c.options.Debug && syntax.IsMacroName(name) && !isModelled {
		return c.unknownMacro(n, name, n.Arguments())
	}
	plain, isBuiltin := strings.CutPrefix(name, "__builtin_")
	t, isStandard := c.standardFunction(plain)
	if function := c.functionNamed(plain); isBuiltin && function != nil {
		return c.apply(function, c.values(n.Arguments()))
	}
	if isBuiltin && !isStandard || strings.HasPrefix(name, "__atomic_") || strings.HasPrefix(name, "__sync_") {
		c.noteJump(name, n.Span())
		return c.unread(n, "the builtin `"+name+"`")
	}
	if c.options.Debug && !isStandard {
		return c.undeclaredCall(plain, n)
	}
	return c.apply(c.decay(c.implicit(plain, t)), c.values(n.Arguments()))
}

// undeclaredCall takes the type of the result from the library's model. Without one, a header that is missing may give it any type.
func (c *checker) undeclaredCall(name string, n *syntax.Node) *Expression {
	model, _ := library.Lookup(name)
	result := library.TypeSpelt(c.Target, model.Result)
	isKnown := IsScalar(result) || result.Kind == ctype.Void
	if !isKnown {
		result = c.Int()
	}
	call := c.apply(c.decay(c.implicit(name, ctype.Type{Kind: ctype.Function, Elem: &result})), c.values(n.Arguments()))
	if isKnown {
		return call
	}
	e := c.unknown(ctype.Type{}, "`"+name+"` is not declared", call)
	e.Gap = &ir.Gap{Kind: ir.Unusual, Subject: "the result of `" + n.Text() + "`"}
	return e
}

func (c *checker) isDeclared(name string) bool {
	_, isFound := c.find(name)
	return isFound
}

// functionNamed returns the address of a function that is in scope, or nil.
func (c *checker) functionNamed(name string) *Expression {
	s, _ := c.find(name)
	if s.object == nil || s.object.Type.Kind != ctype.Function {
		return nil
	}
	return c.decay(c.variable(s.object))
}

func (c *checker) values(list []*syntax.Node) (values []*Expression) {
	for _, n := range list {
		values = append(values, c.value(n))
	}
	return values
}

// implicit returns a function or a variable that is used without a declaration in scope.
func (c *checker) implicit(name string, t ctype.Type) *Expression {
	if c.linked[name] == nil {
		defer c.openScope()()
		c.link(name, t)
	}
	return c.variable(&c.linked[name].Object)
}

// apply calls what a pointer leads to.
func (c *checker) apply(callee *Expression, arguments []*Expression) *Expression {
	if !isPointer(callee.Type) || callee.Type.Elem.Kind != ctype.Function {
		e := c.unsupported(ctype.Type{}, append([]*Expression{callee}, arguments...)...)
		e.Effects, e.Unseen = ir.ReadsMemory|ir.WritesMemory|ir.Diverts, nil
		e.Assumption = &ir.Assumption{Kind: ir.PointerCalleeReturns}
		return e
	}
	function := callee.Type.Elem
	e := c.node(Call, *function.Elem, callee)
	for i, argument := range arguments {
		if signature := function.Signature; signature != nil && i < len(signature.Parameters) {
			argument = c.convert(argument, signature.Parameters[i])
		} else if IsScalar(argument.Type) {
			argument = c.convert(argument, c.argumentType(argument.Type))
		}
		e.Operands = append(e.Operands, c.copyable(argument))
	}
	c.noteCall(e)
	return e
}
