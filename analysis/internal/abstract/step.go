package abstract

import (
	"slices"

	"lariat/internal/source"
)

// steps finds the block in which each statement of a loop starts, so that a witness can point at the ones that it passes.
type steps struct {
	// all holds them in the order of the source, and isPlaced says which have their blocks.
	all      []source.Span
	isPlaced []bool
}

func (b *builder) listSteps() {
	for _, loop := range b.node.Debug.Loops {
		b.all = append(b.all, loop.Steps...)
	}
	slices.SortFunc(b.all, func(x, y source.Span) int {
		if x.Start != y.Start {
			return x.Start - y.Start
		}
		return y.End - x.End
	})
	b.all = slices.Compact(b.all)
	b.isPlaced = make([]bool, len(b.all))
}

// noteStep gives the current block the statement that the current instruction is in, unless an earlier block has it.
func (b *builder) noteStep() {
	after, _ := slices.BinarySearchFunc(b.all, b.span.Start+1, func(step source.Span, offset int) int { return step.Start - offset })
	if last := after - 1; last >= 0 && !b.isPlaced[last] && b.span.End <= b.all[last].End {
		b.isPlaced[last] = true
		b.block.Steps = append(b.block.Steps, b.all[last])
	}
}
