package lower

import (
	"math/big"
	"sync/atomic"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// value is the result of an expression.
//
// For an integer, expr is the number. For a pointer it counts elements, and is
// 0 for NULL. For an opaque type it is only an identity: while it stays the
// same, so does the value. A `float` or `double` is a real. For any other type it is an Unknown.
type value struct {
	expr   program.Expr
	typ    ctype.Type
	bounds program.Range
}

var (
	zero       = program.Integer(0)
	one        = program.Integer(1)
	truthRange = program.Range{Min: big.NewInt(0), Max: big.NewInt(1)}
	voidType   = ctype.Type{Kind: ctype.Void}
)

// knownLimits holds them by width and sign, since nearly every value needs them.
var knownLimits [129][2]atomic.Pointer[program.Range]

func limitsOf(t ctype.Type) program.Range {
	var known *atomic.Pointer[program.Range]
	switch {
	case t.Bits >= len(knownLimits):
		known = new(atomic.Pointer[program.Range])
	case t.Signed:
		known = &knownLimits[t.Bits][1]
	default:
		known = &knownLimits[t.Bits][0]
	}
	if known.Load() == nil {
		least, greatest := t.Limits()
		known.CompareAndSwap(nil, &program.Range{Min: least, Max: greatest})
	}
	return *known.Load()
}

// rangeOf gives the values of a type in the model, where those that overflow are unbounded.
func (l *lowerer) rangeOf(t ctype.Type) program.Range {
	if t.Kind != ctype.Integer || l.Overflows(t) {
		return program.Range{}
	}
	return limitsOf(t)
}

// machineRangeOf gives the limits that rangeOf leaves out.
func (l *lowerer) machineRangeOf(t ctype.Type) program.Range {
	if l.Overflows(t) {
		return limitsOf(t)
	}
	return program.Range{}
}

func sortOf(t ctype.Type) program.Sort {
	if t.IsBool() {
		return program.Bool
	}
	if t.IsFloat() {
		return program.Real
	}
	return program.Int
}

func integer(n *big.Int, t ctype.Type) value { return value{expr: number(n), typ: t, bounds: point(n)} }

func (l *lowerer) truthValue(cond program.Expr) value {
	if n, ok := constantOf(cond); ok {
		return integer(n, l.Int())
	}
	return value{expr: cond, typ: l.Int(), bounds: truthRange}
}

func held(v *program.Variable, t ctype.Type) value { return value{expr: v, typ: t, bounds: v.Range} }

func (l *lowerer) unknown(t ctype.Type, what string) value {
	return value{expr: program.Unknown{What: what, Sort: sortOf(t), Range: l.rangeOf(t), Machine: l.machineRangeOf(t)}, typ: t, bounds: l.rangeOf(t)}
}

func (l *lowerer) choice(t ctype.Type, label string) value {
	bounds := l.rangeOf(t)
	if l.chooses = l.chooses || l.Overflows(t); l.bounded {
		bounds = limitsOf(t)
	}
	return value{expr: program.Choice{Label: label, Sort: sortOf(t), Range: bounds, Machine: l.machineRangeOf(t)}, typ: t, bounds: bounds}
}

// causeOf names what keeps a value from being known, for whatever is computed from it.
func (l *lowerer) causeOf(v value, n *syntax.Node) string {
	switch e := v.expr.(type) {
	case program.Unknown:
		return e.What
	case *program.Derived:
		return e.What
	case *program.Variable:
		if cause := l.causes[e]; cause != "" {
			return cause
		}
	}
	return "`" + n.Text() + "`"
}

func (l *lowerer) temporary(t ctype.Type, n *syntax.Node) *program.Variable {
	v := l.newVariable(n.Code(), t)
	v.Temporary, l.transient[v] = true, true
	return v
}

// snapshot keeps a value as it is now, whatever is assigned later.
func (l *lowerer) snapshot(v value, n *syntax.Node) value {
	_, isConstant := v.expr.(program.Number)
	if _, isUnknown := v.expr.(program.Unknown); isConstant || isUnknown && !v.typ.IsScalar() {
		return v
	}
	saved := l.temporary(v.typ, n)
	if !v.typ.IsScalar() {
		l.causes[saved] = l.causeOf(v, n)
	}
	l.set(saved, v.expr)
	v.expr = saved
	return v
}

// reusable returns a value that may be put in several places of an expression.
func (l *lowerer) reusable(v value, n *syntax.Node) value {
	const small = 7
	if program.IsRepeatable(v.expr, small) {
		return v
	}
	return l.snapshot(v, n)
}

func number(n *big.Int) program.Number { return program.Number{Value: new(big.Rat).SetInt(n)} }

func constantOf(e program.Expr) (*big.Int, bool) {
	if n, ok := e.(program.Number); ok && n.Value.IsInt() {
		return n.Value.Num(), true
	}
	return nil, false
}

func boolean(holds bool) program.Number {
	if holds {
		return one
	}
	return zero
}

// operate applies an arithmetic or comparing operator, folding constants.
func operate(op program.Op, left, right program.Expr) program.Expr {
	a, leftConstant := constantOf(left)
	b, rightConstant := constantOf(right)
	switch {
	case rightConstant && b.Sign() == 0 && (op == program.Add || op == program.Sub):
		return left
	case !leftConstant || !rightConstant:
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

func not(cond program.Expr) program.Expr {
	if n, ok := constantOf(cond); ok {
		return boolean(n.Sign() == 0)
	}
	return program.Not{Operand: cond}
}

// and and or take conditions that are 0 or 1.
func and(a, b program.Expr) program.Expr { return connect(program.And, a, b) }
func or(a, b program.Expr) program.Expr  { return connect(program.Or, a, b) }

func implies(a, b program.Expr) program.Expr { return or(not(a), b) }

func connect(op program.Op, a, b program.Expr) program.Expr {
	for _, pair := range [][2]program.Expr{{a, b}, {b, a}} {
		if n, ok := constantOf(pair[0]); ok && (n.Sign() == 0) == (op == program.And) {
			return pair[0]
		} else if ok {
			return pair[1]
		}
	}
	return program.Binary{Op: op, Left: a, Right: b}
}
