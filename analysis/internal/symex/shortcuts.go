package symex

import (
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
)

// A run that cannot get through the code before the loop takes shortcuts: it skips a call, forces a branch, or starts at the head.
// Whatever it then finds is only a stall, and not even that if it is the shortcut which holds the loop.

// owesToLocals is for a run from the head, whose local variables have lost their relations to each other.
// It reports whether those may be what holds the loop. They are not if the round passes over every step, or if the input makes the step 0.
func owesToLocals(r *run, round *interp.Round, influences []influence) bool {
	isPickedFlag := func(v influence) bool {
		return v.In.Kind == input.Local && v.Kind == input.Number && v.role == flag && !v.isStep && r.values.Of(v.Variable) != v.First()
	}
	isInput := func(v influence) bool { return v.IsByteOfBuffer() && v.role == quantity }
	return slices.ContainsFunc(influences, isPickedFlag) || slices.ContainsFunc(round.Sources, isAssigned) && !slices.ContainsFunc(influences, isInput)
}

// makesUpLibraryState is for a run from the head, which knows no type for what a local variable leads to.
// It reports whether the loop's test rests on a number of the library's that is picked there, such as the length of a map that has no entries.
func (s *search) makesUpLibraryState(t *interp.Trace, round *interp.Round) bool {
	return slices.ContainsFunc(round.Sources, func(source interp.Source) bool {
		origin, _, isMadeUp := source.Origin()
		if !isMadeUp || !source.Tested || !source.Reader.Module.IsLibrary {
			return false
		}
		o, before := s.space.Object(origin), t.Terms[source.Before]
		return (o.Shape == nil || o.IsCast) && before.Width > 8 && before.Bits != 0
	})
}

// owesToShortcut reports whether a round is steered by what a forced branch has tested, or by what a skipped call would have worked out.
// Bytes and their number are the exception, since a call that reads or decodes them may give any.
func (s *search) owesToShortcut(r *run, round *interp.Round, influences []influence) bool {
	t := r.trace
	var tests, results []use
	for _, d := range t.Decisions[:round.First] {
		if r.forced[d.Instruction] {
			tests = append(tests, use{term: d.Term})
		}
	}
	for _, call := range t.Calls {
		for _, result := range call.Results {
			if call.Kind == interp.SkippedCall {
				results = append(results, use{term: result})
			}
		}
	}
	tested, picked := s.inputsUnder(t, tests), s.inputsUnder(t, results)
	isOwed := func(v influence) bool {
		return includes(tested, v.Variable) || v.Kind == input.Number && includes(picked, v.Variable)
	}
	wouldHaveChanged := func(source interp.Source) bool {
		_, _, isMadeUp := source.Origin()
		return !isMadeUp && source.WasHandedOut() && t.Terms[source.Before].Width > 8
	}
	return slices.ContainsFunc(influences, isOwed) || r.hasSkipped() && slices.ContainsFunc(round.Sources, wouldHaveChanged)
}
