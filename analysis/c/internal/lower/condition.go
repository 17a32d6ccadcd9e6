package lower

import (
	"cmp"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// condition ends the current block by going one of two ways.
func (l *lowerer) condition(n *syntax.Node, then, otherwise *program.Block) {
	switch {
	case n.HasEffects() && n.Kind == syntax.Unary && n.Operator == "!":
		l.condition(n.Operand(), otherwise, then)
	case n.Kind == syntax.Binary && (n.Operator == "&&" || n.Operator == "||") && n.Last().HasEffects():
		right := &program.Block{}
		if n.Operator == "&&" {
			l.condition(n.Operand(), right, otherwise)
		} else {
			l.condition(n.Operand(), then, right)
		}
		l.block = right
		l.condition(n.Last(), then, otherwise)
	default:
		l.fork(l.test(n), then, otherwise)
	}
}

func (l *lowerer) test(n *syntax.Node) program.Expr { return l.truth(l.value(n), n) }

// logical gives the value of `&&` or `||`: one expression, unless the right side needs statements.
func (l *lowerer) logical(n *syntax.Node) value {
	left := l.test(n.Operand())
	var right program.Expr
	code := l.setAside(func() { right = l.test(n.Last()) })
	if l.isEmpty(code) {
		l.absorb(code)
		if n.Operator == "&&" {
			return l.truthValue(and(left, right))
		}
		return l.truthValue(or(left, right))
	}
	skipped, shortCut := l.setAside(func() {}), zero
	if n.Operator == "||" {
		left, shortCut = not(left), one
	}
	result := l.temporary(ctype.Bool, n)
	l.choose(result, left, arm{code, right}, arm{skipped, shortCut})
	return l.truthValue(result)
}

// arm is one way to compute a result.
type arm struct {
	aside
	result program.Expr
}

func (l *lowerer) choose(result *program.Variable, cond program.Expr, then, otherwise arm) {
	join := &program.Block{}
	l.fork(cond, then.start, otherwise.start)
	for _, a := range []arm{then, otherwise} {
		l.block = a.end
		l.set(result, a.result)
		l.continueIn(join)
	}
}

func (l *lowerer) conditional(n *syntax.Node) value {
	condition, consequence, alternative := n.Operand(), n.Children[1], n.Last()
	a := l.value(condition)
	if consequence == nil {
		a = l.snapshot(a, condition)
	}
	cond := l.truth(a, condition)
	var b value
	then := l.setAside(func() {
		if consequence != nil {
			a = l.value(consequence)
		}
	})
	otherwise := l.setAside(func() { b = l.value(alternative) })
	t := l.commonType(operand{a, cmp.Or(consequence, condition)}, operand{b, alternative})
	switch {
	case t.IsScalar():
		l.extend(&then, func() { a = l.convert(a, t, n) })
		l.extend(&otherwise, func() { b = l.convert(b, t, alternative) })
	default:
		cause := l.causeOf(a, n)
		if a.typ.IsScalar() {
			cause = l.causeOf(b, alternative)
		}
		l.extend(&then, func() { l.leak(pointersIn(operand{a, n})...) })
		l.extend(&otherwise, func() { l.leak(pointersIn(operand{b, n})...) })
		a = l.unknown(t, cause)
		b = a
	}
	if !l.isEmpty(then) || !l.isEmpty(otherwise) {
		result := l.temporary(t, n)
		l.choose(result, cond, arm{then, a.expr}, arm{otherwise, b.expr})
		if !t.IsScalar() {
			return a
		}
		return value{expr: result, typ: t, bounds: l.hullWithin(a, b)}
	}
	l.absorb(then)
	l.absorb(otherwise)
	switch c, isConstant := constantOf(cond); {
	case !t.IsScalar() || isConstant && c.Sign() != 0:
		return a
	case isConstant:
		return b
	}
	return value{expr: program.If{Cond: cond, Then: a.expr, Else: b.expr}, typ: t, bounds: l.hullWithin(a, b)}
}

func (l *lowerer) hullWithin(a, b value) program.Range {
	if bounds := hull(a.bounds, b.bounds); isFinite(bounds) {
		return bounds
	}
	return l.rangeOf(a.typ)
}

// commonType gives the type of `c ? x : y`.
func (l *lowerer) commonType(x, y operand) ctype.Type {
	isNull := func(v operand) bool {
		c, ok := constantOf(v.expr)
		return ok && c.Sign() == 0 &&
			(v.typ.Kind == ctype.Integer || v.typ.Kind == ctype.Pointer && v.typ.Elem.Kind == ctype.Void && l.isConstantExpression(v.node))
	}
	a, b := x.typ, y.typ
	switch {
	case a.Kind == ctype.Integer && b.Kind == ctype.Integer:
		return l.Balanced(a, b)
	case a.Kind == ctype.Pointer && isNull(y):
		return a
	case a.Kind == ctype.Pointer && ctype.Same(a, b):
		return ctype.PointerTo(a.Elem.Qualified(*b.Elem))
	case b.Kind == ctype.Pointer && isNull(x):
		return b
	case a.Kind == ctype.Record && ctype.Same(a, b):
		return a
	}
	return ctype.Mixed(a, b)
}
