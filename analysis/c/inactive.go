package c

import (
	"fmt"
	"maps"
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// maxReadings bounds how often a file is read again for its inactive branches.
const maxReadings = 32

// inactive returns the functions that hold the loops of some branches, each read with its branch switched on.
func (r reading) inactive(pending []cpp.Branch) (functions []*program.Function) {
	for readings := 0; len(pending) > 0 && r.ctx.Err() == nil; readings++ {
		switches := pending[0].Switches
		var branches []cpp.Branch
		pending = slices.DeleteFunc(pending, func(b cpp.Branch) bool {
			together := readings >= maxReadings || maps.Equal(b.Switches, switches)
			if together {
				branches = append(branches, b)
			}
			return together
		})
		if readings >= maxReadings {
			return append(functions, unread(branches, fmt.Sprintf("more than %d configurations of one file", maxReadings))...)
		}
		unit, preprocessed := r.lower(switches, func(span source.Span) bool {
			return slices.ContainsFunc(branches, func(b cpp.Branch) bool { return span.Start < b.Span.End && b.Span.Start < span.End })
		})
		// A branch stays off if its switches contradict those of the branches around it.
		off := slices.DeleteFunc(slices.Clone(branches), func(b cpp.Branch) bool {
			return len(unit.Errors) == 0 && branchAt(preprocessed.Skipped, b.Span.Start) == nil
		})
		functions = slices.Concat(functions, within(branches, unit.Functions), unread(off, "a branch that cannot be switched on"))
		for _, inner := range preprocessed.Skipped {
			if outer := branchAt(branches, inner.Span.Start); outer != nil && outer.Span != inner.Span {
				inner.Disabled = inner.Disabled || outer.Disabled
				pending = append(pending, inner)
			}
		}
	}
	return functions
}

// branchAt returns the branch that holds an offset, or nil.
func branchAt(branches []cpp.Branch, offset int) *cpp.Branch {
	i := slices.IndexFunc(branches, func(b cpp.Branch) bool { return b.Span.Start <= offset && offset < b.Span.End })
	if i < 0 {
		return nil
	}
	return &branches[i]
}

// within keeps the verdicts of the loops that start in some branches. What `#if 0` hides need not be C.
func within(branches []cpp.Branch, functions []*program.Function) []*program.Function {
	return slices.DeleteFunc(functions, func(f *program.Function) bool {
		f.Inactive = true
		for _, loop := range f.Loops {
			if b := branchAt(branches, loop.Header.Start); b == nil || b.Disabled && loop.Unsupported.IsFaulty() {
				loop.Kind = program.Inlined
			}
		}
		return !slices.ContainsFunc(f.Loops, func(loop *program.Loop) bool { return loop.Kind != program.Inlined })
	})
}

func unread(branches []cpp.Branch, cause string) (functions []*program.Function) {
	for _, b := range branches {
		if !b.Disabled {
			loops := sema.UnreadLoops(b.Tokens, map[*syntax.Token]bool{}, cause)
			functions = append(functions, within([]cpp.Branch{b}, []*program.Function{abstract.Unread(loops...)})...)
		}
	}
	return functions
}
