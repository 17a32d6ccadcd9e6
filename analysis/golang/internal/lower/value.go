package lower

import (
	"go/ast"
	"go/constant"
	"go/types"
	"math/big"
	"slices"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

// value has a part for each leaf of its type, and nil for a blob. A part is worked out where it is used.
type value struct {
	typ   types.Type
	parts []program.Expr
}

func single(t types.Type, e program.Expr) value { return value{t, []program.Expr{e}} }

var (
	zero, one program.Expr = program.Integer(0), program.Integer(1)
	no, yes                = zero, one
)

func number(n *big.Int) program.Expr { return program.Number{Value: new(big.Rat).SetInt(n)} }

func constantOf(e program.Expr) *big.Int {
	if n, isNumber := e.(program.Number); isNumber {
		return n.Value.Num()
	}
	return nil
}

func isZero(e program.Expr) bool { return constantOf(e) != nil && constantOf(e).Sign() == 0 }

func binary(op program.Op, a, b program.Expr) program.Expr {
	return program.Binary{Op: op, Left: a, Right: b}
}

func add(a, b program.Expr) program.Expr {
	if isZero(b) {
		return a
	}
	return binary(program.Add, a, b)
}

func sub(a, b program.Expr) program.Expr {
	if isZero(b) {
		return a
	}
	return binary(program.Sub, a, b)
}

func less(a, b program.Expr) program.Expr  { return binary(program.Less, a, b) }
func equal(a, b program.Expr) program.Expr { return binary(program.Equal, a, b) }
func not(a program.Expr) program.Expr      { return program.Not{Operand: a} }

func lessEq(a, b program.Expr) program.Expr {
	if x, y := constantOf(a), constantOf(b); x != nil && y != nil && x.Cmp(y) <= 0 {
		return yes
	}
	return binary(program.LessEq, a, b)
}

func and(all ...program.Expr) program.Expr {
	whole := yes
	for _, part := range all {
		if whole == yes {
			whole = part
		} else if part != yes {
			whole = binary(program.And, whole, part)
		}
	}
	return whole
}

func or(a, b program.Expr) program.Expr              { return binary(program.Or, a, b) }
func implies(a, b program.Expr) program.Expr         { return or(not(a), b) }
func between(low, e, high program.Expr) program.Expr { return and(lessEq(low, e), lessEq(e, high)) }
func choose(cond, a, b program.Expr) program.Expr    { return program.If{Cond: cond, Then: a, Else: b} }

func (l *lowerer) quoted(n ast.Node) string {
	const longest = 60
	text := []rune(l.Text(n))
	if len(text) > longest {
		text = append(text[:longest-1], '…')
	}
	return "`" + string(text) + "`"
}

func (l *lowerer) each(t types.Type, part func(leaf) program.Expr) value {
	v := value{typ: t}
	for _, leaf := range l.leavesOf(t) {
		if v.parts = append(v.parts, nil); leaf.kind != blob {
			v.parts[len(v.parts)-1] = part(leaf)
		}
	}
	return v
}

func (l *lowerer) zero(t types.Type) value { return l.each(t, func(leaf) program.Expr { return zero }) }

// unknown returns a value that is not modelled. Each use of it may differ.
func (l *lowerer) unknown(t types.Type, what string) value {
	return l.each(t, func(leaf leaf) program.Expr {
		return program.Unknown{What: causeOf(what), Sort: sortOf(leaf), Range: l.rangeOf(leaf)}
	})
}

// something returns a pointer or a reference that is not nil.
func something(t types.Type, what string) value {
	if pointee(t) != t {
		return single(t, program.Unknown{What: causeOf(what), Range: nonNil})
	}
	return single(t, program.Unknown{What: causeOf(what), Range: program.Range{Min: nonNil.Min, Max: nonNil.Min}})
}

func (l *lowerer) constant(t types.Type, c constant.Value) value {
	switch {
	case c.Kind() == constant.Bool && constant.BoolVal(c):
		return single(t, yes)
	case c.Kind() == constant.Bool:
		return single(t, no)
	case c.Kind() == constant.String && isString(t):
		text := &program.Derived{Operation: c.ExactString(), Name: "text", What: causeOf("the text of a constant"), Shape: program.Hidden}
		return value{t, []program.Expr{program.Integer(int64(len(constant.StringVal(c)))), text}}
	case isInteger(t):
		if n, isWhole := new(big.Int).SetString(constant.ToInt(c).ExactString(), 10); isWhole {
			return single(t, number(n))
		}
	}
	return l.unknown(t, "a constant")
}

// snapshot fixes a value as it is now.
func (l *lowerer) snapshot(v value) value {
	kept := value{v.typ, slices.Clone(v.parts)}
	for i, leaf := range l.leavesOf(v.typ) {
		if part := v.parts[i]; part != nil && constantOf(part) == nil {
			temporary := l.variable("value", leaf, true)
			kept.parts[i] = temporary
			l.emit(program.Set(temporary, part))
		}
	}
	return kept
}

// reused returns a value that may be used several times, before anything is assigned.
func (l *lowerer) reused(v value) value {
	const small = 8
	kept := value{v.typ, slices.Clone(v.parts)}
	for i, leaf := range l.leavesOf(v.typ) {
		if part := v.parts[i]; part != nil && !program.IsRepeatable(part, small) {
			temporary := l.variable("value", leaf, true)
			kept.parts[i] = temporary
			l.emit(program.Set(temporary, part))
		}
	}
	return kept
}

// pointersIn lists the parts of some values that may lead to memory which is followed.
func (l *lowerer) pointersIn(values ...value) (pointers []program.Expr) {
	for _, v := range values {
		for i, leaf := range l.leavesOf(v.typ) {
			if leaf.kind >= data && v.parts[i] != nil && constantOf(v.parts[i]) == nil && !isString(leaf.typ) {
				pointers = append(pointers, v.parts[i])
			}
		}
	}
	return pointers
}

// leak says that what some values lead to may be kept in ways that are not shown.
func (l *lowerer) leak(values ...value) {
	if pointers := l.pointersIn(values...); len(pointers) > 0 {
		l.emit(program.Clobber{Keeps: pointers})
	}
}

// assigned converts a value as an assignment does, and also between a type parameter and the type that it has.
func (l *lowerer) assigned(v value, to types.Type) value {
	basic, _ := v.typ.(*types.Basic)
	_, isBoxed := survey.Core(to).(*types.Interface)
	_, wasBoxed := survey.Core(v.typ).(*types.Interface)
	switch {
	case basic != nil && basic.Kind() == types.UntypedNil:
		return l.zero(to)
	case isBoxed && !wasBoxed && !l.isBlob(v.typ):
		l.leak(v)
		return something(to, "a value in an interface")
	case slices.EqualFunc(l.leavesOf(v.typ), l.leavesOf(to), func(a, b leaf) bool { return a.kind == b.kind && slices.Equal(a.fields, b.fields) }):
		return l.narrowed(v, to)
	}
	l.leak(v)
	return l.unknown(to, "a value of a type parameter")
}

// narrowed gives a value a type with the same leaves. Only generic code can make their ranges differ.
func (l *lowerer) narrowed(v value, to types.Type) value {
	kept := value{to, slices.Clone(v.parts)}
	for i, leaf := range l.leavesOf(to) {
		if own := l.leavesOf(v.typ)[i]; leaf.kind <= length && own.typ != leaf.typ && constantOf(v.parts[i]) == nil {
			if wide, narrow := l.rangeOf(own), l.rangeOf(leaf); wide.Max.Cmp(narrow.Max) > 0 || wide.Min.Cmp(narrow.Min) < 0 {
				kept.parts[i] = program.Wrap{Operand: v.parts[i], Range: narrow}
			}
		}
	}
	return kept
}

// converted lowers T(v).
func (l *lowerer) converted(v value, to types.Type, n ast.Node) value {
	what := "the conversion " + l.quoted(n)
	from, isSlice := survey.Core(v.typ).(*types.Slice)
	into, toSlice := survey.Core(to).(*types.Slice)
	_, toPointer := survey.Core(to).(*types.Pointer)
	switch {
	case isInteger(to) && isInteger(v.typ):
		return single(to, l.wrap(l.reused(v).parts[0], to))
	case isSlice && isString(to) && isByte(from.Elem()):
		return value{to, []program.Expr{v.parts[0], program.Unknown{What: causeOf(what)}}}
	case toSlice && isString(v.typ) && isByte(into.Elem()):
		return value{to, []program.Expr{v.parts[0], l.allocate(to, n)}}
	case isSlice && (toPointer || l.isBlob(to)):
		l.mayStop(what)
	case isString(to) != isString(v.typ) && !types.IsInterface(to), hasInfo(to, types.IsNumeric):
	default:
		return l.assigned(v, to)
	}
	l.leak(v)
	return l.unknown(to, what)
}

func isByte(t types.Type) bool {
	return t.Underlying() == types.Typ[types.Uint8] || keyOf(t.Underlying()) == "byte"
}
