package lower

import (
	"math/big"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// A `float` or a `double` is a real number. An infinity is one that is large enough, and a NaN is any,
// since a comparison is believed only when it is true. Arithmetic is known only as the step of a variable.

func (l *lowerer) floatType(name string) ctype.Type { return library.TypeSpelt(l.Target, name) }

// floatLiteral returns the value of a constant such as `0.1`, if it is one.
func (l *lowerer) floatLiteral(n *syntax.Node) (value, bool) {
	text, t := n.Name(), l.floatType("double")
	if digits, isShort := strings.CutSuffix(strings.ToLower(text), "f"); isShort {
		text, t = digits, l.floatType("float")
	}
	x, err := strconv.ParseFloat(text, int(8*t.Bytes))
	if err != nil || l.LooseFloats || !strings.ContainsAny(text, ".eEpP") {
		return value{}, false
	}
	// The shortest decimal of each double keeps their order, and reads better than the exact value.
	shortest, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
	return value{expr: program.Number{Value: shortest}, typ: t}, true
}

// exactlyAs converts to a floating type, if that keeps the value.
func exactlyAs(v value, to ctype.Type) (value, bool) {
	digits := digitsOf(to)
	c, isConstant := v.expr.(program.Number)
	isExact := isConstant && c.Value.IsInt() && c.Value.Num().BitLen() <= digits ||
		v.typ.Kind == ctype.Integer && v.typ.Bits <= digits || v.typ.IsFloat() && v.typ.Bytes <= to.Bytes
	return value{expr: v.expr, typ: to}, isExact
}

// digitsOf counts the binary digits of a `float` or a `double`. On small processors the two are alike.
func digitsOf(t ctype.Type) int {
	if t.Bytes == 4 {
		return 24
	}
	return 53
}

// commonFloat returns the type of arithmetic on two numbers, if that is `float` or `double`.
func commonFloat(a, b ctype.Type) (ctype.Type, bool) {
	if !a.IsFloat() || b.IsFloat() && b.Bytes > a.Bytes {
		a, b = b, a
	}
	return a.Decayed(), a.IsFloat() && (b.IsFloat() || b.Kind == ctype.Integer)
}

func (l *lowerer) compareFloats(operator string, a, b operand) program.Expr {
	if operator == "!=" {
		return not(l.compareFloats("==", a, b))
	}
	cause := a
	if _, isConstant := a.expr.(program.Number); isConstant || !a.typ.IsFloat() {
		cause = b
	}
	return and(relate(operator, a.value, b.value), program.Maybe(l.causeOf(cause.value, cause.node)))
}

var rounding = program.Proviso{Kind: program.Rounding, Subject: "no step is lost to rounding"}

// floatStep returns `old op change` as it is stored in old's place. Rounding either loses such a step or keeps its rough size.
func (l *lowerer) floatStep(operator string, old, change operand, n *syntax.Node) value {
	next := l.temporary(old.typ.Decayed(), n)
	l.causes[next] = describeStep(old.node)
	l.set(next, next.Forgotten(l.causes[next]))
	x, d := old.expr, change.expr
	factor, isConstant := d.(program.Number)
	switch {
	case !program.IsRepeatable(x, program.MaxOperand) || !program.IsRepeatable(d, program.MaxOperand):
		return held(next, old.typ)
	case operator == "+":
	case operator == "-":
		d = program.Binary{Op: program.Sub, Left: zero, Right: d}
	case !isConstant || factor.Value.Sign() <= 0:
		return held(next, old.typ)
	default:
		ratio := new(big.Rat).Set(factor.Value)
		if operator == "/" {
			ratio.Inv(ratio)
		}
		d = times(ratio.Sub(ratio, big.NewRat(1, 1)), x)
	}
	step, least, most := sub(next, x), times(big.NewRat(1, 2), d), times(big.NewRat(3, 1), d)
	fact := or(and(lessEq(least, step), lessEq(step, most)), and(lessEq(most, step), lessEq(step, least)))
	l.emit(program.Given{Fact: program.Provided{Proviso: rounding, About: next, Then: fact, Otherwise: one}})
	return held(next, old.typ)
}

func describeStep(target *syntax.Node) string {
	return "the floating-point step of `" + target.Text() + "`"
}

func times(factor *big.Rat, e program.Expr) program.Expr {
	return program.Binary{Op: program.Mul, Left: program.Number{Value: factor}, Right: e}
}

// stepOf rewrites `x = x + d` as its operator and d.
func stepOf(n *syntax.Node) (operator string, change *syntax.Node) {
	right := n.Last()
	if n.Operator == "=" && right.Kind == syntax.Binary && n.Operand().Kind == syntax.Identifier && !right.HasEffects() &&
		right.Operand().Is(n.Operand().Name()) && isFloatOperator(right.Operator) {
		return right.Operator, right.Last()
	}
	return "", nil
}

func isFloatOperator(operator string) bool {
	return len(operator) == 1 && strings.ContainsAny(operator, "+-*/")
}

func (l *lowerer) isFloatVariable(n *syntax.Node) bool {
	s := l.named(n)
	return s != nil && s.kind == object && s.typ.IsFloat()
}
