package symex

import (
	"maps"
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// A run may start with any values in the fields of a record, but most such states are ones that the program never makes.
// A hang that needs one is true, and of no use to anyone. So the search tells the input from the state that the program keeps for itself.
// This file holds the tests of that state which need no further run, and sizes.go has the one that does.

// isKept reports whether a variable is part of the program's own state. The bytes of a buffer are input, and so is a field that only callers set.
func (f *finder) isKept(v *input.Variable) bool {
	member := v.Path.Member()
	switch root := v.Root(); {
	case root.Kind == input.File || v.In.Kind == input.Results || v.IsByteOfBuffer() || v.Kind == input.Distance:
		return false
	case root.Kind == input.Global:
		return isPrivate(root) && !f.isSetByCallers(v)
	case root.Kind == input.Results || v.In.Kind == input.Local || depthOf(v) > 0:
		return true
	case member == "":
		return false
	}
	return !f.isSetByCallers(v) && (f.storedTo(v) != nil || v.Path.IsHidden())
}

func (f *finder) isSetByCallers(v *input.Variable) bool {
	stored := f.storedTo(v)
	return stored != nil && stored.isGiven
}

func isPrivate(o *input.Object) bool { return o.Kind == input.Global && o.Global.IsPrivate() }

// storedTo returns what the code at hand stores to a field or a global, or nil.
func (f *finder) storedTo(v *input.Variable) *stores {
	place := v.Path.Member()
	if v.In.Kind == input.Global && len(v.Path.Steps) == 0 {
		return f.storedBy(v.In.Module, "@"+v.In.Global.Name)
	}
	if stored := f.storedBy(f.loop.module, place); stored != nil || place == "" {
		return stored
	}
	return f.storedBy(v.Root().Module, place)
}

// isOdd reports whether a field or a private global has been given a value that nothing suggests it can have.
func (f *finder) isOdd(v *input.Variable, value uint64) bool {
	if value == v.First() || v.Kind != input.Number {
		return false
	}
	stored := f.storedTo(v)
	if stored == nil || slices.Contains(stored.constants, value) {
		return false
	}
	hasOnlyConstants := !stored.isGiven && !stored.isComputed
	switch {
	case v.In.Kind == input.Global && len(v.Path.Steps) == 0:
		return isPrivate(v.In) && (hasOnlyConstants || value == 0 && !stored.isGiven)
	case len(v.Shape.Constants) > 0 || v.Size == 1 && v.Shape.IsCharacter:
		return false
	}
	isNegative := v.Shape.IsSigned && ir.Signed(value, v.Width()) < 0
	return isNegative || hasOnlyConstants && len(stored.constants) > 1 && !v.IsBitFields()
}

func (s *search) hasOddField(r *run) bool {
	return slices.ContainsFunc(r.Used, func(v *input.Variable) bool { return s.isOdd(v, r.values.Of(v)) })
}

// picksPrivateState reports whether a run has what no caller can hand it, and what the program is not shown to make:
// a private global with another value than its first, or a made-up function in a private field.
func (s *search) picksPrivateState(r *run) bool {
	if slices.ContainsFunc(r.Used, func(v *input.Variable) bool { return isPrivate(v.Root()) && r.values.Of(v) != v.First() }) {
		return true
	}
	return slices.ContainsFunc(r.trace.Calls, func(call interp.ForeignCall) bool {
		if call.Kind != interp.StandInCall {
			return false
		}
		holder := s.space.Object(call.Receiver).Owner
		if holder == nil || holder.Shape.Kind != ir.ClosureShape || !holder.Path.IsHidden() {
			return false
		}
		return !s.isSetByCallers(holder)
	})
}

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
	if s.startsAtHead && (s.hasGoneRound || owesToLocals(r, round, influences)) {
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

// owesToLocals is for a run from the head, whose local variables have lost their relations to each other.
// It reports whether those may be what holds the loop. They are not if the round passes over every step, or if the input makes the step 0.
func owesToLocals(r *run, round *interp.Round, influences []influence) bool {
	isPickedFlag := func(v influence) bool {
		return v.In.Kind == input.Local && v.Kind == input.Number && v.role == flag && !v.isStep && r.values.Of(v.Variable) != v.First()
	}
	isInput := func(v influence) bool { return v.IsByteOfBuffer() && v.role == quantity }
	return slices.ContainsFunc(influences, isPickedFlag) || slices.ContainsFunc(round.Sources, isAssigned) && !slices.ContainsFunc(influences, isInput)
}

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

// depthOf counts the pointers that lead to a variable, from the first that is in a field.
func depthOf(v *input.Variable) (depth int) {
	for o, pointers := v.In, 1; o.Owner != nil && !isOpaque(o); o, pointers = o.Owner.In, pointers+1 {
		if o.Owner.Path.IsInField() {
			depth = pointers
		}
	}
	return depth
}

// isOpaque reports whether an object is a record behind a `void *`, as the private state of a module is.
func isOpaque(o *input.Object) bool {
	declared := o.Owner.Shape.Element
	return o.IsCast && o.Shape.Kind == ir.RecordShape && (declared == nil || declared.Kind != ir.RecordShape)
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

// owesToShortcut reports whether a round is steered by what a skipped call would have worked out, or by what a forced branch has tested.
// Bytes are the exception, since a call that reads or decodes them may give any.
func (s *search) owesToShortcut(r *run, round *interp.Round, influences []influence) bool {
	t := r.trace
	var tests []use
	for _, d := range t.Decisions[:round.First] {
		if r.forced[d.Instruction] {
			tests = append(tests, use{term: d.Term})
		}
	}
	tested := s.inputsUnder(t, tests)
	if slices.ContainsFunc(influences, func(v influence) bool {
		return includes(tested, v.Variable)
	}) {
		return true
	}
	var results []use
	for _, call := range t.Calls {
		if call.Kind == interp.SkippedCall {
			for _, result := range call.Results {
				results = append(results, use{term: result})
			}
		}
	}
	picked := s.inputsUnder(t, results)
	if slices.ContainsFunc(influences, func(v influence) bool {
		return v.Kind == input.Number && includes(picked, v.Variable)
	}) {
		return true
	}
	return r.hasSkipped() && slices.ContainsFunc(round.Sources, func(source interp.Source) bool {
		_, _, isMadeUp := source.Origin()
		return !isMadeUp && source.WasHandedOut() && t.Terms[source.Before].Width > 8
	})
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
