package symex

import (
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// judge says what a run shows, or returns nil.
func (s *search) judge(r *run) *found {
	t := r.trace
	s.hasRepeated = s.hasRepeated || t.Cycle != nil && !s.startsAtHead
	s.hasGoneRound = s.hasGoneRound || !s.startsAtHead && !r.hasSkipped() && (t.Cycle != nil || len(t.Rounds) > 0)
	isPlausible := t.Cycle != nil && !slices.ContainsFunc(t.Calls, isLibraryLeafInLoop) && s.isPlausible(r, &t.Cycle.Round)
	if isPlausible && !s.waitsForOthers(t, &t.Cycle.Round) {
		kind := Hang
		if t.IsAssumed || t.Cycle.MayCrash || r.isForced || s.restsOnUnseenCode(t, &t.Cycle.Round) {
			kind = Stall
		}
		return s.newFound(kind, r, t.Cycle.Round)
	}
	rounds := t.Rounds
	if t.Cycle != nil {
		rounds = append(slices.Clip(rounds), t.Cycle.Round)
	}
	for _, round := range rounds {
		if round.Length == 1 && s.isFrozen(t, &round) {
			return s.newFound(Stall, r, round)
		}
	}
	for _, round := range rounds {
		if round.Length == 1 && s.staysBesideCalls(t, &round) && s.isPlausible(r, &round) {
			return s.newFound(Stall, r, round)
		}
	}
	if isPlausible && !s.isOpen(r.Start.Function) && !s.restsOnUnseenCode(t, &t.Cycle.Round) {
		return s.newFound(suspect, r, t.Cycle.Round)
	}
	return nil
}

// isLibraryLeafInLoop finds a call, such as of assembly, whose results are in truth fixed. What the loop then does is not to be trusted.
func isLibraryLeafInLoop(call interp.ForeignCall) bool {
	return call.IsInLoop && call.Kind == interp.UnknownCall && call.Module.IsLibrary
}

func (s *search) newFound(kind Kind, r *run, round interp.Round) *found {
	f := &found{kind: kind, run: r, round: round, turns: map[turn]bool{}}
	f.repeats = r.trace.Cycle != nil && r.trace.Cycle.First == round.First && (kind == suspect || !s.waitsForOthers(r.trace, &round))
	f.mayCrash, f.isFrozen = f.repeats && r.trace.Cycle.MayCrash, s.isFrozen(r.trace, &round)
	f.isSkipping = r.isForced || r.hasSkipped()
	x := &expansion{search: s, extractor: &extractor{trace: r.trace}, times: map[*ir.Instruction]int8{}}
	influences := s.influencesOn(r, &round)
	f.course, f.sizes = s.ownCourseOf(r.trace, &round), s.sizesAmong(influences, r, &round, kind)
	f.needsArgument = needsArgument(influences, &round)
	f.owesToShortcut = f.isSkipping && s.owesToShortcut(r, &round, influences)
	for i := range r.trace.Decisions {
		if d := &r.trace.Decisions[i]; d.Kind <= interp.SwitchDecision {
			t := x.turnAt(d).general()
			if t.outcome = r.trace.Terms[d.Term].Bits; d.Kind == interp.SwitchDecision {
				t.outcome = uint64(interp.CaseOf(d.Instruction, t.outcome))
			}
			f.turns[t] = true
		}
	}
	return f
}

// needsArgument reports whether a number that the function is given keeps a round still, and is not just the bound that lets it begin.
func needsArgument(influences []influence, round *interp.Round) bool {
	wraps := slices.ContainsFunc(round.Sources, hasMoved)
	return slices.ContainsFunc(influences, func(v influence) bool {
		isGiven := v.In.Kind == input.Parameter && v.Kind != input.Choice || v.Path.Member() != "" && v.Kind == input.Number
		return isGiven && (wraps || v.role == flag || v.feedsStep)
	})
}

func hasMoved(source interp.Source) bool { return source.HasMoved }

// ownCourseOf hashes the branches that a round takes in the loop's own function.
func (s *search) ownCourseOf(t *interp.Trace, round *interp.Round) (hash uint64) {
	for _, d := range t.Decisions[round.First:round.End] {
		if d.Function == s.loop.Function && d.Kind == interp.BranchDecision {
			hash = mix(hash^s.numberOf(d.Instruction), t.Terms[d.Term].Bits)
		}
	}
	return hash
}

// restsOnUnseenCode reports whether a round is steered by anything that a function without a body gives or may have changed.
func (s *search) restsOnUnseenCode(t *interp.Trace, round *interp.Round) bool {
	return slices.ContainsFunc(slices.Concat(round.Picks, round.Disturbers), func(call int) bool { return t.Calls[call].Kind != interp.StandInCall })
}

// waitsForOthers reports whether a round repeats only because code that was not run has been taken to do nothing, where it is that code's job to move the loop on.
func (s *search) waitsForOthers(t *interp.Trace, round *interp.Round) bool {
	calls := t.Calls[round.FirstCall:round.EndCall]
	if len(calls) == 0 && !t.HasThreads {
		return false
	}
	if s.restsOnUnseenCode(t, round) {
		return true
	}
	yields := t.HasThreads || slices.ContainsFunc(calls, func(call interp.ForeignCall) bool {
		return call.Kind == interp.YieldingCall || call.Kind == interp.UnknownCall
	})
	stored := s.storedIn(t, round)
	hasOwnStep, testsOwnStep, isShared := false, false, false
	for _, source := range round.Sources {
		isStep := s.isStep(&source, stored)
		isLibrarys := source.IsInMemory() && source.Reader.Module.IsLibrary
		isExposed := source.IsDisturbed || yields && t.IsShared(&source.Cell)
		// A flag or a channel that the library only looks at is a signal from elsewhere. A lock, which it also writes, is not.
		isSignal := isExposed && isLibrarys && source.After == source.Before && yields
		if isExposed && (isStep && !isLibrarys || isSignal) || source.SteersOwn && !source.Tested && isPolled(t, round, &source) {
			return true
		}
		isShared = isShared || isExposed || t.IsShared(&source.Cell) && !isLibrarys
		hasOwnStep, testsOwnStep = hasOwnStep || isStep && !isExposed, testsOwnStep || isStep && !isExposed && source.Tested
	}
	picksFreely := slices.ContainsFunc(round.Picks, func(call int) bool { return !givesError(t, call) })
	// A loop with no test of its own is left by what it calls.
	isLeftByCalls := len(calls) > 0 && len(round.Picks) == 0 && !hasOwnStep && !slices.ContainsFunc(round.Sources, func(source interp.Source) bool { return source.Tested })
	return isLeftByCalls || isShared && !hasOwnStep || picksFreely && (!testsOwnStep || !s.picksOnlyToStay(t, round))
}

// isPolled reports whether a round looks at a shared field or global, and gives other threads the chance to change it, as by a lock.
func isPolled(t *interp.Trace, round *interp.Round, source *interp.Source) bool {
	if !source.IsInMemory() || source.Reader.Module.IsLibrary || !t.IsShared(&source.Cell) {
		return false
	}
	load := source.Reader.Instruction()
	isNamed := load.Op == ir.Load && (load.Tag.Member != "" || load.Operands[0].Kind == ir.SymbolOperand)
	return isNamed && slices.ContainsFunc(t.Calls[round.FirstCall:round.EndCall], func(call interp.ForeignCall) bool { return call.Kind == interp.YieldingCall })
}

// storedIn returns the places that the loop's code stores to, or that of any function which has made a decision in a round.
func (s *search) storedIn(t *interp.Trace, round *interp.Round) []map[string]bool {
	stored, isListed := []map[string]bool{s.loop.stored}, map[*ir.Function]bool{s.loop.Function: true}
	for i := range t.Decisions[round.First:round.End] {
		if f := t.Decisions[round.First+i].Function; !isListed[f] {
			stored, isListed[f] = append(stored, s.membersStoredBy(f)), true
		}
	}
	return stored
}

// isStep reports whether the code of a round changes a cell on some path.
func (s *search) isStep(source *interp.Source, stored []map[string]bool) bool {
	if !source.IsInMemory() {
		return s.loop.isAssigned[source.Register]
	}
	if source.After != source.Before {
		return true
	}
	load := source.Reader.Instruction()
	if load.Op != ir.Load {
		return false
	}
	place := placeOf(load)
	return place != "*" && slices.ContainsFunc(stored, func(places map[string]bool) bool { return places[place] })
}

// givesError reports whether the last result of a stand-in is an error that is set.
func givesError(t *interp.Trace, call int) bool {
	view := t.Calls[call].Instruction.View
	if view == nil || len(view.Shape.Fields) == 0 || !view.Shape.Fields[len(view.Shape.Fields)-1].Shape.IsError {
		return false
	}
	// An interface is the last two results, of which the first is its type.
	results := t.Calls[call].Results
	return t.Terms[results[len(results)-2]].Bits != 0
}

// picksOnlyToStay reports whether the results of stand-ins decide nothing but that the run does not leave the loop.
func (s *search) picksOnlyToStay(t *interp.Trace, round *interp.Round) bool {
	first := t.Calls[slices.Min(round.Picks)].Results[0]
	isPicked := make([]bool, len(t.Terms)-int(first))
	dependsOnPick := func(id interp.TermID) bool { return id >= first && isPicked[id-first] }
	for i := range isPicked {
		term := &t.Terms[int(first)+i]
		isPicked[i] = term.Kind == interp.DependentTerm && term.Ref > 0 || dependsOnPick(term.X) || dependsOnPick(term.Y)
	}
	for _, d := range t.Decisions[round.First:round.End] {
		isOwn := d.Function == s.loop.Function && d.Instruction.Op == ir.Branch
		if isOwn && dependsOnPick(d.Term) && !slices.ContainsFunc(d.Instruction.Targets, s.loop.leaves) {
			return false
		}
	}
	return !slices.ContainsFunc(round.Sources, func(source interp.Source) bool { return source.Tested && dependsOnPick(source.After) })
}
