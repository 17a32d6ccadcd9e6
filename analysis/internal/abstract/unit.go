package abstract

import (
	"context"
	"slices"

	"lariat/analysis/internal/front"
	"lariat/analysis/internal/program"
	"lariat/internal/source"
)

// Unit gives a graph for each function of a file that has a loop or a label. It has an error if the file does, or if ctx ends.
func Unit(ctx context.Context, read *front.File) *program.Unit {
	if len(read.Errors) > 0 {
		return &program.Unit{Errors: read.Errors, Warnings: read.Warnings, ReadWith: read.ReadWith}
	}
	touchesFocus := func(extent source.Span) bool {
		return read.Focus == nil || extent.Start <= read.Focus.End && read.Focus.Start <= extent.End
	}
	unit := newFile(read, read.Reading, touchesFocus).unit(ctx)
	unit.Warnings, unit.ReadWith, unit.Assumptions, unit.Comments = read.Warnings, read.ReadWith, read.Assumptions, read.Comments
	unit.Exact, unit.RestsOn = read.Exact, read.RestsOn
	if read.Join != nil {
		unit.Join = func(ctx context.Context, request front.Join) *program.Unit {
			if joined := read.Join(ctx, request); joined != nil {
				return Unit(ctx, joined)
			}
			return nil
		}
	}
	for _, function := range unit.Functions {
		function.Inactive = read.IsInactive
	}
	for _, variant := range read.Variants {
		unit.Functions = append(unit.Functions, inactiveFunctions(ctx, read, variant)...)
	}
	if ctx.Err() != nil {
		return &program.Unit{Errors: []source.Error{{Message: "reading was cancelled"}}}
	}
	return unit
}

// inactiveFunctions returns those that hold a loop in the branches of a variant. Their other loops get no verdict.
func inactiveFunctions(ctx context.Context, read *front.File, variant front.Variant) []*program.Function {
	touchesBranch := func(extent source.Span) bool {
		return slices.ContainsFunc(variant.Branches, func(b front.Branch) bool { return extent.Start < b.Span.End && b.Span.Start < extent.End })
	}
	isJudged := func(loop *program.Loop) bool {
		return slices.ContainsFunc(variant.Branches, func(b front.Branch) bool {
			isInside := b.Span.Start <= loop.Header.Start && loop.Header.Start < b.Span.End
			return isInside && (!b.IsDisabled || !loop.Unsupported.IsFaulty())
		})
	}
	functions := newFile(read, variant.Reading, touchesBranch).unit(ctx).Functions
	for _, function := range functions {
		function.Inactive = true
		for _, loop := range function.Loops {
			if !isJudged(loop) {
				loop.Kind = program.Inlined
			}
		}
	}
	return slices.DeleteFunc(functions, func(function *program.Function) bool {
		return !slices.ContainsFunc(function.Loops, func(loop *program.Loop) bool { return loop.Kind != program.Inlined })
	})
}
