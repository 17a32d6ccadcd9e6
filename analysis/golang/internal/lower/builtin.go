package lower

import (
	"go/ast"
	"go/types"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

func (l *lowerer) builtin(e *ast.CallExpr) value {
	name, t, what := l.Text(ast.Unparen(e.Fun)), l.Info.TypeOf(e), "the result of "+l.quoted(e)
	switch name {
	case "make":
		return l.made(e, t)
	case "new":
		if l.Info.Types[e.Args[0]].IsType() {
			return l.boxed(l.zero(pointee(t)), t, e)
		}
		return l.boxed(l.assigned(l.value(e.Args[0]), pointee(t)), t, e)
	}
	operands := l.operands(e.Args...)
	switch name {
	case "len", "cap":
		return l.measure(operands[0], name == "cap", e)
	case "append":
		return l.appended(operands, e, t)
	case "min", "max":
		return l.extreme(operands, name == "max", t, what)
	case "copy":
		return l.copied(operands[0], operands[1], what)
	case "delete":
		l.remove(operands[0], e.Args[0], e.Args[len(e.Args)-1])
	case "clear":
		l.cleared(operands[0], e.Args[0])
	case "close":
		l.await("the channel " + l.quoted(e.Args[0]))
	case "panic":
		l.leak(operands...)
		l.jump(nil)
	case "print", "println":
	default:
		return l.unknown(t, what)
	}
	return value{}
}

func (l *lowerer) measure(v value, isCapacity bool, e *ast.CallExpr) value {
	what := "the result of " + l.quoted(e)
	unknown := program.Unknown{What: causeOf(what), Range: program.Range{Min: natural.Min, Max: l.ranges(intType)[0].Max}}
	if array, _ := survey.Core(pointee(v.typ)).(*types.Array); array != nil {
		return single(intType, program.Integer(array.Len()))
	}
	switch of := l.leavesOf(v.typ)[0]; {
	case of.kind == table:
		return single(intType, l.mapSize(v, e.Args[0]))
	case of.kind != length:
		return single(intType, unknown)
	case !isCapacity:
		return single(intType, v.parts[0])
	}
	unknown.Range = l.rangeOf(l.leavesOf(v.typ)[0])
	room := l.snapshot(single(intType, unknown))
	l.given(room.parts[0], lessEq(v.parts[0], room.parts[0]))
	return room
}

func (l *lowerer) made(e *ast.CallExpr, t types.Type) value {
	sizes := l.operands(e.Args[1:]...)
	if _, isMap := survey.Core(t).(*types.Map); isMap {
		return l.newMap(t, e, 0)
	}
	count, room := zero, zero
	if len(sizes) > 0 {
		count, room = sizes[0].parts[0], sizes[len(sizes)-1].parts[0]
	}
	// A witness may ask for no more bytes than any machine has.
	most := int64(1 << 24)
	if container, _ := survey.Core(t).(interface{ Elem() types.Type }); !survey.IsGeneric(container.Elem()) {
		most /= max(1, l.Sizes.Sizeof(container.Elem()))
	} else {
		most = 1
	}
	l.require(between(zero, count, room))
	l.require(or(lessEq(room, program.Integer(most)), luckily("the memory for "+l.quoted(e))))
	of := l.leavesOf(t)[0]
	if of.kind != length {
		return something(t, "the channel "+l.quoted(e))
	}
	// No proof may count on a lack of memory.
	longest := number(l.rangeOf(of).Max)
	return value{t, []program.Expr{choose(lessEq(count, longest), count, longest), l.allocate(t, e)}}
}

func (l *lowerer) appended(operands []value, e *ast.CallExpr, t types.Type) value {
	slice, _ := survey.Core(t).(*types.Slice)
	whole := l.snapshot(l.assigned(operands[0], t))
	var more program.Expr = program.Integer(int64(len(operands) - 1))
	if e.Ellipsis.IsValid() {
		more = l.snapshot(single(intType, l.lengthOf(operands[1], "the length of "+l.quoted(e.Args[1])))).parts[0]
		l.barLongJoin(add(whole.parts[0], more), t, e)
	} else {
		l.leak(operands[1:]...)
	}
	l.overwrite(slice.Elem(), whole.parts[1])
	moved := choose(program.Maybe(causeOf("whether "+l.quoted(e)+" moves its slice")), l.allocate(t, e), whole.parts[1])
	return l.snapshot(value{t, []program.Expr{l.grown(add(whole.parts[0], more), t), moved}})
}

// lengthOf is for a slice, a string, nil, or a value of a type parameter that may be either.
func (l *lowerer) lengthOf(v value, what string) program.Expr {
	if v.parts[0] == nil {
		return program.Unknown{What: causeOf(what), Range: l.rangeOf(leaf{kind: length, typ: types.Typ[types.String]})}
	}
	return v.parts[0]
}

func (l *lowerer) extreme(operands []value, isGreatest bool, t types.Type, what string) value {
	if !isInteger(t) {
		return l.unknown(t, what)
	}
	best := operands[0].parts[0]
	for _, other := range operands[1:] {
		low, high := best, other.parts[0]
		if isGreatest {
			best = choose(less(low, high), high, low)
		} else {
			best = choose(less(high, low), high, low)
		}
		best = l.reused(single(t, best)).parts[0]
	}
	return single(t, best)
}

func (l *lowerer) copied(to, from value, what string) value {
	slice, _ := survey.Core(to.typ).(*types.Slice)
	lengths := []value{single(intType, to.parts[0]), l.reused(single(intType, l.lengthOf(from, what)))}
	count := l.snapshot(l.extreme(lengths, false, intType, what))
	l.overwrite(slice.Elem(), to.parts[1])
	return count
}

func (l *lowerer) cleared(v value, from ast.Expr) {
	switch core := survey.Core(v.typ).(type) {
	case *types.Map:
		l.clearMap(v, from)
	case *types.Slice:
		l.overwrite(core.Elem(), v.parts[1])
	default:
		panic(unsupported("`clear` of a value of a type parameter"))
	}
}
