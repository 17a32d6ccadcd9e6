package c

import (
	"context"
	"slices"
	"sync"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
)

// firstValues tells which variables of a file still hold their first values when `main` starts, whatever the constructors of other files do.
// A static one is at risk too, since a constructor may call a function of the file. It is safe for concurrent use.
type firstValues struct {
	files *Files
	exact *program.Exact

	mu sync.Mutex
	// isKept is nil until the project has been looked at.
	isKept func(name string) bool
}

// keeps answers for the variables of some name. It looks at the project only when it is first asked.
func (v *firstValues) keeps(ctx context.Context, name string) bool {
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.isKept == nil {
		isKept := v.find(ctx)
		if ctx.Err() != nil {
			return false
		}
		v.isKept = isKept
	}
	return v.isKept(name)
}

func (v *firstValues) find(ctx context.Context) func(name string) bool {
	all := func(string) bool { return true }
	none := func(string) bool { return false }
	listing := v.files.listing()
	// C++ is not read, and to find whom a header gives a constructor would take a reading of every file.
	if listing.HasCPlusPlus || listing.HasStartupHeader(listing.view) {
		return none
	}
	if len(listing.Failures) == 0 && len(listing.mayConstruct()) == 0 {
		return all
	}
	own, err := v.exact.Open(ctx)
	if err != nil {
		return none
	}
	initializers, err := v.exact.Project.Initializers(ctx, own)
	if err != nil {
		return none
	}
	// The lowering sees the file's own constructors for itself.
	initializers = slices.DeleteFunc(initializers, func(i ir.Initializer) bool { return i.Module == own })
	if len(initializers) == 0 {
		return all
	}
	changeable, isKnown := v.exact.Project.Changeable(ctx, initializers)
	if !isKnown {
		return none
	}
	// Static locals may share a name, and then stand or fall together.
	kept := map[string]bool{}
	for _, g := range own.Globals {
		isKept, isMet := kept[g.Notes.Title]
		kept[g.Notes.Title] = (isKept || !isMet) && !changeable[g]
	}
	return func(name string) bool { return kept[name] }
}
