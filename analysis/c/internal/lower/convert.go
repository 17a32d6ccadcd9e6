package lower

import (
	"math/big"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// truth returns the condition, 0 or 1, that a value is not zero.
func (l *lowerer) truth(v value, n *syntax.Node) program.Expr {
	switch {
	case !v.typ.IsScalar():
		return program.Maybe(l.causeOf(v, n))
	case within(v.bounds, truthRange):
		return v.expr
	case excludesZero(v.bounds):
		return one
	}
	return not(equal(v.expr, zero))
}

// convert changes a value's type, as a cast or an assignment does.
func (l *lowerer) convert(v value, to ctype.Type, n *syntax.Node) value {
	from := v.typ
	c, isConstant := constantOf(v.expr)
	switch {
	case to.IsBool():
		v = l.truthValue(l.truth(v, n))
		v.typ = to
		return v
	case to.Kind == ctype.Integer && from.Kind == ctype.Integer:
		if to.Holds(from) {
			l.noteFit(v, to)
			return value{expr: v.expr, typ: to, bounds: v.bounds}
		}
		return l.wrap(v, to)
	case to.Kind == ctype.Pointer && from.Kind == ctype.Pointer && l.SameStride(from, to):
		v.typ = to
		return v
	case to.IsScalar() && isConstant && c.Sign() == 0:
		return integer(c, to)
	case to.IsFloat() && !l.LooseFloats:
		if same, isExact := exactlyAs(v, to); isExact {
			return same
		}
	}
	if !from.IsScalar() && from.Kind != ctype.Opaque && (!from.IsFloat() || !to.IsFloat()) {
		return l.unknown(to, l.causeOf(v, n))
	}
	if to.Kind == ctype.Pointer && from.Kind == ctype.Integer && n.Kind != syntax.Cast && l.root != nil {
		// Without a cast, the number is more likely a forgotten `&` than an address.
		l.bar("whether `" + n.Text() + "` is a pointer")
	}
	what := "the conversion of `" + n.Text() + "`"
	if from.Kind == ctype.Opaque {
		what = l.causeOf(v, n)
	} else if to.Kind == ctype.Unmodelled && to.Name != "" {
		what += " to `" + to.Name + "`"
	}
	f := formula{node: n, what: what, operation: "as", typ: to, operands: []program.Expr{v.expr}}
	if from.Kind == ctype.Pointer && to.Kind == ctype.Pointer {
		f.kind = program.Cast
	} else if from.Kind == ctype.Pointer || to.Kind == ctype.Pointer {
		f.kind = program.Encoded
		l.crashes.Encodes = l.crashes.Encodes || from.Kind == ctype.Pointer
	}
	return l.computed(f)
}

// wrap reduces an exact integer into a type.
func (l *lowerer) wrap(v value, to ctype.Type) value {
	limits := limitsOf(to)
	if within(v.bounds, limits) && (!to.IsPlainChar() || nonNegative(v.bounds)) {
		return value{expr: v.expr, typ: to, bounds: v.bounds}
	}
	l.assumeSignOf(to)
	if c, ok := constantOf(v.expr); ok {
		wrapped := new(big.Int).Sub(c, limits.Min)
		wrapped.Mod(wrapped, powerOfTwo(to.Bits))
		return integer(wrapped.Add(wrapped, limits.Min), to)
	}
	l.nearLimits = true
	return value{expr: program.Wrap{Operand: v.expr, Range: limits}, typ: to, bounds: limits}
}

// fit gives an exact result of arithmetic its type: it wraps, or is assumed not to overflow.
func (l *lowerer) fit(v value, t ctype.Type) value {
	if _, isConstant := constantOf(v.expr); isConstant || !l.Overflows(t) {
		return l.wrap(v, t)
	}
	if v.typ = t; !within(v.bounds, limitsOf(t)) {
		l.assume(noOverflow)
		if operation, ok := v.expr.(program.Binary); ok && operation.Machine == (program.Range{}) {
			operation.Machine = limitsOf(t)
			v.expr = operation
		}
		v.bounds = program.Range{}
	}
	return v
}

// noteFit says, before the loops, that a result which goes into a wider type did not overflow its own.
func (l *lowerer) noteFit(v value, wider ctype.Type) {
	operation, ok := v.expr.(program.Binary)
	if limits := operation.Machine; ok && limits.Min != nil && wider.Bits > v.typ.Bits && len(l.openLoops) == 0 {
		if program.IsRepeatable(v.expr, program.MaxOperand) {
			l.emit(program.Given{Fact: and(lessEq(number(limits.Min), v.expr), lessEq(v.expr, number(limits.Max)))})
		}
	}
}

func (l *lowerer) assumeSignOf(t ctype.Type) {
	if t.IsPlainChar() && t.Signed {
		l.assume(signedChar)
	}
}

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }
