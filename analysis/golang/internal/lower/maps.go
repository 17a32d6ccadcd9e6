package lower

import (
	"go/ast"
	"go/types"
	"math/big"

	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/program"
)

// A map has three kinds of cell: its size, a stamp that changes when it gains a key, and whether it still has the key of a range's turn.

// isPlainKey reports whether a key always equals itself, and never panics.
func isPlainKey(t types.Type) bool {
	_, isPointer := survey.Core(t).(*types.Pointer)
	return isPointer || isInteger(t) || isString(t) || hasInfo(t, types.IsBoolean)
}

func (l *lowerer) mapCell(m value, which string, from ast.Expr, more ...program.Expr) *program.Derived {
	d := &program.Derived{
		Operation: which, Operands: append([]program.Expr{m.parts[0]}, more...), Kind: program.Load, Name: "map", What: causeOf("the keys of a map"), Range: natural,
		Place: &program.Place{Path: []string{which}, Base: keyOf(m.typ), Holds: which, Access: &access{typ: m.typ, ofMap: which}},
	}
	if which == survey.MapSize {
		d.Range.Max = l.rangeOf(leaf{kind: length, typ: types.Typ[types.String]}).Max
	} else {
		d.Shape = program.Hidden
	}
	if from == nil || which == survey.MapHas {
		return d
	}
	name := map[string]string{survey.MapSize: "len", survey.MapKeys: "keys"}[which]
	d.Name, d.Own = name+"("+l.Text(from)+")", l.depth == 0 && l.namesIn(from) != nil
	d.What = causeOf("the memory read `" + d.Name + "`")
	return l.aliased(d, l.namesIn(from))
}

func (l *lowerer) mapSize(m value, from ast.Expr) program.Expr {
	size := l.mapCell(m, survey.MapSize, from)
	l.given(size, implies(equal(m.parts[0], zero), equal(size, zero)))
	return size
}

func (l *lowerer) newMap(t types.Type, n ast.Node, entries int) value {
	m := single(t, l.allocate(t, n))
	size := program.Unknown{What: causeOf("the keys of " + l.quoted(n)), Range: program.Range{Min: big.NewInt(int64(min(entries, 1))), Max: big.NewInt(int64(entries))}}
	l.emit(program.Store{To: l.mapCell(m, survey.MapSize, nil), Value: size})
	return m
}

// has returns whether a map has a key, and the cell that says so.
func (l *lowerer) has(m value, key ast.Expr) (program.Expr, *program.Derived) {
	var token program.Expr = program.Unknown{What: causeOf("the key " + l.quoted(key))}
	name, _ := ast.Unparen(key).(*ast.Ident)
	if v, _ := l.Info.Uses[name].(*types.Var); l.keys[v] != nil {
		token = l.keys[v]
	}
	table, isMap := survey.Core(m.typ).(*types.Map)
	if !isMap {
		panic(unsupported("`delete` from a value of a type parameter"))
	}
	if !isPlainKey(table.Key()) {
		l.mayStop("the key " + l.quoted(key))
	}
	cell := l.mapCell(m, survey.MapHas, nil, token)
	cell.What = causeOf("whether the map has the key " + l.quoted(key))
	return l.snapshot(single(types.Typ[types.Bool], less(zero, cell))).parts[0], l.mapCell(m, survey.MapHas, nil, token)
}

func (l *lowerer) insert(m value, entry *ast.IndexExpr) {
	l.requireNonNil(m.parts[0])
	had, cell := l.has(m, entry.Index)
	size, stamp := l.mapSize(m, entry.X), l.mapCell(m, survey.MapKeys, entry.X)
	l.given(had, implies(had, less(zero, size)))
	more := l.grown(add(size, one), types.Typ[types.String])
	l.emit(program.Store{To: l.mapCell(m, survey.MapSize, entry.X), Value: choose(had, size, more)})
	l.emit(program.Store{To: l.mapCell(m, survey.MapKeys, entry.X), Value: choose(had, stamp, program.Unknown{What: causeOf("the keys that " + l.quoted(entry) + " may add"), Range: natural})})
	l.emit(program.Store{To: cell, Value: one})
}

func (l *lowerer) remove(m value, from, key ast.Expr) {
	had, cell := l.has(m, key)
	size := l.mapSize(m, from)
	l.emit(program.Given{Fact: implies(had, less(zero, size))})
	l.emit(program.Store{To: l.mapCell(m, survey.MapSize, from), Value: choose(had, sub(size, one), size)})
	l.emit(program.Store{To: cell, Value: zero})
}

func (l *lowerer) clearMap(m value, from ast.Expr) {
	l.emit(program.Store{To: l.mapCell(m, survey.MapSize, from), Value: zero})
	l.emit(program.Store{To: l.mapCell(m, survey.MapHas, nil, program.Unknown{}), Value: zero})
}

// overMap has at most a turn for each key, unless the map gains one, and has fewer if it loses one.
func (l *lowerer) overMap(s *ast.RangeStmt, t *types.Map) iteration {
	m, what := l.reused(l.value(s.X)), "an entry of "+l.quoted(s.X)
	first := l.snapshot(m).parts[0]
	it := l.countdown(s, l.mapSize(m, s.X))
	seen, isFirst := &program.Variable{Name: "stamp", Temporary: true}, l.variable("first", leaf{kind: boolean}, true)
	l.emit(program.Set(seen, l.mapCell(m, survey.MapKeys, s.X)))
	l.emit(program.Set(isFirst, yes))
	it.goesOn = func() program.Expr {
		return and(less(zero, it.left), or(isFirst, program.Maybe(causeOf("the keys that "+l.quoted(s.X)+" has lost"))))
	}
	name, _ := s.Key.(*ast.Ident)
	key, _ := l.Info.Defs[name].(*types.Var)
	it.turn = func() []value {
		if key != nil && !l.UseOf(key).IsAssigned && isPlainKey(t.Key()) {
			token := &program.Variable{Name: "key", Temporary: true}
			l.keys[key] = token
			l.emit(program.Set(token, token.Forgotten(causeOf(what))))
			has := l.mapCell(m, survey.MapHas, nil, token)
			l.given(has, implies(equal(m.parts[0], first), less(zero, has)))
		}
		return []value{l.unknown(t.Key(), what), l.unknown(t.Elem(), what)}
	}
	it.step = func() {
		isSame := and(equal(m.parts[0], first), equal(seen, l.mapCell(m, survey.MapKeys, s.X)))
		l.emit(program.Set(it.left, choose(isSame, sub(it.left, one), it.left.Forgotten(causeOf("the keys that "+l.quoted(s.X)+" may gain")))))
		l.emit(program.Set(isFirst, no))
	}
	return it
}
