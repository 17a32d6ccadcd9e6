package interp

import (
	"fmt"
	"strconv"
	"strings"

	"lariat/analysis/internal/ir"
)

// Cause is why a run did not return.
type Cause int

// The causes.
const (
	// In these the program has made an error, and has no meaning from there on.

	NullAccess Cause = iota
	// UnsetPointer is the use of an address that was never set.
	UnsetPointer
	OutOfBounds
	// Dangling is the use of an object that was freed, or whose function has returned.
	Dangling
	ReadOnly
	BadFree
	BadCall
	Overflow
	DivisionByZero
	BadShift
	// Undefined is a branch, a size or an output that depends on a value that was never set.
	Undefined
	Trapped

	// In these the program has ended, or waits for ever.

	Exited
	Aborted
	// Unwound is an unwinding that found no landing, as from a panic that nothing recovers.
	Unwound
	Blocked

	// In these the machine cannot tell how the program goes on.

	OutOfSteps
	OutOfMemory
	Opaque
	NoBody
	// Abandoned is a followed run that its surroundings have given up.
	Abandoned
)

var causeNames = [...]string{
	NullAccess: "null access", UnsetPointer: "unset pointer", OutOfBounds: "out of bounds", Dangling: "dangling pointer", ReadOnly: "read-only", BadFree: "bad free",
	BadCall: "bad call", Overflow: "overflow", DivisionByZero: "division by zero", BadShift: "bad shift", Undefined: "undefined value",
	Trapped: "trapped", Exited: "exited", Aborted: "aborted", Unwound: "unwound", Blocked: "blocked",
	OutOfSteps: "out of steps", OutOfMemory: "out of memory", Opaque: "opaque", NoBody: "no body", Abandoned: "abandoned",
}

func (c Cause) String() string { return causeNames[c] }

// Stop is the end of a run that did not return.
type Stop struct {
	Cause Cause
	// Detail is for the people who work on Lariat.
	Detail string
	// Status is that of a program that exited.
	Status int
	// Stack holds the calls that were in progress, the innermost first.
	Stack []Place
}

// Place is an instruction of a program.
type Place struct {
	ir.Definition
	Block ir.Label
	Index int
}

// Instruction returns the one that is there.
func (p Place) Instruction() *ir.Instruction { return &p.Function.Blocks[p.Block][p.Index] }

func (p Place) String() string {
	return p.Function.Name + " " + p.Block.String() + "." + strconv.Itoa(p.Index)
}

func (s *Stop) Error() string {
	const mostPlaces = 8
	lines := []string{s.Cause.String() + ": " + s.Detail}
	for _, place := range s.Stack[:min(len(s.Stack), mostPlaces)] {
		lines = append(lines, "\tin "+place.String())
	}
	return strings.Join(lines, "\n")
}

// stop ends the run. It panics, since nearly every step can fail and none can go on, and [Machine.guarded] recovers.
func stop(cause Cause, format string, arguments ...any) {
	panic(&Stop{Cause: cause, Detail: fmt.Sprintf(format, arguments...)})
}

// cancelled carries the error of the context up to [Machine.guarded].
type cancelled struct{ error }

// guarded runs some work, and returns what stopped it. It leaves no call in progress.
func (m *Machine) guarded(work func()) (err error) {
	defer func() {
		switch failure := recover().(type) {
		case nil:
		case *Stop:
			failure.Stack, err = m.stack(), failure
		case cancelled:
			err = failure.error
		default:
			defer panic(failure)
		}
		for len(m.frames) > 0 {
			m.leave()
		}
	}()
	work()
	return nil
}

func (m *Machine) stack() (places []Place) {
	for i := len(m.frames) - 1; i >= 0; i-- {
		places = append(places, m.frames[i].place())
	}
	return places
}

// spend counts some steps. Now and then it looks whether the context has ended.
func (m *Machine) spend(steps int64) {
	const stepsBetweenLooks = 1 << 16
	before := m.steps
	if m.steps += steps; m.steps > m.maxSteps {
		m.steps = m.maxSteps
		stop(OutOfSteps, "the budget is %d", m.maxSteps)
	}
	if before/stepsBetweenLooks != m.steps/stepsBetweenLooks {
		m.stopIfCancelled()
	}
}

// spendOnBytes counts work on a stretch of memory, so that the budget bounds the time too.
func (m *Machine) spendOnBytes(size int64) {
	const bytesInAStep = 64
	m.spend(size / bytesInAStep)
}

func (m *Machine) stopIfCancelled() {
	if err := m.ctx.Err(); err != nil {
		panic(cancelled{err})
	}
}
