package sema

import (
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
)

// sizeOf returns the size of a type, which may be worked out at run time.
func (c *checker) sizeOf(t ctype.Type) *Expression {
	size, _ := c.Size(t)
	switch {
	case c.hasRealSize(t):
		return c.constant(c.sizeType(), uint64(size))
	case t.Kind == ctype.Void || t.Kind == ctype.Function:
		return c.constant(c.sizeType(), 1)
	case t.Variable && c.lengths[t.Elem] != nil:
		return c.binary("*", c.lengths[t.Elem], c.sizeOf(*t.Elem))
	case t.Kind == ctype.Array && !t.Variable && !t.Incomplete && t.Elem.HasVariableSize():
		return c.binary("*", c.constant(c.sizeType(), uint64(t.Length)), c.sizeOf(*t.Elem))
	case t.Name != "":
		return c.unseenConstant(c.sizeType(), "the size of `"+t.Name+"` is not known")
	}
	return c.unseenConstant(c.sizeType(), "the size of a type is not known")
}

func (c *checker) sizeofOperator(operand *syntax.Node) *Expression {
	t, setup := c.typeOf(operand)
	if !t.HasVariableSize() {
		setup = nil
	}
	return c.sequence(append(setup, c.sizeOf(c.standard(t)))...)
}

func (c *checker) alignofOperator(n *syntax.Node) *Expression {
	var t ctype.Type
	var align int64
	if operand := n.Operand(); operand.Kind == syntax.TypeName {
		t, _ = c.typeName(operand)
		align = c.AlignOf(t)
	} else {
		e := c.expression(operand)
		if t = e.Type; e.Kind == Variable {
			align = max(e.Object.Align, c.AlignOf(t))
		} else if e.Kind != Member {
			// That of a member depends on how its struct is packed.
			align = c.AlignOf(t)
		}
	}
	// On 32-bit x86, `__alignof__` gives the 8 that gcc prefers for a wide scalar, and not the 4 that it needs.
	mayPreferMore := n.Operator != "_Alignof" && c.MaxAlign == 4 && align == 4 && t.Kind != ctype.Record && c.SizeOf(t) > 4
	switch {
	case mayPreferMore && IsScalar(t):
		align = 8
	case mayPreferMore && t.Name != "long double", align == 0, c.isPlaceholder(t):
		return c.unseenConstant(c.sizeType(), "the alignment of a type is not known")
	}
	return c.constant(c.sizeType(), uint64(align))
}

// offsetof takes the address of a member of a struct at address 0.
func (c *checker) offsetof(n *syntax.Node) *Expression {
	t, _ := c.typeName(n.Operand())
	place := c.dereference(c.constant(ctype.PointerTo(t), 0))
	for _, step := range n.Children[1:] {
		if step.Kind == syntax.Field {
			place = c.memberNamed(place, step.Name())
		} else {
			place = c.dereference(c.binary("+", c.decay(place), c.value(step)))
		}
	}
	return c.convert(c.addressOf(place), c.sizeType())
}

func (c *checker) generic(n *syntax.Node) *Expression {
	subject := c.nameable(c.value(n.Operand()).Type)
	var picked *syntax.Node
	for cases := n.Children[1:]; len(cases) > 0; cases = cases[2:] {
		if cases[0] == nil {
			picked = cases[1]
			continue
		}
		t, _ := c.typeName(cases[0])
		switch isCompatible, isKnown := compatible(subject, t); {
		case !isKnown:
			return c.unread(n, "a choice by a type that is not known")
		case isCompatible:
			return c.expression(cases[1])
		}
	}
	if picked == nil {
		return c.unread(n, "a `_Generic` with no case for its type")
	}
	return c.expression(picked)
}

// compatible adds arrays and functions to [ctype.Compatible].
func compatible(a, b ctype.Type) (isCompatible, isKnown bool) {
	// Typedefs can make a type whose tree is far larger than its text.
	const mostSteps = 1000
	pairs := [][2]ctype.Type{{a, b}}
	for step := 0; len(pairs) > 0; step++ {
		a, b, pairs = pairs[0][0], pairs[0][1], pairs[1:]
		switch {
		case step > mostSteps:
			return false, false
		case a.Kind != b.Kind || a.Elem == nil:
			if isCompatible, isKnown = ctype.Compatible(a, b); !isCompatible || !isKnown {
				return isCompatible, isKnown
			}
			continue
		case isPointer(a) && (a.Const != b.Const || a.Volatile != b.Volatile), hasLength(a) && hasLength(b) && a.Length != b.Length:
			return false, true
		case a.Signature != nil && b.Signature != nil:
			if a.Signature.Variadic != b.Signature.Variadic || len(a.Signature.Parameters) != len(b.Signature.Parameters) {
				return false, true
			}
			for i, parameter := range a.Signature.Parameters {
				pairs = append(pairs, [2]ctype.Type{parameter, b.Signature.Parameters[i]})
			}
		case a.Signature != b.Signature:
			return false, false
		}
		pairs = append(pairs, [2]ctype.Type{*a.Elem, *b.Elem})
	}
	return true, true
}

func hasLength(t ctype.Type) bool { return t.Kind == ctype.Array && !t.Incomplete && !t.Variable }
