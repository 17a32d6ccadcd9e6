package symex

import (
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// expansion turns one run into candidates.
type expansion struct {
	*search
	*extractor
	run        *run
	isFirstRun bool
	// mayEarnBonus says that the run has read a buffer, and that none before it was steered by one.
	mayEarnBonus bool
	// path is the hash of the decisions so far that depended on the input.
	path    uint64
	hasSoft bool
	// keptAt holds, for each decision, the number of conditions before it.
	keptAt []int
	// times counts the decisions of each instruction in the iteration in progress.
	times     map[*ir.Instruction]int8
	iteration int32
	isOffered map[*input.Variable]bool
	// base is the penalty of all its candidates.
	base int
	// index is that of the decision at hand.
	index int
	// fresh is the number of decisions to come that closely follow a turn which no earlier run has taken.
	fresh int
}

// freshDecisions is how many do. They may be old ones, but they now see other values.
const freshDecisions = 6

// mostConditions bounds those of one run that are turned.
const mostConditions = 400

// expand queues the runs that differ from one at a single decision, and those in which a round that moved might stay still.
func (s *search) expand(r *run) {
	s.spare.startOn(r.trace, s.space, s.isPinned)
	clear(s.isCounted)
	x := &expansion{
		search: s, extractor: &s.spare, run: r, isFirstRun: len(s.isTried) == 0,
		times: map[*ir.Instruction]int8{}, isOffered: map[*input.Variable]bool{},
	}
	x.mayEarnBonus = s.bufferBonus > 0 && slices.ContainsFunc(r.Used, isInputByte)
	x.noteProgress()
	for branch := range r.forced {
		x.path += x.numberOf(branch)
	}
	for i := range r.trace.Decisions {
		x.index, x.keptAt = i, append(x.keptAt, len(x.conditions))
		isCrash := i == len(r.trace.Decisions)-1 && hasCrashed(r.trace)
		if d := &r.trace.Decisions[i]; (len(x.conditions) < mostConditions || isCrash) && r.trace.Terms[d.Term].HasInput {
			x.decision(d, isCrash)
		}
	}
	x.keptAt = append(x.keptAt, len(x.conditions))
	for i := range r.trace.Rounds[:min(len(r.trace.Rounds), 3*usualVisits)] {
		x.keepStill(&r.trace.Rounds[i])
		x.wrapAround(&r.trace.Rounds[i])
		x.stepOverZero(&r.trace.Rounds[i])
	}
	x.goFurther()
	s.spend(int64(len(x.nodes) + len(r.trace.Decisions)))
}

func hasCrashed(t *interp.Trace) bool { return t.Stop != nil && t.Stop.Cause < interp.Exited }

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
	return mix(mix(mix(x.path, x.numberOf(t.instruction)), uint64(t.part)), t.outcome)
}

// take notes a turn that the run has taken.
func (x *expansion) take(t turn) {
	x.path = x.pathWith(t)
	x.isTried[x.path] = true
	x.fresh = max(0, x.fresh-1)
	if !x.isCovered[t.general()] && !x.isFirstRun {
		x.fresh = freshDecisions
	}
	x.isCovered[t.general()] = true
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
		if c.penalty-x.base <= repairPenalty/2 && hasCrashed(x.trace) {
			c.repairs, c.isLong = x.run.repairs+1, x.run.isLong
			c.penalty += 2 * x.run.repairs
		}
		c.isFresh = x.fresh > 0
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
	if d.Kind == interp.FixedDecision {
		return
	}
	if d.Steers() || d.Kind == interp.GuardDecision || hasCrashed {
		x.offerChoices(d, hasCrashed)
	}
	if d.IsQuiet && !hasCrashed && d.Function.Traits&ir.Total == 0 {
		// Another run may as well print other digits.
		return
	}
	c, isNew := x.conditionOf(d)
	if !isNew && (!hasCrashed || c.node == 0) {
		return
	}
	t, kept := x.turnAt(d), len(x.conditions)
	if x.mayEarnBonus && (d.Visits > 0 || x.arrivals == 0) && d.Steers() && x.readsBuffer(d) {
		x.budget, x.bufferBonus, x.mayEarnBonus = x.budget+x.bufferBonus, 0, false
	}
	switch {
	case hasCrashed && !d.Steers():
		x.offerRepair(d, c, t)
		return
	case d.IsQuiet && d.Visits > 0:
	case d.Kind == interp.BranchDecision || d.Kind == interp.ChoiceDecision:
		x.offerNextLetter(d, t)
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

// deepestBuffer is the depth of the text in `parser->input->at`. Bytes that lie deeper are hardly the input.
const deepestBuffer = 2

func isInputByte(v *input.Variable) bool { return v.IsByteOfBuffer() && depthOf(v) <= deepestBuffer }

func (x *expansion) readsBuffer(d *interp.Decision) bool {
	inputs := x.inputsUnder(x.trace, []use{{term: d.Term}})
	return slices.ContainsFunc(inputs, func(v influence) bool { return isInputByte(v.Variable) })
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
	x.offerOutcome(t, penalty, goal)
}

// offerOutcome offers the run in which the decision at hand meets a goal, and those before it stay as they are.
func (x *expansion) offerOutcome(t turn, penalty int, goal condition) {
	x.offer(candidate{
		attempt: attempt{turned: x.index + 1}, turn: t, penalty: penalty,
		formula: x.formula, kept: len(x.conditions), hasSoft: x.hasSoft, goals: []condition{goal},
	})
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
