package symex

import (
	"context"
	"maps"
	"slices"
	"strings"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// The prover shows that a loop's tests never end some run. It knows nothing of crashes, signals, threads or panics of the library.
// A replay makes that run in the interpreter, which does.

// Witness is an endless run that the prover has found.
type Witness struct {
	// From is the title of the function in which it starts, if that is a caller of the loop's.
	From   string
	Syntax input.Syntax
	// Inputs are starting values. Choices are the picks on the way to the cycle, in order, and Repeats those of each turn of it.
	// A pick is named `f()` for the result of a call, or else after an uninitialised local.
	Inputs, Choices, Repeats []input.Binding
	// IsIntrinsic, if set, finds the functions that have no body because they only make a pick, or state what the picks must satisfy.
	IsIntrinsic func(name string) bool
	// MayOverflow says that the witness allows for a signed overflow, even in a loop that it passes on its way.
	MayOverflow bool
}

const callSuffix = "()"

func isCall(pick input.Binding) bool { return strings.HasSuffix(pick.Name, callSuffix) }

// Failure is why a replay does not bear out a witness.
type Failure uint8

// The failures. The first few speak against the witness, and with the rest the replay cannot tell.
const (
	NoFailure Failure = iota
	// Stopped is an error or the end of the program, and Left is a run that returns.
	Stopped
	Left
	// Drifting is a run that moves further and further through its own storage, and so may run off the end.
	Drifting
	// Interrupted is a run that sets a timer, a handler or a thread going, which may end it.
	Interrupted
	// UnknownStart and Doubted are runs that a real process need not make. The first is so for what runs before the program.
	UnknownStart
	Doubted

	// Unsettable is for an input or a pick that could not be given its value.
	Unsettable
	// Unfollowed is a run that the interpreter cannot take further.
	Unfollowed
	// Unlocated is for a loop or a start that the exact form does not have.
	Unlocated
)

// IsInconclusive reports whether a failure says nothing of the witness.
func (f Failure) IsInconclusive() bool { return f >= Unsettable }

// Replayed is what has come of a witness.
type Replayed struct {
	Failure Failure
	// Cause is the interpreter's, for a run that is [Stopped] or [Unfollowed].
	Cause interp.Cause
	// HasArrived says that the run has come to the loop.
	HasArrived bool
	// Run is set if it has also gone round, even if it is in doubt.
	Run *input.Run
	// Local names an uninitialised variable whose value that run picks, if there is one.
	Local string
	// Steps counts those that the interpreter has made.
	Steps int64
}

// Limits on a replay.
const (
	// A run must make fewRounds. It then goes on for up to longVisits, while they take less than roundSteps together.
	fewRounds  = 3
	roundSteps = 60_000
	// mostAlignments bounds the ways in which picks are matched with calls, and mostRepairs the changes to inputs that are not named.
	mostAlignments = 48
	mostRepairs    = 6
)

// Replay makes the run of a witness. The error is the context's.
func Replay(ctx context.Context, q Question, w Witness) (Replayed, error) {
	result, steps := Replayed{Failure: Unlocated}, int64(0)
	machine := interp.New(q.Linker, q.Module.Target, interp.Options{})
	for _, l := range locate(q.Module, q.Place) {
		f := &finder{ctx: ctx, question: q, loop: l, left: q.Budget, machine: machine}
		for _, start := range f.startsNamed(w.From) {
			r := replayer{finder: f, witness: w, start: start, space: input.NewSpace(q.Module.Target, machine.MadeUpSize())}
			next := r.align()
			if f.err != nil || next.Failure == NoFailure {
				next.Steps = steps + q.Budget - f.left
				return next, f.err
			}
			if next.Failure < result.Failure {
				result = next
			}
		}
		steps += q.Budget - f.left
	}
	result.Steps = steps
	return result, nil
}

// startsNamed returns the functions of some title that lead to the loop's. Methods may share one.
func (f *finder) startsNamed(title string) (starts []ir.Definition) {
	known := []ir.Definition{{Module: f.loop.module, Function: f.loop.Function}}
	if title == "" {
		return known
	}
	for i := 0; i < len(known); i++ {
		for _, caller := range f.callersOf(known[i]) {
			if caller.Function != nil && !slices.Contains(known, caller) {
				known = append(known, caller)
			}
		}
	}
	starts = slices.DeleteFunc(known, func(d ir.Definition) bool { return d.Function.Notes.Title != title })
	if len(starts) > 0 {
		return starts
	}
	// Only a function that outside code cannot call has its callers listed.
	for _, function := range f.loop.module.Functions {
		if function.HasBody() && function.Notes.Title == title {
			starts = append(starts, ir.Definition{Module: f.loop.module, Function: function})
		}
	}
	return starts
}

// replayer makes the runs of a witness from one start.
type replayer struct {
	*finder
	witness Witness
	start   ir.Definition
	space   *input.Space
}

// align tries the ways to match the picks with the calls, with the fewest calls passed over first.
func (r *replayer) align() (result Replayed) {
	queue := [][]*ir.Instruction{nil}
	for i := 0; i < len(queue) && i < mostAlignments && r.left > 0; i++ {
		next, takers := r.repair(queue[i])
		switch {
		case r.err != nil || next.Run != nil:
			return next
		case i == 0:
			result = next
		case next.Failure != result.Failure && !isDoubt(result.Failure):
			// It is not known which of these runs is the witness's.
			result = Replayed{Failure: Unsettable}
		}
		for _, call := range takers {
			passed := append(slices.Clip(queue[i]), call)
			isSame := func(other []*ir.Instruction) bool {
				return len(other) == len(passed) && !slices.ContainsFunc(other, func(in *ir.Instruction) bool { return !slices.Contains(passed, in) })
			}
			if len(queue) < mostAlignments && !slices.ContainsFunc(queue, isSame) {
				queue = append(queue, passed)
			}
		}
	}
	return result
}

func isDoubt(f Failure) bool { return Interrupted <= f && f <= Doubted }

// repair follows a run. While that stops, it changes the last input that the witness leaves open, since any value of that will do.
func (r *replayer) repair(passed []*ir.Instruction) (result Replayed, takers []*ir.Instruction) {
	values := input.Values{}
	for repairs := 0; ; repairs++ {
		run := r.follow(values, passed)
		if run == nil {
			return Replayed{Failure: Unfollowed, Cause: interp.OutOfSteps}, nil
		}
		next := run.judge()
		if repairs == 0 || next.Run != nil {
			result, takers = next, run.picker.takers
		}
		v := run.lastOpenInput()
		if next.Failure != Stopped || v == nil || repairs == mostRepairs || r.left <= 0 {
			return result, takers
		}
		values[v] = 1
	}
}

// follow makes a run. It starts again if the run finds that two pointers must share an object.
func (r *replayer) follow(values input.Values, passed []*ir.Instruction) *replayedRun {
	for r.left > 0 {
		run, links := &replayedRun{replayer: r, values: values, passed: passed}, r.space.Links
		run.reset()
		plan := interp.Plan{
			Program: r.loop.module, Start: r.start, Loop: &r.loop.Loop, Budget: r.left, Wraps: r.question.Wraps, Surroundings: run, Picker: &run.picker,
		}
		if run.trace, r.err = r.machine.Follow(r.ctx, plan); r.err != nil {
			return nil
		}
		if r.left -= run.trace.Steps + runCost; links == r.space.Links {
			return run
		}
	}
	return nil
}

// replayedRun is the surroundings of one.
type replayedRun struct {
	*input.State
	replayer *replayer
	values   input.Values
	passed   []*ir.Instruction
	picker   picker
	trace    *interp.Trace
	// visits counts those of the loop in progress, the first of which came after some steps.
	visits       int
	arrivalSteps int64
	// isLongEnough says that the run was given up for having gone round often enough.
	isLongEnough bool
}

func (run *replayedRun) reset() {
	r := run.replayer
	run.State, run.visits = r.space.NewState(r.start, maps.Clone(run.values)), 0
	run.PicksGlobals = !r.question.IsWhole && !r.start.Function.Notes.StartsProgram
	run.Given = input.NewGiven(r.witness.Syntax, r.witness.Inputs)
	run.picker = picker{Witness: r.witness, isWhole: r.question.IsWhole, passed: run.passed, calls: map[*ir.Instruction]bool{}, taken: map[string]int{}}
}

func (run *replayedRun) Arguments(machine interp.Run) []interp.Value {
	run.reset()
	return run.State.Arguments(machine)
}

func (*replayedRun) Skips(*ir.Instruction, int) bool { return false }

// Jump is told only of those outside the loop.
func (run *replayedRun) Jump(_ *ir.Function, _, to ir.Label, _ int) (ir.Label, bool) {
	run.visits = 0
	return to, true
}

func (run *replayedRun) Visit(visits int) bool {
	steps := run.replayer.machine.Steps()
	if run.visits, run.picker.isInLoop = visits, true; visits == 1 {
		run.arrivalSteps = steps
	}
	run.isLongEnough = visits > fewRounds && (visits >= longVisits || steps-run.arrivalSteps > roundSteps)
	return !run.isLongEnough
}

// lastOpenInput returns the last variable that the run has read as 0 and that a caller may set, or nil.
func (run *replayedRun) lastOpenInput() *input.Variable {
	for _, v := range slices.Backward(run.Used) {
		root := v.Root()
		isCallers := root.Kind == input.Parameter || root.Kind == input.Global && !isPrivate(root)
		if isCallers && !run.Given.IsNamed[v] && run.Values.Of(v) == 0 && v.Allows(1) && v.Shape.Kind != ir.FloatShape {
			return v
		}
	}
	return nil
}
