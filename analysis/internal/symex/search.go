package symex

import (
	"container/heap"
	"maps"
	"slices"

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
	// startsAtHead leaves out all the code before the loop.
	startsAtHead bool
	// hasReturned holds the calls on the way that some run has got through.
	hasReturned map[*ir.Instruction]bool
	// isPinned holds the variables that keep the values of the first run.
	isPinned map[*input.Variable]bool
	visits   int
	// One bonus is added to the budget once a run is steered by the bytes of a buffer, and the other once a run has reached the loop.
	budget, bufferBonus, arrivalBonus int64

	queue queue
	// tries counts those at each turn, and seen adds the runs that have taken it. isTried holds the paths that have been asked for.
	seen, tries map[turn]int
	isTried     map[uint64]bool
	// spare and isCounted serve one expansion after another. The latter holds the turns that its run has added to seen.
	spare     extractor
	isCounted map[turn]bool
	// isCovered holds the general turns that some run has taken.
	isCovered map[turn]bool
	// leastSet is the fewest inputs that a run has set to reach the loop.
	leastSet int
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
	// owesToShortcut says that the round is steered by what the run has skipped or forced.
	owesToShortcut bool
	// needsArgument says that what keeps the round still is a number that the function is given.
	needsArgument bool
	// turns are those that the run takes in the loop.
	turns map[turn]bool
	// course is a hash of the round's branches, and sizes are as in sizes.go.
	course uint64
	sizes  []*input.Variable
}

func (f *finder) newSearch(way []ir.Definition, budget int64) *search {
	s := &search{
		finder: f, space: input.NewSpace(f.loop.module.Target, f.machine.MadeUpSize()), isSkipped: map[*ir.Instruction]bool{},
		visits: usualVisits, budget: min(budget, f.left), seen: map[turn]int{}, isCounted: map[turn]bool{}, isCovered: map[turn]bool{}, tries: map[turn]int{}, isTried: map[uint64]bool{}, hasReturned: map[*ir.Instruction]bool{}, isPinned: map[*input.Variable]bool{},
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

// again returns a search that has tried nothing yet, on the same way and the same memory as another.
func (s *search) again() *search {
	other := s.newSearch(nil, s.share(checkShare))
	other.way, other.space, other.isRelaxed, other.startsAtHead = s.way, s.space, s.isRelaxed, s.startsAtHead
	other.isSkipped, other.isPinned = maps.Clone(s.isSkipped), maps.Clone(s.isPinned)
	return other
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
	plan := interp.Plan{Program: s.loop.module, Start: r.Start, Loop: &s.loop.Loop, StartsAtHead: s.startsAtHead, Budget: usualSteps, Wraps: s.question.Wraps, Surroundings: r}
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
	if s.startsAtHead && s.loop.mayBeFrozen {
		return s.skipUnmodelled(r)
	}
	if !s.isRelaxed {
		return false
	}
	for _, call := range r.costly {
		s.isSkipped[call] = true
	}
	stop := r.trace.Stop
	if stop == nil || stop.Cause == interp.Abandoned || len(stop.Stack) <= 1 || r.call == nil || s.isSkipped[r.call] || s.hasReturned[r.call] {
		return false
	}
	// Other inputs may get the call through, so it has some tries.
	const tries = 3
	failure := turn{instruction: r.call, part: failedPart}
	s.seen[failure]++
	isUpToInput := slices.ContainsFunc(r.trace.Decisions[r.callDecisions:], func(d interp.Decision) bool { return r.trace.Terms[d.Term].HasInput })
	s.isSkipped[r.call] = s.seen[failure] > tries || !isUpToInput
	return s.isSkipped[r.call]
}

// skipUnmodelled takes a call of the library for one without a body if its model cannot go on, as that of reflection cannot with a made-up value.
func (s *search) skipUnmodelled(r *run) (wasStopped bool) {
	stop := r.trace.Stop
	if stop == nil || stop.Cause != interp.Opaque || len(stop.Stack) < 2 {
		return false
	}
	call, callee := stop.Stack[len(stop.Stack)-1].Instruction(), stop.Stack[len(stop.Stack)-2]
	if !callee.Module.IsLibrary || s.isSkipped[call] {
		return false
	}
	s.isSkipped[call] = true
	return true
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
		s.tries[c.turn]++
		s.seen[c.turn.general()]++
		if a, isSolved := s.solve(c); isSolved && !s.contrives(c, a.values) {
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
