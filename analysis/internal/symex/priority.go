package symex

import (
	"math/bits"
	"slices"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// This file holds the guesses at which candidate to try first. A penalty of 1 weighs about as much as one more level of calls.
// None of them bears on what is true, only on what is found within the budget.

// noteProgress sets the penalty that all the candidates of a run share.
func (x *expansion) noteProgress() {
	switch r := x.run; {
	case r.visits > 0:
		x.arrivals++
		x.base = x.bulk()
		x.budget, x.arrivalBonus = x.budget+x.arrivalBonus, 0
	case x.arrivals > 0:
		x.base = 4
	case r.closest > x.closest:
		x.base = min(1+bits.Len(uint(r.closest-x.closest)), 6)
	}
	x.closest = min(x.closest, x.run.closest)
}

// bulk is the penalty for a run that is long, or that sets more inputs than it takes to reach the loop. Most hangs need only a few.
func (x *expansion) bulk() int {
	set := 0
	for _, v := range x.run.Used {
		if x.run.values.Of(v) != v.First() {
			set++
		}
	}
	if x.arrivals == 1 || set < x.leastSet {
		x.leastSet = set
	}
	const cheapRun = 2000
	return max(0, set-max(x.leastSet, 1))/2 + bits.Len64(uint64(x.trace.Steps/cheapRun))
}

// outlook says whether a jump to a block can help, and how much sooner to try it.
func (x *expansion) outlook(d *interp.Decision, to ir.Label) (bonus int, isUseful bool) {
	f, l := d.Function, x.loop
	switch level := x.run.levelAt(f, int(d.Depth)); {
	case d.Visits == 0 && level >= 0:
		distances := x.way[level].distances
		nearest := slices.MinFunc(d.Instruction.Targets, func(a, b ir.Label) int { return distances[a] - distances[b] })
		if x.run.visits == 0 && distances[to] == distances[nearest] {
			return 2, distances[to] != unreachable
		}
		return 0, distances[to] != unreachable
	case l.IsRecursion && l.isCycle[f.Name]:
		if x.towardRecursion[f] == nil {
			x.towardRecursion[f] = distancesToCalls(f, func(name string) bool { return l.isCycle[name] })
		}
		// A function that names no member of its cycle leads back through a pointer or a formatter.
		isIndirect := x.towardRecursion[f][0] == unreachable
		return 1, x.towardRecursion[f][to] != unreachable || isIndirect
	case d.Visits > 0 && f == l.Function && l.leaves(to) && d.Via == nil:
		return 0, !l.Body[x.blockOf(d)]
	}
	if d.Visits > 0 && returnsAtOnce(f, to) {
		// A callee that gives up early takes no step.
		return 3, true
	}
	return 0, !x.isDoomed(f, to)
}

// blockOf returns the block of the loop's function that a terminator ends.
func (x *expansion) blockOf(d *interp.Decision) int {
	return slices.IndexFunc(d.Function.Blocks, func(block ir.Block) bool { return block.Terminator() == d.Instruction })
}

// penaltyFor prefers the decisions of the first iteration, and among those the ones that come before its first step forward.
func (x *expansion) penaltyFor(d *interp.Decision) (penalty int) {
	if d.IsIdle || d.IsQuiet {
		penalty = 10
	}
	if d.Visits == 0 && x.run.levelAt(d.Function, int(d.Depth)) < 0 {
		penalty += 2
	}
	switch {
	case d.Visits == 0 && x.run.visits > 0:
		return penalty + 5
	case d.Visits == 0 && x.index >= x.run.astrayAt && x.run.astray != nil:
		return penalty + 6
	case d.Visits == 0:
		// What kept the run from the loop was most likely decided just before it turned away.
		return penalty + bits.Len(uint(max(0, x.run.astrayAt-1-x.index)/2))
	}
	penalty += 2 * int(min(d.Visits-1, 3))
	// The deeper a decision lies in the calls, the less likely it is to be the one that matters.
	penalty += min(max(0, int(d.Depth)-len(x.way)), 6)
	at := slices.IndexFunc(x.trace.Rounds, func(r interp.Round) bool { return r.Length == 1 && r.Visit == int(d.Visits) })
	if at >= 0 && x.firstStep(&x.trace.Rounds[at]) < d.Time {
		penalty += 2
	}
	return penalty
}

// firstStep returns the time at which a round first changed a cell that steers it, or else the end of the trace.
func (x *expansion) firstStep(round *interp.Round) interp.TermID {
	first := interp.TermID(len(x.trace.Terms))
	for _, source := range round.Sources {
		for id := source.After; source.HasMoved && id > source.Before; id = x.trace.Terms[id].X {
			if x.trace.Terms[id].Kind == interp.OperationTerm {
				first = min(first, id)
			}
		}
	}
	return first
}
