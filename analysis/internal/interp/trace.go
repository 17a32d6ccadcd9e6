package interp

import (
	"maps"

	"lariat/analysis/internal/ir"
)

// Trace is the record of a run that [Machine.Follow] has made: how each value came about, and what the run decided by those values.
//
// A value has a term if it depends on an input or, once the loop is reached, on the state at one of its heads.
// Terms come after their operands, and the first is a placeholder. A trace is valid only until the machine's next run.
type Trace struct {
	Terms     []Term
	Decisions []Decision
	// Rounds are the stretches between two visits to the loop's head that were tested, and did not repeat.
	Rounds []Round
	// Arrival is the number of decisions before the first visit to the head, or -1 if there was none.
	Arrival int
	// Cycle is set if the run repeats. Stop is set if anything else cut it short.
	Cycle *Cycle
	Stop  *Stop
	// IsAssumed says that the real program need not take this path, since it rests on what code without a body does.
	IsAssumed bool
	// HasThreads says that the run has started one, which has not had its turn.
	HasThreads bool
	// FailsToWrite says that the loop has written to a descriptor that is not open for that.
	FailsToWrite bool
	// IsAtEnd says that the latest read from a descriptor found the end of its file.
	IsAtEnd bool
	// Calls are those of code that was not run, and the moments at which other threads could act.
	Calls []ForeignCall
	// NotNull lists the made-up objects whose pointers the program's own code has compared with null.
	NotNull []Origin
	Steps   int64
	// Outlook is filled for a replay that the surroundings give up at the head.
	Outlook Outlook

	objects []*Object
	cells   []Cell
}

// TermID is an index in a trace's terms. It is 0 for a value that has none.
type TermID int32

// Term says how a value came about.
type Term struct {
	Kind TermKind
	// Op and IsStrict are those of an operation. Width is that of the value, and From that of X, or of Y in a [JoinedTerm].
	Op          ir.Op
	IsStrict    bool
	Width, From uint8
	// HasInput says that the value depends on an input.
	HasInput  bool
	isAssumed bool
	X, Y      TermID
	// Ref is the number of an input, or else for the trace's own use.
	Ref  int32
	Bits uint64
}

// TermKind is the class of a term.
type TermKind uint8

// The kinds of term. From CarriedTerm on, the value is that of X.
const (
	ConstantTerm TermKind = iota
	InputTerm
	// An OperationTerm applies its Op to X, and to Y if that is set.
	OperationTerm
	// A JoinedTerm has the bits of X above those of Y.
	JoinedTerm
	// A CarriedTerm was in a register or in memory at a visit to the loop's head.
	CarriedTerm
	// A LoadedTerm was read from the address Y.
	LoadedTerm
	// A DependentTerm might have been another if Y had been. A VolatileTerm might be another at any time.
	DependentTerm
	VolatileTerm
)

// Decision is a point at which the course of a run depended on a term.
type Decision struct {
	Kind DecisionKind
	// IsQuiet says that it is inside a call that quiet.go describes, and IsIdle that it is inside a call that had no effect on the caller.
	IsQuiet, IsIdle bool
	// IsAside says that it is inside a call whose results the loop's function drops.
	IsAside bool
	// Part tells apart the decisions that one instruction makes.
	Part uint8
	Term TermID
	// Time is the number of terms before it, and Depth the number of calls in progress.
	Time  TermID
	Depth int32
	// Visits counts those that the loop in progress has had.
	Visits      int32
	Function    *ir.Function
	Instruction *ir.Instruction
	// Caller is the call that led to the function, and Via the one in the loop's function that did. Either may be nil.
	Caller, Via *ir.Instruction
	// object is where an address led.
	object *Object
}

// DecisionKind is the class of a decision.
type DecisionKind uint8

// The kinds of decision.
const (
	// A BranchDecision is by a truth value, and a SwitchDecision by the cases of its instruction.
	BranchDecision DecisionKind = iota
	SwitchDecision
	// A CalleeDecision is the address of a function, and an ExactDecision any other value that had to be just what it was.
	CalleeDecision
	ExactDecision
	// A FixedDecision is an argument that must be the same in every round, though its value picks no branch by itself.
	FixedDecision
	// A GuardDecision is a truth value that must be 1, or else the run crashes.
	GuardDecision
	AddressDecision
	SizeDecision
	// A ChoiceDecision is a truth value that the surroundings pick anew each time.
	ChoiceDecision
)

// Steers reports whether the decision picks the code that runs next. Any other can only make the run crash.
func (d *Decision) Steers() bool { return d.Kind <= FixedDecision }

// Extents returns how many bytes of each made-up object the run has used after its first pointer, or would use if it went on.
func (t *Trace) Extents() map[Origin]int64 {
	extents := map[Origin]int64{}
	if t.Cycle != nil {
		maps.Copy(extents, t.Cycle.extents)
	}
	for _, o := range t.objects {
		if o.kind == madeUpObject {
			extents[o.shadow.origin] = max(extents[o.shadow.origin], int64(len(o.data))-backRoom)
		}
	}
	return extents
}

// Unwrapped returns the term that another only passes on, or else that one itself.
func (t *Trace) Unwrapped(id TermID) TermID {
	for t.Terms[id].Kind >= CarriedTerm {
		id = t.Terms[id].X
	}
	return id
}

// Table returns the bytes that a loaded term was read from, and their address, if they cannot depend on an input.
func (t *Trace) Table(loaded *Term) (data []byte, address uint64, isTable bool) {
	o := t.objects[loaded.Ref]
	return o.data, uint64(o.address), o.isTable()
}

// IsInTable reports whether an address decision is a read of what [Trace.Table] gives.
func (d *Decision) IsInTable() bool {
	return d.object != nil && d.object.shadow != nil && d.object.isTable() && d.Instruction.Op == ir.Load
}

func (o *Object) isTable() bool { return o.isLasting && o.shadow.initial == nil && !o.shadow.isWritten }

// Bounds returns the addresses of the first and the last byte of the object that an address decision led to.
func (d *Decision) Bounds() (first, last uint64, hasObject bool) {
	if d.object == nil {
		return 0, 0, false
	}
	return uint64(d.object.entry()), uint64(d.object.address + d.object.size - 1), true
}

// IsInOwnStorage reports whether an address decision led to an object that is neither made up nor the library's.
func (d *Decision) IsInOwnStorage() bool {
	return d.object != nil && d.object.kind != madeUpObject && !d.object.isLibrarys()
}

func (t *Trace) reset() {
	*t = Trace{
		Terms: append(t.Terms[:0], Term{}), Decisions: t.Decisions[:0], Rounds: t.Rounds[:0], Arrival: -1,
		Calls: t.Calls[:0], objects: t.objects[:0], cells: t.cells[:0],
	}
}

// add appends a term, which inherits what its operands depend on.
func (t *Trace) add(term Term) TermID {
	x, y := &t.Terms[term.X], &t.Terms[term.Y]
	term.HasInput = term.HasInput || x.HasInput || y.HasInput
	term.isAssumed = term.isAssumed || x.isAssumed || y.isAssumed
	t.Terms = append(t.Terms, term)
	return TermID(len(t.Terms) - 1)
}

// termOf returns a value's term, and gives a constant one.
func (t *Trace) termOf(v Value, width int) TermID {
	if v.term != 0 {
		return v.term
	}
	return t.add(Term{Width: uint8(width), Bits: v.bits})
}

// wrap adds a term that has the value of another.
func (t *Trace) wrap(kind TermKind, x, y TermID, ref int32) TermID {
	inner := &t.Terms[x]
	return t.add(Term{Kind: kind, Width: inner.Width, Bits: inner.Bits, X: x, Y: y, Ref: ref})
}

// piece returns some bits of a term.
func (t *Trace) piece(whole TermID, shift, width int) TermID {
	from := t.Terms[whole].Width
	if shift > 0 {
		count := t.add(Term{Width: from, Bits: uint64(shift)})
		whole = t.add(Term{Kind: OperationTerm, Op: ir.LShr, Width: from, From: from, X: whole, Y: count, Bits: t.Terms[whole].Bits >> shift})
	}
	if int(from) == width {
		return whole
	}
	op := ir.Trunc
	if int(from) < width {
		op = ir.ZExt
	}
	return t.add(Term{Kind: OperationTerm, Op: op, Width: uint8(width), From: from, X: whole, Bits: t.Terms[whole].Bits & ir.Mask(width)})
}

func (t *Trace) join(high, low TermID) TermID {
	x, y := t.Terms[high], t.Terms[low]
	return t.add(Term{Kind: JoinedTerm, Width: x.Width + y.Width, From: y.Width, X: high, Y: low, Bits: x.Bits<<y.Width | y.Bits})
}
