package interp

import (
	"math/bits"

	"lariat/analysis/internal/ir"
)

// Loop is the place at which a followed run is tested for repeating.
type Loop struct {
	Function *ir.Function
	// IsRecursion says that the head is the start of the function, and that a round ends in a nested call of it.
	IsRecursion bool
	Head        ir.Label
	// Body says of each block whether it is in the loop. Live lists the registers whose values at the head may be used.
	Body []bool
	Live []ir.Register
	// Tests are the branches of the condition in the loop's own header.
	Tests []*ir.Instruction
	// TestCalls are the calls whose results that condition uses. All that they decide is a part of it.
	TestCalls []*ir.Instruction
}

// watch follows the visits to a loop's head.
type watch struct {
	// visits holds those of each loop or recursion in progress, the innermost last.
	visits []visit
	// transfers lists the writes since the first visit whose place or source may vary.
	transfers []transfer
	// marks is scratch space for the test, with an entry for each term.
	marks []mark
}

// visit is a moment at the head. The counts say how far the lists of the trace had come.
type visit struct {
	// count is its number, from 1, among those of its loop or recursion.
	depth, count                       int
	epoch                              int32
	terms, decisions, transfers, calls int
	changes, openFiles                 int
}

// transfer is a write whose place, or whose source, depends on some terms.
type transfer struct {
	to, from            *Object
	where, whence, size TermID
	// isQuiet marks a write inside a quiet call, and isDestination stands for all that such a call may write through its first argument.
	isQuiet, isDestination, isFreed bool
}

func (m *Machine) noteTransfer(write transfer) {
	if t := m.tracer; m.epoch > 0 && (write.where != 0 || write.size != 0 || write.from != nil) {
		write.isQuiet = m.isQuiet() && !write.isDestination
		t.transfers = append(t.transfers, write)
	}
}

// noteFreed is for an object that is older than the last visit. The next round could not free it again, unless it has been replaced.
func (m *Machine) noteFreed(o *Object) {
	m.tracer.transfers = append(m.tracer.transfers, transfer{to: o, isFreed: true})
}

// count returns the number of visits of the innermost loop in progress.
func (w *watch) count() int32 {
	if len(w.visits) == 0 {
		return 0
	}
	return int32(w.visits[len(w.visits)-1].count)
}

// dropVisits forgets those at a depth of calls, or deeper.
func (w *watch) dropVisits(depth int) {
	for len(w.visits) > 0 && w.visits[len(w.visits)-1].depth >= depth {
		w.visits = w.visits[:len(w.visits)-1]
	}
}

// jumpTraced goes to a block, unless the surroundings want another.
func (m *Machine) jumpTraced(f *frame, to ir.Label) {
	t := m.tracer
	if len(t.visits) == 0 {
		var goesOn bool
		if to, goesOn = t.Surroundings.Jump(f.Function, f.label, to, len(m.frames)); !goesOn {
			abandon()
		}
	}
	f.goTo(to)
	if t.Picker != nil && len(t.visits) > 0 {
		t.Outlook.noteEntered(f)
	}
	switch {
	case f.Function != t.Loop.Function || t.Loop.IsRecursion:
	case to == t.Loop.Head:
		m.visit(f)
	case !t.Loop.Body[to]:
		t.dropVisits(len(m.frames))
	}
}

// shortestCycles is the number of rounds up to which every length of cycle is tested.
const shortestCycles = 3

// visit tests whether the run has come back to an earlier state, and else notes the present one.
func (m *Machine) visit(f *frame) {
	t, depth := m.tracer, len(m.frames)
	count := 1
	if n := len(t.visits); n > 0 && (t.Loop.IsRecursion || t.visits[n-1].depth == depth) {
		count = t.visits[n-1].count + 1
	}
	for rounds := 1; rounds < count && t.Cycle == nil; rounds++ {
		// As in Brent's search, a long cycle is sought only from the last visit whose number is a power of two.
		if earlier := count - rounds; rounds <= shortestCycles || earlier == 1<<(bits.Len(uint(count-1))-1) {
			m.testRound(f, &t.visits[len(t.visits)-rounds], rounds)
		}
	}
	if t.Arrival < 0 {
		t.Arrival = len(t.Decisions)
	}
	if count > 1 {
		// This is kept up to date, since such a run may come to the limit on files before it is given up.
		t.Outlook.LeaksFiles = t.openFiles > t.visits[len(t.visits)-count/2].openFiles
	}
	if t.Cycle != nil || !t.Surroundings.Visit(count) {
		if t.Cycle == nil && t.Picker != nil && count > 1 {
			m.lookAhead(f, &t.visits[len(t.visits)-count/2])
		}
		abandon()
	}
	m.epoch++
	v := visit{
		depth: depth, count: count, epoch: m.epoch, changes: t.changes, openFiles: t.openFiles,
		terms: len(t.Terms), decisions: len(t.Decisions), transfers: len(t.transfers), calls: len(t.Calls),
	}
	m.spend(int64(len(t.Loop.Live)))
	for _, r := range t.Loop.Live {
		register, held := &m.registers[f.firstRegister+int(r)], f.Function.Registers[r]
		t.cells = append(t.cells, Cell{Register: r, IsPointer: held == ir.Pointer, written: m.epoch - 1})
		register.term = t.wrap(CarriedTerm, t.termOf(*register, m.target.BitsOf(held)), 0, int32(len(t.cells)-1))
		t.Terms[register.term].Bits = register.bits
	}
	t.visits = append(t.visits, v)
}
