package symex

import (
	"context"
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// finder is the state of one question.
type finder struct {
	ctx      context.Context
	question Question
	loop     *loop
	machine  *interp.Machine
	facts
	// left is the budget, and err the context's error.
	left int64
	err  error
	// guide holds the turns of a run that has been found from a nearer start.
	guide map[turn]bool
	// hasRepeated says that some run has, however unlikely its state was.
	hasRepeated bool
	// hasGoneRound says that some run from the start of a function has made a whole iteration, and skipped nothing.
	hasGoneRound bool
	// isRefuted is as in an [Outcome].
	isRefuted bool
	// needsArgument is that of the first run that was found.
	needsArgument bool
	// callees holds the addresses that each indirect call has gone to, and towardRecursion the distances to a call that may lead back.
	callees         map[*ir.Instruction][]uint64
	towardRecursion map[*ir.Function][]int
	serial          int
	// numbers stand for instructions in the hash of a path.
	numbers map[*ir.Instruction]uint64
}

// The parts of the budget, in percent. Most loops have no hang, and cost only the first.
const (
	firstShare = 5
	// bufferShare is added for a loop that reads a buffer. That is where most hangs are, and where the paths are many.
	bufferShare = 12
	// wayShare is for each search for the way to a stuck round, and checkShare for each lesser one.
	wayShare   = 10
	checkShare = 3
)

func (f *finder) share(percent int64) int64 { return f.question.Budget * percent / 100 }

// ownShare is less for a recursion through many functions, since each of those is searched in its turn.
func (f *finder) ownShare(percent int64) int64 {
	const few = 4
	return f.share(percent) * few / int64(max(few, len(f.loop.isCycle)))
}

func (f *finder) bonusForBuffer() int64 {
	if f.question.Wraps {
		return 0
	}
	return f.ownShare(bufferShare)
}

// find looks for a round that is stuck first, and for the way to it second.
func (f *finder) find() *Finding {
	finding := f.fromOwnStart()
	if finding == nil {
		finding = f.fromHead()
	}
	if !f.hasRepeated || finding != nil && finding.Kind == Hang && takesPlainData(finding.Inputs.Start.Function) {
		return finding
	}
	// Some state holds the loop, but that the program makes it is not shown.
	hang := f.fromDoors()
	if hang == nil {
		return finding
	}
	if better := f.confirm(hang); better != nil && (finding == nil || better.Kind == Hang) {
		return better
	}
	return finding
}

// fromOwnStart begins in the loop's own function, with any state.
func (f *finder) fromOwnStart() *Finding {
	own := []ir.Definition{{Module: f.loop.module, Function: f.loop.Function}}
	first := f.newSearch(own, f.ownShare(firstShare))
	first.isRelaxed, first.bufferBonus = true, f.bonusForBuffer()
	const mostTries = 3
	next, hasNext := attempt{}, true
	for tries := 0; tries < mostTries && hasNext && f.left > 0; tries++ {
		stuck := first.explore(next)
		if stuck == nil {
			return nil
		}
		if finding := f.pursue(stuck); finding != nil {
			return finding
		}
		// The loop may be stuck in another way, which needs no such state or arguments.
		f.guide, first.budget = nil, min(first.budget, f.left)
		next, hasNext = first.next()
	}
	return nil
}

// fromHead is for a loop that no run has gone round, or whose test may be frozen in a state that no run has come to.
func (f *finder) fromHead() *Finding {
	if f.loop.IsRecursion || f.hasGoneRound && !f.loop.mayBeFrozen {
		return nil
	}
	s := f.newSearch([]ir.Definition{{Module: f.loop.module, Function: f.loop.Function}}, f.share(checkShare))
	s.startsAtHead = true
	if stuck := s.explore(attempt{}); stuck != nil && (stuck.isFrozen || !f.needsOddSize(stuck)) {
		return f.confirm(stuck)
	}
	return nil
}

// pursue seeks a run that skips nothing in place of one that does.
func (f *finder) pursue(stuck *found) *Finding {
	f.guide, f.needsArgument = stuck.turns, stuck.needsArgument
	if !stuck.repeats || stuck.kind != Stall || !stuck.isSkipping {
		return f.conclude(stuck)
	}
	exact := f.newSearch([]ir.Definition{stuck.Start}, f.share(wayShare))
	exact.space = stuck.search.space
	switch better := exact.explore(attempt{values: stuck.values}); {
	case better != nil && better.kind != suspect:
		if finding := f.conclude(better); finding != nil {
			return finding
		}
	case (exact.isRefuting() || stuck.owesToShortcut) && !stuck.isFrozen:
		f.log("dropped for the calls before the loop")
		return nil
	}
	return f.conclude(stuck)
}

// conclude takes a run from the start of the loop's own function to its callers, if it needs them, and says whether it is worth reporting.
// What holds a frozen loop is in its own text, so neither its callers nor its state can speak against it.
func (f *finder) conclude(stuck *found) *Finding {
	isFrozen := stuck.isFrozen
	if !isFrozen && f.needsOddSize(stuck) {
		f.log("dropped for its sizes")
		return nil
	}
	if stuck.kind != Stall && !f.isOpen(f.loop.Function) {
		hang, isRefuted := f.fromCallers([]ir.Definition{stuck.Start})
		switch {
		case hang != nil && !isFrozen && f.needsOddSize(hang):
			f.log("dropped for the sizes in its callers")
			return nil
		case hang != nil:
			stuck = hang
		case isRefuted && !isFrozen || stuck.kind == suspect:
			f.log("dropped for its callers")
			f.isRefuted = isRefuted
			return nil
		default:
			stuck.kind = Stall
		}
	}
	return f.confirm(stuck)
}

func (f *finder) log(line string) {
	if f.question.Log != nil {
		f.question.Log(line)
	}
}

// isRefuting reports whether a search that has found nothing speaks against a stall. It must have come to the loop, since
// a check that no made-up state passes says nothing. It must also have run out of things to try, unless the stall needs an argument, which is checked on the way.
func (s *search) isRefuting() bool {
	return s.arrivals > 0 && (s.budget > 0 && len(s.queue) == 0 || s.needsArgument)
}

// isOpen reports whether a run may start in a function, with any arguments.
func (f *finder) isOpen(function *ir.Function) bool {
	if f.question.IsWhole {
		return function.Notes.Title == f.question.Entry
	}
	isClosure := slices.ContainsFunc(function.Notes.Parameters, func(p ir.Parameter) bool {
		return p.Name == "" && slices.ContainsFunc(p.Shape.Fields, func(field ir.Field) bool { return field.IsFixed })
	})
	return !function.Notes.IsClosed && !isClosure
}

// confirm makes a run's values as plain as they can be, and then replays it.
func (f *finder) confirm(stuck *found) *Finding {
	s := stuck.search
	replay := func(values input.Values) *found {
		a := stuck.attempt
		a.values = values
		r := s.followOnce(a)
		if r == nil {
			return nil
		}
		return s.judge(r)
	}
	original := replay(stuck.values)
	if original == nil {
		return nil
	}
	isAsGood := func(values input.Values) bool {
		again := replay(values)
		return again != nil && again.kind <= original.kind && (again.repeats || !original.repeats) && (original.mayCrash || !again.mayCrash)
	}
	values, matters := shrink(original.run, isAsGood)
	if s.dodgesCrash(stuck.attempt, values) {
		return nil
	}
	last := replay(values)
	if last == nil {
		return nil
	}
	// The search never makes a slice or a map nil, so it cannot tell whether a test of that matters.
	for _, origin := range last.trace.NotNull {
		if owner := s.space.Object(origin).Owner; owner != nil && owner.IsFixed {
			matters[owner] = true
		}
	}
	if stuck.kind == Stall || s.picksPrivateState(last.run) {
		last.kind = Stall
	}
	return s.finding(last, matters)
}
