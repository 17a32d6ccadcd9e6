package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/synth/internal/paths"
)

// isReal reports whether the problem's integers only pick among its paths, so that a refutation over the reals is one of the loop.
func (p *Problem) isReal() bool {
	isReal := func(v linear.Var) bool { return !v.IsInt() }
	hasInteger := func(t linear.Term) bool { return !t.Only(isReal) }
	arrivesWithInteger := func(path paths.Path) bool { return slices.ContainsFunc(path.Terms, hasInteger) }
	return !slices.ContainsFunc(p.state, linear.Var.IsInt) &&
		everyAtom(linear.And(p.lasso.Stem.Formula, p.lasso.Loop.Formula), func(a linear.Atom) bool {
			return !hasInteger(a.Term) || len(a.Term.Parts) == 1 && !a.IsCongruence()
		}) &&
		!slices.ContainsFunc(slices.Concat(p.paths, paths.Entries(p.solver.Ctx, p.lasso)), arrivesWithInteger)
}

// hasDifferencesOnly reports whether f bounds only integers and differences of
// two. Each of its paths is then its own integral hull.
func hasDifferencesOnly(f *linear.Formula) bool {
	return everyAtom(f, func(a linear.Atom) bool {
		parts := a.Term.Parts
		return !a.IsCongruence() && a.Term.IsInt() && (len(parts) == 1 || len(parts) == 2 && parts[0].Coeff.Add(parts[1].Coeff).IsZero())
	})
}

func everyAtom(f *linear.Formula, holds func(linear.Atom) bool) bool {
	all := true
	f.EachAtom(func(a linear.Atom) { all = all && holds(a) })
	return all
}
