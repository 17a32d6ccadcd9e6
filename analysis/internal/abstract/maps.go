package abstract

import (
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// A map has three kinds of cell: its size, a stamp that changes when it gains a key, and whether it still has the key of a range's turn.

// mapRange is the state of a range over a map, which has at most a turn for each key unless the map gains one.
type mapRange struct {
	// first is the map at the start, and stamp its stamp. current is the map as the source names it, which may have changed since.
	first, stamp, current program.Expr
	isFirstTurn           *program.Variable
	// key stands for that of the current turn.
	key *program.Variable
	// start is the operation that began the range, which has the map's type and spelling.
	start *ir.MapUse
}

// mapCell returns one of a map. Only the size has a type in the source.
func (b *builder) mapCell(use *ir.MapUse, which string, operands ...program.Expr) *program.Derived {
	header := use.Type.Element
	p := (&place{typ: header, base: header, operands: operands[:1], spelling: use.Spelling}).partOfMap(which)
	p.operands = operands
	d := b.derived(p.contents())
	// A condition may speak of the keys, though they are no number.
	d.Own = b.depth == 0 && which != ir.MapHas && use.Spelling.Expansion != ""
	return b.aliased(d, p.spelling)
}

// partOfMap returns the place of one kind of cell, in what a map points to.
func (p *place) partOfMap(which string) *place {
	member := p.typ.Member(which)
	part := p.step(which, member.Type)
	part.format, part.spelling = member.Format, formatted(p.spelling, member.Format)
	return part
}

func (b *builder) mapSize(use *ir.MapUse, table program.Expr) program.Expr {
	size := b.mapCell(use, ir.MapSize, table)
	b.given(size, implies(equal(table, zero), equal(size, zero)))
	return size
}

func (b *builder) storeInMap(use *ir.MapUse, which string, value program.Expr, operands ...program.Expr) {
	b.emit(program.Store{To: b.mapCell(use, which, operands...), Value: value})
}

func (b *builder) useMap(m *modelled) {
	use := m.Map
	if use.Op == ir.MakeMap {
		b.storeInMap(use, ir.MapSize, zero, m.results[0].expr)
		return
	}
	table := b.reusable(m.arguments[0]).expr
	keys := program.Cause{Kind: program.MapKeys, Subject: use.Spelling.Text}
	switch use.Op {
	case ir.MeasureMap:
		m.results[0].expr = b.mapSize(use, table)
	case ir.InsertKey:
		b.stopUnless(not(equal(table, zero)))
		b.sparingRange(b.ranges[use.Loop], func() { b.insertKey(use, table, keys) })
	case ir.DeleteKey:
		had, key := b.hasKey(use, table, keys)
		size := b.mapSize(use, table)
		b.emit(program.Given{Fact: implies(had, less(zero, size))})
		b.storeInMap(use, ir.MapSize, choose(had, sub(size, one), size), table)
		b.storeInMap(use, ir.MapHas, zero, table, key)
	case ir.ClearMap:
		b.storeInMap(use, ir.MapSize, zero, table)
		b.storeInMap(use, ir.MapHas, zero, table, b.unknownOf(voidPointer, keys))
	case ir.StartRange:
		b.startRange(use, table)
	case ir.NextTurn:
		m.results[0].expr = b.nextTurn(use, keys)
	default:
		b.endTurn(use, keys)
	}
}

// hasKey returns whether a map has the key of an operation, and what stands for that key.
func (b *builder) hasKey(use *ir.MapUse, table program.Expr, keys program.Cause) (had, key program.Expr) {
	key = b.unknownOf(voidPointer, keys)
	if turn := b.ranges[use.Loop]; turn != nil {
		key = turn.key
	}
	cell := b.mapCell(use, ir.MapHas, table, key)
	cell.What = keys
	return b.snapshot(truthValue(less(zero, cell))).expr, key
}

func (b *builder) insertKey(use *ir.MapUse, table program.Expr, keys program.Cause) {
	had, key := b.hasKey(use, table, keys)
	size, stamp := b.mapSize(use, table), b.mapCell(use, ir.MapKeys, table)
	b.given(had, implies(had, less(zero, size)))
	b.stopUnless(less(size, number(b.module.Debug.Longest)))
	b.storeInMap(use, ir.MapSize, choose(had, size, add(size, one)), table)
	b.storeInMap(use, ir.MapKeys, choose(had, stamp, program.Unknown{What: keys, Range: stamp.Range}), table)
	b.storeInMap(use, ir.MapHas, one, table, key)
}

// sparingRange makes an insertion. If that is of the key of a range's turn, and the map of the range still has that key, then
// the map of the range stays as it is: either the insertion is into another map, or it replaces a value.
func (b *builder) sparingRange(turn *mapRange, insert func()) {
	if turn == nil {
		insert()
		return
	}
	cells := func() []program.Expr {
		return []program.Expr{
			b.mapCell(turn.start, ir.MapHas, turn.current, turn.key),
			b.mapCell(turn.start, ir.MapKeys, turn.current),
			b.mapCell(turn.start, ir.MapSize, turn.current),
		}
	}
	var before []program.Expr
	for _, cell := range cells() {
		saved := &program.Variable{Name: "saved", Temporary: true}
		b.emit(program.Note{Target: saved, Value: cell})
		before = append(before, saved)
	}
	insert()
	had := less(zero, before[0])
	for i, cell := range cells() {
		b.given(cell, implies(had, equal(cell, before[i])))
	}
}

func (b *builder) startRange(use *ir.MapUse, table program.Expr) {
	turn := &mapRange{
		current: table, first: b.snapshot(value{expr: table, typ: use.Type, spelling: ir.Spelling{Name: "value"}}).expr,
		isFirstTurn: newVariable("first", truthType), key: &program.Variable{Name: "key", Temporary: true},
	}
	turn.isFirstTurn.Temporary = true
	stamp := &program.Variable{Name: "stamp", Temporary: true}
	b.emit(program.Set(b.variableOf(b.storageOf(use.Loop.Count)), b.mapSize(use, table)))
	b.emit(program.Set(stamp, b.mapCell(use, ir.MapKeys, table)))
	b.emit(program.Set(turn.isFirstTurn, one))
	turn.stamp, turn.start = stamp, use
	if b.ranges == nil {
		b.ranges = map[*ir.Loop]*mapRange{}
	}
	b.ranges[use.Loop] = turn
}

// nextTurn returns 1 if there is one, and else 0. A map that has lost keys has fewer.
func (b *builder) nextTurn(use *ir.MapUse, keys program.Cause) program.Expr {
	turn, left := b.ranges[use.Loop], b.variableOf(b.storageOf(use.Loop.Count))
	goesOn := b.snapshot(truthValue(and(less(zero, left), or(turn.isFirstTurn, maybe(keys))))).expr
	b.emit(program.Set(turn.key, b.unknownOf(voidPointer, keys)))
	has := b.mapCell(use, ir.MapHas, turn.current, turn.key)
	b.given(has, implies(and(goesOn, equal(turn.current, turn.first)), less(zero, has)))
	return goesOn
}

func (b *builder) endTurn(use *ir.MapUse, keys program.Cause) {
	turn, left := b.ranges[use.Loop], b.variableOf(b.storageOf(use.Loop.Count))
	isSame := and(equal(turn.current, turn.first), equal(turn.stamp, b.mapCell(use, ir.MapKeys, turn.current)))
	b.emit(program.Set(left, choose(isSame, sub(left, one), b.unknownOf(use.Loop.Count.Type, keys))))
	b.emit(program.Set(turn.isFirstTurn, zero))
}
