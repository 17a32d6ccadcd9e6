// Package memory removes memory from a function that has no calls.
//
//	while (s->len > 0) { s->len := s->len - 1; *p := 0 }
//
// becomes
//
//	while (len > 0) { len := len - 1; len := unknown }
//
// in which len is a cell: a variable for a [program.Derived] value. The invariant
// is that a cell has the value that its expression would have, or is unconstrained.
// So it becomes unknown at each write that may change that value: to an operand,
// or to a place that may overlap its own. Where a loop's own code does not show
// such a write, the cell keeps its value under a frame assumption, which is a [program.Proviso].
//
// Ghost cells count what is left of a string, a chain, a stream, a mask or a lap of a ring.
// Contents of arrays are not tracked, beyond the elements that the code names.
package memory

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// Rules are what a front end says of a function's memory.
type Rules struct {
	Aliasing program.Aliasing
	// IsPunned, if set, reports whether the code lays two places over each other in spite of the Aliasing. No condition may deny that.
	IsPunned func(stored, read *program.Place) bool
	// Inputs holds the pointers that the caller sets, each with the type that it points to.
	Inputs map[*program.Variable]string
	// Aimed holds the names of the shared variables and the members whose addresses are taken anywhere in the file.
	Aimed map[string]bool
	// Start gives variables their first values, which changes nothing.
	Start *program.Block
	// Bounded says that proofs of termination, too, need the inputs to fit a machine.
	Bounded bool
	// Assumption, if set, goes with each verdict that rests on memory which other code can reach.
	Assumption ir.Assumption
	// Spell, if set, names what a pointer from the caller leads to, in place of C's spelling. It gives "" for what is not to be picked.
	Spell func(pointer string, p *program.Place) string
}

type remover struct {
	Rules
	pointers
	cells
	function *program.Function
	// sccOf holds the place of each block in [program.SCCs], which serves as its time.
	sccOf  map[*program.Block]int
	blocks []*program.Block
	steps  []*step
	// start gives cells their first values.
	start program.Assign
}

// step is a statement, or the test that ends a block, with what has to be added around it.
type step struct {
	block *program.Block
	time  int
	// repeats says that it is in a cycle.
	repeats       bool
	before, after []program.Statement
	// assign is the statement, if it is or has become one. kept is any other that stays.
	assign program.Assign
	kept   program.Statement
	// carried holds the cells that have been given their own new values.
	// For those that are also updated, these allow for what the step writes to memory.
	carried, updated []*program.Variable

	// evaluations are those of the statement's cells.
	evaluations []evaluation
	// uses holds those cells too, and the ones that only a fact or a comment speaks of.
	uses []*cell
	// stored is set for a write to one place, and clobber for code that is not shown.
	stored  *access
	clobber *program.Clobber
	through targets
	// pointer is that of a store, over cells. isRelinked says that its effect on every chain has been added.
	pointer    program.Expr
	isRelinked bool
	// move is that of a clobber, over cells.
	move []program.Expr
	// original is the statement before its cells were made.
	original program.Statement
}

// Remove leaves a function with numbers only. It refuses one that would take too long.
func Remove(f *program.Function, rules Rules) *program.Gap {
	r := &remover{Rules: rules, function: f, sccOf: map[*program.Block]int{}, cells: newCells()}
	repeats := map[*program.Block]bool{}
	for time, scc := range program.SCCs(f.Entry) {
		for _, b := range scc {
			r.sccOf[b], repeats[b] = time, len(scc) > 1 || b.Then == b || b.Else == b
		}
		r.blocks = append(r.blocks, scc...)
	}
	r.pointers = followPointers(r.blocks, rules.Inputs, f.Interface.Lent)
	marks := map[*program.Block]*program.Loop{}
	for _, loop := range slices.Concat(f.Starts, f.Loops) {
		if loop.Head != nil {
			marks[loop.Head] = loop
		}
	}
	for _, b := range r.blocks {
		if marks[b] != nil {
			r.keepNamed(marks[b])
		}
		r.read(b, repeats[b])
	}
	r.boundScans()
	r.countCharacters()
	r.countNodes()
	r.countInput()
	r.keepIndicators()
	r.countBits()
	r.countMatches()
	r.countGaps(marks)
	live := r.findLive()
	if !r.forget(live) {
		return &program.Gap{Kind: program.TooManyStores}
	}
	r.writeBack()
	r.limitBounds()
	for _, loop := range marks {
		r.rename(loop, live.atHead[loop.Head])
	}
	return nil
}

// keepNamed makes cells, at a loop's head or a function's start, for what its comments speak of.
func (r *remover) keepNamed(loop *program.Loop) {
	s := &step{block: loop.Head}
	for _, name := range loop.Names {
		r.numeric(s, loop.Lookup(name), nil)
	}
	s.evaluations, r.steps = nil, append(r.steps, s)
}

// read turns a block into steps over cells.
func (r *remover) read(b *program.Block, repeats bool) {
	next := func() *step {
		r.steps = append(r.steps, &step{block: b, time: r.sccOf[b], repeats: repeats})
		return r.steps[len(r.steps)-1]
	}
	for _, statement := range b.Statements {
		s := next()
		switch s.original = statement; statement := statement.(type) {
		case program.Store:
			r.readStore(s, statement)
		case program.Clobber:
			s.clobber = &statement
			if s.repeats {
				s.move = r.operandsOf(s, statement.Move, nil)
			}
			for _, pointer := range statement.Through {
				s.through = s.through.with(r.targetsOf(pointer)...)
			}
		case program.Assign:
			s.assign, _ = program.MapStatement(statement, func(e program.Expr) program.Expr { return r.numeric(s, e, nil) }).(program.Assign)
			for _, v := range s.assign.Targets {
				if r.watch(v); !v.IsPrivate() {
					s.stored = wholeOf(v.Object)
				}
			}
		case program.Given:
			s.kept = program.Given{Fact: r.numeric(s, statement.Fact, nil), About: r.numeric(s, statement.About, nil)}
			// A fact is no evaluation: its reads need not happen.
			s.evaluations = nil
		case program.Note:
			s.kept, s.evaluations = program.Set(statement.Target, r.numeric(s, statement.Value, nil)), nil
		case program.Consume:
			s.original = program.MapStatement(statement, func(e program.Expr) program.Expr { return r.numeric(s, e, nil) })
		}
	}
	if b.Cond != nil {
		b.Cond = r.numeric(next(), b.Cond, nil)
	}
}

func (r *remover) readStore(s *step, store program.Store) {
	operands := r.operandsOf(s, store.To.Operands, nil)
	if s.stored = r.accessOf(store.To, operands); store.To.Place.Root == nil {
		s.pointer = operands[0]
	}
	if store.Value == nil {
		return
	}
	value := r.numeric(s, store.Value, nil)
	if c := r.cellOf(store.To, operands); c != nil {
		s.assign = program.Set(c.variable, value)
	}
}

func (r *remover) writeBack() {
	for _, b := range r.blocks {
		b.Statements = nil
	}
	for _, s := range r.steps {
		b := s.block
		if b.Statements = append(b.Statements, s.before...); s.kept != nil {
			b.Statements = append(b.Statements, s.kept)
		}
		if len(s.assign.Targets) > 0 {
			b.Statements = append(b.Statements, s.assign)
		}
		b.Statements = append(b.Statements, s.after...)
	}
	entry := &program.Block{Then: r.function.Entry}
	for i, v := range r.start.Targets {
		entry.Statements = append(entry.Statements, program.Set(v, r.start.Values[i]))
	}
	for _, c := range r.inputs {
		if limits := c.variable.Machine; r.Bounded && limits.Min != nil && c.node.Pointee == "" {
			entry = &program.Block{Cond: within(c.variable, limits), Then: entry}
		}
	}
	r.function.Entry = entry
}

// rename makes a loop's names stand for cells, where those are kept up to date at its head.
func (r *remover) rename(loop *program.Loop, live *bitset.BitSet) {
	isLive := func(c *cell) bool { return live == nil || live.Test(c.index) }
	byNode, byName, direct, lookup := r.byNode, r.byName, r.direct, loop.Lookup
	variableOf := func(e program.Expr) program.Expr {
		d, isDerived := e.(*program.Derived)
		switch c := byNode[d]; {
		case !isDerived:
			return e
		case direct[d] != nil:
			return direct[d]
		case c != nil && isLive(c):
			return c.variable
		}
		return nil
	}
	loop.Lookup = func(name string) program.Expr {
		if found := variableOf(lookup(name)); found != nil {
			return found
		}
		// These are named after their one operand.
		for _, c := range byName[name] {
			if owner := c.variable.Operands; isLive(c) &&
				(len(owner) == 0 || c.isLabelled || loop.Lookup(owner[0].Name) == program.Expr(owner[0])) {
				return c.variable
			}
		}
		return nil
	}
	for i, limit := range loop.Limits {
		loop.Limits[i].Of = variableOf(limit.Of)
	}
	loop.Limits = slices.DeleteFunc(loop.Limits, func(limit program.Limit) bool { return limit.Of == nil })
}
