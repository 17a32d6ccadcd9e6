package c

import (
	"context"

	"lariat/analysis/internal/abstract"
	"lariat/analysis/internal/program"
)

// Lower takes a text all the way to the numeric form, on which the tests of its meaning run.
func Lower(ctx context.Context, text string) *program.Unit {
	return abstract.Unit(ctx, Read(ctx, text))
}
