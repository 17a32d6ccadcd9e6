package interp

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// The test that a run repeats.
//
// A round runs from one visit to the head to a later one. Its inputs are the cells that it read before it wrote them.
// A cell feeds the round if a decision depends on it, or if the last value of a cell that feeds does. If each such cell
// has the value that it had, then the next round makes the same decisions and leaves the same values, and so on for ever.
// Cells that feed nothing, such as a count for a log, may change. widen.go has the case in which some that feed do.

// Cell is a register of the loop's function, or a scalar in memory.
type Cell struct {
	// Register is set if IsInMemory is not. Reader is the load that first read a cell in memory.
	Register  ir.Register
	Reader    Place
	IsPointer bool

	object       *Object
	offset, size int64
	// written is the epoch of its last write before the read.
	written int32
}

// IsInMemory tells the two kinds of cell apart.
func (c *Cell) IsInMemory() bool { return c.object != nil }

// IsShared reports whether code that the run has not seen could reach a cell. What the run has allocated is its own until it starts a thread.
func (t *Trace) IsShared(c *Cell) bool {
	switch o := c.object; {
	case o == nil || o.isLibrarys():
		return false
	case o.kind == madeUpObject || o.isLasting || o.shadow.mayBeChanged:
		return true
	default:
		return t.HasThreads && o.kind != stackObject
	}
}

// WasHandedOut reports whether code that was not run has had the chance to change a cell.
func (c *Cell) WasHandedOut() bool { return c.object != nil && c.object.shadow.mayBeChanged }

// Origin returns the place of a cell in made-up memory.
func (c *Cell) Origin() (origin Origin, offset int64, isMadeUp bool) {
	if c.object == nil || c.object.shadow.initial == nil {
		return 0, 0, false
	}
	return c.object.shadow.origin, c.object.address + c.offset - c.object.entry(), true
}

// Source is a cell that feeds a round, with its values at both ends.
type Source struct {
	Cell
	Before, After TermID
	// Steers says that it feeds a decision that does, and Tested that it feeds the loop's own test.
	Steers, Tested bool
	// SteersOwn says that it feeds a decision that is not aside.
	SteersOwn bool
	HasMoved  bool
	// IsDisturbed says that a foreign call in the round was handed the way to it.
	IsDisturbed bool
}

// Round is a stretch between two visits to the head.
type Round struct {
	// Visit is the number of its first visit, and Length the number of iterations.
	Visit, Length int
	// First and End bound its decisions, and FirstCall and EndCall its foreign calls.
	First, End, FirstCall, EndCall int
	Sources                        []Source
	// Picks are the foreign calls whose results steer it. Disturbers are those that may have changed memory that does.
	Picks, Disturbers []int
	// IsVolatile says that it is steered by something that may change at any time.
	IsVolatile bool
	// IsTestStill says that the loop's own test was made, and that nothing which feeds it has changed or could be changed unseen.
	IsTestStill bool
	// IsOwnCourseStill says the same of all the decisions that are not aside.
	IsOwnCourseStill bool
}

// Cycle is a round that repeats for ever.
type Cycle struct {
	Round
	// MayCrash says that an address, a size or a divisor varies without bound, so that the run may end in a crash instead.
	MayCrash bool
	// MayOverflow says that strict arithmetic, on which no decision depends, must in the end overflow.
	MayOverflow bool
	// extents holds how many bytes of some made-up objects later rounds use. Those that have not been read must be 0.
	extents map[Origin]int64
}

// mark says what a term feeds.
type mark uint8

const (
	feedsCrash mark = 1 << iota
	feedsCourse
	feedsTest
	// feedsOwnCourse leaves out the decisions that are aside.
	feedsOwnCourse
	// feedsOverflow is for the operands of strict arithmetic.
	feedsOverflow
)

// slice is the backward slice of a round.
type slice struct {
	*tracer
	m     *Machine
	frame *frame
	from  *visit
	// end is the number of terms that the round has. Those after it give the present values of cells.
	end     int
	sources []Source
	// sourceOf holds the index of the source of each carried term that is one.
	sourceOf map[TermID]int
	// presentOf holds the term of each place in memory whose present value has been asked for.
	presentOf map[Cell]TermID
	// renamed pairs each object that a pointer led to with the fresh one that has taken its place.
	renamed map[*Object]*Object
	// isBroken says that a cell that feeds is gone.
	isBroken bool
	pending  []TermID
}

// testRound sets the trace's Cycle, or else adds to its Rounds.
func (m *Machine) testRound(f *frame, from *visit, length int) {
	t := m.tracer
	isLong := length > shortestCycles
	if from.changes != t.changes || isLong && m.hasMovedAgain(f, from) {
		return
	}
	s := m.sliceOf(f, from, nil)
	if renamed := s.renaming(); renamed != nil {
		s = m.sliceOf(f, from, renamed)
	}
	round := s.round(length)
	cycle := &Cycle{Round: round}
	repeats := !s.isBroken && !round.IsVolatile && (!s.hasMoved(feedsCrash|feedsCourse) || s.staysWhenWidened(cycle))
	// What moves in the first rounds may yet come to rest, and then the run cannot crash.
	// A replay goes on instead, to see whether it does.
	if repeats && (!cycle.MayCrash || from.count >= shortestCycles && t.Picker == nil) {
		t.IsAssumed = t.IsAssumed || s.restsOnAssumption()
		cycle.MayOverflow = s.mayOverflow()
		t.Cycle = cycle
	} else if !isLong {
		t.Rounds = append(t.Rounds, round)
	}
}

// hasMovedAgain is a quick test for a long round: a register that steered the last short one is not what it was at the round's start.
func (m *Machine) hasMovedAgain(f *frame, from *visit) bool {
	t := m.tracer
	if len(t.Rounds) == 0 {
		return false
	}
	for id := from.terms; id < len(t.Terms) && t.Terms[id].Kind != OperationTerm; id++ {
		term := &t.Terms[id]
		if term.Kind != CarriedTerm || t.cells[term.Ref].object != nil {
			continue
		}
		register := t.cells[term.Ref].Register
		steers := func(s Source) bool { return s.Steers && !s.IsPointer && !s.IsInMemory() && s.Register == register }
		if m.registers[f.firstRegister+int(register)].bits != term.Bits && slices.ContainsFunc(t.Rounds[len(t.Rounds)-1].Sources, steers) {
			return true
		}
	}
	return false
}

func (m *Machine) sliceOf(f *frame, from *visit, renamed map[*Object]*Object) *slice {
	t := m.tracer
	s := &slice{tracer: t, m: m, frame: f, from: from, end: len(t.Terms), sourceOf: map[TermID]int{}, presentOf: map[Cell]TermID{}, renamed: renamed}
	m.spend(int64(s.end-from.terms) / 8)
	t.marks = append(t.marks[:0], make([]mark, s.end-from.terms)...)
	// A recursive call that a quiet one makes depends on all that the quiet one has decided.
	heedsQuiet := t.Loop.IsRecursion && slices.ContainsFunc(m.frames[from.depth:], func(f frame) bool { return f.isQuiet })
	for i := range t.Decisions[from.decisions:] {
		switch d := &t.Decisions[from.decisions+i]; {
		case d.IsQuiet && !heedsQuiet || d.Kind == ChoiceDecision:
		case int(d.Depth) == from.depth && d.Kind == BranchDecision && slices.Contains(t.Loop.Tests, d.Instruction),
			d.Steers() && slices.Contains(t.Loop.TestCalls, d.Via):
			s.feed(d.Term, feedsCourse|feedsOwnCourse|feedsTest)
		case d.Steers() && !d.IsAside:
			s.feed(d.Term, feedsCourse|feedsOwnCourse)
		case d.Steers():
			s.feed(d.Term, feedsCourse)
		default:
			s.feed(d.Term, feedsCrash)
		}
	}
	for _, write := range t.transfers[from.transfers:] {
		// A round that frees an older object would free it twice, unless a fresh one has taken its place.
		s.isBroken = s.isBroken || write.isFreed && write.to.born < from.epoch && renamed[write.to] == nil
		s.feed(write.where, feedsCrash)
		s.feed(write.whence, feedsCrash)
		s.feed(write.size, feedsCrash)
	}
	return s
}

func (s *slice) markOf(id TermID) *mark {
	index := int(id) - s.from.terms
	if index >= len(s.marks) {
		s.marks = append(s.marks, make([]mark, index+1-len(s.marks))...)
	}
	return &s.marks[index]
}

// feed marks a term and all that it depends on within the round, and through the cells that it leads to.
func (s *slice) feed(id TermID, how mark) {
	for s.pending = append(s.pending[:0], id); len(s.pending) > 0; {
		id, s.pending = s.pending[len(s.pending)-1], s.pending[:len(s.pending)-1]
		if int(id) < s.from.terms || s.Terms[id].Kind == ConstantTerm {
			s.isBroken = s.isBroken || s.leadsToRenamed(id)
		}
		if int(id) < s.from.terms || *s.markOf(id)&how == how {
			continue
		}
		*s.markOf(id) |= how
		term := s.Terms[id]
		if term.Kind != CarriedTerm || !s.isSource(id) {
			s.pending = append(s.pending, term.X, term.Y)
			continue
		}
		if _, isKnown := s.sourceOf[id]; !isKnown {
			s.addSource(id)
		}
		s.pending = append(s.pending, s.sources[s.sourceOf[id]].After)
	}
}

// isSource reports whether a carried term holds what its cell did at the start of the round.
func (s *slice) isSource(id TermID) bool { return s.cells[s.Terms[id].Ref].written < s.from.epoch }

func (s *slice) addSource(id TermID) {
	source := Source{Cell: s.cells[s.Terms[id].Ref], Before: id, After: id}
	switch o := source.object; {
	case o == nil:
		register := s.m.registers[s.frame.firstRegister+int(source.Register)]
		source.After, s.isBroken = s.termOf(register, int(s.Terms[id].Width)), s.isBroken || !register.isDefined()
	case s.renamed[o] != nil:
		source.After = s.present(s.renamed[o], source.offset, source.size)
	case o.isDead:
		s.isBroken = true
	case s.isWrittenSince(&source.Cell):
		source.After = s.present(o, source.offset, source.size)
	}
	isRenamed := s.isRenamed(&source)
	// A renaming must replace an address wherever it is held, even as a number. Otherwise the next round is not like this one.
	s.isBroken = s.isBroken || s.leadsToRenamed(id) && !isRenamed
	source.HasMoved = s.Terms[source.After].Bits != s.Terms[id].Bits && !isRenamed
	source.IsDisturbed = source.object != nil && int(source.object.shadow.disturbedBy) > s.from.calls
	s.sourceOf[id], s.sources = len(s.sources), append(s.sources, source)
}

func (s *slice) isWrittenSince(c *Cell) bool {
	for at := c.offset; at < c.offset+c.size; at++ {
		if s.records[c.object.shadow.recordAt(at)].epoch >= s.from.epoch {
			return true
		}
	}
	return false
}

// present returns the term that a read of some memory would give now.
func (s *slice) present(o *Object, offset, size int64) TermID {
	place := Cell{object: o, offset: offset, size: size}
	if s.presentOf[place] == 0 {
		s.m.spend(1)
		s.presentOf[place] = s.read(o, offset, size)
	}
	return s.presentOf[place]
}

func (s *slice) read(o *Object, offset, size int64) TermID {
	shadow := s.m.shadowOf(o)
	if o.defined != nil && slices.ContainsFunc(o.defined[offset:][:size], func(mask byte) bool { return mask != definedByte }) {
		s.isBroken = true
	}
	v := Value{bits: s.m.decode(o.data[offset:][:size]), term: s.m.termAt(o, offset, size, ir.Int(int(8*size)), s.m.epoch)}
	return s.wrap(LoadedTerm, s.termOf(v, int(8*size)), 0, shadow.number)
}

// pointees returns the objects that a source leads to at both ends of the round, and whether it has the same offset in them.
func (s *slice) pointees(source *Source) (before, after *Object, isAlike bool) {
	if !source.IsPointer {
		return nil, nil, false
	}
	first, last := s.Terms[source.Before].Bits, s.Terms[source.After].Bits
	before, after = s.m.pointerAt(Number(first)).object, s.m.pointerAt(Number(last)).object
	return before, after, before != nil && after != nil && first-uint64(before.address) == last-uint64(after.address)
}

func (s *slice) isRenamed(source *Source) bool {
	before, after, isAlike := s.pointees(source)
	return isAlike && s.renamed[before] == after
}

// leadsToRenamed reports whether a term's value is an address in an object that has been replaced.
func (s *slice) leadsToRenamed(id TermID) bool {
	return s.renamed != nil && s.renamed[s.m.pointerAt(Number(s.Terms[id].Bits)).object] != nil
}

// renaming pairs the objects that pointers have left with the fresh ones that they lead to now, as when a node is added to a list.
// Addresses mean nothing to a valid program, so a state that differs only by such a renaming is the same. It returns nil if there is none.
func (s *slice) renaming() (renamed map[*Object]*Object) {
	isTaken := map[*Object]bool{}
	for i := range s.sources {
		before, after, isAlike := s.pointees(&s.sources[i])
		if !isAlike || before == after || renamed[before] != nil || isTaken[after] {
			continue
		}
		// The slots of a loop's own function are reached by name too, and so cannot be replaced. Nor can what a constant may lead to.
		isNamed := before.isLasting || before.kind == stackObject && !s.Loop.IsRecursion
		if after.born >= s.from.epoch && after.kind == before.kind && after.size == before.size && !after.isDead && !isNamed {
			if renamed == nil {
				renamed = map[*Object]*Object{}
			}
			renamed[before], isTaken[after] = after, true
		}
	}
	return renamed
}

// restsOnAssumption reports whether later rounds will decide by what code without a body has given, even if this one has not.
func (s *slice) restsOnAssumption() bool {
	for index, how := range s.marks {
		if how != 0 && s.Terms[s.from.terms+index].isAssumed {
			return true
		}
	}
	return false
}

func (s *slice) hasMoved(how mark) bool {
	return slices.ContainsFunc(s.sources, func(source Source) bool { return source.HasMoved && *s.markOf(source.Before)&how != 0 })
}

func (s *slice) round(length int) Round {
	r := Round{
		Visit: s.from.count, Length: length, First: s.from.decisions, End: len(s.Decisions), FirstCall: s.from.calls, EndCall: len(s.Calls),
	}
	isTestMade, unseen := false, mark(0)
	for index, how := range s.marks {
		term := &s.Terms[s.from.terms+index]
		isUnseen := true
		switch {
		case how&feedsCourse == 0:
			continue
		case term.Kind == VolatileTerm:
			r.IsVolatile = true
		case term.Kind == DependentTerm && term.Ref > 0:
			r.Picks = append(r.Picks, int(term.Ref-1))
		case term.Kind == LoadedTerm && int(s.objects[term.Ref].shadow.disturbedBy) > s.from.calls:
			r.Disturbers = append(r.Disturbers, int(s.objects[term.Ref].shadow.disturbedBy-1))
		default:
			isUnseen = false
		}
		if isTestMade = isTestMade || how&feedsTest != 0; isUnseen {
			unseen |= how
		}
	}
	for _, source := range s.sources {
		how := *s.markOf(source.Before)
		source.SteersOwn = how&feedsOwnCourse != 0
		if source.Steers, source.Tested = how&feedsCourse != 0, how&feedsTest != 0; source.Steers {
			r.Sources = append(r.Sources, source)
		}
	}
	r.IsTestStill = isTestMade && unseen&feedsTest == 0 && !s.isBroken && !s.hasMoved(feedsTest)
	r.IsOwnCourseStill = r.IsTestStill && unseen&feedsOwnCourse == 0 && !s.hasMoved(feedsOwnCourse)
	return r
}

// mayOverflow reports whether strict arithmetic in the round depends on a cell that moves.
func (s *slice) mayOverflow() bool {
	for id := s.from.terms; id < s.end; id++ {
		if s.Terms[id].IsStrict {
			s.feed(TermID(id), feedsOverflow)
		}
	}
	return slices.ContainsFunc(s.sources, func(source Source) bool {
		return source.HasMoved && *s.markOf(source.Before)&feedsOverflow != 0 && s.isStrictSum(source.After)
	})
}

// isStrictSum reports whether a value is the result of strict arithmetic, as it stands.
func (s *slice) isStrictSum(id TermID) bool {
	return s.Terms[s.Unwrapped(id)].IsStrict
}
