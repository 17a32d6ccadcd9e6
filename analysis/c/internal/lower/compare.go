package lower

import (
	"math/big"
	"strconv"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

func (l *lowerer) compare(operator string, a, b operand) program.Expr {
	a, b = l.nameable(a), l.nameable(b)
	if operator != "==" {
		l.noteLimit(a, b)
		l.noteLimit(b, a)
	}
	isOrder := operator != "==" && operator != "!="
	if t, isFloat := commonFloat(a.typ, b.typ); isFloat && !l.LooseFloats {
		return l.compareFloats(operator, l.converted(a, t), l.converted(b, t))
	}
	switch {
	case !isOrder && a.typ.Kind == ctype.Integer && b.typ.Kind == ctype.Opaque:
		return l.ifItFits(operator, a, b)
	case !isOrder && b.typ.Kind == ctype.Integer && a.typ.Kind == ctype.Opaque:
		return l.ifItFits(operator, b, a)
	case isOrder && a.typ.IsScalar() && b.typ.Kind == ctype.Opaque:
		return l.againstUnseen(operator, a, b)
	case isOrder && b.typ.IsScalar() && a.typ.Kind == ctype.Opaque:
		return l.againstUnseen(strings.NewReplacer("<", ">", ">", "<").Replace(operator), b, a)
	case !a.typ.IsScalar():
		return program.Maybe(l.causeOf(a.value, a.node))
	case !b.typ.IsScalar():
		return program.Maybe(l.causeOf(b.value, b.node))
	case a.typ.Kind == ctype.Pointer:
		b = l.converted(b, a.typ)
	case b.typ.Kind == ctype.Pointer:
		a = l.converted(a, b.typ)
	default:
		t := l.Balanced(a.typ, b.typ)
		a, b = l.converted(a, t), l.converted(b, t)
		l.nearLimits = l.nearLimits || l.Overflows(a.typ) && (l.isHuge(a.bounds) || l.isHuge(b.bounds))
	}
	if t := a.typ; isOrder && t.Kind == ctype.Pointer && l.SizeOf(*t.Elem) > l.AlignOf(*t.Elem) {
		// Alignment alone does not keep them whole elements apart.
		l.assume(sameArray)
	}
	if _, isCounter := a.expr.(*program.Variable); isCounter && !isOrder && len(l.openLoops) > 0 {
		return l.againstWhole(operator, a, b)
	}
	return relate(operator, a.value, b.value)
}

// againstWhole compares a counter with a bound that it has to meet exactly. If that is no sum, a proof may take it as a whole.
func (l *lowerer) againstWhole(operator string, counter, bound operand) program.Expr {
	plain := relate(operator, counter.value, bound.value)
	_, isComputed := bound.expr.(program.Binary)
	if _, wraps := bound.expr.(program.Wrap); !isComputed && !wraps || bound.typ.Kind != ctype.Integer ||
		bound.node.Kind != syntax.Binary || isSum(bound) || !program.IsRepeatable(bound.expr, program.MaxOperand) {
		return plain
	}
	// A constant factor stays outside, since the counter's stride may divide it.
	f := formula{node: bound.node, operation: "whole", typ: bound.typ, operands: []program.Expr{bound.expr}}
	product, _ := bound.expr.(program.Binary)
	factor, isConstant := constantOf(product.Right)
	isScaled := isConstant && product.Op == program.Mul && factor.Sign() > 0 && bound.node.Operator == "*" && bound.node.Last().Kind == syntax.Number
	if isScaled {
		f.node, f.operands[0], f.bounds = bound.node.Operand(), product.Left, boundsOf(program.TruncDiv, bound.bounds, point(factor))
		f.operation += factor.String()
	}
	f.what = "`" + f.node.Text() + "`"
	whole := l.computed(f)
	kept := program.Provided{Proviso: program.Proviso{Kind: program.Whole, Subject: "bounds"}, About: whole.expr, Then: equal(whole.expr, f.operands[0]), Otherwise: one}
	if l.emit(program.Given{Fact: kept}); isScaled {
		product.Left = whole.expr
		whole.expr = product
	}
	kept.Then, kept.Otherwise = relate(operator, counter.value, whole), plain
	return kept
}

func relate(operator string, a, b value) program.Expr {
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
func (l *lowerer) isHuge(r program.Range) bool {
	almost := int64(1)<<(l.Int().Bits-1) - 2
	return isFinite(r) && !within(r, program.Range{Min: big.NewInt(-almost), Max: big.NewInt(almost)})
}

// againstUnseen compares a counter with a bound whose type was not found. Whatever that type is, the
// counters from 0 up that lie below the bound are those below some integer, which need fit no type.
func (l *lowerer) againstUnseen(operator string, counter, bound operand) program.Expr {
	cause := l.causeOf(bound.value, bound.node)
	if _, isConstant := constantOf(counter.expr); isConstant || !l.Overflows(counter.typ) {
		// A counter that wraps may never get there.
		return l.ifItFits(operator, counter, bound)
	}
	counter = l.reused(counter)
	op, opposite := program.Less, operator[0] == '>'
	if operator == "<=" || operator == ">" {
		op = program.LessEq
	}
	below := operate(op, counter.expr, l.computed(formula{
		node: bound.node, what: cause, operation: "against" + strconv.Itoa(int(op)) + l.typeKey(counter.typ),
		typ: ctype.PointerTo(voidType), operands: []program.Expr{bound.expr},
	}).expr)
	if opposite {
		below = not(below)
	}
	if counter.typ.Kind == ctype.Pointer {
		return below
	}
	return program.If{Cond: less(counter.expr, zero), Then: program.Maybe(cause), Else: below}
}

// ifItFits compares a counter with a bound whose type was not found, on the condition that the counter's type holds the bound.
func (l *lowerer) ifItFits(operator string, counter, bound operand) program.Expr {
	cause := l.causeOf(bound.value, bound.node)
	if _, isConstant := constantOf(counter.expr); isConstant || counter.typ.Kind != ctype.Integer || !l.file.MissesHeader || len(l.openLoops) == 0 {
		return program.Maybe(cause)
	}
	if _, shows := l.shownBy([]*syntax.Node{l.openLoops[len(l.openLoops)-1].node}); shows(survey.WrittenName(bound.node)) {
		return program.Maybe(cause)
	}
	counter = l.reused(counter)
	fitted := l.computed(formula{node: bound.node, what: cause, operation: "fitted", typ: counter.typ.Decayed(), operands: []program.Expr{bound.expr}})
	relation := relate(operator, counter.value, fitted)
	if !nonNegative(counter.bounds) {
		// The bound may be unsigned.
		relation = program.If{Cond: less(counter.expr, zero), Then: program.Maybe(cause), Else: relation}
	}
	fits := program.Proviso{Kind: program.Header, Subject: "`" + bound.node.Text() + "` fits in `" + counter.typ.Name + "`"}
	return program.Provided{Proviso: fits, About: fitted.expr, Then: relation, Otherwise: program.Maybe(cause)}
}
