package lower

import (
	"math/big"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// value lowers an expression's effects, and returns its result. That stays
// right only until the next effect, unless it is given to snapshot.
func (l *lowerer) value(n *syntax.Node) value {
	switch n = n.Bare(); n.Kind {
	case "identifier":
		return l.identifier(n)
	case "number_literal", "char_literal":
		return l.literal(n)
	case "string_literal", "concatenated_string":
		return l.addressOfLiteral(ctype.Char, n)
	case syntax.Setting:
		return l.namedConstant(n, "the macro `"+n.Name()+"`, whose value depends on `#if`")
	case syntax.MacroArgument:
		return l.unknown(ctype.Type{}, "the argument of a macro")
	case "field_expression", "subscript_expression":
		return l.load(l.place(n))
	case "pointer_expression":
		if n.Operator == "&" {
			return l.addressExpression(n)
		}
		return l.load(l.place(n))
	case "unary_expression":
		return l.unary(n)
	case "binary_expression":
		if n.Operator == "&&" || n.Operator == "||" {
			return l.logical(n)
		}
		operands := l.operands(n.Child("left"), n.Child("right"))
		return l.binary(n.Operator, operands[0], operands[1], n)
	case "assignment_expression", "update_expression":
		return l.assign(n, true)
	case "conditional_expression":
		return l.conditional(n)
	case "comma_expression":
		l.discard(n.Child("left"))
		return l.value(n.Child("right"))
	case "cast_expression":
		return l.cast(n)
	case "call_expression":
		return l.call(n)
	}
	return l.rareValue(n)
}

func (l *lowerer) rareValue(n *syntax.Node) value {
	switch n.Kind {
	case "sizeof_expression":
		return l.sizeof(n)
	case syntax.ConfiguredValue:
		return l.configuredValue(n)
	case "alignof_expression":
		return l.unknown(ctype.UnsignedLong, "`"+n.Text()+"`")
	case "compound_statement":
		return l.statementExpression(n)
	case "initializer_list", "compound_literal_expression":
		l.operands(initializers(nil, n)...)
	case "generic_expression":
		if n.HasEffects() {
			l.giveUp("`_Generic` with side effects")
		}
		for _, child := range n.Children[1:] {
			if child.Kind != "type_descriptor" {
				l.unevaluated(child)
			}
		}
	case "gnu_asm_expression":
		l.assume("inline assembly runs to its end")
		l.unseenCode(n, "inline assembly")
	default:
		l.giveUp("the expression `" + n.Text() + "`")
	}
	return l.unknown(ctype.Type{Kind: ctype.Unmodelled}, "`"+n.Text()+"`")
}

// initializers appends the expressions in a braced list, at any depth.
func initializers(list []*syntax.Node, n *syntax.Node) []*syntax.Node {
	switch n.Kind {
	case "initializer_pair", "compound_literal_expression":
		return initializers(list, n.Child("value"))
	case "initializer_list":
		for _, child := range n.Children {
			list = initializers(list, child)
		}
		return list
	}
	return append(list, n)
}

// discard lowers an expression for its effects alone.
func (l *lowerer) discard(n *syntax.Node) {
	switch n = n.Bare(); n.Kind {
	case "assignment_expression", "update_expression":
		l.assign(n, false)
	case "comma_expression":
		l.discard(n.Child("left"))
		l.discard(n.Child("right"))
	default:
		l.value(n)
	}
}

func (l *lowerer) literal(n *syntax.Node) value {
	text := n.Name()
	if n.Kind == "char_literal" {
		if c, ok := ctype.ParseChar(text); ok {
			return integer(big.NewInt(c), ctype.Int)
		}
		if text[0] == '\'' {
			return l.unknown(ctype.Int, "the character `"+n.Text()+"`")
		}
	} else if c, t, ok := ctype.ParseInteger(text); ok {
		return integer(c, t)
	}
	return l.unknown(ctype.Type{Kind: ctype.Unmodelled}, "the constant `"+n.Text()+"`")
}

func isStandardName(name string) bool {
	_, isType := library.Type(name)
	_, _, isConstant := library.Constant(name)
	return isType || isConstant
}

func (l *lowerer) identifier(n *syntax.Node) value {
	name := n.Name()
	switch s := l.find(name); {
	case s == nil:
		if c, t, ok := library.Constant(name); ok {
			if strings.HasPrefix(name, "CHAR_M") {
				l.assume(signedChar)
			}
			return integer(c, t)
		}
		if syntax.IsMacroName(name) && l.file.survey.Fixed(name) {
			return l.namedConstant(n, "`"+name+"`, which this file does not define")
		}
	case s.kind == fixed && s.value.expr == nil:
		return l.namedConstant(n, "the enumerator `"+name+"`")
	case s.kind == fixed:
		return s.value
	case s.kind == function:
		return l.addressOfLiteral(s.typ, n)
	case s.kind == typeName:
		l.giveUp("code in which the type `" + name + "` reads as a value")
	}
	return l.load(l.place(n))
}

// namedConstant is a constant of unknown type and value.
func (l *lowerer) namedConstant(n *syntax.Node, what string) value {
	if n.Kind != syntax.Setting && l.find(n.Name()) == nil {
		l.assume("an upper-case name from a header is a constant")
	}
	// One name may be defined again, so a setting is the same only as itself.
	operation := n.Name()
	if n.Kind == syntax.Setting || l.find(n.Name()) != nil {
		operation += l.keyOf(n)
	}
	return l.computed(formula{name: n.Name(), what: what, operation: operation})
}

func (l *lowerer) addressOfLiteral(elem ctype.Type, n *syntax.Node) value {
	notNull := program.Range{Min: big.NewInt(1)}
	return value{expr: program.Unknown{What: "the address of `" + n.Text() + "`", Range: notNull}, typ: ctype.PointerTo(elem), bounds: notNull}
}

func (l *lowerer) cast(n *syntax.Node) value {
	t, operand := l.typeOf(n.Child("type")), n.Child("value")
	if t.Kind == ctype.Void {
		l.discard(operand)
		return l.unknown(t, "`"+n.Text()+"`")
	}
	return l.convert(l.value(operand), t, n)
}

func (l *lowerer) sizeof(n *syntax.Node) value {
	var t ctype.Type
	operand := n.Children[0].Bare()
	named := l.find(operand.Name())
	switch isName := len(operand.Tokens) == 1 && syntax.IsName(operand.Tokens[0]); {
	case isName && named != nil && named.kind != function:
		t = named.typ
	case isName && named == nil:
		t, _ = library.Type(operand.Name())
	case operand.Kind == "type_descriptor" && named != nil && named.kind != typeName:
		// The grammar has taken `sizeof(a[0])` for the size of an array type.
		t = named.typ
		for d := operand.Child("declarator"); d != nil; d = d.Inner() {
			if t.Elem == nil || d.Kind != "abstract_array_declarator" {
				t = ctype.Type{}
				break
			}
			t = *t.Elem
		}
	case operand.Kind == "type_descriptor":
		t = l.typeOf(operand)
	case operand.Kind == "string_literal" || operand.Kind == "concatenated_string":
	case isPlace(operand):
		l.setAside(func() { t = l.place(operand).typ })
	default:
		t = l.unevaluated(operand).typ
	}
	if size := t.Size(); size > 0 {
		return integer(big.NewInt(size), ctype.UnsignedLong)
	}
	what := "the size `" + n.Text() + "`"
	if t.Kind == ctype.Array && (named == nil || !named.shared) {
		// An array of variable length has a new size at each declaration.
		return l.unknown(ctype.UnsignedLong, what)
	}
	return l.computed(formula{name: n.Text(), what: what, operation: l.keyOf(n), typ: ctype.UnsignedLong})
}

// statementExpression lowers GNU C's `({ ...; value; })`.
func (l *lowerer) statementExpression(n *syntax.Node) value {
	l.openScope()
	defer l.closeScope()
	list := n.Children
	if len(list) > 0 && list[len(list)-1].Kind == "expression_statement" && len(list[len(list)-1].Children) > 0 {
		l.statements(list[:len(list)-1])
		last := list[len(list)-1].Children[0]
		return l.snapshot(l.value(last), last)
	}
	l.statements(list)
	return l.unknown(ctype.Type{Kind: ctype.Unmodelled}, "`"+n.Text()+"`")
}
