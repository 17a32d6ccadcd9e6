// Package symex searches for a run on which a loop or a recursion never ends.
//
//	for (at = 0; at < size; at += data[at + 1]) {}
//
// It first runs the function with all inputs at 0, and sees `at < size` fail. It solves for the other way, runs again with a greater size,
// and finds that the round leaves `at` as it was. That is concolic execution: each run is concrete, and its trace suggests the next.
//
// The search is not trusted. Package interp makes each run, on memory that package input makes up, and only interp says that a run repeats.
package symex

import (
	"context"

	"lariat/analysis/internal/interp"
	"lariat/analysis/internal/ir"
)

// Question asks about one loop.
type Question struct {
	Linker interp.Linker
	// Module is that of the file, in which the loop is at some place.
	Module *ir.Module
	Place  Place
	// Budget is in steps of the interpreter.
	Budget int64
	// IsWhole says that the module is a whole program, which starts in the function that Entry names.
	IsWhole bool
	Entry   string
	// Wraps lets strict arithmetic wrap.
	Wraps bool
	// Log, if set, is given a line on each run.
	Log func(string)
}

// Kind is the class of a finding.
type Kind uint8

// The kinds of finding.
const (
	// A Hang is a run, from a function that any code may call, which repeats for ever.
	Hang Kind = iota
	// A Stall is a round that leaves the loop where it was, on a run that the real program is not known to make.
	Stall
	// A suspect run repeats, but may only be waiting for another thread. A caller may show that there is none.
	suspect
)

// Outcome is what a search has come to.
type Outcome struct {
	// Finding is nil if there is none.
	Finding *Finding
	// IsRefuted says that some arguments hold the loop, but that each of its callers speaks against them.
	IsRefuted bool
	// Steps counts those of the budget that were used.
	Steps int64
}

// Find searches. The error is the context's.
func Find(ctx context.Context, q Question) (outcome Outcome, err error) {
	left := q.Budget
	for _, l := range locate(q.Module, q.Place) {
		f := &finder{
			ctx: ctx, question: q, loop: l, left: left, machine: interp.New(q.Linker, q.Module.Target, interp.Options{}),
			facts: newFacts(), numbers: map[*ir.Instruction]uint64{},
			callees: map[*ir.Instruction][]uint64{}, towardRecursion: map[*ir.Function][]int{},
		}
		if finding := f.find(); finding != nil || f.err != nil {
			return Outcome{Finding: finding, Steps: q.Budget - f.left}, f.err
		}
		left, outcome = f.left, Outcome{IsRefuted: f.isRefuted, Steps: q.Budget - f.left}
	}
	return outcome, nil
}
