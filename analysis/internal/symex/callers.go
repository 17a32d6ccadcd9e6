package symex

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// Limits on the callers that are tried.
const (
	mostCallers = 6
	longestWay  = 6
)

// fromCallers seeks a hang from each caller of a way's start, and then from theirs. It reports whether all of them speak against one.
func (f *finder) fromCallers(way []ir.Definition) (hang *found, isRefuted bool) {
	callers := f.callersOf(way[0])
	callers = slices.DeleteFunc(callers, func(caller ir.Definition) bool { return slices.Contains(way, caller) })
	distances := map[ir.Definition]int{}
	for _, caller := range callers {
		distances[caller] = f.callsFromOpen(caller)
	}
	slices.SortStableFunc(callers, func(a, b ir.Definition) int { return distances[a] - distances[b] })
	isRefuted = way[0].Function.Notes.IsClosed && len(callers) <= mostCallers
	for _, caller := range callers[:min(len(callers), mostCallers)] {
		if caller.Function == nil || len(way) == longestWay || f.left <= 0 {
			return nil, false
		}
		longer := append([]ir.Definition{caller}, way...)
		s := f.newSearch(longer, f.share(wayShare))
		stuck := s.explore(attempt{})
		switch {
		case stuck == nil:
			isRefuted = isRefuted && s.isRefuting()
		case stuck.kind == Stall:
			isRefuted = false
		case f.isOpen(caller.Function):
			return stuck, false
		default:
			f.guide = stuck.turns
			further, isRefutedFurther := f.fromCallers(longer)
			if further != nil {
				return further, false
			}
			isRefuted = isRefuted && isRefutedFurther
		}
	}
	return nil, isRefuted
}

// callersOf has a zero definition for each caller that has no body.
func (f *finder) callersOf(callee ir.Definition) (callers []ir.Definition) {
	for _, name := range callee.Function.Notes.Callers {
		caller, _ := f.question.Linker.Resolve(f.ctx, callee.Module, name)
		callers = append(callers, caller)
	}
	return callers
}

// callsFromOpen returns the least number of calls that lead to a function from one in which a run may start.
func (f *finder) callsFromOpen(function ir.Definition) int {
	level := []ir.Definition{function}
	for calls := range longestWay {
		var next []ir.Definition
		for _, d := range level {
			switch {
			case d.Function == nil:
			case f.isOpen(d.Function):
				return calls
			case len(next) < mostCallers*mostCallers:
				next = append(next, f.callersOf(d)...)
			}
		}
		level = next
	}
	return longestWay
}
