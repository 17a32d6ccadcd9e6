package symex

import (
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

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
	x.offerGoals(t, 2*round.Length, x.keptAt[round.First], append(goals, x.testsIn(round)...)...)
}

// testsIn returns the conditions under which the loop's own test lets a round begin.
func (x *expansion) testsIn(round *interp.Round) (conditions []condition) {
	for _, d := range x.trace.Decisions[round.First:round.End] {
		if slices.Contains(x.loop.Tests, d.Instruction) && x.varying(d.Term) != 0 {
			conditions = append(conditions, condition{node: x.varying(d.Term), value: x.trace.Terms[d.Term].Bits})
		}
	}
	return conditions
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
		keepsBase := []ir.Op{ir.Add, ir.Sub, ir.Trunc, ir.ZExt, ir.SExt}
		for n := &x.nodes[id]; n.kind == operationNode && slices.Contains(keepsBase, n.op) && x.nodes[n.y].kind == constantNode; n = &x.nodes[id] {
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

// stepOverZero offers the run in which a narrow count of what is left has more taken from it than it holds, and so goes round its type.
func (x *expansion) stepOverZero(round *interp.Round) {
	if round.Length > 1 || round.Visit > 1 {
		return
	}
	for _, source := range round.Sources {
		after := &x.trace.Terms[x.trace.Unwrapped(source.After)]
		if !source.Tested || after.Width > 8 || x.varying(source.After) == 0 || x.trace.Terms[source.Before].Bits <= after.Bits {
			continue
		}
		before, left := x.operand(source.Before), x.operand(source.After)
		if !x.differByConstant(before, left) {
			x.path = x.pathOf(round)
			goals := []condition{x.equation(before, x.constant(after.Width, x.nodes[before].value)), negated(x.atMost(left, before))}
			goals = append(goals, x.roomForBytes()...)
			t := turn{part: overZeroPart, outcome: x.courseOf(round)}
			x.offer(candidate{attempt: attempt{isLong: true}, formula: x.formula, kept: x.keptAt[round.End], hasSoft: x.hasSoft, goals: goals, turn: t})
		}
	}
}

// roomForBytes returns the conditions that each slice of bytes is too long for an offset of 8 bits to leave it.
func (x *expansion) roomForBytes() (conditions []condition) {
	const room = 512
	for id, n := range slices.Clone(x.nodes) {
		if n.kind == variableNode && n.variable.Kind == input.Length && n.variable.Shape.Element.Size == 1 {
			conditions = append(conditions, x.atMost(x.constant(n.width, room), nodeID(id)))
		}
	}
	return conditions
}

func negated(c condition) condition {
	c.value = 1 - c.value
	return c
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
	// One iteration may just be a long one.
	if stop := r.trace.Stop; !r.isLong && r.isInLoop && x.loop.mayBeFrozen && r.visits == 1 && stop != nil && stop.Cause == interp.OutOfSteps && x.longRuns < mostLongRuns {
		x.longRuns++
		x.push(&candidate{attempt: attempt{values: r.values, forced: r.forced, isLong: true}, penalty: 6})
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
