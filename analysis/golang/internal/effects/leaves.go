package effects

import (
	"go/types"
	"slices"
)

// unread holds the packages that are there to synchronise, or to reach what Go's types do not show.
var unread = []string{"runtime", "syscall", "sync", "sync/atomic"}

// leafSummary returns that of a function which only reads, though assembly or the runtime may hide that. It gives nil for any other.
func leafSummary(f *types.Func) *summary {
	// Other goroutines change the length of a channel at any time.
	measures := slices.Contains([]string{"reflect.maplen", "reflect.chanlen"}, f.FullName())
	computes := slices.Contains([]string{"internal/bytealg", "math"}, f.Pkg().Path())
	if !measures && !computes || f.Signature().Recv() != nil {
		return nil
	}
	s := &summary{traits: traits{varies: measures}, regions: []accesses{{}, {}}}
	s.results = slices.Repeat([]int{1}, f.Signature().Results().Len())
	for parameter := range f.Signature().Params().Variables() {
		var reads accesses
		if slice, isSlice := parameter.Type().(*types.Slice); isSlice {
			reads.loads = []Place{{Kind: Element, Type: slice.Elem()}}
		}
		s.parameters, s.regions = append(s.parameters, len(s.regions)), append(s.regions, reads)
	}
	return s
}
