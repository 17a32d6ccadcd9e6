package symex

import (
	"maps"
	"math"
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// Made-up memory starts as zeros, and many a sound loop stands still if its buffer has no room, or its table says to skip 0 bytes.
// No constructor leaves such a state. A loop that ignores the end of its input, on the other hand, gets stuck whatever the length.
// So a run that is stuck must be found again with a usual value in each size of the program's own state.

// usualSize is small enough for a run to count up to it.
const usualSize = 4

// mostSizes limits those that may steer a round. More of them are bound to be related, in ways that the search does not know.
const mostSizes = 2

// needsOddSize reports whether a run is stuck in the way that it is only because of the values that some sizes have.
func (f *finder) needsOddSize(stuck *found) bool {
	latest := stuck
	for pinning := range uint64(mostSizes) {
		if len(latest.sizes) == 0 {
			return false
		}
		s := latest.search.again()
		if len(s.isPinned)+len(latest.sizes) > mostSizes {
			return true
		}
		s.visits += usualSize
		next := latest.attempt
		next.values = input.Values{}
		maps.Copy(next.values, latest.values)
		for _, v := range latest.sizes {
			// With one value throughout, the entry of a table that leads to itself would only have moved.
			next.values[v], s.isPinned[v] = usualSize+pinning, true
		}
		if latest = s.explore(next); latest == nil || latest.course != stuck.course {
			return true
		}
	}
	return len(latest.sizes) > 0
}

// sizesAmong lists the quantities of the program's own state that steer a round, and that the loop does not change.
func (s *search) sizesAmong(influences []influence, r *run, round *interp.Round, kind Kind) (sizes []*input.Variable) {
	wraps := slices.ContainsFunc(round.Sources, hasMoved)
	picksPrivateState := s.picksPrivateState(r)
	for _, v := range influences {
		isNumber := v.Kind == input.Length || v.Kind == input.Number && v.Shape.Kind == ir.IntegerShape && !v.IsBitFields()
		isFree := len(v.Shape.Constants) == 0 && v.Allows(usualSize+mostSizes) && !s.isPinned[v.Variable]
		// The first values of the globals are a state that the program makes.
		isMade := v.Root().Kind == input.Global && !picksPrivateState
		isCursor := v.isStep && v.Path.Member() != ""
		// That a caller might set a field to 0 makes a hang, but is too little for a stall.
		isSetting := s.isKept(v.Variable) || v.Path.IsInField() && (kind == Stall || !s.isOpen(r.Start.Function))
		// A counter that goes round its whole type needs a large bound, and passes over countless elements.
		isBeyondEnd := wraps && (r.values.Of(v.Variable) > math.MaxInt8 || !v.Path.IsInField())
		if isNumber && isFree && !isBeyondEnd && v.role != flag && !isCursor && !isMade && isSetting {
			sizes = append(sizes, v.Variable)
		}
	}
	return sizes
}
