package abstract

import (
	"math/big"

	"lariat/analysis/internal/program"
)

// The functions here build expressions, and fold those of constants.

var zero, one = program.Integer(0), program.Integer(1)

func number(n *big.Int) program.Number { return program.Number{Value: new(big.Rat).SetInt(n)} }

func constantOf(e program.Expr) (*big.Int, bool) {
	if n, isNumber := e.(program.Number); isNumber && n.Value.IsInt() {
		return n.Value.Num(), true
	}
	return nil, false
}

func isZero(e program.Expr) bool {
	n, isConstant := constantOf(e)
	return isConstant && n.Sign() == 0
}

func boolean(holds bool) program.Number {
	if holds {
		return one
	}
	return zero
}

func maybe(cause program.Cause) program.Unknown { return program.Maybe(cause) }

// operate applies an arithmetic or comparing operator.
func operate(op program.Op, left, right program.Expr) program.Expr {
	a, isLeftConstant := constantOf(left)
	b, isRightConstant := constantOf(right)
	switch {
	case isZero(right) && (op == program.Add || op == program.Sub):
		return left
	case !isLeftConstant || !isRightConstant:
	case op == program.Less:
		return boolean(a.Cmp(b) < 0)
	case op == program.LessEq:
		return boolean(a.Cmp(b) <= 0)
	case op == program.Equal:
		return boolean(a.Cmp(b) == 0)
	case op == program.Add || op == program.Sub || op == program.Mul || b.Sign() != 0:
		return number(folders[op](new(big.Int), a, b))
	}
	return program.Binary{Op: op, Left: left, Right: right}
}

var folders = [...]func(z, x, y *big.Int) *big.Int{
	program.Add: (*big.Int).Add, program.Sub: (*big.Int).Sub, program.Mul: (*big.Int).Mul,
	program.EuclidDiv: (*big.Int).Div, program.EuclidMod: (*big.Int).Mod,
	program.TruncDiv: (*big.Int).Quo, program.TruncMod: (*big.Int).Rem,
}

func add(a, b program.Expr) program.Expr    { return operate(program.Add, a, b) }
func sub(a, b program.Expr) program.Expr    { return operate(program.Sub, a, b) }
func less(a, b program.Expr) program.Expr   { return operate(program.Less, a, b) }
func lessEq(a, b program.Expr) program.Expr { return operate(program.LessEq, a, b) }
func equal(a, b program.Expr) program.Expr  { return operate(program.Equal, a, b) }

func isWithin(e program.Expr, r program.Range) program.Expr {
	return and(lessEq(number(r.Min), e), lessEq(e, number(r.Max)))
}

// The connectives take conditions, which are 0 or 1.

func not(cond program.Expr) program.Expr {
	if n, isConstant := constantOf(cond); isConstant {
		return boolean(n.Sign() == 0)
	}
	return program.Not{Operand: cond}
}

func and(a, b program.Expr) program.Expr     { return connect(program.And, a, b) }
func or(a, b program.Expr) program.Expr      { return connect(program.Or, a, b) }
func implies(a, b program.Expr) program.Expr { return or(not(a), b) }

func connect(op program.Op, a, b program.Expr) program.Expr {
	for _, pair := range [][2]program.Expr{{a, b}, {b, a}} {
		n, isConstant := constantOf(pair[0])
		if !isConstant {
			continue
		}
		if decides := (n.Sign() == 0) == (op == program.And); decides {
			return pair[0]
		}
		return pair[1]
	}
	return program.Binary{Op: op, Left: a, Right: b}
}

func choose(cond, then, otherwise program.Expr) program.Expr {
	n, isConstant := constantOf(cond)
	first, _ := constantOf(then)
	switch {
	case isConstant && n.Sign() != 0:
		return then
	case isConstant:
		return otherwise
	case first != nil && first.IsInt64() && first.Int64() == 1 && isZero(otherwise):
		return cond
	}
	return program.If{Cond: cond, Then: then, Else: otherwise}
}

// anyPart reports whether a test holds of an expression, or of anything inside it.
func anyPart(e program.Expr, test func(program.Expr) bool) (isFound bool) {
	program.Walk(e, func(part program.Expr) { isFound = isFound || test(part) })
	return isFound
}

func mentions(e program.Expr, v *program.Variable) bool {
	return anyPart(e, func(part program.Expr) bool {
		found, _ := part.(*program.Variable)
		return found == v
	})
}
