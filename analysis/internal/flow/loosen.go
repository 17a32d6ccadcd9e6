package flow

import (
	"github.com/bits-and-blooms/bitset"

	"lariat/analysis/internal/program"
)

// Loosen lets the branches that say least about some variables go either way, so that slicing leaves less.
// The graph then has every run that comes to a loop, and more. It must not have been sliced.
//
// With [Related] a test stays if it reads something that the variables are computed from, or something that is computed from that.
// With [Guards] only the first kind stays, and with [Own] only a test that reads nothing else.
func (g *Graph) Loosen(wanted []uint, tests Tests) {
	if tests == All {
		return
	}
	d := dependence{Graph: g, on: map[uint][]uint{}, by: map[uint][]uint{}}
	d.add(g.Blocks)
	feeding := d.feeding(nil, wanted)
	bearing := spread(feeding, d.on)
	if tests == Related {
		bearing = spread(feeding, d.by)
	}
	either := program.Maybe(program.Cause{})
	for _, b := range g.Blocks {
		if b.Cond == nil {
			continue
		}
		inside, outside := g.countReads(b.Cond, bearing)
		switch {
		case inside > 0 && (outside == 0 || tests != Own):
		case b.Else == nil:
			// A run that stops comes to no loop.
			b.Cond = nil
		case b.Then == nil:
			b.Cond, b.Then, b.Else = nil, b.Else, nil
		default:
			b.Cond = program.Choice{Sort: either.Sort, Range: either.Range}
		}
	}
}

// countReads counts those of an expression that are of some variables, and those that are of others.
func (g *Graph) countReads(e program.Expr, vars *bitset.BitSet) (inside, outside int) {
	g.Reads(e, func(v uint) {
		if vars.Test(v) {
			inside++
		} else {
			outside++
		}
	})
	return inside, outside
}
