package c

import (
	"fmt"
	"maps"
	"slices"

	"lariat/analysis/c/internal/cpp"
	"lariat/analysis/c/internal/sema"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/front"
	"lariat/analysis/internal/ir"
)

// maxReadings bounds how often a file is read again for its inactive branches.
const maxReadings = 32

// inactive reads the file again for some branches, with each switched on.
func (r reading) inactive(pending []cpp.Branch) (variants []front.Variant) {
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
			return append(variants, unread(branches, fmt.Sprintf("more than %d configurations of one file", maxReadings))...)
		}
		read, preprocessed := r.read(switches)
		// A branch stays off if its switches contradict those of the branches around it.
		off := slices.DeleteFunc(slices.Clone(branches), func(b cpp.Branch) bool {
			return len(read.Errors) == 0 && branchAt(preprocessed.Skipped, b.Span.Start) == nil
		})
		if len(read.Errors) == 0 {
			variants = append(variants, variantFor(read.Reading, branches...))
		}
		variants = append(variants, unread(off, "a branch that cannot be switched on")...)
		for _, inner := range preprocessed.Skipped {
			if outer := branchAt(branches, inner.Span.Start); outer != nil && outer.Span != inner.Span {
				inner.Disabled = inner.Disabled || outer.Disabled
				pending = append(pending, inner)
			}
		}
	}
	return variants
}

// branchAt returns the branch that holds an offset, or nil.
func branchAt(branches []cpp.Branch, offset int) *cpp.Branch {
	i := slices.IndexFunc(branches, func(b cpp.Branch) bool { return b.Span.Start <= offset && offset < b.Span.End })
	if i < 0 {
		return nil
	}
	return &branches[i]
}

func variantFor(code front.Reading, branches ...cpp.Branch) front.Variant {
	variant := front.Variant{Reading: code}
	for _, b := range branches {
		variant.Branches = append(variant.Branches, front.Branch{Span: b.Span, IsDisabled: b.Disabled})
	}
	return variant
}

// unread lists the loops of some branches, each with the reason that it is not judged.
func unread(branches []cpp.Branch, cause string) (variants []front.Variant) {
	for _, b := range branches {
		if !b.Disabled {
			debug := &ir.ModuleDebug{Unread: sema.UnreadLoops(b.Tokens, map[*syntax.Token]bool{}, cause)}
			variants = append(variants, variantFor(front.Reading{Module: &ir.Module{Debug: debug}}, b))
		}
	}
	return variants
}
