package irgen

import (
	"go/types"
	"math/big"
	"slices"

	"lariat/analysis/golang/internal/survey"
)

const (
	// mostAllocated is the most bytes that the runtime can allocate at once.
	mostAllocated = 1 << 48
	// addressSpace is the most bytes that a process on a 64-bit target is taken to find in one piece.
	addressSpace = 1 << 46
)

func (g *generator) greatestInt() int64 { return 1<<(g.target.PointerBits-1) - 1 }

// longest returns the greatest length that a string or a slice can have.
func (g *generator) longest(t types.Type) *big.Int {
	if !takesRoom(elementOf(t)) {
		return big.NewInt(g.greatestInt())
	}
	return big.NewInt(min(g.greatestInt(), mostAllocated))
}

// takesRoom reports whether a type's size is not 0 in any instance.
func takesRoom(t types.Type) bool {
	switch u := underlying(t).(type) {
	case *types.Array:
		return u != blob && u.Len() > 0 && takesRoom(u.Elem())
	case *types.Struct:
		return slices.ContainsFunc(slices.Collect(u.Fields()), func(field *types.Var) bool { return takesRoom(field.Type()) })
	}
	return !isBlob(t)
}

// roomFor returns the greatest length of a slice, a string or a map that surely fits in memory. A witness may pick no more.
func (g *generator) roomFor(t types.Type) int64 {
	bytes := min(g.greatestInt(), addressSpace)
	switch u := underlying(t).(type) {
	case *types.Slice:
		if size := g.generousSize(u.Elem()); size > 0 {
			return max(1, bytes/size)
		}
		return g.greatestInt()
	case *types.Map:
		// A table has spare slots, and a byte of its own for each.
		key := g.generousSize(u.Key())
		entries := max(1, bytes/4/(key+g.generousSize(u.Elem())+1))
		// A narrow key runs out of values first.
		if has(u.Key(), types.IsBoolean) {
			return min(entries, 2)
		} else if key <= 4 {
			return min(entries, 1<<(8*key))
		}
		return entries
	}
	return bytes
}

// generousSize returns that of a type, or a large guess if it depends on a type parameter or is not known.
func (g *generator) generousSize(t types.Type) int64 {
	size := int64(1 << 10)
	if !survey.IsGeneric(t) {
		attempt(func() { size = g.shapeOf(t).size })
	}
	return size
}
