package lower

import (
	"math/big"
	"strings"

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
		if !a.typ.IsVector && !b.typ.IsVector {
			return l.truthValue(l.compare(operator, a, b))
		}
	}
	switch {
	case a.typ.Kind == ctype.Pointer || b.typ.Kind == ctype.Pointer:
		return l.pointerArithmetic(operator, a, b, n)
	case a.typ.Kind != ctype.Integer || b.typ.Kind != ctype.Integer:
		if _, isConstant := b.expr.(program.Number); (operator == "/" || operator == "%") && !isConstant && !a.typ.IsFloat() && !b.typ.IsFloat() {
			l.mayStop("the division `" + n.Text() + "`")
		}
		return l.unmodelled(operator, n, a, b)
	case operator == "<<" || operator == ">>":
		return l.shift(operator, l.converted(a, l.Promoted(a.typ)), b, n)
	}
	t := l.Balanced(a.typ, b.typ)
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
		l.require(trapsOnZero, func(holds, fails *program.Block) { l.fork(not(equal(b.expr, zero)), holds, fails) })
	}
	mayOverflow := a.typ.Signed && !nonNegative(a.bounds) && within(point(big.NewInt(-1)), b.bounds)
	if mayOverflow && (l.Wraps || len(l.openLoops) == 0 && l.root != nil) {
		// The least value over -1 traps on x86, even where overflow wraps. In a loop, a witness says that it may overflow.
		a, b = l.reused(a), l.reused(b)
		overflows := and(equal(a.expr, number(limitsOf(a.typ).Min)), equal(b.expr, program.Integer(-1)))
		l.stopUnless(implies(overflows, program.Maybe("a division that overflows")))
	}
	if nonNegative(a.bounds) && nonNegative(b.bounds) {
		op = whenNonNegative
	}
	result := exact(op, a.value, b.value)
	if !nonNegative(b.bounds) {
		// The least value over -1 overflows, and so does its remainder.
		if op == program.TruncMod && !nonNegative(a.bounds) && l.Overflows(a.typ) && within(point(big.NewInt(-1)), b.bounds) {
			result.bounds = program.Range{}
		}
		return l.fit(result, a.typ)
	}
	return result
}

// unmodelled is the result of an operator on something other than integers and pointers.
func (l *lowerer) unmodelled(operator string, n *syntax.Node, operands ...operand) value {
	f := formula{node: n, what: "`" + n.Text() + "`", operation: operator}
	for _, o := range operands {
		f.operands = append(f.operands, o.expr)
		f.operation += l.typeKey(o.typ)
		if !o.typ.IsScalar() && f.typ.Kind != ctype.Unmodelled {
			f.what = l.causeOf(o.value, o.node)
		}
		f.typ = ctype.Mixed(f.typ, o.typ)
	}
	if t, isFloat := commonFloat(operands[0].typ, operands[len(operands)-1].typ); isFloat && !l.LooseFloats {
		f.typ = t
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
	case b.typ.Kind == ctype.Pointer && op == program.Sub && l.SameStride(a.typ, b.typ):
		l.assume(oneArray)
		return value{expr: sub(a.expr, b.expr), typ: l.PointerDifference()}
	}
	return l.unmodelled(operator, n, a, b)
}

// offset returns the number of elements that an index stands for.
func (l *lowerer) offset(index operand) program.Expr {
	if index.typ.Kind != ctype.Integer {
		return l.converted(index, l.Word()).expr
	}
	// Adding a huge unsigned constant is a way to subtract.
	if c, ok := constantOf(index.expr); ok {
		return l.wrap(integer(c, index.typ), l.Word()).expr
	}
	return index.expr
}

func (l *lowerer) unary(n *syntax.Node) value {
	argument := n.Operand()
	if strings.HasPrefix(n.Operator, "__") {
		l.giveUp("`" + n.Operator + "`")
	}
	a := operand{l.value(argument), argument}
	if n.Operator == "!" {
		return l.truthValue(not(l.truth(a.value, argument)))
	}
	if c, isConstant := a.expr.(program.Number); isConstant && a.typ.IsFloat() && n.Operator == "-" {
		return value{expr: program.Number{Value: new(big.Rat).Neg(c.Value)}, typ: a.typ}
	}
	if a.typ.Kind != ctype.Integer {
		return l.unmodelled(n.Operator, n, a)
	}
	t := l.Promoted(a.typ)
	v := l.convert(a.value, t, argument)
	switch n.Operator {
	case "-":
		return l.fit(exact(program.Sub, integer(new(big.Int), t), v), t)
	case "~":
		return complement(v)
	}
	return v
}
