package c

import (
	"context"

	"lariat/analysis/internal/front"
)

// keepsFirstValue reports whether the first value of a file's variable is sure when `main` starts.
// Static locals may share a name, and then stand or fall together.
func keepsFirstValue(ctx context.Context, exact *front.Exact, name string) bool {
	// A lone file is spared its lowering to the exact form.
	if exact.Project.IsAlone(ctx) {
		return true
	}
	own, err := exact.Open(ctx)
	if err != nil {
		return false
	}
	isFound := false
	for _, g := range own.Globals {
		if g.Notes.Title != name {
			continue
		}
		if !exact.Project.IsFirstValueSure(ctx, g) {
			return false
		}
		isFound = true
	}
	return isFound
}
