package symex

import (
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// judge says what a replayed run shows of its witness.
func (run *replayedRun) judge() Replayed {
	t := run.trace
	result := Replayed{Failure: run.failure(), HasArrived: t.Arrival >= 0}
	if t.Stop != nil {
		result.Cause = t.Stop.Cause
	}
	if ending := run.replayer.machine.StartEnding(); ending != nil && run.Start.Function.Notes.StartsProgram {
		return Replayed{Failure: Stopped, Cause: ending.Cause}
	}
	if result.Failure == NoFailure {
		result.Run, result.Local = new(run.Record(t)), run.picker.local
		result.Run.Scripts = run.picker.scripts(t)
	}
	if t.IsAssumed && (result.Failure == NoFailure || result.Failure.IsInconclusive()) {
		result.Failure = run.doubt()
	}
	return result
}

// doubt says why a real process need not make a run that is assumed.
func (run *replayedRun) doubt() Failure {
	t, machine, startsProgram := run.trace, run.replayer.machine, run.Start.Function.Notes.StartsProgram
	switch {
	case startsProgram && machine.IsStartInterrupted():
		return Interrupted
	case slices.ContainsFunc(t.Calls, func(call interp.ForeignCall) bool { return call.MayInterrupt }):
		return Interrupted
	case startsProgram && machine.IsStartUnknown():
		return UnknownStart
	case t.HasThreads:
		return Interrupted
	}
	return Doubted
}

// failure leaves the doubts out of account.
func (run *replayedRun) failure() Failure {
	t, w := run.trace, run.replayer.witness
	isAmiss := run.Given.HasMisfit || run.picker.hasMisfit || run.Given.HasMissed(run.State)
	switch {
	case t.Cycle != nil:
		// A run that is seen to repeat needs no witness.
		return NoFailure
	case t.Stop == nil && (isAmiss || !run.Given.IsComplete() || len(w.Choices)+len(w.Repeats) > 0):
		// It may not be the witness's run that has returned.
		return Unsettable
	case t.Stop == nil:
		return Left
	case t.Stop.Cause < interp.OutOfSteps && !run.overflowsLate() && (t.Stop.Cause != interp.Overflow || !w.MayOverflow):
		return Stopped
	case t.Stop.Cause == interp.OutOfMemory && !run.outgrowsMachine():
		// A real process may have no more room either.
		return Stopped
	case isAmiss:
		return Unsettable
	case !run.isLongEnough && !run.overflowsLate() && !run.outgrowsMachine():
		return Unfollowed
	case run.drifts() || w.Syntax == input.C && t.Outlook.MayStray:
		return Drifting
	case w.Syntax == input.C && (t.Outlook.LeaksFiles || run.mayCrashInUntriedCode()):
		return Doubted
	case !run.picker.hasUsedAll():
		return Unsettable
	}
	return NoFailure
}

// overflowsLate finds the overflow that a witness allows for, which is one after the first iteration.
func (run *replayedRun) overflowsLate() bool {
	return run.trace.Stop.Cause == interp.Overflow && run.visits > 1
}

// outgrowsMachine finds a run that has gone round a few times, and has then used up what the interpreter allows.
func (run *replayedRun) outgrowsMachine() bool {
	cause := run.trace.Stop.Cause
	return run.visits > fewRounds && (cause == interp.OutOfSteps || cause == interp.OutOfMemory)
}

// drifts reports whether the later rounds reach further into some object of the run's own than the earlier ones have.
// Made-up memory is the caller's, and is taken to be large enough.
func (run *replayedRun) drifts() bool {
	type access struct {
		*ir.Instruction
		object uint64
	}
	type reach struct{ least, most uint64 }
	t, reached := run.trace, map[access]reach{}
	half := int32(run.visits+1) / 2
	for i := range t.Decisions {
		d := &t.Decisions[i]
		if d.Kind != interp.AddressDecision || d.Visits == 0 || d.IsQuiet || !d.IsInOwnStorage() {
			continue
		}
		first, _, _ := d.Bounds()
		key, address := access{d.Instruction, first}, t.Terms[d.Term].Bits
		switch known, isKnown := reached[key]; {
		case d.Visits > half:
			if isKnown && (address < known.least || address > known.most) {
				return true
			}
		case isKnown:
			reached[key] = reach{min(known.least, address), max(known.most, address)}
		default:
			reached[key] = reach{address, address}
		}
	}
	return false
}
