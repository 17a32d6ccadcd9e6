package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"math/big"
	"slices"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

// arithmetic applies an operator to values that may be used several times.
func (l *lowerer) arithmetic(op token.Token, a, b value, t types.Type, n ast.Node) value {
	if isString(t) {
		return value{t, []program.Expr{l.grown(add(a.parts[0], b.parts[0]), t), program.Unknown{What: causeOf("the text of " + l.quoted(n))}}}
	}
	if !isInteger(t) || !isInteger(b.typ) {
		if op == token.QUO && !hasInfo(t, types.IsFloat|types.IsComplex) {
			l.mayStop("the division " + l.quoted(n))
		}
		return l.unknown(t, "the value of "+l.quoted(n))
	}
	x, y := a.parts[0], b.parts[0]
	switch op {
	case token.ADD:
		return single(t, l.wrap(add(x, y), t))
	case token.SUB:
		return single(t, l.wrap(sub(x, y), t))
	case token.MUL:
		return single(t, l.wrap(binary(program.Mul, x, y), t))
	case token.QUO, token.REM:
		return single(t, l.divide(op, x, y, t))
	case token.SHL, token.SHR:
		return single(t, l.shift(op, x, y, t, n))
	}
	return single(t, l.bitwise(op, x, y, t, n))
}

// grown stops a run that has no memory for a length. No proof may count on that: see [program.Loop.MayOutgrow].
func (l *lowerer) grown(wanted program.Expr, t types.Type) program.Expr {
	l.require(lessEq(wanted, number(l.rangeOf(l.leavesOf(t)[0]).Max)))
	return wanted
}

func (l *lowerer) divide(op token.Token, x, y program.Expr, t types.Type) program.Expr {
	divisor := constantOf(y)
	if divisor == nil {
		l.require(not(equal(y, zero)))
	}
	quotient := program.TruncDiv
	if op == token.REM {
		quotient = program.TruncMod
	}
	if divisor != nil && divisor.Sign() > 0 {
		return binary(quotient, x, y)
	}
	return l.wrap(binary(quotient, x, y), t)
}

func (l *lowerer) shift(op token.Token, x, count program.Expr, t types.Type, n ast.Node) program.Expr {
	const widest = 64
	if places := constantOf(count); places != nil {
		factor := number(new(big.Int).Lsh(big.NewInt(1), uint(min(places.Uint64(), widest))))
		if op == token.SHR {
			return binary(program.EuclidDiv, x, factor)
		}
		return l.wrap(binary(program.Mul, x, factor), t)
	}
	l.require(lessEq(zero, count))
	result := l.opaque(op, x, count, t, n)
	facts := implies(equal(count, zero), equal(result, x))
	if op == token.SHR {
		halved := implies(less(zero, count), lessEq(add(result, result), x))
		facts = and(facts, implies(lessEq(zero, x), and(between(zero, result, x), halved)))
	}
	l.given(result, facts)
	return result
}

// opaque returns a result that is known only to be the same for the same operands.
func (l *lowerer) opaque(op token.Token, x, y program.Expr, t types.Type, n ast.Node) program.Expr {
	return l.snapshot(single(t, &program.Derived{
		Operation: op.String() + keyOf(t), Operands: []program.Expr{x, y}, Name: "bits", What: causeOf("the bit operation " + l.quoted(n)),
		Range: l.rangeOf(leaf{kind: integer, typ: t}),
	})).parts[0]
}

func (l *lowerer) bitwise(op token.Token, x, y program.Expr, t types.Type, n ast.Node) program.Expr {
	if constantOf(x) != nil && op != token.AND_NOT {
		x, y = y, x
	}
	if mask := constantOf(y); mask != nil && mask.Sign() > 0 && new(big.Int).And(mask, new(big.Int).Add(mask, big.NewInt(1))).Sign() == 0 {
		low := binary(program.EuclidMod, x, number(new(big.Int).Add(mask, big.NewInt(1))))
		switch op {
		case token.AND:
			return low
		case token.AND_NOT:
			return sub(x, low)
		}
	}
	result := l.opaque(op, x, y, t, n)
	under := func(e program.Expr) program.Expr { return implies(lessEq(zero, e), between(zero, result, e)) }
	switch both := and(lessEq(zero, x), lessEq(zero, y)); op {
	case token.AND:
		l.given(result, and(under(x), under(y)))
	case token.AND_NOT:
		l.given(result, under(x))
	case token.OR:
		l.given(result, implies(both, and(lessEq(x, result), between(y, result, add(x, y)))))
	default:
		l.given(result, implies(both, between(zero, result, add(x, y))))
	}
	return result
}

func isComparison(op token.Token) bool {
	return slices.Contains([]token.Token{token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ}, op)
}

// compare is for values that may be used several times.
func (l *lowerer) compare(op token.Token, a, b value, n ast.Node) program.Expr {
	switch op {
	case token.EQL:
		return l.same(a, b, n)
	case token.NEQ:
		return not(l.same(a, b, n))
	case token.GTR, token.GEQ:
		a, b = b, a
	}
	switch {
	case !isInteger(a.typ) || !isInteger(b.typ):
		return program.Maybe(causeOf("the comparison " + l.quoted(n)))
	case op == token.LSS || op == token.GTR:
		return less(a.parts[0], b.parts[0])
	}
	return binary(program.LessEq, a.parts[0], b.parts[0])
}

func (l *lowerer) same(a, b value, n ast.Node) program.Expr {
	maybe, isNil := program.Maybe(causeOf("the comparison "+l.quoted(n))), func(v value) bool { return v.typ == types.Typ[types.UntypedNil] }
	if isNil(a) {
		a, b = b, a
	}
	leaves := l.leavesOf(a.typ)
	_, isRecord := survey.Core(a.typ).(*types.Struct)
	switch {
	case isNil(b) && leaves[0].kind == length:
		return and(equal(a.parts[0], zero), maybe)
	case isNil(b) && leaves[0].kind != blob:
		return equal(a.parts[0], zero)
	case isNil(b):
		return maybe
	case isRecord || l.isBlob(a.typ) || types.IsInterface(a.typ) != types.IsInterface(b.typ):
		// An interface in it may hold what cannot be compared.
		l.mayStop(maybe.What.Subject)
		return maybe
	case len(leaves) == 0:
		return maybe
	case leaves[0].kind == length:
		return and(equal(a.parts[0], b.parts[0]), or(equal(a.parts[0], zero), maybe))
	case leaves[0].kind == reference:
		isOneNil := or(equal(a.parts[0], zero), equal(b.parts[0], zero))
		l.require(or(isOneNil, luckily(maybe.What.Subject)))
		return choose(isOneNil, equal(a.parts[0], b.parts[0]), maybe)
	case leaves[0].kind == pointer && !takesRoom(pointee(a.typ)):
		return maybe
	}
	return equal(a.parts[0], b.parts[0])
}
