package symex

import (
	"container/heap"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// search explores the runs from one function's start. Each run suggests others, which differ from it at one decision, and the most promising is made next.
type search struct {
	*finder
	space *input.Space
	// way lists the functions from the start to the loop's.
	way []stage
	// isRelaxed lets it skip the calls before the loop that get in the way, which isSkipped holds.
	isRelaxed bool
	isSkipped map[*ir.Instruction]bool
	visits    int
	budget    int64

	queue queue
	// seen counts the runs that have taken each turn, and the tries at it. isTried holds the paths that have been asked for.
	seen    map[turn]int
	isTried map[uint64]bool
	// numbers stand for instructions in the hash of a path.
	numbers map[*ir.Instruction]uint64
	// closest is the nearest that a run has come to the loop, and arrivals counts those that have reached it.
	closest, arrivals int
	longRuns          int
	// stall is the best run so far that is stuck, but is no cycle.
	stall *found
}

// stage is a function on the way to the loop.
type stage struct {
	ir.Definition
	// distances are to the call of the next stage, or to the loop. isAside holds its other calls.
	distances []int
	isAside   map[*ir.Instruction]bool
}

// found is a run that shows something.
type found struct {
	kind Kind
	*run
	// round is the one that repeats, or that is stuck.
	round interp.Round
	// The trace does not outlast the next run, so these are kept. isSkipping says that it has skipped a call or forced a branch.
	repeats, mayCrash, isFrozen, isSkipping bool
	// needsArgument says that what keeps the round still is a number that the function is given.
	needsArgument bool
	// turns are those that the run takes in the loop.
	turns map[turn]bool
}

func (f *finder) newSearch(way []ir.Definition, budget int64) *search {
	s := &search{
		finder: f, space: input.NewSpace(f.loop.module.Target, f.machine.MadeUpSize()), isSkipped: map[*ir.Instruction]bool{},
		visits: usualVisits, budget: min(budget, f.left), seen: map[turn]int{}, isTried: map[uint64]bool{}, numbers: map[*ir.Instruction]uint64{},
		closest: unreachable,
	}
	for i, d := range way {
		next := stage{Definition: d, isAside: map[*ir.Instruction]bool{}}
		leadsOn := func(name string) bool { return i+1 < len(way) && name == way[i+1].Function.Name }
		if i+1 < len(way) {
			next.distances = distancesToCalls(d.Function, leadsOn)
		} else {
			next.distances = distancesTo(d.Function, func(block ir.Label) bool { return block == f.loop.Head })
		}
		for in := range d.Function.Instructions() {
			next.isAside[in] = in.Op == ir.Call && !leadsOn(in.Operands[0].Symbol)
		}
		s.way = append(s.way, next)
	}
	return s
}

func (s *search) spend(steps int64) { s.budget, s.left = s.budget-steps, s.left-steps }

// explore returns the first run that repeats, or else the best that is stuck, or nil. It starts with some values.
func (s *search) explore(first attempt) *found {
	s.stall = nil
	for next, hasNext := first, true; hasNext && s.budget > 0 && s.err == nil; next, hasNext = s.next() {
		r := s.follow(next)
		if r == nil {
			continue
		}
		f := s.judge(r)
		if f != nil && f.repeats && f.kind != suspect {
			// The search may be taken up again.
			s.expand(r)
			return f
		}
		if f != nil && (s.stall == nil || f.kind < s.stall.kind) {
			// A run that repeats would say more, but is unlikely to be far away.
			s.stall, s.budget = f, min(s.budget, afterStall)
		}
		s.expand(r)
	}
	return s.stall
}

// afterStall is the budget that a search keeps once it has found a stall.
const afterStall = 20_000

// Limits on the steps of one run, and what each costs besides them.
const (
	usualSteps = 15_000
	longSteps  = 150_000
	runCost    = 150
)

// follow makes a run. It starts again if the run finds that two pointers must share an object, or that a call is better skipped.
func (s *search) follow(a attempt) *run {
	for s.budget > 0 {
		links := s.space.Links
		r := s.followOnce(a)
		if r == nil || !s.skipMore(r) && links == s.space.Links {
			return r
		}
	}
	return nil
}

func (s *search) followOnce(a attempt) *run {
	r := &run{State: s.space.NewState(s.way[0].Definition, a.values), attempt: a, search: s, closest: unreachable}
	plan := interp.Plan{Program: s.loop.module, Start: r.Start, Loop: &s.loop.Loop, Budget: usualSteps, Wraps: s.question.Wraps, Surroundings: r}
	if a.isLong {
		plan.Budget = longSteps
	}
	if r.trace, s.err = s.machine.Follow(s.ctx, plan); s.err != nil {
		return nil
	}
	s.spend(r.trace.Steps + runCost)
	if s.question.Log != nil {
		s.question.Log(s.describe(r))
	}
	return r
}

// skipMore notes the calls before the loop that took long, or that stopped the run for a reason that no input would mend. It reports the latter.
func (s *search) skipMore(r *run) (wasStopped bool) {
	if !s.isRelaxed {
		return false
	}
	for _, call := range r.costly {
		s.isSkipped[call] = true
	}
	if stop := r.trace.Stop; stop == nil || r.call == nil || s.isSkipped[r.call] || stop.Cause == interp.Abandoned || len(stop.Stack) <= 1 {
		return false
	}
	// A crash may be mended by other inputs, so the call gets some tries.
	const tries = 3
	failure := turn{instruction: r.call, part: failedPart}
	s.seen[failure]++
	s.isSkipped[r.call] = s.seen[failure] > tries || r.trace.Stop.Cause >= interp.Blocked
	return s.isSkipped[r.call]
}

// next returns the most promising run that the solver can find values for.
func (s *search) next() (attempt, bool) {
	for len(s.queue) > 0 && s.budget > 0 {
		c := heap.Pop(&s.queue).(*candidate)
		// Others may have taken its turn since it was queued.
		if rank := s.rank(c); rank > c.rank {
			s.push(c)
			continue
		}
		s.seen[c.turn]++
		s.seen[c.turn.general()]++
		if a, isSolved := s.solve(c); isSolved {
			return a, true
		}
	}
	return attempt{}, false
}

func (s *search) solve(c *candidate) (attempt, bool) {
	a := c.attempt
	switch {
	case c.choice != nil:
		a.values = input.Values{c.choice: c.option}
		for v, value := range c.values {
			if v != c.choice {
				a.values[v] = value
			}
		}
	case c.formula != nil:
		for _, keepsSoft := range []bool{true, false} {
			values, work := c.formula.solve(c.values, c.kept, keepsSoft, c.goals...)
			s.spend(int64(work/workPerStep) + solveCost)
			if a.values = values; values != nil || !c.hasSoft {
				break
			}
		}
		return a, a.values != nil
	}
	return a, true
}

// workPerStep is the number of nodes that the solver works out in the time of one step of a run, and solveCost what each call of it costs besides.
const (
	workPerStep = 6
	solveCost   = 30
)
