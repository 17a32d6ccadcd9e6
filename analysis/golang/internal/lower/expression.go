package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

// value lowers an expression that has one.
func (l *lowerer) value(e ast.Expr) value {
	e = ast.Unparen(e)
	known := l.Info.Types[e]
	t := l.Info.TypeOf(e)
	if tuple, _ := t.(*types.Tuple); tuple != nil {
		return l.values(e)[0]
	}
	switch {
	case known.Value != nil:
		return l.constant(t, known.Value)
	case known.IsNil():
		return single(types.Typ[types.UntypedNil], zero)
	}
	if p := l.place(e); p != nil {
		return l.load(p)
	}
	switch e := e.(type) {
	case *ast.BinaryExpr:
		return l.operation(e, t)
	case *ast.UnaryExpr:
		return l.unary(e, t)
	case *ast.CallExpr:
		return l.call(e)[0]
	case *ast.IndexExpr:
		return l.indexed(e, t)
	case *ast.SliceExpr:
		return l.sliced(e, t)
	case *ast.CompositeLit:
		return l.literal(e, t)
	case *ast.TypeAssertExpr:
		l.value(e.X)
		l.mayStop("the assertion " + l.quoted(e))
		return l.unknown(t, "the assertion "+l.quoted(e))
	case *ast.SelectorExpr:
		if selection := l.Info.Selections[e]; selection != nil && selection.Kind() == types.MethodVal {
			l.leak(l.receiver(e, selection))
			l.mayStop("the method value " + l.quoted(e))
		}
	}
	return something(t, "the function "+l.quoted(e))
}

// values lowers an expression that has several, or one and whether that was there.
func (l *lowerer) values(e ast.Expr) []value {
	e = ast.Unparen(e)
	tuple, isTuple := l.Info.TypeOf(e).(*types.Tuple)
	if call, isCall := e.(*ast.CallExpr); isCall && isTuple {
		return l.call(call)
	} else if !isTuple {
		return []value{l.value(e)}
	}
	t, what := tuple.At(0).Type(), "the result of "+l.quoted(e)
	switch e := e.(type) {
	case *ast.UnaryExpr:
		return l.receive(l.value(e.X), e.X, t)
	case *ast.IndexExpr:
		l.indexed(e, t)
	case *ast.TypeAssertExpr:
		l.value(e.X)
	}
	return []value{l.unknown(t, what), l.unknown(types.Typ[types.Bool], what)}
}

// after lowers some operands, which follow others. Go does not say whether memory is read before or after a later call.
func (l *lowerer) after(earlier []value, operands ...ast.Expr) []value {
	all, early := slices.Clone(earlier), map[int]value{}
	for _, operand := range operands {
		for i, v := range all {
			if _, isKept := early[i]; !isKept && slices.ContainsFunc(v.parts, readsMemory) && l.hasEffects(operand) {
				early[i] = l.snapshot(v)
			}
		}
		for _, v := range l.values(operand) {
			all = append(all, l.reused(v))
		}
	}
	for i := range all {
		if before, isKept := early[i]; isKept {
			isEarly := l.snapshot(single(types.Typ[types.Bool], program.Maybe(causeOf("the order in which operands are worked out")))).parts[0]
			for j, part := range all[i].parts {
				if part != nil {
					before.parts[j] = choose(isEarly, before.parts[j], part)
				}
			}
			all[i] = l.snapshot(before)
		}
		all[i] = l.reused(all[i])
	}
	return all
}

func (l *lowerer) operands(all ...ast.Expr) []value { return l.after(nil, all...) }

func (l *lowerer) unary(e *ast.UnaryExpr, t types.Type) value {
	switch e.Op {
	case token.ARROW:
		return l.receive(l.value(e.X), e.X, t)[0]
	case token.AND:
		if literal, isLiteral := ast.Unparen(e.X).(*ast.CompositeLit); isLiteral {
			return l.boxed(l.value(literal), t, e)
		}
		return l.address(l.holder(e.X), t)
	}
	v := l.reused(l.value(e.X))
	switch {
	case e.Op == token.NOT:
		return single(t, not(v.parts[0]))
	case !isInteger(t):
		return l.unknown(t, l.quoted(e))
	case e.Op == token.SUB:
		return single(t, l.wrap(sub(zero, v.parts[0]), t))
	case e.Op == token.XOR:
		return single(t, l.wrap(sub(program.Integer(-1), v.parts[0]), t))
	}
	return v
}

// boxed returns a pointer to a new copy of a value.
func (l *lowerer) boxed(v value, t types.Type, n ast.Node) value {
	v = l.snapshot(v)
	address := l.allocate(t, n)
	l.store(&place{typ: v.typ, base: v.typ, operands: []program.Expr{address}, name: "new"}, v)
	return single(t, address)
}

// indexed lowers an index of what has no place: a string, a map or a generic function.
func (l *lowerer) indexed(e *ast.IndexExpr, t types.Type) value {
	from, what := l.Info.TypeOf(e.X), "the element "+l.quoted(e)
	if _, isFunction := survey.Core(from).(*types.Signature); isFunction {
		return something(t, "the function "+l.quoted(e))
	}
	operands := l.operands(e.X, e.Index)
	switch table, _ := survey.Core(from).(*types.Map); {
	case isString(from):
		l.requireIndex(operands[1].parts[0], operands[0].parts[0])
		return l.byteOf(operands[0], operands[1].parts[0], what)
	case table == nil || !isPlainKey(table.Key()):
		l.mayStop(what)
	}
	return l.unknown(t, what)
}

func (l *lowerer) byteOf(text value, index program.Expr, what string) value {
	of := leaf{kind: integer, typ: types.Typ[types.Uint8]}
	return single(of.typ, &program.Derived{Operation: "byte", Operands: []program.Expr{text.parts[1], index}, Name: "byte", What: causeOf(what), Range: l.rangeOf(of)})
}

// sliced lowers x[low:high:most].
func (l *lowerer) sliced(e *ast.SliceExpr, t types.Type) value {
	var whole value
	array, isArray := survey.Core(pointee(l.Info.TypeOf(e.X))).(*types.Array)
	if isArray {
		first := l.address(l.array(e.X).at(zero), types.NewPointer(array.Elem()))
		whole = value{t, []program.Expr{program.Integer(array.Len()), first.parts[0]}}
	} else {
		whole = l.value(e.X)
	}
	operands := l.after([]value{whole}, slices.DeleteFunc([]ast.Expr{e.Low, e.High, e.Max}, func(e ast.Expr) bool { return e == nil })...)
	what := "the capacity of " + l.quoted(e.X)
	if whole = operands[0]; l.isBlob(whole.typ) {
		l.mayStop(what)
		return l.unknown(t, "the slice "+l.quoted(e))
	}
	low, high := zero, whole.parts[0]
	if operands = operands[1:]; e.Low != nil {
		low, operands = operands[0].parts[0], operands[1:]
	}
	fits := yes
	if e.High != nil {
		high = operands[0].parts[0]
		if fits = lessEq(high, whole.parts[0]); !isArray && !isString(t) {
			fits = and(or(fits, luckily(what)), lessEq(high, number(l.rangeOf(l.leavesOf(t)[0]).Max)))
		}
	}
	if e.Max != nil {
		fits = and(fits, lessEq(high, operands[1].parts[0]), or(lessEq(operands[1].parts[0], whole.parts[0]), luckily(what)))
	}
	l.require(and(between(zero, low, high), fits))
	return value{t, []program.Expr{sub(high, low), add(whole.parts[1], low)}}
}

func (l *lowerer) literal(e *ast.CompositeLit, t types.Type) value {
	if inner := pointee(t); inner != t {
		// An element of a literal may leave out the & too.
		return l.boxed(l.literal(e, inner), t, e)
	}
	record, _ := survey.Core(t).(*types.Struct)
	var elements []ast.Expr
	var fields []int
	count, next := int64(0), int64(0)
	for i, element := range e.Elts {
		if pair, isPair := element.(*ast.KeyValueExpr); isPair && record != nil {
			name, _ := pair.Key.(*ast.Ident)
			element, i = pair.Value, slices.IndexFunc(slices.Collect(record.Fields()), func(field *types.Var) bool { return field.Name() == name.Name })
		} else if isPair {
			if key := l.Info.Types[pair.Key].Value; key == nil {
				elements = append(elements, pair.Key)
			} else if n := l.constant(intType, key); len(n.parts) == 1 && constantOf(n.parts[0]) != nil {
				next = constantOf(n.parts[0]).Int64()
			}
			element = pair.Value
		}
		if next++; record != nil || l.Info.Types[element].Value == nil {
			elements, fields = append(elements, element), append(fields, i)
		}
		count = max(count, next)
	}
	values := l.operands(elements...)
	if record != nil && !l.isBlob(t) {
		whole := l.zero(t)
		for i, v := range values {
			if field := record.Field(fields[i]); len(l.leavesOfField(field)) > 0 {
				copy(whole.parts[l.leavesBefore(record, fields[i]):], l.assigned(v, field.Type()).parts)
			}
		}
		return whole
	}
	l.leak(values...)
	switch core := survey.Core(t).(type) {
	case *types.Slice:
		return value{t, []program.Expr{program.Integer(count), l.allocate(t, e)}}
	case *types.Map:
		if !isPlainKey(core.Key()) && len(e.Elts) > 0 {
			l.mayStop("the keys of " + l.quoted(e))
		}
		return l.newMap(t, e, len(e.Elts))
	}
	return l.unknown(t, "the literal "+l.quoted(e))
}

// condition goes to one block or the other.
func (l *lowerer) condition(e ast.Expr, then, otherwise *program.Block) {
	e = ast.Unparen(e)
	if negation, _ := e.(*ast.UnaryExpr); negation != nil && negation.Op == token.NOT {
		l.condition(negation.X, otherwise, then)
		return
	}
	both, _ := e.(*ast.BinaryExpr)
	if both == nil || both.Op != token.LAND && both.Op != token.LOR || l.Info.Types[e].Value != nil {
		l.branch(l.value(e).parts[0], then, otherwise)
		return
	}
	second := &program.Block{}
	if both.Op == token.LAND {
		l.condition(both.X, second, otherwise)
	} else {
		l.condition(both.X, then, second)
	}
	l.begin(second)
	l.condition(both.Y, then, otherwise)
}

// logical is one expression if its right side needs no statements.
func (l *lowerer) logical(e *ast.BinaryExpr) program.Expr {
	left := l.value(e.X).parts[0]
	before, checked, second := l.block, slices.Clone(l.checked), &program.Block{}
	l.block = second
	right := l.value(e.Y).parts[0]
	if l.block == second && len(second.Statements) == 0 {
		if l.block, l.checked = before, checked; e.Op == token.LAND {
			return binary(program.And, left, right)
		}
		return or(left, right)
	}
	truth, end := l.variable("truth", leaf{kind: boolean}, true), &program.Block{}
	l.emit(program.Set(truth, right))
	l.continueIn(end)
	if before.Cond = left; e.Op == token.LAND {
		before.Then, before.Else = second, &program.Block{Statements: []program.Statement{program.Set(truth, no)}, Then: end}
	} else {
		before.Then, before.Else = &program.Block{Statements: []program.Statement{program.Set(truth, yes)}, Then: end}, second
	}
	return truth
}

func (l *lowerer) operation(e *ast.BinaryExpr, t types.Type) value {
	if e.Op == token.LAND || e.Op == token.LOR {
		return single(t, l.logical(e))
	}
	operands := l.operands(e.X, e.Y)
	if !isComparison(e.Op) {
		return l.arithmetic(e.Op, operands[0], operands[1], t, e)
	}
	if isInteger(operands[0].typ) && isInteger(operands[1].typ) {
		l.noteLimit(operands[0].parts[0], e.Y)
		l.noteLimit(operands[1].parts[0], e.X)
	}
	return single(t, l.compare(e.Op, operands[0], operands[1], e))
}
