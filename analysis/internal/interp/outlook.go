package interp

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// Outlook says how the later rounds of a replay may differ from those that were made. It is for a run that has not been seen to repeat.
type Outlook struct {
	// Entered says of each block, in the functions of the program that the loop has run, whether the loop has come to it.
	Entered map[ir.Definition][]bool
	// Unsettled lists the branches and switches that depend on something which is still moving.
	Unsettled []*Decision
	// MayStray says that an address may leave an object of the run's own, or that a variable on the stack may grow.
	MayStray bool
	// HasIndex says that such an address is counted by a variable, even if that has not moved.
	HasIndex bool
	// LeaksFiles says that more and more of them are open.
	LeaksFiles bool

	reaches map[*Object]reach
}

// reach is how far the loop has written into an object. The epochs are those of the last two rounds that went further.
type reach struct {
	end           int64
	last, earlier int32
}

// noteReach is told of each write. An address that a scan has found, as in `strcat`, has no term, so only this shows that it moves.
func (m *Machine) noteReach(o *Object, end int64) {
	t := m.tracer
	if t.Picker == nil || len(t.visits) == 0 || o.kind == madeUpObject || o.isLibrarys() || o.born >= t.visits[0].epoch {
		return
	}
	r := t.Outlook.reaches[o]
	if end <= r.end {
		return
	}
	if r.end = end; r.last != m.epoch {
		r.last, r.earlier = m.epoch, r.last
	}
	if t.Outlook.reaches == nil {
		t.Outlook.reaches = map[*Object]reach{}
	}
	t.Outlook.reaches[o] = r
}

// noteEntered is told of each jump in the loop of a replay.
func (o *Outlook) noteEntered(f *frame) {
	if f.Module.IsLibrary {
		return
	}
	if o.Entered == nil {
		o.Entered = map[ir.Definition][]bool{}
	}
	function := ir.Definition{Module: f.Module, Function: f.Function}
	if o.Entered[function] == nil {
		o.Entered[function] = make([]bool, len(f.Function.Blocks))
		o.Entered[function][0] = true
	}
	o.Entered[function][f.label] = true
}

// lookAhead takes the rounds since a visit as one, and widens each cell that they have moved.
func (m *Machine) lookAhead(f *frame, from *visit) {
	s := m.sliceOf(f, from, nil)
	w := &widening{slice: s, ranges: make([]valueRange, len(s.marks)), widened: map[TermID]valueRange{}, isScattered: map[*Object]bool{}, extents: map[Origin]int64{}}
	for range mostWidenings {
		w.evaluate()
		hasWidened := w.widenSources()
		if hasScattered, _ := w.scatter(); !hasWidened && !hasScattered {
			break
		}
	}
	o := &s.Outlook
	for _, r := range o.reaches {
		// A number that is printed gains a digit now and then, so one step further does not count.
		o.MayStray = o.MayStray || r.earlier >= from.epoch
	}
	isReached := map[*Object]bool{}
	for i := s.visits[0].decisions; i < from.decisions; i++ {
		isReached[s.Decisions[i].object] = true
	}
	for i := from.decisions; i < len(s.Decisions); i++ {
		d := &s.Decisions[i]
		r, term := w.rangeOf(d.Term), &s.Terms[d.Term]
		switch {
		case d.IsQuiet:
		case d.Kind == AddressDecision && d.IsInOwnStorage():
			_, _, isInside := r.within(d.object, 1)
			o.MayStray = o.MayStray || !r.isExact() && !r.wanders && !isInside
			// A walk that still comes to objects which were there before the loop may come to the last of them.
			o.MayStray = o.MayStray || r.wanders && !isReached[d.object] && d.object.born < s.visits[0].epoch
			o.HasIndex = o.HasIndex || term.Kind == OperationTerm && s.Terms[term.Y].Kind != ConstantTerm
		case r.isExact():
		case d.Instruction.Op == ir.Alloca, d.Kind == SizeDecision && d.IsInOwnStorage():
			o.MayStray = true
		case d.Kind <= SwitchDecision && !slices.ContainsFunc(o.Unsettled, func(other *Decision) bool { return other.Instruction == d.Instruction }):
			o.Unsettled = append(o.Unsettled, d)
		}
	}
}
