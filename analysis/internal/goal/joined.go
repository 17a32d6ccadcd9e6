package goal

import (
	"context"
	"slices"

	"lariat/analysis/internal/front"
)

// MayJoin reports whether its language and its kind let it have a [Goal.Joined].
func (g *Goal) MayJoin() bool {
	return g.Unit.join != nil && !g.Inactive && g.Plan.Target != nil && !g.IsCallCheck()
}

// Joined returns the same goal with the summaries of its callees in other files, and if asked with the bodies of the small ones.
// It gives nil if the project has nothing new for it.
func (g *Goal) Joined(ctx context.Context, withBodies bool) *Goal {
	u := g.Unit
	lowered := u.join(ctx, front.Join{Extent: g.Extent, Imports: withBodies})
	if lowered == nil {
		return nil
	}
	file := Read(ctx, u.Text, u.Syntax, lowered)
	goals := slices.Concat(file.Loops, file.Recursions)
	at := slices.IndexFunc(goals, func(twin *Goal) bool {
		return twin.Header == g.Header && twin.Ordinal == g.Ordinal && twin.IsRecursion == g.IsRecursion
	})
	if at < 0 || len(goals[at].Comments) != len(g.Comments) {
		return nil
	}
	return goals[at]
}

// WithFewCopies returns the same goal for a graph in which all but the smallest callees are known by their summaries.
func (g *Goal) WithFewCopies() *Goal {
	lean := *g
	lean.Function, lean.Plan.CopiesLittle = nil, true
	return &lean
}
