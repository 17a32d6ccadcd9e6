package symex

import (
	"slices"

	"lariat/analysis/internal/ir"
)

// A door is an open function that takes nothing but plain data, as `Parse(text string)` does. A run from there builds the
// program's own state with the program's own code, so what it finds is a hang that some input really brings about.

// Limits on the doors that are tried, and on the functions that are looked at to find them.
const (
	mostDoors   = 2
	mostVisited = 60
)

// fromDoors seeks a hang from the nearest ones.
func (f *finder) fromDoors() *found {
	ways := f.waysFromDoors()
	for i, way := range ways {
		s := f.newSearch(way, f.share(checkShare))
		s.arrivalBonus = max(0, f.left/int64(len(ways)-i)-s.budget)
		// A parser comes to the loop once for each token.
		s.visits *= 2
		if stuck := s.explore(attempt{}); stuck != nil && stuck.kind == Hang {
			return stuck
		}
	}
	return nil
}

// waysFromDoors returns the shortest chain of calls from each to the loop's function, which is itself left out of account as a door.
func (f *finder) waysFromDoors() (ways [][]ir.Definition) {
	own := ir.Definition{Module: f.loop.module, Function: f.loop.Function}
	queue, isSeen := [][]ir.Definition{{own}}, map[*ir.Function]bool{own.Function: true}
	for ; len(queue) > 0 && len(ways) < mostDoors && len(isSeen) < mostVisited; queue = queue[1:] {
		for _, caller := range f.callersOf(queue[0][0]) {
			if caller.Function == nil || isSeen[caller.Function] {
				continue
			}
			isSeen[caller.Function] = true
			way := append([]ir.Definition{caller}, queue[0]...)
			if f.isOpen(caller.Function) && takesPlainData(caller.Function) {
				ways = append(ways, way)
			} else {
				queue = append(queue, way)
			}
		}
	}
	return ways[:min(len(ways), mostDoors)]
}

func takesPlainData(f *ir.Function) bool {
	return !slices.ContainsFunc(f.Notes.Parameters, func(p ir.Parameter) bool { return !isPlain(p.Shape) })
}

// isPlain reports whether a value leads to no record of the program's.
func isPlain(shape *ir.Shape) bool {
	// A type may be a pointer to itself.
	const deepest = 4
	for range deepest {
		if shape.IsHandle || shape.Element == nil {
			return shape.IsHandle || shape.Kind != ir.RecordShape
		}
		shape = shape.Element
	}
	return false
}
