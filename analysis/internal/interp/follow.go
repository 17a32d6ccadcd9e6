package interp

import (
	"context"
	"errors"
	"slices"

	"lariat/analysis/internal/ir"
)

// Surroundings make up all that a followed run does not set itself: its arguments, the memory behind them, its files,
// and the results of code without a body. The machine asks for each byte at most once in a run, so any answers are one initial state.
type Surroundings interface {
	// Arguments returns those of the function in which the run starts. If it is called again, the run has been undone and starts anew.
	Arguments(r Run) []Value
	// Local and Slot give the other variables of that function, if the run starts at the loop's head.
	Local(r Run, register ir.Register) Value
	Slot(index int) Origin
	// Content returns a scalar that covers the first byte of a read from made-up memory.
	Content(r Run, read Read) Scalar
	// Global returns the origin of a variable's content, or false to leave it as the program sets it.
	Global(declared ir.Definition) (Origin, bool)
	// File returns the origin of a [FileShape], for a path or, if that is empty, for a descriptor that was open at the start.
	File(path string, descriptor uint64) Origin
	// Results returns those of a call that is not run, and the origin for the unset bytes that it was handed.
	Results(r Run, call ForeignCall) (results []Value, filled Origin)
	// RunsOutOfMemory returns the truth value of whether an allocation fails, given the number of those before it.
	RunsOutOfMemory(r Run, earlier int) Value
	// Relate is told that pointers into two made-up objects are ordered or subtracted. It returns true to give up the run.
	Relate(lower, upper Origin) bool
	// Skips reports whether a call is to be taken for one without a body.
	Skips(call *ir.Instruction, depth int) bool
	// Jump is told of each one at some depth of calls. It returns where the run goes, or false to give it up.
	Jump(f *ir.Function, from, to ir.Label, depth int) (ir.Label, bool)
	// Visit is told of each visit to the loop's head at which the run has not repeated. It returns false to give up the run.
	Visit(visits int) bool
}

// Origin is the name that the surroundings have for a made-up object.
type Origin int32

// Plan says what run to make.
type Plan struct {
	// Program is the module in which the program starts, whose initialisers run.
	Program *ir.Module
	Start   ir.Definition
	Loop    *Loop
	// StartsAtHead leaves out the code before the loop, which must be in the start.
	StartsAtHead bool
	// Budget is in steps.
	Budget int64
	// Wraps lets strict arithmetic wrap.
	Wraps        bool
	Surroundings Surroundings
	// Picker is set for the replay of a witness.
	Picker Picker
}

// tracer is the state of a followed run, beyond the machine's own.
type tracer struct {
	Trace
	Plan
	watch
	world
	// records is indexed by recordID. The first is a placeholder.
	records []record
	// control stands for all the decisions so far in the quiet call in progress, which has written some objects.
	control     TermID
	quietWrites []*Object
	// systemCall is 1 more than the index of the last call of a function of the system that has no body, or 0.
	systemCall int32
	// via is the call in progress in the innermost frame of the loop's function.
	via *ir.Instruction
}

// Follow makes a run, records it, and tests at each visit to a loop's head whether it repeats. It then undoes the run.
// The machine must serve no other kind of call. The error is the context's.
func (m *Machine) Follow(ctx context.Context, plan Plan) (*Trace, error) {
	// A short run never looks at the context.
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	m.ctx = ctx
	if m.spare == nil {
		m.spare, m.isUsed = &tracer{}, map[*ir.Function][]bool{}
		m.setAsideMadeUp()
	}
	for {
		wanted, err := m.follow(plan)
		if wanted == nil {
			return &m.spare.Trace, err
		}
		m.rollBack()
		if err := m.hoistAll(plan.Program, wanted); err != nil {
			return nil, err
		}
	}
}

func (m *Machine) follow(plan Plan) (wanted []ir.Initializer, err error) {
	m.rollBack()
	t := m.spare
	t.reset()
	*t = tracer{Trace: t.Trace, Plan: plan, records: append(t.records[:0], record{}), watch: watch{transfers: t.transfers[:0], marks: t.marks}}
	m.tracer, m.steps, m.maxSteps, m.usedBefore = t, 0, plan.Budget, m.used
	// A term of the last run means nothing in this one.
	m.lastSize = 0
	defer func() {
		t.Steps, m.tracer = m.steps, nil
		switch request := recover().(type) {
		case nil:
		case hoisted:
			wanted = request.initializers
		default:
			panic(request)
		}
	}()
	err = m.guarded(func() {
		if plan.Start.Function.Notes.StartsProgram {
			m.beginProgram()
		}
		m.scratch = slices.Clone(plan.Surroundings.Arguments(Run{m}))
		m.enter(plan.Start, nil)
		if plan.StartsAtHead {
			m.startAtHead()
		}
		m.run()
	})
	if errors.As(err, &t.Stop) {
		err = nil
	}
	if t.Cycle != nil {
		t.Stop = nil
	}
	return nil, err
}

// rollBack undoes the last followed run. The symbols that it has linked stay.
func (m *Machine) rollBack() {
	t := m.spare
	if t.Surroundings == nil {
		return
	}
	for _, o := range t.objects {
		if o.isLasting && o.shadow.isWritten {
			o.data, o.defined, o.isDead = o.shadow.savedData, o.shadow.savedDefined, false
		}
		o.shadow = nil
	}
	kept := slices.DeleteFunc(m.heap.objects[m.heap.lasting:], func(o *Object) bool { return !o.isLasting })
	m.heap.objects = m.heap.objects[:m.heap.lasting+len(kept)]
	m.heap.lasting, m.heap.next = len(m.heap.objects), m.heap.first
	if n := len(m.heap.objects); n > 0 {
		m.heap.next = m.heap.objects[n-1].address + m.heap.objects[n-1].size
	}
	m.madeUp.objects, m.madeUp.next = m.madeUp.objects[:0], m.madeUp.first
	m.stackRegion.next, m.used, m.epoch = m.stackRegion.first, m.usedBefore, 0
	t.Surroundings, t.objects = nil, t.objects[:0]
}

// abandon ends a run that the surroundings have no more use for.
func abandon() { panic(&Stop{Cause: Abandoned}) }
