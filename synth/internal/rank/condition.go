package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/synth/internal/invariant"
	"lariat/synth/internal/paths"
)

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
