package report

import (
	"slices"

	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// stepsMade returns the places, among the loop's steps, of those that the stuck round surely makes.
func (d wording) stepsMade() (path []int) {
	for i, branch := range d.Branches {
		spans := append(d.spansBetween(branch.Span, d.Branches[(i+1)%len(d.Branches)].Span), branch.Span)
		for _, span := range spans {
			if step := d.stepAt(span); step >= 0 && !slices.Contains(path, step) {
				path = append(path, step)
			}
		}
		if i == mostBranches {
			break
		}
	}
	slices.Sort(path)
	return path
}

// mostBranches bounds the work on a long cycle, whose iterations are much alike.
const mostBranches = 200

// stepAt returns the place of the innermost step around a span, or -1.
func (d wording) stepAt(span source.Span) int {
	at, steps := -1, d.goal.Steps
	for i, step := range steps {
		if step.Start <= span.Start && span.End <= step.End && (at < 0 || step.End-step.Start < steps[at].End-steps[at].Start) {
			at = i
		}
	}
	return at
}

// spansBetween returns those of the instructions that are on every straight way from one test to the next.
func (d wording) spansBetween(from, to source.Span) (common []source.Span) {
	f, isFirst := d.Function, true
	for label, block := range f.Blocks {
		if len(block.Terminator().Targets) < 2 || f.Notes.Span(ir.Label(label), len(block)-1) != from {
			continue
		}
		for _, target := range block.Terminator().Targets {
			switch spans := d.straightFrom(target); {
			case len(spans) == 0 || spans[len(spans)-1] != to:
			case isFirst:
				common, isFirst = spans, false
			default:
				common = slices.DeleteFunc(common, func(span source.Span) bool { return !slices.Contains(spans, span) })
			}
		}
	}
	return common
}

// straightFrom returns the spans from the start of a block to the next test, or nil if that way leaves the loop's text.
func (d wording) straightFrom(label ir.Label) (spans []source.Span) {
	f, extent := d.Function, d.goal.Extent
	for range f.Blocks {
		for i := range f.Blocks[label] {
			span := f.Notes.Span(label, i)
			if span != (source.Span{}) && (span.End <= extent.Start || span.Start >= extent.End) {
				return nil
			}
			spans = append(spans, span)
		}
		targets := f.Blocks[label].Terminator().Targets
		if len(targets) != 1 {
			return spans
		}
		label = targets[0]
	}
	return nil
}

// stuckAt picks the step that is most to blame: one that adds nothing to a stuck cell, or else the last test that keeps the run from a step.
func (d wording) stuckAt() *int {
	for _, cell := range d.stuckCells() {
		for _, step := range d.path {
			alone := d
			if alone.path = []int{step}; alone.changes(cell, `\+|-|\*|/|<<|>>`) {
				return &step
			}
		}
	}
	if d.Length > 1 || !d.Repeats {
		return nil
	}
	for _, mayExit := range []bool{false, true} {
		for _, branch := range slices.Backward(d.Branches) {
			if step := d.stepAt(branch.Span); slices.Contains(d.path, step) && branch.IsExit == mayExit {
				return &step
			}
		}
	}
	return nil
}
