package sema

import (
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
)

// builtin spells out a call that the compiler answers, in terms of the ordinary operators. It gives nil for any other.
// The arguments are checked only once the name has been matched.
func (c *checker) builtin(name string, n *syntax.Node) *Expression {
	arguments := n.Arguments()
	stem, isBuiltin := strings.CutPrefix(name, "__builtin_")
	switch {
	case stem == "alloca" && len(arguments) == 1:
		return c.operation(ir.Alloca, voidPointer, c.convert(c.value(arguments[0]), c.offsetType()))
	case strings.HasPrefix(stem, "va_"):
		return c.variadicBuiltin(stem, arguments)
	case strings.HasPrefix(name, "__atomic_") || strings.HasPrefix(name, "__sync_"):
		return c.atomicBuiltin(name, arguments)
	case !isBuiltin:
		return nil
	}
	for _, family := range []func(string, []*syntax.Node) *Expression{c.hint, c.question, c.bitBuiltin, c.overflowBuiltin, c.floatBuiltin, c.checkedBuiltin} {
		if e := family(stem, arguments); e != nil {
			return e
		}
	}
	return nil
}

// hint handles the builtins that speak to the optimiser.
func (c *checker) hint(name string, arguments []*syntax.Node) *Expression {
	switch {
	case name == "unreachable" || name == "trap":
		return c.trap("`__builtin_" + name + "`")
	case len(arguments) == 0:
		return nil
	case name == "expect" || name == "expect_with_probability":
		return c.first(arguments, c.Ranked(ctype.LongRank, true))
	case name == "assume_aligned":
		return c.first(arguments, voidPointer)
	case name == "prefetch":
		return c.first(arguments, void)
	case name == "assume":
		return c.node(Sequence, void)
	}
	return nil
}

// first has the value of the first argument. Compilers differ on whether they evaluate the others.
func (c *checker) first(arguments []*syntax.Node, t ctype.Type) *Expression {
	s, values := steps{checker: c}, c.values(arguments)
	for _, other := range values[1:] {
		s.perhaps(other)
	}
	return s.result(c.convert(values[0], t))
}

func (c *checker) trap(reason string) *Expression {
	e := c.node(Trap, void)
	e.Reason = reason
	return e
}

// question handles the builtins that are answered before the run, as a compiler that does not optimise answers them.
// A proof must hold with optimisation too, so debug mode leaves open what that may change.
func (c *checker) question(name string, arguments []*syntax.Node) *Expression {
	switch {
	case name == "constant_p" && len(arguments) == 1:
		e := c.expression(arguments[0])
		isConstant := e.Kind == Constant || arguments[0].Kind == syntax.String
		if !isConstant && c.options.Debug && !c.needsConstant {
			return c.unknown(c.Int(), "whether the compiler finds a value to be constant")
		}
		return c.boolean(isConstant)
	case name == "choose_expr" && len(arguments) == 3:
		test := c.truth(c.constantValue(arguments[0]))
		if test.Kind != Constant {
			e := c.unknown(ctype.Type{}, "a choice by a constant that is not known")
			e.Operands = []*Expression{c.unread(arguments[1], e.Reason), c.unread(arguments[2], e.Reason)}
			return e
		}
		return c.expression(arguments[2-test.Bits])
	case name == "types_compatible_p" && len(arguments) == 2:
		a, _ := c.typeOf(arguments[0])
		b, _ := c.typeOf(arguments[1])
		if isCompatible, isKnown := compatible(unqualifiedElements(c.nameable(a)), unqualifiedElements(c.nameable(b))); isKnown {
			return c.boolean(isCompatible)
		}
		return c.unknown(c.Int(), "a choice by a type that is not known")
	case (name == "object_size" || name == "dynamic_object_size") && len(arguments) == 2:
		if c.options.Debug {
			return c.unknown(c.sizeType(), "the size of an object, as the compiler finds it")
		}
		// These are the answers for "not known", which are always allowed.
		if kind := c.smallConstant(arguments[1]); kind >= 2 {
			return c.constant(c.sizeType(), 0)
		}
		return c.constant(c.sizeType(), ^uint64(0))
	case name == "strlen" && len(arguments) == 1 && arguments[0].Kind == syntax.String:
		if e := c.expression(arguments[0]); e.Object.Text != "" {
			return c.constant(c.sizeType(), uint64(strings.IndexByte(e.Object.Text, 0)))
		}
	}
	return nil
}

// checkedBuiltin turns one of _FORTIFY_SOURCE's, such as `__builtin___memcpy_chk`, into the plain call. The run checks the bounds.
func (c *checker) checkedBuiltin(name string, arguments []*syntax.Node) *Expression {
	plain, isChecked := strings.CutSuffix(strings.TrimPrefix(name, "__"), "_chk")
	t, isStandard := c.standardFunction(plain)
	if !isChecked || !isStandard || t.Signature.Variadic || len(arguments) != len(t.Signature.Parameters)+1 {
		return nil
	}
	s, values := steps{checker: c}, c.values(arguments)
	call := c.apply(c.decay(c.implicit(plain, t)), values[:len(values)-1])
	if s.perhaps(values[len(values)-1]); len(s.list) == 0 {
		return call
	}
	return s.result(call)
}

// vaList returns the type of `va_list`. On x86-64 it is an array, and so is passed by its address.
func (c *checker) vaList() ctype.Type {
	cursor := ctype.PointerTo(c.Char())
	if c.VaListBytes == 0 && c.options.Debug {
		// A run can make do with a pointer, but a proof may not know a size that the target does not have.
		return ctype.Type{Kind: ctype.Unmodelled, Name: "va_list"}
	}
	if words := c.VaListBytes / c.SizeOf(cursor); words > 1 {
		return ctype.Type{Kind: ctype.Array, Elem: &cursor, Length: words}
	}
	return cursor
}

// cursorOf returns the place, at the start of a `va_list`, that points to the next argument.
func (c *checker) cursorOf(list *syntax.Node) *Expression {
	if c.vaList().Kind == ctype.Array {
		return c.dereference(c.value(list))
	}
	return c.expression(list)
}

func (c *checker) variadicBuiltin(name string, arguments []*syntax.Node) *Expression {
	signature := c.function.Type.Signature
	switch {
	case name == "va_start" && len(arguments) > 0 && signature != nil && signature.Variadic:
		return c.convert(c.assign(c.cursorOf(arguments[0]), c.node(Variadic, voidPointer)), void)
	case name == "va_end" && len(arguments) == 1:
		return c.convert(c.value(arguments[0]), void)
	case name == "va_copy" && len(arguments) == 2:
		return c.convert(c.assign(c.cursorOf(arguments[0]), c.decay(c.cursorOf(arguments[1]))), void)
	case name != "va_arg" || len(arguments) != 2 || arguments[1].Kind != syntax.TypeName:
		return nil
	}
	t, _ := c.typeName(arguments[1])
	cell := c.modify(c.cursorOf(arguments[0]), func(old *Expression) *Expression { return c.binary("+", old, c.integer(ir.VariadicCell)) })
	cell.YieldsOld = true
	if InMemory(t) {
		cell = c.decay(c.dereference(c.convert(cell, ctype.PointerTo(voidPointer))))
	}
	t.AliasesAll = true
	return c.decay(c.dereference(c.convert(cell, ctype.PointerTo(t))))
}

// unqualifiedElements also drops the qualifiers of an array's elements, which gcc and clang both take for the array's own.
func unqualifiedElements(t ctype.Type) ctype.Type {
	if t.Kind == ctype.Array && t.Elem != nil {
		element := unqualifiedElements(*t.Elem)
		t.Elem = &element
	}
	return t.Unqualified()
}
