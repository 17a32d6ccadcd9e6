package abstract

import (
	"slices"

	"lariat/analysis/internal/program"
)

// advancing runs the writes of a call that keeps its place in a string in a pointer of the caller's, as `strsep` does.
//
// Each token moves that cursor on within its array, or sets it to null. So fewer bytes are left from it, whatever the program stores there.
func (b *builder) advancing(m *modelled, write func()) {
	cursor := b.cursorOf(m)
	if cursor == nil {
		write()
		return
	}
	now := func() program.Expr {
		if cursor.isWhole() {
			return b.variableOf(cursor.root)
		}
		return b.derived(cursor.contents())
	}
	left, took := restOf(now(), cursor.spelling.Name), not(equal(now(), zero))
	if m.Cursor.IsRestarted {
		start := b.reusable(m.arguments[0])
		if !isZero(start.expr) {
			left = program.If{Cond: equal(start.expr, zero), Then: left, Else: restOf(start.expr, start.spelling.Name)}
		}
		took = not(equal(b.formulaOf(m, "r0"), zero))
	} else if len(m.results) > 0 {
		m.results[0] = b.snapshot(value{expr: now(), typ: m.results[0].typ, spelling: m.spelling, cause: m.results[0].cause})
	}
	most := &program.Variable{Name: m.spelling.Name, Temporary: true}
	b.emit(program.Note{Target: most, Value: sub(left, choose(took, one, zero))})
	write()
	about := now()
	if m.Cursor.IsRestarted {
		about = m.results[0].expr
	}
	// Slicing keeps a fact only if it names something that matters.
	fact := and(lessEq(restOf(now(), cursor.spelling.Name), most), program.Binary{Op: program.Equal, Left: about, Right: about})
	b.emit(program.Given{Fact: program.Provided{Proviso: program.Overall(program.Strings), About: about, Then: fact, Otherwise: one}})
}

// cursorOf returns the pointer that a call moves on, or nil if there is none, or if the call's own writes could make it another.
func (b *builder) cursorOf(m *modelled) *place {
	if m.Cursor == nil || m.Cursor.IsRestarted && len(m.results) == 0 {
		return nil
	}
	address := m.arguments[m.Cursor.Argument]
	if address.uncast != nil {
		address = *address.uncast
	}
	if address.isScratch {
		return nil
	}
	p, skew := b.pointee(address)
	isAtRisk := func(e program.Expr) bool { return dependsOnEffects(e) || !program.IsRepeatable(e, program.MaxOperand) }
	if skew != 0 || !isText(p.typ) || p.isVolatile || p.root != nil && p.root.object.Volatile || slices.ContainsFunc(p.operands, isAtRisk) {
		return nil
	}
	if p.spelling.Name == "" {
		p = p.spelt(m.Cursor.Spelling)
	}
	return p
}

// restOf returns the number of bytes from a pointer to the end of its array, which is 0 for null.
func restOf(pointer program.Expr, name string) program.Expr {
	return &program.Derived{Operation: program.Rest.Function(), Counts: program.Rest, Name: name, Operands: []program.Expr{pointer}}
}
