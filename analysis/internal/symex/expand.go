package symex

import (
	"math/bits"
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// expansion turns one run into candidates.
type expansion struct {
	*search
	*extractor
	run *run
	// path is the hash of the decisions so far that depended on the input.
	path    uint64
	hasSoft bool
	// keptAt holds, for each decision, the number of conditions before it.
	keptAt []int
	// times counts the decisions of each instruction in the iteration in progress.
	times     map[*ir.Instruction]int8
	iteration int32
	isOffered map[*input.Variable]bool
	isCounted map[turn]bool
	// base is the penalty of all its candidates.
	base int
	// index is that of the decision at hand.
	index int
}

// mostConditions bounds those of one run that are turned.
const mostConditions = 400

// expand queues the runs that differ from one at a single decision, and those in which a round that moved might stay still.
func (s *search) expand(r *run) {
	x := &expansion{
		search: s, extractor: newExtractor(r.trace, s.space), run: r,
		times: map[*ir.Instruction]int8{}, isOffered: map[*input.Variable]bool{}, isCounted: map[turn]bool{},
	}
	x.noteProgress()
	for branch := range r.forced {
		x.path += x.numberOf(branch)
	}
	for i := range r.trace.Decisions {
		x.index, x.keptAt = i, append(x.keptAt, len(x.conditions))
		if d := &r.trace.Decisions[i]; len(x.conditions) < mostConditions && r.trace.Terms[d.Term].HasInput {
			x.decision(d, i == len(r.trace.Decisions)-1 && hasCrashed(r.trace))
		}
	}
	x.keptAt = append(x.keptAt, len(x.conditions))
	for i := range r.trace.Rounds[:min(len(r.trace.Rounds), 3*usualVisits)] {
		x.keepStill(&r.trace.Rounds[i])
		x.wrapAround(&r.trace.Rounds[i])
	}
	x.goFurther()
	s.spend(int64(len(x.nodes) + len(r.trace.Decisions)))
}

func hasCrashed(t *interp.Trace) bool { return t.Stop != nil && t.Stop.Cause < interp.Exited }

// noteProgress makes a run's candidates the less urgent, the further it has stayed from the loop than others.
func (x *expansion) noteProgress() {
	switch r := x.run; {
	case r.visits > 0:
		x.arrivals++
	case x.arrivals > 0:
		x.base = 4
	case r.closest > x.closest:
		x.base = 2
	}
	x.closest = min(x.closest, x.run.closest)
}

func (s *search) numberOf(in *ir.Instruction) uint64 {
	if s.numbers[in] == 0 {
		s.numbers[in] = mix(1, uint64(len(s.numbers)))
	}
	return s.numbers[in]
}

func mix(hash, value uint64) uint64 {
	hash = (hash ^ value) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

func (x *expansion) pathWith(t turn) uint64 {
	return mix(mix(x.path^x.numberOf(t.instruction), uint64(t.part)), t.outcome)
}

// take notes a turn that the run has taken.
func (x *expansion) take(t turn) {
	x.path = x.pathWith(t)
	x.isTried[x.path] = true
	for _, counted := range []turn{t, t.general()} {
		if !x.isCounted[counted] {
			x.isCounted[counted] = true
			x.seen[counted]++
		}
	}
}

// offer queues a candidate, unless its path has been asked for.
func (x *expansion) offer(c candidate) {
	if path := x.pathWith(c.turn); !x.isTried[path] {
		x.isTried[path] = true
		c.values, c.forced, c.penalty = x.run.values, x.run.forced, c.penalty+x.base
		x.push(&c)
	}
}

func (x *expansion) offerGoals(t turn, penalty, kept int, goals ...condition) {
	x.offer(candidate{formula: x.formula, kept: kept, hasSoft: x.hasSoft, goals: goals, turn: t, penalty: penalty})
}

func (x *expansion) turnAt(d *interp.Decision) turn {
	if d.Visits != x.iteration {
		x.iteration = d.Visits
		clear(x.times)
	}
	const mostTimes, mostIterations = 4, 3
	t := turn{
		instruction: d.Instruction, part: d.Part, isInLoop: d.Visits > 0, via: d.Via,
		caller: d.Caller, iteration: int8(min(d.Visits, mostIterations)), time: x.times[d.Instruction],
	}
	x.times[d.Instruction] = min(t.time+1, mostTimes)
	if term := &x.trace.Terms[d.Term]; term.Kind == interp.OperationTerm && (term.Op == ir.Eq || term.Op == ir.Ne) && term.From <= 32 {
		for _, side := range []interp.TermID{term.X, term.Y} {
			if !x.trace.Terms[side].HasInput {
				t.compared = x.trace.Terms[side].Bits
			}
		}
	}
	return t
}

// decision offers the other ways that one could have gone. The last one of a run that crashed must go another.
func (x *expansion) decision(d *interp.Decision, hasCrashed bool) {
	if d.Steers() || d.Kind == interp.GuardDecision || hasCrashed {
		x.offerChoices(d, hasCrashed)
	}
	c, isNew := x.conditionOf(d)
	if !isNew && (!hasCrashed || c.node == 0) {
		return
	}
	t, kept := x.turnAt(d), len(x.conditions)
	switch {
	case hasCrashed && !d.Steers():
		x.offerRepair(d, c, t)
		return
	case d.IsQuiet:
	case d.Kind == interp.BranchDecision || d.Kind == interp.ChoiceDecision:
		x.offerTurn(d, t, condition{node: c.node, value: 1 - c.value})
	case d.Kind == interp.SwitchDecision:
		for index := range uint64(len(d.Instruction.Targets)) {
			if index != c.value && slices.Index(d.Instruction.Targets, d.Instruction.Targets[index]) == int(index) {
				x.offerTurn(d, t, condition{node: c.node, value: index, cases: c.cases})
			}
		}
	case d.Kind == interp.CalleeDecision:
		// Each callee that a table has given so far is ruled out in turn.
		other := t
		other.outcome = ^c.value
		x.offerGoals(other, x.penaltyFor(d), kept, append(x.otherCallees(d, c), condition{node: c.node, value: c.value, differs: true})...)
	}
	if t.outcome = c.value; !c.isSoft {
		x.take(t)
	}
	x.conditions, x.hasSoft = append(x.conditions, c), x.hasSoft || c.isSoft
}

func (x *expansion) otherCallees(d *interp.Decision, c condition) (goals []condition) {
	for _, address := range x.callees[d.Instruction] {
		goals = append(goals, condition{node: c.node, value: address, differs: true})
	}
	if !slices.Contains(x.callees[d.Instruction], c.value) {
		x.callees[d.Instruction] = append(x.callees[d.Instruction], c.value)
	}
	return goals
}

func (x *expansion) offerTurn(d *interp.Decision, t turn, goal condition) {
	penalty := x.penaltyFor(d)
	if in := d.Instruction; in.Op.IsTerminator() {
		to := in.Targets[goal.value]
		if in.Op == ir.Branch {
			to = in.Targets[1-goal.value]
		}
		bonus, isUseful := x.outlook(d, to)
		if !isUseful {
			return
		}
		penalty -= bonus
	}
	t.outcome = goal.value
	x.offerGoals(t, penalty, len(x.conditions), goal)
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
		return 1, x.towardRecursion[f][to] != unreachable
	case d.Visits > 0 && f == l.Function && l.leaves(to) && d.Via == nil:
		return 0, !l.Body[x.blockOf(d)]
	}
	return 0, !x.isDoomed(f, to)
}

// blockOf returns the block of the loop's function that a terminator ends.
func (x *expansion) blockOf(d *interp.Decision) int {
	return slices.IndexFunc(d.Function.Blocks, func(block ir.Block) bool { return block.Terminator() == d.Instruction })
}

// penaltyFor prefers the decisions of the first iteration, and among those the ones that come before its first step forward.
func (x *expansion) penaltyFor(d *interp.Decision) (penalty int) {
	if d.IsIdle {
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
	penalty += int(min(d.Visits-1, 3))
	if d.Via != nil {
		penalty++
	}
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

// offerChoices offers the other values of a pointer at the first decision about it.
func (x *expansion) offerChoices(d *interp.Decision, hasCrashed bool) {
	v := x.choiceIn(d.Term)
	if v == nil || x.isOffered[v] && !hasCrashed || d.IsQuiet && !hasCrashed {
		return
	}
	x.isOffered[v] = true
	t, present := x.turnAt(d), x.run.values.Of(v)
	t.part = choicePart
	for _, option := range v.Options() {
		penalty, mayBeNull := x.penaltyFor(d), d.Kind == interp.BranchDecision
		if in := d.Instruction; in.Op == ir.Branch && (option == 0 || present == 0) {
			bonus, isUseful := x.outlook(d, in.Targets[x.trace.Terms[d.Term].Bits])
			if penalty -= bonus; !isUseful {
				continue
			}
		}
		if hasCrashed && !d.Steers() {
			penalty = repairPenalty
		}
		if t.outcome = option; option != present && (option != 0 || mayBeNull) {
			x.offer(candidate{choice: v, option: option, turn: t, penalty: penalty})
		}
	}
	t.outcome = present
	x.take(t)
}

// repairPenalty puts a run that has crashed for want of a pointer or a length first, since it has not yet shown what it was made for.
const repairPenalty = -6

func (x *expansion) offerRepair(d *interp.Decision, c condition, t turn) {
	t.part = crashPart
	kept := len(x.conditions)
	switch first, last, hasObject := d.Bounds(); {
	case d.Kind == interp.GuardDecision:
		x.offerGoals(t, repairPenalty, kept, condition{node: c.node, value: 1})
	case d.Kind == interp.AddressDecision && hasObject:
		width := x.nodes[c.node].width
		x.offerGoals(t, repairPenalty/2, kept, x.atMost(x.constant(width, first), c.node), x.atMost(c.node, x.constant(width, min(last, first+nearby))))
	case d.Kind == interp.SizeDecision:
		x.offerGoals(t, repairPenalty/2, kept, x.atMost(c.node, x.constant(x.nodes[c.node].width, nearby)))
	}
}

// nearby bounds the offset or the size that a repair asks for.
const nearby = 64

// keepStill offers the run in which each cell that moved in a round comes back to its value, as when a length is 0.
func (x *expansion) keepStill(round *interp.Round) {
	var goals []condition
	t := turn{part: stillPart, compared: uint64(round.Length), iteration: int8(min(round.Visit, 3))}
	for _, source := range round.Sources {
		if !source.HasMoved {
			continue
		}
		before, after := x.operand(source.Before), x.operand(source.After)
		if x.differByConstant(before, after) {
			// It may be a count that steers only because of this path.
			if source.Tested {
				return
			}
			continue
		}
		goals = append(goals, x.equation(before, after))
	}
	if len(goals) == 0 {
		return
	}
	x.path = x.pathOf(round)
	t.outcome = x.courseOf(round)
	x.offerGoals(t, 2*(round.Length-1)-2, x.keptAt[round.End], goals...)
	// The values that keep it still may well take it along another path.
	t.compared += 10
	x.path++
	x.offerGoals(t, 2*round.Length, x.keptAt[round.First], goals...)
}

// pathOf hashes the decisions up to the end of a round, and courseOf those of the round alone.
func (x *expansion) pathOf(round *interp.Round) uint64 {
	return x.hashOf(x.trace.Decisions[:round.End]) + uint64(round.Length)
}

func (x *expansion) courseOf(round *interp.Round) uint64 {
	return x.hashOf(x.trace.Decisions[round.First:round.End])
}

func (x *expansion) hashOf(decisions []interp.Decision) (hash uint64) {
	for i := range decisions {
		if d := &decisions[i]; d.Kind <= interp.SwitchDecision && !d.IsQuiet {
			hash = mix(hash^x.numberOf(d.Instruction), x.trace.Terms[d.Term].Bits)
		}
	}
	return hash
}

// differByConstant reports whether two nodes are sums of one node and different constants, or are both constants.
func (x *expansion) differByConstant(a, b nodeID) bool {
	base := func(id nodeID) nodeID {
		for n := &x.nodes[id]; n.kind == operationNode && (n.op == ir.Add || n.op == ir.Sub) && x.nodes[n.y].kind == constantNode; n = &x.nodes[id] {
			id = n.x
		}
		if x.nodes[id].kind == constantNode {
			return 0
		}
		return id
	}
	return base(a) == base(b)
}

// wrapAround offers the run in which a counter's bound is beyond the end of its type.
func (x *expansion) wrapAround(round *interp.Round) {
	if round.Length > 1 || round.Visit > 1 {
		return
	}
	for _, source := range round.Sources {
		counter := &x.trace.Terms[source.Before]
		if !source.HasMoved || source.IsPointer || counter.Width == 64 && !x.question.Wraps {
			continue
		}
		var goals []condition
		isDoubled := x.question.Wraps && x.isDoubled(source.After)
		for i := round.First; i < round.End; i++ {
			if goal, isBound := x.beyondEnd(&x.trace.Decisions[i], source.Before, isDoubled); isBound {
				goals = append(goals, goal)
			}
		}
		if x.path = x.pathOf(round); len(goals) > 0 {
			t := turn{part: wrapPart, outcome: x.courseOf(round)}
			x.offer(candidate{attempt: attempt{isLong: isDoubled}, formula: x.formula, kept: x.keptAt[round.First], hasSoft: x.hasSoft, goals: append(goals, x.heldIn(round)...), turn: t})
		}
	}
}

// heldIn returns the conditions of a round, without the soft ones.
func (x *expansion) heldIn(round *interp.Round) []condition {
	return slices.DeleteFunc(slices.Clone(x.conditions[x.keptAt[round.First]:x.keptAt[round.End]]), func(c condition) bool { return c.isSoft })
}

// isDoubled reports whether a value is a product, a shift to the left, or a sum of something with itself.
func (x *expansion) isDoubled(id interp.TermID) bool {
	term := &x.trace.Terms[x.trace.Unwrapped(id)]
	return term.Op == ir.Mul || term.Op == ir.Shl || term.Op == ir.Add && term.X == term.Y
}

// beyondEnd is for a decision that a widened counter is below some input. It returns the condition that it would be so even at the end of its type.
func (x *expansion) beyondEnd(d *interp.Decision, counter interp.TermID, isDoubled bool) (goal condition, isBound bool) {
	test := &x.trace.Terms[d.Term]
	if test.Kind != interp.OperationTerm || test.Op < ir.SLt || test.Op > ir.ULe {
		return goal, false
	}
	low, high := test.X, test.Y
	if test.Bits == 0 {
		low, high = high, low
	}
	end, isCounter := x.greatest(low, counter)
	if isCounter && isDoubled && x.varying(high) != 0 {
		// It passes over every value between the last power of two and the end.
		return x.atMost(x.constant(test.From, end>>2+2), x.varying(high)), true
	}
	if !isCounter || x.varying(high) == 0 || end >= ir.Mask(int(test.From))>>1 && x.trace.Terms[counter].Width > 16 {
		return goal, false
	}
	if strict := test.Op == ir.SLt || test.Op == ir.ULt; strict == (test.Bits == 1) {
		end++
	}
	return x.atMost(x.constant(test.From, end), x.varying(high)), true
}

// greatest returns the largest value of a term that is a counter, perhaps widened and with something added.
func (x *expansion) greatest(id, counter interp.TermID) (end uint64, isCounter bool) {
	term := &x.trace.Terms[id]
	switch {
	case id == counter:
		return ir.Mask(int(term.Width)), true
	case id < counter || term.Kind == interp.JoinedTerm || term.X == 0:
		return 0, false
	}
	end, isCounter = x.greatest(term.X, counter)
	switch {
	case term.Kind != interp.OperationTerm || term.Op == ir.ZExt:
		return end, isCounter
	case term.Op == ir.SExt:
		return min(end, ir.Mask(int(term.From))>>1), isCounter
	case term.Op == ir.Trunc:
		return min(end, ir.Mask(int(term.Width))), isCounter
	case term.Op == ir.Add:
		return min(end+x.trace.Terms[term.Y].Bits, ir.Mask(int(term.Width))), isCounter
	}
	return 0, false
}

// goFurther offers the same run with more iterations, or with a branch forced toward a loop that no run has reached.
func (x *expansion) goFurther() {
	const mostLongRuns = 2
	r := x.run
	if !r.isLong && r.runsOnItsOwn() && x.longRuns < mostLongRuns && x.mayComeRound() {
		x.longRuns++
		x.push(&candidate{attempt: attempt{values: r.values, forced: r.forced, isLong: true}, penalty: 4})
	}
	if x.isRelaxed && x.arrivals == 0 && r.astray != nil && !r.forced[r.astray] && r.closest == x.closest {
		x.push(&candidate{attempt: r.withForced(r.astray), turn: turn{instruction: r.astray, part: failedPart}, penalty: 6})
	}
}

// mayComeRound reports whether the last round is not just a step of a wide counter, which would take too long to come round.
func (x *expansion) mayComeRound() bool {
	last := slices.IndexFunc(x.trace.Rounds, func(r interp.Round) bool { return r.Length == 1 && r.Visit == usualVisits-1 })
	return last >= 0 && !slices.ContainsFunc(x.trace.Rounds[last].Sources, func(source interp.Source) bool {
		after := &x.trace.Terms[x.trace.Unwrapped(source.After)]
		return source.HasMoved && after.Width > 8 && (after.Op == ir.Add || after.Op == ir.Sub) && !x.run.search.question.Wraps
	})
}
