package lower

import (
	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// condition ends the current block by going one of two ways.
func (l *lowerer) condition(n *syntax.Node, then, otherwise *program.Block) {
	switch n = n.Bare(); {
	case n.HasEffects() && n.Kind == "unary_expression" && n.Operator == "!":
		l.condition(n.Child("argument"), otherwise, then)
	case n.Kind == "binary_expression" && (n.Operator == "&&" || n.Operator == "||") && n.Child("right").HasEffects():
		right := &program.Block{}
		if n.Operator == "&&" {
			l.condition(n.Child("left"), right, otherwise)
		} else {
			l.condition(n.Child("left"), then, right)
		}
		l.block = right
		l.condition(n.Child("right"), then, otherwise)
	default:
		l.fork(l.test(n), then, otherwise)
	}
}

func (l *lowerer) test(n *syntax.Node) program.Expr { return l.truth(l.value(n), n) }

// logical gives the value of `&&` or `||`: one expression, unless the right side needs statements.
func (l *lowerer) logical(n *syntax.Node) value {
	left := l.test(n.Child("left"))
	var right program.Expr
	code := l.setAside(func() { right = l.test(n.Child("right")) })
	if code.isEmpty() {
		l.absorb(code)
		if n.Operator == "&&" {
			return truthValue(and(left, right))
		}
		return truthValue(or(left, right))
	}
	skipped, shortCut := l.setAside(func() {}), zero
	if n.Operator == "||" {
		left, shortCut = not(left), one
	}
	result := l.temporary(ctype.Bool, n)
	l.choose(result, left, arm{code, right}, arm{skipped, shortCut})
	return truthValue(result)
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
	condition, consequence, alternative := n.Child("condition"), n.Child("consequence"), n.Child("alternative")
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
	t := commonType(a, b)
	switch {
	case t.IsScalar():
		l.extend(&then, func() { a = l.convert(a, t, n) })
		l.extend(&otherwise, func() { b = l.convert(b, t, alternative) })
	case a.typ.IsScalar():
		a = l.unknown(t, l.causeOf(b, alternative))
		b = a
	default:
		a = l.unknown(t, l.causeOf(a, n))
		b = a
	}
	if !then.isEmpty() || !otherwise.isEmpty() {
		result := l.temporary(t, n)
		l.choose(result, cond, arm{then, a.expr}, arm{otherwise, b.expr})
		if !t.IsScalar() {
			return a
		}
		return value{expr: result, typ: t, bounds: hullWithin(a, b)}
	}
	l.absorb(then)
	l.absorb(otherwise)
	switch c, isConstant := constantOf(cond); {
	case !t.IsScalar() || isConstant && c.Sign() != 0:
		return a
	case isConstant:
		return b
	}
	return value{expr: program.If{Cond: cond, Then: a.expr, Else: b.expr}, typ: t, bounds: hullWithin(a, b)}
}

// configuredValue has the effects of either branch of an `#if`, and a value and type that are not known.
func (l *lowerer) configuredValue(n *syntax.Node) value {
	result := l.unknown(ctype.Type{Kind: ctype.Unmodelled}, n.Operator)
	then := l.setAside(func() { l.argument(n.Child("consequence")) })
	otherwise := l.setAside(func() { l.argument(n.Child("alternative")) })
	if !then.isEmpty() || !otherwise.isEmpty() {
		l.choose(l.temporary(result.typ, n), unknownTruth(n.Operator), arm{then, result.expr}, arm{otherwise, result.expr})
	}
	return result
}

func hullWithin(a, b value) program.Range {
	if bounds := hull(a.bounds, b.bounds); isFinite(bounds) {
		return bounds
	}
	return rangeOf(a.typ)
}

// commonType gives the type of `c ? x : y`.
func commonType(x, y value) ctype.Type {
	isNull := func(v value) bool {
		c, ok := constantOf(v.expr)
		return ok && c.Sign() == 0 && (v.typ.Kind == ctype.Integer || v.typ.Elem.Kind == ctype.Void)
	}
	a, b := x.typ, y.typ
	switch {
	case a.Kind == ctype.Integer && b.Kind == ctype.Integer:
		return ctype.Common(a, b)
	case a.Kind == ctype.Pointer && (isNull(y) || ctype.Same(a, b)):
		return a
	case b.Kind == ctype.Pointer && isNull(x):
		return b
	}
	return ctype.Mixed(a, b)
}
