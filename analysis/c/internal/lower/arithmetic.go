package lower

import (
	"math/big"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// operand is a value and the code that gave it.
type operand struct {
	value
	node *syntax.Node
}

func (l *lowerer) converted(o operand, to ctype.Type) operand {
	return operand{l.convert(o.value, to, o.node), o.node}
}

func (l *lowerer) reused(o operand) operand { return operand{l.reusable(o.value, o.node), o.node} }

// exact applies an operator over all integers.
func exact(op program.Op, a, b value) value {
	e := operate(op, a.expr, b.expr)
	if c, ok := constantOf(e); ok {
		return integer(c, a.typ)
	}
	return value{expr: e, typ: a.typ, bounds: boundsOf(op, a.bounds, b.bounds)}
}

// binary applies any operator that evaluates both of its operands.
func (l *lowerer) binary(operator string, a, b operand, n *syntax.Node) value {
	switch operator {
	case "<", "<=", ">", ">=", "==", "!=":
		return truthValue(l.compare(operator, a, b))
	}
	switch {
	case a.typ.Kind == ctype.Pointer || b.typ.Kind == ctype.Pointer:
		return l.pointerArithmetic(operator, a, b, n)
	case a.typ.Kind != ctype.Integer || b.typ.Kind != ctype.Integer:
		if _, isConstant := constantOf(b.expr); (operator == "/" || operator == "%") && !isConstant {
			l.mayStop("the division `" + n.Text() + "`")
		}
		return l.unmodelled(operator, n, a, b)
	case operator == "<<" || operator == ">>":
		return l.shift(operator, l.converted(a, a.typ.Promoted()), b, n)
	}
	t := ctype.Common(a.typ, b.typ)
	a, b = l.converted(a, t), l.converted(b, t)
	switch operator {
	case "+":
		return l.fit(exact(program.Add, a.value, b.value), t)
	case "-":
		return l.fit(exact(program.Sub, a.value, b.value), t)
	case "*":
		return l.fit(exact(program.Mul, a.value, b.value), t)
	case "/":
		return l.divide(program.TruncDiv, program.EuclidDiv, a, b)
	case "%":
		return l.divide(program.TruncMod, program.EuclidMod, a, b)
	}
	return l.bitwise(operator, a, b, n)
}

func (l *lowerer) divide(op, whenNonNegative program.Op, a, b operand) value {
	if !excludesZero(b.bounds) {
		b = l.reused(b)
		l.assume(trapsOnZero)
		l.stopUnless(not(equal(b.expr, zero)))
	}
	if nonNegative(a.bounds) && nonNegative(b.bounds) {
		op = whenNonNegative
	}
	result := exact(op, a.value, b.value)
	if !nonNegative(b.bounds) {
		// The least value over -1 overflows.
		return l.fit(result, a.typ)
	}
	return result
}

// unmodelled is the result of an operator on something other than integers and pointers.
func (l *lowerer) unmodelled(operator string, n *syntax.Node, operands ...operand) value {
	f := formula{name: operandName(n), what: "`" + n.Text() + "`", operation: operator}
	for _, o := range operands {
		f.operands = append(f.operands, o.expr)
		f.operation += l.typeKey(o.typ)
		if !o.typ.IsScalar() && f.typ.Kind != ctype.Unmodelled {
			f.what = l.causeOf(o.value, o.node)
		}
		f.typ = ctype.Mixed(f.typ, o.typ)
	}
	return l.computed(f)
}

func (l *lowerer) pointerArithmetic(operator string, a, b operand, n *syntax.Node) value {
	if operator == "+" && b.typ.Kind == ctype.Pointer {
		a, b = b, a
	}
	op := program.Sub
	if operator == "+" {
		op = program.Add
	}
	switch {
	case operator != "+" && operator != "-" || a.typ.Kind != ctype.Pointer:
	case b.typ.Kind == ctype.Integer || b.typ.Kind == ctype.Opaque && op == program.Add:
		l.assume(oneArray)
		return value{expr: operate(op, a.expr, l.offset(b)), typ: a.typ}
	case b.typ.Kind == ctype.Pointer && op == program.Sub && ctype.SameStride(a.typ, b.typ):
		l.assume(oneArray)
		return value{expr: sub(a.expr, b.expr), typ: ctype.Long}
	}
	return l.unmodelled(operator, n, a, b)
}

// offset returns the number of elements that an index stands for.
func (l *lowerer) offset(index operand) program.Expr {
	if index.typ.Kind != ctype.Integer {
		return l.converted(index, ctype.Long).expr
	}
	// Adding a huge unsigned constant is a way to subtract.
	if c, ok := constantOf(index.expr); ok {
		return l.wrap(integer(c, index.typ), ctype.Long).expr
	}
	return index.expr
}

func (l *lowerer) compare(operator string, a, b operand) program.Expr {
	if operator != "==" {
		a, b = l.comparedWith(a, b), l.comparedWith(b, a)
	}
	switch {
	case !a.typ.IsScalar():
		return unknownTruth(l.causeOf(a.value, a.node))
	case !b.typ.IsScalar():
		return unknownTruth(l.causeOf(b.value, b.node))
	case a.typ.Kind == ctype.Pointer:
		b = l.converted(b, a.typ)
	case b.typ.Kind == ctype.Pointer:
		a = l.converted(a, b.typ)
	default:
		t := ctype.Common(a.typ, b.typ)
		a, b = l.converted(a, t), l.converted(b, t)
		l.nearLimits = l.nearLimits || a.typ.Overflows() && (isHuge(a.bounds) || isHuge(b.bounds))
	}
	switch operator {
	case "<":
		return less(a.expr, b.expr)
	case "<=":
		return lessEq(a.expr, b.expr)
	case ">":
		return less(b.expr, a.expr)
	case ">=":
		return lessEq(b.expr, a.expr)
	case "==":
		return equal(a.expr, b.expr)
	}
	return not(equal(a.expr, b.expr))
}

// isHuge reports whether a range is known to reach the limits of `int`.
func isHuge(r program.Range) bool {
	return isFinite(r) && !within(r, program.Range{Min: big.NewInt(-1<<31 + 2), Max: big.NewInt(1<<31 - 2)})
}

// comparedWith assumes that a bound of unknown type has the type of the counter that it is compared with.
func (l *lowerer) comparedWith(bound, counter operand) operand {
	if _, isConstant := constantOf(counter.expr); isConstant || bound.typ.Kind != ctype.Opaque {
		return bound
	}
	name := "`" + bound.node.Bare().Text() + "`"
	switch counter.typ.Kind {
	case ctype.Integer:
		t := counter.typ.Promoted()
		if !ctype.Same(ctype.Common(t, bound.typ), t) {
			return bound
		}
		l.assume(name + " is an integer that compares as `" + t.Name + "`")
		return l.converted(bound, t)
	case ctype.Pointer:
		l.assume(name + " is a pointer like `" + counter.node.Bare().Text() + "`")
		return l.converted(bound, counter.typ)
	}
	return bound
}

func (l *lowerer) unary(n *syntax.Node) value {
	argument := n.Child("argument")
	a := operand{l.value(argument), argument}
	if n.Operator == "!" {
		return truthValue(not(l.truth(a.value, argument)))
	}
	if a.typ.Kind != ctype.Integer {
		return l.unmodelled(n.Operator, n, a)
	}
	t := a.typ.Promoted()
	v := l.convert(a.value, t, argument)
	switch n.Operator {
	case "-":
		return l.fit(exact(program.Sub, integer(new(big.Int), t), v), t)
	case "~":
		return complement(v)
	}
	return v
}
