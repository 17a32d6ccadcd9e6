package lower

import (
	"math/big"
	"slices"
	"strings"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
)

// unevaluated lowers code that never runs, for what it tells.
func (l *lowerer) unevaluated(lower func()) {
	loops, labels, dispatch := len(l.loops), l.labels, l.dispatch
	l.labels, l.dispatch = map[string]*label{}, nil
	l.setAside(lower)
	l.loops, l.labels, l.dispatch = l.loops[:loops], labels, dispatch
}

// constant returns the value of an integer expression that has no effects, if it is known, or else nil.
func (l *lowerer) constant(n *syntax.Node) *big.Int {
	c, _ := l.typedConstant(n)
	return c
}

func (l *lowerer) typedConstant(n *syntax.Node) (*big.Int, ctype.Type) {
	if n == nil || n.Kind == syntax.Field || n.HasEffects() && !l.isConstantExpression(n) {
		return nil, ctype.Type{}
	}
	var v value
	l.setAside(func() { v = l.value(n) })
	if c, ok := constantOf(v.expr); ok && v.typ.Kind == ctype.Integer {
		return c, v.typ
	}
	return nil, v.typ
}

// isConstantExpression reports whether C itself counts an expression as constant, as it does not a `const` variable.
func (l *lowerer) isConstantExpression(n *syntax.Node) bool {
	switch n.Kind {
	case syntax.Identifier:
		s := l.named(n)
		return s != nil && s.isEnumerator || s == nil && l.isStandardName(n.Name())
	case syntax.Sizeof:
		return !l.typeOfExpression(n.Operand()).HasVariableSize()
	case syntax.Alignof, syntax.Offsetof, syntax.Number, syntax.Char:
		return true
	case syntax.Cast:
		return l.isConstantExpression(n.Last())
	case syntax.Unary, syntax.Binary, syntax.Conditional:
		return !slices.ContainsFunc(n.Children, func(child *syntax.Node) bool { return child != nil && !l.isConstantExpression(child) })
	}
	if chosen := l.chosen(n); chosen != n {
		return l.isConstantExpression(chosen)
	}
	return n.Kind == syntax.Call && n.Operand().Is("__builtin_types_compatible_p", "__builtin_constant_p")
}

// typeOfExpression returns the type of an operand of `sizeof` or `typeof`, without evaluating it. Arrays stay arrays.
func (l *lowerer) typeOfExpression(n *syntax.Node) (t ctype.Type) {
	if known, ok := l.knownTypes[n]; ok {
		return known
	}
	l.unevaluated(func() { t = l.evaluateForType(n) })
	// Operands nest, and each level may ask twice.
	l.knownTypes[n] = t
	return t
}

func (l *lowerer) evaluateForType(n *syntax.Node) ctype.Type {
	n = l.chosen(n)
	switch s := l.named(n); {
	case n.Kind == syntax.TypeName:
		return l.typeOf(n)
	case s != nil && s.kind != doubtful:
		return s.typ
	case n.Kind == syntax.String:
		return l.stringType(n)
	case n.Kind == syntax.CompoundLiteral:
		return l.completed(l.typeOf(n.Operand()), n.Last())
	case isPlace(n) && n.Kind != syntax.Identifier:
		return l.place(n).typ
	}
	return l.value(n).typ.Decayed()
}

// measured returns the type of an operand of `sizeof` or `typeof`, which is evaluated if its type says so.
func (l *lowerer) measured(n *syntax.Node, isEvaluated func(ctype.Type) bool) ctype.Type {
	t := l.typeOfExpression(n)
	switch {
	case !n.HasEffects():
	case isEvaluated(t):
		l.evaluateForType(n)
	case t.Kind == ctype.Opaque && n.Writes && n.Kind != syntax.Block && !l.file.MissesHeader:
		l.giveUp("`" + n.Text() + "`, which may or may not be evaluated")
	}
	return t
}

func (l *lowerer) stringType(n *syntax.Node) ctype.Type {
	var literals []string
	for _, t := range n.Tokens {
		if t.Kind == cpp.String && !t.Vague {
			literals = append(literals, t.Text)
		}
	}
	t := l.StringType(literals)
	if len(literals) < len(n.Tokens) {
		t.Length = 0
	}
	return t
}

// size returns a `size_t` that is known unless it is 0, and otherwise the same each time.
func (l *lowerer) size(bytes int64, n *syntax.Node) value {
	t := l.Word().Unsigned()
	if bytes > 0 && bytes>>t.Bits == 0 {
		return integer(big.NewInt(bytes), t)
	}
	return l.computed(formula{node: n, what: "the size `" + n.Text() + "`", operation: l.keyOf(n), typ: t})
}

func (l *lowerer) sizeof(n *syntax.Node) value {
	t := l.measured(n.Operand(), ctype.Type.HasVariableSize)
	if l.SizeOf(t) == 0 && (t.HasVariableSize() || t.Kind == ctype.Opaque && !l.file.MissesHeader) {
		// It has a new size at each declaration.
		return l.unknown(l.Word().Unsigned(), "the size `"+n.Text()+"`")
	}
	return l.size(l.SizeOf(t), n)
}

func (l *lowerer) alignof(n *syntax.Node) value {
	// A variable can have an alignment of its own, and gcc prefers more than -m32 needs.
	if n.Operand().Kind != syntax.TypeName || l.PointerBits < 64 && n.Operator != "_Alignof" {
		return l.size(0, n)
	}
	return l.size(l.AlignOf(l.typeOfExpression(n.Operand())), n)
}

func (l *lowerer) offsetof(n *syntax.Node) value {
	t, offset := l.typeOfExpression(n.Operand()), int64(0)
	for _, step := range n.Children[1:] {
		moved := int64(-1)
		switch index := l.constant(step); {
		case step.Kind == syntax.Field && t.Kind == ctype.Record:
			member, found := t.Layout.Members[step.Name()]
			if t = member.Type; found {
				moved = member.Offset
			}
		case step.Kind == syntax.Field:
		case index == nil:
			l.discard(step)
		case t.Kind == ctype.Array && index.BitLen() < 20 && l.SizeOf(*t.Elem) > 0:
			t, moved = *t.Elem, index.Int64()*l.SizeOf(*t.Elem)
		}
		if offset += moved; moved < 0 || offset < moved {
			t, offset = ctype.Type{}, -1
		}
	}
	if offset < 0 {
		return l.unknown(l.Word().Unsigned(), "`"+n.Text()+"`")
	}
	return integer(big.NewInt(offset), l.Word().Unsigned())
}

func isChoice(n *syntax.Node) bool {
	return n.Kind == syntax.Generic || n.Kind == syntax.Call && len(n.Children) == 4 && n.Operand().Is("__builtin_choose_expr")
}

// chosen returns the expression that `_Generic` or `__builtin_choose_expr` picks, if that is known, or else n.
func (l *lowerer) chosen(n *syntax.Node) *syntax.Node {
	if !isChoice(n) {
		return n
	}
	if n.Kind == syntax.Call {
		switch c := l.constant(n.Children[1]); {
		case c == nil:
			return n
		case c.Sign() != 0:
			return l.chosen(n.Children[2])
		}
		return l.chosen(n.Last())
	}
	if n.Operand().Kind == syntax.String {
		// A warning flag decides whether its characters are `const`.
		return n
	}
	subject, picked := l.typeOfExpression(n.Operand()).Decayed(), n
	for cases := n.Children[1:]; len(cases) > 0; cases = cases[2:] {
		if cases[0] == nil {
			picked = cases[1]
			continue
		}
		switch compatible, known := ctype.Compatible(subject, l.typeOfExpression(cases[0])); {
		case !known:
			return n
		case compatible:
			return l.chosen(cases[1])
		}
	}
	if picked == n {
		return n
	}
	return l.chosen(picked)
}

// undecided lowers a choice whose outcome is not known.
func (l *lowerer) undecided(n *syntax.Node) value {
	for _, child := range n.Children[1:] {
		switch {
		case child == nil || child.Kind == syntax.TypeName:
		case child.HasEffects():
			l.giveUp("`" + n.Text() + "`, which picks by a type that is not known")
		default:
			l.expose(child)
		}
	}
	return l.unknown(ctype.Type{Kind: ctype.Unmodelled}, "`"+n.Text()+"`")
}

// intrinsic lowers a call that the compiler answers.
func (l *lowerer) intrinsic(n *syntax.Node) value {
	arguments, t := n.Arguments(), l.Int()
	switch name := n.CalleeName(); {
	case isChoice(n):
		return l.undecided(n)
	case name == "__builtin_types_compatible_p" && len(arguments) == 2:
		a, b := l.typeOfExpression(arguments[0]), l.typeOfExpression(arguments[1])
		a.Const, a.Volatile, b.Const, b.Volatile = false, false, false, false
		if compatible, known := ctype.Compatible(a, b); known {
			return l.truthValue(boolean(compatible))
		}
	case name == "__builtin_constant_p" && len(arguments) == 1 && l.isConstantExpression(arguments[0]):
		return l.truthValue(one)
	case name == "__builtin_object_size" || name == "__builtin_dynamic_object_size":
		t = l.Word().Unsigned()
	case slices.Contains([]string{"__builtin_va_arg", "va_arg"}, name) && len(arguments) == 2:
		l.discard(arguments[0])
		t = l.typeOfExpression(arguments[1]).Decayed()
	case strings.TrimPrefix(name, "__builtin_") == "va_copy":
		l.operands(arguments...)
	case len(arguments) > 0 && slices.Contains([]string{"va_start", "va_end"}, strings.TrimPrefix(name, "__builtin_")):
		l.discard(arguments[0])
	}
	return l.unknown(t, "`"+n.Text()+"`")
}
