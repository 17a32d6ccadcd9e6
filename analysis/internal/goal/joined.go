package goal

import (
	"context"
	"slices"
)

// MayJoin reports whether its language and its kind let it have a [Goal.Joined].
func (g *Goal) MayJoin() bool {
	return g.Unit.join != nil && !g.Inactive && g.Plan.Target != nil && !g.IsCallCheck()
}

// Joined returns the same goal with what the project's other files define for its calls. It gives nil if they have nothing new for it.
func (g *Goal) Joined(ctx context.Context) *Goal {
	u := g.Unit
	lowered := u.join(ctx, g.Extent)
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
