package lower

import (
	"math/big"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

func isText(t ctype.Type) bool {
	return t.Kind == ctype.Pointer && (t.Elem.Kind == ctype.Void || t.Elem.Kind == ctype.Integer && t.Elem.Bits == 8)
}

// examine returns the result of a function that only looks at its arguments, with what the standard says of it.
func (l *lowerer) examine(f library.Function, result formula, operands []operand) value {
	for i, o := range operands {
		if f.Search != library.NoSearch || f.Class != library.NoClass {
			operands[i] = l.reused(o)
		}
		result.operands, result.operation = append(result.operands, operands[i].expr), result.operation+l.typeKey(o.typ)
	}
	if f.Behaviour == library.Reads {
		if result.kind = program.Examined; result.typ.Kind == ctype.Pointer {
			result.kind = program.Found
		}
	}
	isSearch := len(operands) > 0 && isText(operands[0].typ) && (isText(result.typ) || result.typ.Kind == ctype.Integer)
	if isSearch && result.kind != program.Computed {
		result.array, result.search = arrayIn(operands[0].node), searchOf(f.Search, operands)
	}
	v := l.computed(result)
	switch {
	case isSearch && result.kind == program.Found:
		v = l.reusable(v, result.node)
		inside := lessEq(operands[0].expr, v.expr)
		if f.Search == library.InBytes && len(operands) == 3 && operands[2].typ.Kind == ctype.Integer {
			inside = and(inside, less(v.expr, add(operands[0].expr, l.converted(operands[2], l.Word().Unsigned()).expr)))
		}
		l.emit(program.Given{Fact: or(equal(v.expr, zero), inside)})
	case f.Class != library.NoClass && len(operands) == 1 && operands[0].typ.Kind == ctype.Integer && v.typ.Kind == ctype.Integer:
		v = l.reusable(v, result.node)
		c := l.converted(operands[0], l.Int()).expr
		fact := implies(or(equal(c, zero), equal(c, program.Integer(-1))), equal(v.expr, zero))
		if f.Class == library.Digits {
			fact = or(equal(v.expr, zero), and(lessEq(program.Integer('0'), c), lessEq(c, program.Integer('9'))))
		}
		l.emit(program.Given{Fact: fact})
	}
	return v
}

func searchOf(search library.Search, operands []operand) program.Search {
	switch {
	case search == library.Length && len(operands) == 1:
		return program.Measures
	case len(operands) != 2:
	case search == library.Span:
		return program.Spans
	case search == library.AnyOf:
		return program.FindsCharacter
	case search == library.Word && startsWithCharacter(operands[1].node):
		return program.FindsCharacter
	case search == library.Word && isText(operands[1].typ):
		return program.FindsString
	case search == library.Character:
		if c, isConstant := constantOf(operands[1].expr); isConstant && c.Int64()&0xff != 0 {
			return program.FindsCharacter
		}
		return program.Finds
	}
	return program.NoSearch
}

// startsWithCharacter reports whether an expression is a string literal that is surely not empty.
func startsWithCharacter(n *syntax.Node) bool {
	text, isPlain := strings.CutPrefix(n.Tokens[0].Text, `"`)
	return n.Kind == syntax.String && isPlain && len(text) > 1 && !strings.HasPrefix(text, `\0`) && !strings.HasPrefix(text, `\x`)
}

// endOfNumber returns what `strtol` or its like leaves in its end pointer.
// With a base that is not valid, glibc leaves that alone, and other libraries set it to the start of the text.
func (l *lowerer) endOfNumber(operands []operand, end *symbol, call *syntax.Node) value {
	text := operands[0]
	if len(operands) < 3 {
		return l.stopOfParsing(text, call)
	}
	base := l.reused(l.converted(operands[2], l.Int())).expr
	isValid := or(equal(base, zero), and(lessEq(program.Integer(2), base), lessEq(base, program.Integer(36))))
	known, isKnown := constantOf(isValid)
	stop := l.stopOfParsing(text, call)
	if isKnown && known.Sign() != 0 {
		return stop
	}
	otherwise := l.load(&place{typ: end.typ, root: end, node: operands[1].node.Operand()}).expr
	if !l.HasGlibc {
		otherwise = program.If{Cond: program.Maybe("what `" + call.Text() + "` does with a base that is not valid"), Then: otherwise, Else: text.expr}
	}
	stop.expr = program.If{Cond: isValid, Then: stop.expr, Else: otherwise}
	return stop
}

// stopOfParsing returns where a number ends in a string.
func (l *lowerer) stopOfParsing(text operand, call *syntax.Node) value {
	what := "the length of the number that `" + call.Text() + "` reads"
	length := l.derived(formula{
		node: call, what: what, operation: "parse" + l.keyOf(call), kind: program.Examined, search: program.Spans,
		typ: l.Word(), bounds: program.Range{Min: new(big.Int)}, array: arrayIn(text.node),
		// The base may change, and the length with it.
		operands: []program.Expr{text.expr, l.snapshot(l.unknown(l.Int(), what), call).expr},
	})
	length.Own = false
	return value{expr: add(text.expr, length), typ: text.typ}
}

// consume notes what a call does to the position of a stream, and returns its result.
func (l *lowerer) consume(f library.Function, result value, operands []operand, n *syntax.Node) value {
	read := program.Consume{Name: "stdin", Stream: []program.Expr{program.Integer(-1)}}
	switch {
	case f.Input == library.PushesBack || f.Input == library.Seeks:
		l.emit(program.Rewind{ByOne: f.Input == library.PushesBack})
		return result
	case f.Input == library.NoInput || f.From > len(operands) || !result.typ.IsScalar():
		return result
	case strings.HasPrefix(n.CalleeName(), "getopt") && l.file.survey.Addressed[library.OptionIndex]:
		// Any store could then move it back.
		return result
	case f.Input == library.Tokens:
		if c, isConstant := constantOf(operands[0].expr); !isConstant || c.Sign() != 0 {
			l.emit(program.Rewind{})
			return result
		}
		read.Name, read.Stream[0] = n.CalleeName(), program.Integer(-2)
	case f.From == 0:
	case !operands[f.From-1].node.Is("stdin") || !l.isGlobal("stdin") || l.file.survey.Assigned["stdin"]:
		read.Name, read.Stream = operands[f.From-1].node.Text(), []program.Expr{operands[f.From-1].expr, zero}
	}
	result = l.snapshot(result, n)
	read.Result, _ = result.expr.(*program.Variable)
	switch last := len(operands) - 1; f.Input {
	case library.Items:
		read.Took = not(equal(result.expr, program.Integer(-1)))
	case library.Line:
		// With room for the terminator alone it reads nothing, and succeeds.
		read.Took = and(not(equal(result.expr, zero)), l.compare(">", operands[1], operand{integer(big.NewInt(1), l.Int()), n}))
	case library.Entries, library.Tokens:
		read.Took = not(equal(result.expr, zero))
	case library.Message:
		read.Took = and(less(zero, result.expr), not(l.truth(operands[last].value, n)))
	default:
		read.Took = less(zero, result.expr)
	}
	if read.Result != nil && program.IsRepeatable(read.Took, program.MaxOperand) {
		l.emit(read)
	}
	return result
}
