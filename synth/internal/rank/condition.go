package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/synth/internal/invariant"
	"lariat/synth/internal/paths"
)

// Stuck returns the guard of a branch on which nothing falls, if something does on another.
func (p *Problem) Stuck() (*linear.Formula, bool) {
	rankable := func(path paths.Path) bool {
		_, left := p.lexicographic(selfLoops([]paths.Path{path}), []*linear.Formula{linear.True})
		return len(left) == 0
	}
	stuck := slices.IndexFunc(p.paths, func(path paths.Path) bool { return !rankable(path) })
	if stuck < 0 || !slices.ContainsFunc(p.paths, rankable) {
		return nil, false
	}
	guard := slices.DeleteFunc(paths.Guard(p.solver.Ctx, p.state, p.paths[stuck]), p.alwaysHolds)
	if len(guard) == 0 {
		return nil, false
	}
	return linear.All(guard), true
}

const maxConditions = 16

// Condition looks for a condition on entry under which a technique proves
// termination and the loop can still go round twice.
func (p *Problem) Condition(technique Technique) (*linear.Formula, bool) {
	groups := p.predicates()
	var conditions []linear.Atom
	for _, a := range slices.Concat(groups[0], groups[1]) {
		conditions = paths.AddInequalities(conditions, a, a.Opposite())
	}
	supply := p.lasso.Supply
	once, _ := p.lasso.Then(p.lasso.Stem, &supply)
	twice, _ := p.lasso.Then(once, &supply)
	for _, a := range conditions[:min(len(conditions), maxConditions)] {
		condition := a.Formula()
		if _, useful := p.solver.InProcess().Possible(twice.Formula, condition.Apply(p.state.To(p.lasso.Stem.Next))); !useful {
			continue
		}
		l := p.lasso.Entering(condition)
		if NewProblem(p.solver.InProcess(), l, invariant.Infer(p.solver.Ctx, l, invariant.Options{})).Prove(technique) != nil {
			return condition, true
		}
	}
	return nil, false
}
