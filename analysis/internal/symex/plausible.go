package symex

import (
	"maps"
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// This file holds the tests of a stuck round that need no further search, and sizes.go has the one that does.

// isPlausible reports whether a round that repeats needs nothing that the program is unlikely to give it.
func (s *search) isPlausible(r *run, round *interp.Round) bool {
	if s.hasOddField(r) || s.mayMoveThroughAlias(r.trace, round) || walksOffAnArray(r) {
		return false
	}
	if s.isFrozen(r.trace, round) {
		return true
	}
	influences := s.influencesOn(r, round)
	if s.passesOverStep(round) && !s.startsAtHead {
		return !s.readsPastTheEnd(r, influences)
	}
	if s.startsAtHead && (s.hasGoneRound || owesToLocals(r, round, influences) || s.makesUpLibraryState(r.trace, round)) {
		return false
	}
	return !s.needsContrivedHeap(r, influences) && !s.seeksAlias(round, influences) && !s.readsPastTheEnd(r, influences)
}

// passesOverStep reports whether a round takes a path through the loop's own code that assigns nothing, though another path moves what its test reads.
// That path is a fault whatever state leads to it.
func (s *search) passesOverStep(round *interp.Round) bool {
	isOwnStep := func(source interp.Source) bool {
		return source.Tested && !source.IsInMemory() && s.loop.isAssigned[source.Register]
	}
	return slices.ContainsFunc(round.Sources, isOwnStep) && !slices.ContainsFunc(round.Sources, isAssigned)
}

func isAssigned(source interp.Source) bool { return source.After != source.Before }

// mostKeptObjects limits those of the program's own state that steer a round.
const mostKeptObjects = 4

// needsContrivedHeap reports whether a round is steered by a flag that is set deep in a structure, or by much of a structure.
// It has invariants that the search cannot know, and such a state is very likely to break one.
func (s *search) needsContrivedHeap(r *run, influences []influence) bool {
	objects := map[*input.Object]bool{}
	for _, v := range influences {
		if !s.isKept(v.Variable) {
			continue
		}
		objects[v.In] = true
		isFlag := v.Kind == input.Number && v.role != quantity && len(v.Shape.Constants) == 0
		isSet := r.values.Of(v.Variable) != v.First()
		if isFlag && isSet && depthOf(v.Variable) > 0 || isDeepNumber(v.Variable) {
			return true
		}
	}
	return len(objects) > mostKeptObjects
}

func isDeepNumber(v *input.Variable) bool { return v.Kind == input.Number && depthOf(v) > 1 }

// contrives reports whether a turn in the loop is taken by changing what no plausible round may be steered by. That run is not worth making,
// unless the loop may be frozen, which needs only some way round.
func (s *search) contrives(c *candidate, values input.Values) bool {
	if !c.turn.isInLoop || c.repairs > 0 || s.loop.mayBeFrozen {
		return false
	}
	for v, value := range values {
		if value != c.values.Of(v) && isDeepNumber(v) && s.isKept(v) {
			return true
		}
	}
	return false
}

// seeksAlias reports whether a round follows links, and compares two pointers of the program's own state.
// A walk that ends where it began does that, and the search never lets two such pointers be equal.
func (s *search) seeksAlias(round *interp.Round, influences []influence) bool {
	compared := 0
	for _, v := range influences {
		if v.Kind == input.Choice && v.role == key && s.isKept(v.Variable) {
			compared++
		}
	}
	return compared > 1 && slices.ContainsFunc(round.Sources, func(source interp.Source) bool { return source.IsPointer && isAssigned(source) })
}

// readsPastTheEnd reports whether a round needs a byte other than 0 at or after the end of its buffer. Code that reads there relies on a terminator.
func (s *search) readsPastTheEnd(r *run, influences []influence) bool {
	var addresses []use
	for i := range r.trace.Terms {
		if term := &r.trace.Terms[i]; term.Kind == interp.LoadedTerm {
			addresses = append(addresses, use{term: term.Y})
		}
	}
	cursors := s.inputsUnder(r.trace, addresses)
	return slices.ContainsFunc(influences, func(end influence) bool {
		if end.Kind != input.Distance || includes(cursors, end.Variable) {
			return false
		}
		buffer, length := r.Linked(end.Variable), ir.Signed(r.values.Of(end.Variable), end.Width())
		return slices.ContainsFunc(influences, func(v influence) bool {
			return v.In == buffer && v.IsByteOfBuffer() && v.Offset >= length && length >= 0 && r.values.Of(v.Variable) != 0
		})
	})
}

// walksOffAnArray reports whether a run goes through gigabytes that no length has asked for. A real array would have had its terminator.
func walksOffAnArray(r *run) bool {
	const huge = 1 << 31
	for _, extent := range r.trace.Extents() {
		if extent >= huge {
			return !slices.ContainsFunc(r.Used, func(v *input.Variable) bool { return v.Kind != input.Choice && r.values.Of(v) >= huge-1 })
		}
	}
	return false
}

// dodgesCrash reports whether a run comes to the loop only because an allocation fails, and would otherwise crash on the way.
func (s *search) dodgesCrash(a attempt, values input.Values) bool {
	a.values = maps.Clone(values)
	maps.DeleteFunc(a.values, func(v *input.Variable, value uint64) bool { return v.In.Kind == input.Allocations && value != 0 })
	if len(a.values) == len(values) {
		return false
	}
	r := s.followOnce(a)
	return r != nil && r.visits == 0 && hasCrashed(r.trace)
}

// mayMoveThroughAlias reports whether the loop's test reads a pointer in made-up memory, and its code stores one through a pointer to a pointer.
// That is how a list is emptied by its back links, which the search never ties.
func (s *search) mayMoveThroughAlias(t *interp.Trace, round *interp.Round) bool {
	stored := s.storedIn(t, round)
	return slices.ContainsFunc(round.Sources, func(source interp.Source) bool {
		if _, _, isMadeUp := source.Origin(); !isMadeUp || !source.Tested || !source.IsPointer {
			return false
		}
		tag := source.Reader.Instruction().Tag
		return tag.Member != "" && slices.ContainsFunc(stored, func(places map[string]bool) bool { return places["*"+tag.Class] })
	})
}
