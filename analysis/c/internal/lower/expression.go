package lower

import (
	"math/big"
	"strings"

	"lariat/analysis/c/internal/crash"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// value lowers an expression's effects, and returns its result. That stays
// right only until the next effect, unless it is given to snapshot.
func (l *lowerer) value(n *syntax.Node) value {
	switch n = l.chosen(n); n.Kind {
	case syntax.Identifier:
		return l.identifier(n)
	case syntax.Number, syntax.Char:
		return l.literal(n)
	case syntax.String:
		return l.stringLiteral(n)
	case syntax.Member, syntax.Subscript, syntax.Dereference:
		return l.load(l.place(n))
	case syntax.Address:
		return l.addressExpression(n)
	case syntax.Unary:
		return l.unary(n)
	case syntax.Binary:
		if n.Operator == "&&" || n.Operator == "||" {
			return l.logical(n)
		}
		operands := l.operands(n.Children...)
		return l.binary(n.Operator, operands[0], operands[1], n)
	case syntax.Assignment, syntax.Update:
		return l.assign(n, true)
	case syntax.Conditional:
		return l.conditional(n)
	case syntax.Comma:
		l.discard(n.Operand())
		return l.value(n.Last())
	case syntax.Cast:
		return l.cast(n)
	case syntax.Call:
		return l.call(n)
	}
	return l.rareValue(n)
}

func (l *lowerer) stringLiteral(n *syntax.Node) value {
	f := formula{
		node: n, what: "the address of `" + n.Text() + "`", operation: l.keyOf(n),
		typ: l.stringType(n).Decayed(), bounds: program.Range{Min: big.NewInt(1)},
	}
	v := l.computed(f)
	if d, isDerived := v.expr.(*program.Derived); isDerived {
		l.crashes.Results[d.Operation] = crash.Own | crash.NotAllocated | crash.ReadOnly
		l.crashes.Literals[d.Operation] = l.SizeOf(l.stringType(n))
	}
	return v
}

func (l *lowerer) rareValue(n *syntax.Node) value {
	t := ctype.Type{Kind: ctype.Unmodelled}
	switch n.Kind {
	case syntax.Sizeof:
		return l.sizeof(n)
	case syntax.Alignof:
		return l.alignof(n)
	case syntax.Offsetof:
		return l.offsetof(n)
	case syntax.Block:
		return l.statementExpression(n)
	case syntax.LabelAddress:
		return l.addressOfLiteral(voidType, n)
	case syntax.MacroArgument, syntax.TypeName:
		return l.unknown(ctype.Type{}, "the argument of a macro")
	case syntax.CompoundLiteral:
		t = l.typeOf(n.Operand()).Decayed()
		l.crashes.Results["`"+n.Text()+"`"] = crash.Own | crash.NotAllocated | crash.Blank
		l.leak(pointersIn(l.operands(initializers(nil, n)...)...)...)
	case syntax.InitializerList:
		l.leak(pointersIn(l.operands(initializers(nil, n)...)...)...)
	default:
		return l.undecided(n)
	}
	return l.unknown(t, "`"+n.Text()+"`")
}

// initializers appends the expressions in a braced list, at any depth.
func initializers(list []*syntax.Node, n *syntax.Node) []*syntax.Node {
	switch n.Kind {
	case syntax.Designated, syntax.CompoundLiteral:
		return initializers(list, n.Last())
	case syntax.InitializerList:
		for _, child := range n.Children {
			list = initializers(list, child)
		}
		return list
	}
	return append(list, n)
}

// discard lowers an expression for its effects alone.
func (l *lowerer) discard(n *syntax.Node) {
	switch n.Kind {
	case syntax.Assignment, syntax.Update:
		l.assign(n, false)
	case syntax.Comma:
		l.discard(n.Operand())
		l.discard(n.Last())
	default:
		l.value(n)
	}
}

func (l *lowerer) literal(n *syntax.Node) value {
	if n.Kind == syntax.Char {
		c, t, known := l.ParseChar(n.Name())
		if !known {
			return l.unknown(t, "the character `"+n.Text()+"`")
		}
		if c < 0 && n.Name()[0] == '\'' {
			l.assumeSignOf(l.Char())
		}
		return integer(big.NewInt(c), t)
	}
	if c, t, ok := l.ParseInteger(n.Name()); ok {
		return integer(c, t)
	}
	if v, isFloat := l.floatLiteral(n); isFloat {
		return v
	}
	return l.unknown(ctype.Type{Kind: ctype.Unmodelled}, "the constant `"+n.Text()+"`")
}

func (l *lowerer) isStandardName(name string) bool {
	_, _, isConstant := library.Constant(l.Target, name)
	return isConstant || library.IsType(name)
}

func (l *lowerer) identifier(n *syntax.Node) value {
	name := n.Name()
	switch s := l.find(name); {
	case s == nil:
		if c, t, ok := library.Constant(l.Target, name); ok {
			if strings.HasPrefix(name, "CHAR_M") {
				l.assumeSignOf(l.Char())
			}
			return integer(c, t)
		}
		if syntax.IsMacroName(name) && l.file.MissesHeader && l.file.survey.Fixed(name) {
			return l.computed(formula{node: n, what: "`" + name + "`, whose definition was not found", operation: name})
		}
	case s.kind == fixed && s.value.expr == nil:
		return l.computed(formula{node: n, what: "the enumerator `" + name + "`", operation: l.keyOf(s)})
	case s.kind == fixed:
		return s.value
	case s.kind == function:
		return l.addressOfLiteral(s.typ, n)
	}
	return l.load(l.place(n))
}

func (l *lowerer) addressOfLiteral(elem ctype.Type, n *syntax.Node) value {
	bounds := program.Range{Min: big.NewInt(1)}
	if n.Kind == syntax.Identifier && l.file.says(n.Name(), "weak", "weakref") || n.Kind == syntax.Dereference {
		bounds.Min = new(big.Int)
	}
	return value{expr: program.Unknown{What: "the address of `" + n.Text() + "`", Range: bounds}, typ: ctype.PointerTo(elem), bounds: bounds}
}

func (l *lowerer) cast(n *syntax.Node) value {
	t := l.typeOf(n.Operand()).Decayed()
	if t.Kind == ctype.Void {
		l.discard(n.Last())
		return l.unknown(t, "`"+n.Text()+"`")
	}
	return l.convert(l.value(n.Last()), t, n)
}

// statementExpression lowers GNU C's `({ ...; value; })`.
func (l *lowerer) statementExpression(n *syntax.Node) value {
	l.openScope()
	defer l.closeScope()
	list := n.Children
	if len(list) > 0 && n.Last().Kind == syntax.ExpressionStatement && n.Last().Operand() != nil {
		l.statements(list[:len(list)-1])
		last := n.Last().Operand()
		v := l.value(last)
		v.typ = v.typ.Decayed()
		return l.snapshot(v, last)
	}
	l.statements(list)
	l.expose(n)
	return l.unknown(ctype.Type{Kind: ctype.Unmodelled}, "`"+n.Text()+"`")
}
