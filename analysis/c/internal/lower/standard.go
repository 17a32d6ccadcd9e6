package lower

import (
	"math/big"
	"regexp"
	"slices"
	"strings"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/library"
	"lariat/analysis/c/internal/survey"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/program"
)

// standardCall lowers a call of the library by its model.
func (l *lowerer) standardCall(f library.Function, n *syntax.Node) value {
	name, arguments := n.CalleeName(), n.Arguments()
	result := l.resultOf(f, n)
	if f.Unreserved && l.file.declared(name) == survey.Undeclared {
		l.assume("`" + name + "` is the system's function")
	}
	if len(arguments) == 1 && (f.Behaviour == library.Assumes || f.Behaviour == library.Asserts) {
		assumption := ""
		if f.Behaviour == library.Asserts {
			assumption = assertsEnabled
		}
		l.require(assumption, func(holds, fails *program.Block) { l.condition(arguments[0], holds, fails) })
		return l.unknown(voidType, result.what)
	}
	operands, filled := l.standardArguments(f, arguments)
	if f.Behaviour != library.Passes && f.Behaviour != library.Intrinsic {
		l.requireUsable(n, operands)
	}
	if f.Behaviour == library.Reads {
		// Even a test of a character looks into a table, and a bad argument crashes there.
		l.assume(program.ValidMemory)
	}
	switch isInteger := result.typ.Kind == ctype.Integer; {
	case f.Behaviour == library.Chooses && isInteger:
		return l.choice(result.typ, name+"()")
	case f.Behaviour == library.Passes && isInteger && len(operands) > 0:
		return l.converted(operands[0], result.typ).value
	case f.Behaviour == library.Absolute && isInteger && len(operands) == 1:
		x := l.reused(l.converted(operands[0], result.typ)).value
		negated := l.fit(exact(program.Sub, integer(new(big.Int), x.typ), x), x.typ)
		return value{expr: program.If{Cond: less(x.expr, zero), Then: negated.expr, Else: x.expr}, typ: x.typ, bounds: l.rangeOf(x.typ)}
	}
	v := l.standardResult(f, result, operands)
	if f.AtMost > 0 && f.AtMost <= len(operands) && v.typ.Kind == ctype.Integer {
		// The result is taken before the call's writes, which may change the count.
		count := l.reused(l.converted(operands[f.AtMost-1], l.Word().Unsigned()))
		v = l.snapshot(v, n)
		l.emit(program.Given{Fact: lessEq(v.expr, count.expr)})
	}
	v = l.consume(f, v, operands, n)
	l.standardEffects(f, n, operands, filled)
	return v
}

func (l *lowerer) standardResult(f library.Function, result formula, operands []operand) value {
	n, isPointer := result.node, result.typ.Kind == ctype.Pointer
	switch {
	case f.Behaviour == library.Reads || f.Behaviour == library.Computes:
		return l.examine(f, result, operands)
	case f.Allocates && isPointer && !l.file.survey.HasReplacements():
		d := l.derived(result)
		d.Kind, d.Object = program.Allocation, &program.Object{Name: n.Text()}
		l.noteAllocation(d, n, operands)
		return l.snapshot(value{expr: d, typ: result.typ}, n)
	case f.WritesFirst && isPointer && len(operands) > 0:
		first := l.converted(operands[0], result.typ).value
		if f.Stream > 0 {
			first = value{expr: program.If{Cond: program.Maybe(result.what), Then: first.expr, Else: zero}, typ: first.typ}
		}
		return l.snapshot(first, n)
	}
	v := l.unknown(result.typ, result.what)
	if isPointer {
		result.bounds.Min = new(big.Int)
	}
	if result.bounds != (program.Range{}) {
		v.expr, v.bounds = program.Unknown{What: result.what, Range: result.bounds}, result.bounds
	}
	return v
}

func (l *lowerer) resultOf(f library.Function, n *syntax.Node) formula {
	name := n.CalleeName()
	result := formula{node: n, what: "the result of `" + n.Text() + "`", operation: name, typ: library.TypeSpelt(l.Target, f.Result)}
	if result.typ.Kind == ctype.Unmodelled {
		result.typ.Name = ""
	}
	declared := l.resultTypeOf(name)
	if f.Least != f.Greatest && (declared.Kind == ctype.Opaque || ctype.Same(declared, result.typ)) {
		result.bounds = spanning(big.NewInt(f.Least), l.greatestResult(f, result.typ))
	}
	if declared.Kind != ctype.Opaque {
		result.typ = declared
	}
	return result
}

// greatestResult fits a model's bound to the target.
func (l *lowerer) greatestResult(f library.Function, t ctype.Type) *big.Int {
	if f.Result == "size_t" && l.PointerBits >= 32 {
		// Only on a small processor can one object fill half of the addresses.
		t = l.Word()
	}
	if limit := limitsOf(t).Max; limit.Cmp(big.NewInt(f.Greatest)) < 0 {
		return limit
	}
	return big.NewInt(f.Greatest)
}

// standardArguments lowers the arguments of a library call, and returns too the variables that it fills.
// One does not escape by being read into, as in `scanf("%d", &n)`, and its operand is a null pointer.
func (l *lowerer) standardArguments(f library.Function, arguments []*syntax.Node) (operands []operand, filled []*symbol) {
	var others []*syntax.Node
	var places []int
	for i, argument := range arguments {
		if f.Fills > 0 && i >= f.Fills-1 && argument.Kind == syntax.Address {
			if s := l.named(argument.Operand()); s != nil && s.kind == object && !l.file.hasAliases {
				filled, places = append(filled, s), append(places, i)
				continue
			}
		}
		others = append(others, argument)
	}
	operands = l.operands(others...)
	for _, i := range places {
		operands = slices.Insert(operands, i, operand{integer(new(big.Int), ctype.PointerTo(voidType)), arguments[i]})
	}
	return operands, filled
}

func (l *lowerer) standardEffects(f library.Function, n *syntax.Node, operands []operand, filled []*symbol) {
	writes := program.Clobber{Effects: l.file.survey.Unfilled(f, n, l.isGlobal), By: "`" + n.CalleeName() + "`", Shows: l.shownByCallbacks(operands), IsModelled: true}
	if strings.HasPrefix(n.CalleeName(), "getopt") {
		writes.Shows = library.IsOptionVariable
	}
	if f.Format > 0 && writes.Memory || l.file.survey.HasReplacements() && f.MayCallReplacement() {
		// A `%n`, or the program's own replacement, is visible code.
		writes.Shows = nil
	}
	for i, o := range operands {
		_, isNull := constantOf(o.expr)
		switch isWritten := f.Fills > 0 && i >= f.Fills-1 && i != f.Stream-1 || f.WritesFirst && i == 0; {
		case isNull || o.typ.Kind == ctype.Integer && (!f.WritesFirst || i > 0):
		case isWritten:
			writes.Through, writes.Overwrites = append(writes.Through, o.expr), append(writes.Overwrites, l.filledBy(o.node)...)
		case f.Keeps() || f.Format > 0 && (writes.Memory || printsPointer(n)):
			writes.Keeps = append(writes.Keeps, pointersIn(o)...)
		case f.WritesFirst && f.Format == 0 || f.AtMost > 0:
			writes.Copies = append(writes.Copies, pointersIn(o)...)
		}
	}
	if !writes.None() || len(writes.Through)+len(writes.Keeps)+len(writes.Copies) > 0 {
		l.emit(writes)
	}
	for _, s := range filled {
		read := l.unknown(s.typ, "the value that is read into `"+s.name+"`")
		if f.Parses && isText(s.typ) && isText(operands[0].typ) && writes.None() {
			read = l.endOfNumber(operands, s, n)
		}
		l.store(wholeOf(s), read)
	}
	switch {
	case f.Behaviour == library.Exits || l.file.says(n.CalleeName(), "noreturn"):
		l.jump(nil)
	case f.Behaviour == library.MayExit || f.Behaviour == library.Jumps || f.MayCallReplacement() && l.file.survey.HasReplacements():
		l.mayStop("the call `" + n.Text() + "`")
	}
}

// filledBy returns what an argument points to under its casts, unless that is a local variable.
func (l *lowerer) filledBy(n *syntax.Node) []*program.Place {
	for n.Kind == syntax.Cast {
		n = n.Last()
	}
	named := n
	if n.Kind == syntax.Address {
		named = n.Operand()
	}
	t := l.typeOfExpression(n)
	if s := l.named(named); s != nil && !s.shared && (named != n || s.typ.Kind == ctype.Array) || t.Kind != ctype.Pointer && t.Kind != ctype.Array {
		return nil
	}
	filled := *t.Elem
	for filled.Kind == ctype.Array {
		filled = *filled.Elem
	}
	return []*program.Place{l.placeOf(&place{typ: filled, base: filled, node: n})}
}

// printsPointer reports whether a call's format has a `%p`, from whose output a pointer can be read back.
func printsPointer(call *syntax.Node) bool {
	return slices.ContainsFunc(call.Tokens, func(t syntax.Token) bool { return pointerFormat.MatchString(t.Text) })
}

var pointerFormat = regexp.MustCompile(`%[-#\d$*.]*p`)
