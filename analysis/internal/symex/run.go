package symex

import (
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// attempt is what makes one run differ from another.
type attempt struct {
	values input.Values
	// isLong lets the loop go round far more often than usual.
	isLong bool
	// repairs counts the crashes in a row that have been mended on the way to it.
	repairs int
	// turned is the number of decisions up to the one that it is meant to turn, or 0.
	turned int
	// forced holds the branches before the loop that are taken toward it, whatever their conditions say.
	forced map[*ir.Instruction]bool
}

// Limits on the visits to the loop's head in one run.
const (
	usualVisits = 6
	// longVisits lets a byte wrap twice.
	longVisits = 600
)

// run is the surroundings of one.
type run struct {
	*input.State
	attempt
	search *search
	trace  *interp.Trace
	// closest is how near it has come to the loop, and astray the branch at which it then turned away.
	closest int
	astray  *ir.Instruction
	// astrayAt is the number of decisions up to that branch.
	astrayAt int
	// call is the one in progress in the function that leads on to the loop, and callStart the step at which it began.
	call      *ir.Instruction
	callStart int64
	// callDecisions is the number of decisions before that call.
	callDecisions int
	// costly lists the calls on the way that have taken long.
	costly []*ir.Instruction
	// isInLoop says that it has not left the loop since its last visit.
	isInLoop bool
	// isForced says that a branch has gone against its condition.
	isForced bool
	// visits is the most that the loop has had, and usedAtVisit the number of inputs that had been read at each of the first.
	visits      int
	usedAtVisit []int
}

// costlyCall is the number of steps from which a call on the way to the loop is worth skipping.
const costlyCall = 400

func (r *run) Arguments(machine interp.Run) []interp.Value {
	s := r.search
	*r = run{State: s.space.NewState(s.way[0].Definition, r.values), attempt: r.attempt, search: s, closest: unreachable}
	r.PicksGlobals = !s.question.IsWhole && !r.Start.Function.Notes.StartsProgram
	return r.State.Arguments(machine)
}

// levelAt returns the place on the way to the loop of a function at some depth of calls, or -1 if it is not on the way.
func (r *run) levelAt(f *ir.Function, depth int) int {
	if way := r.search.way; depth <= len(way) && way[depth-1].Function == f {
		return depth - 1
	}
	return -1
}

func (r *run) Skips(call *ir.Instruction, depth int) bool {
	if r.isInLoop {
		return r.search.startsAtHead && r.search.isSkipped[call]
	}
	if s := r.search; depth > len(s.way) || !s.way[depth-1].isAside[call] {
		return false
	}
	r.finishCall()
	r.call, r.callStart, r.callDecisions = call, r.search.machine.Steps(), r.search.machine.Decisions()
	return r.search.isSkipped[call]
}

func (r *run) finishCall() {
	if r.call != nil && r.search.machine.Steps()-r.callStart > costlyCall {
		r.costly = append(r.costly, r.call)
	}
	r.search.hasReturned[r.call], r.call = true, nil
}

func (r *run) Jump(f *ir.Function, from, to ir.Label, depth int) (ir.Label, bool) {
	r.isInLoop = false
	if r.search.startsAtHead {
		// The run has left the loop.
		return to, false
	}
	level := r.levelAt(f, depth)
	if level < 0 {
		return to, true
	}
	r.finishCall()
	distances, last := r.search.way[level].distances, f.Blocks[from].Terminator()
	if r.forced[last] && r.visits == 0 {
		for _, other := range last.Targets {
			if distances[other] < distances[to] {
				to, r.isForced = other, true
			}
		}
	}
	const perLevel = 1000
	remaining := perLevel * (len(r.search.way) - 1 - level)
	if r.closest = min(r.closest, remaining+distances[to]); remaining+distances[from] <= r.closest && distances[to] >= distances[from] && len(last.Targets) > 1 {
		r.astray, r.astrayAt = last, r.search.machine.Decisions()
	}
	// A callee that turns away may be called again.
	return to, level > 0 || distances[to] != unreachable
}

func (r *run) Visit(visits int) bool {
	r.call, r.closest, r.isInLoop = nil, 0, true
	if r.visits++; len(r.usedAtVisit) <= usualVisits {
		r.usedAtVisit = append(r.usedAtVisit, len(r.Used))
	}
	if r.isLong {
		return r.visits < longVisits
	}
	if r.search.visits == usualVisits && r.readsOnlyZeros(visits) {
		return false
	}
	return visits < r.search.visits && r.visits < 3*r.search.visits
}

// readsOnlyZeros reports whether the last iterations have each gone on to input that no search has set. More of them would show nothing new.
func (r *run) readsOnlyZeros(visits int) bool {
	const iterations = 2
	n := len(r.usedAtVisit)
	if visits != r.visits || visits > usualVisits || n <= iterations {
		return false
	}
	counts := r.usedAtVisit[n-1-iterations:]
	isSet := func(v *input.Variable) bool { return r.values.Of(v) != v.First() }
	return len(slices.Compact(slices.Clone(counts))) == len(counts) && !slices.ContainsFunc(r.Used[counts[0]:], isSet)
}

func (r *run) hasSkipped() bool {
	return slices.ContainsFunc(r.trace.Calls, func(call interp.ForeignCall) bool { return call.Kind == interp.SkippedCall })
}

// runsOnItsOwn reports whether the run was given up in a loop that had stopped reading new input.
func (r *run) runsOnItsOwn() bool {
	n := len(r.usedAtVisit)
	return r.trace.Stop != nil && r.trace.Stop.Cause == interp.Abandoned && n >= usualVisits && r.usedAtVisit[n-1] == r.usedAtVisit[n-3]
}
