// Package rank searches for ranking functions. Each [Technique] is one idea in
// one file. None is trusted: what it finds is simplified, then checked.
package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/paths"
	"lariat/synth/lasso"
	"lariat/templates"
)

// Problem is a lasso with the invariants that are known of it.
type Problem struct {
	solver solve.Solver
	lasso  *lasso.Lasso
	state  lasso.State
	facts  []*linear.Formula
	// paths include the facts. Unless exact, each stands for several real ones.
	paths []paths.Path
	exact bool
	// paces let a lexicographic component fall by a quantity; see [Paced].
	paces []pacing
}

// NewProblem returns the problem of ranking a lasso, given facts that are inductive together.
func NewProblem(s solve.Solver, l *lasso.Lasso, facts []*linear.Formula) *Problem {
	p := &Problem{solver: s, lasso: l, state: l.State, facts: facts}
	p.paths, p.exact = paths.Loop(s.Ctx, p.narrowed())
	if len(facts) > 0 {
		for i := range p.paths {
			p.paths[i].Atoms = polyhedra.Irredundant(s.Ctx, p.paths[i].Atoms)
		}
	}
	return p
}

// Unlisted is like [NewProblem] without the paths, and so is only for [Sampled] and [Modes].
func Unlisted(s solve.Solver, l *lasso.Lasso, facts []*linear.Formula) *Problem {
	return &Problem{solver: s, lasso: l, state: l.State, facts: facts}
}

// With returns the same problem for another solver.
func (p *Problem) With(s solve.Solver) *Problem {
	other := *p
	other.solver = s
	return &other
}

// narrowed returns the lasso with the facts assumed.
func (p *Problem) narrowed() *lasso.Lasso { return p.lasso.Assuming(linear.And(p.facts...)) }

// Candidate is a ranking function, with any invariants that it needs beyond the problem's.
type Candidate struct {
	Ranking    templates.Ranking
	Invariants []*linear.Formula
	// edits are ways to simplify that suit the technique.
	edits []edit
}

// Technique looks for a ranking function.
type Technique interface {
	Find(p *Problem) (Candidate, bool)
}

// Proof is a checked proof of termination.
type Proof = check.Proof[lasso.Termination]

// modest returns the problem without the bounds that are too large to be a loop's own.
func (p *Problem) modest() *Problem {
	capacity := p.lasso.Side.Capacity
	if capacity == nil || capacity.IsOfTypes {
		return p
	}
	modest := *p
	modest.paths = slices.Clone(p.paths)
	for i, path := range modest.paths {
		modest.paths[i].Atoms = slices.DeleteFunc(slices.Clone(path.Atoms), func(a linear.Atom) bool {
			return a.Term.Const.Sign() > 0 && a.Relation == linear.NonNegative && capacity.Explains(a.Term.Const)
		})
	}
	return &modest
}

// findsOneFunction reports whether a technique's ranking has just one affine function.
func findsOneFunction(technique Technique) bool {
	nested, isNested := technique.(Nested)
	_, isUntilWrap := technique.(UntilWrap)
	return isNested && nested.To == 1 || isUntilWrap
}

// Prove returns the proof from the first technique that gives one, or nil.
func (p *Problem) Prove(techniques ...Technique) *Proof {
	modest := p.modest()
	for _, technique := range techniques {
		candidate, found := technique.Find(modest)
		if !found && modest != p && !p.lasso.Side.Capacity.MayRunOut && findsOneFunction(technique) {
			candidate, found = technique.Find(p)
			found = found && len(candidate.Ranking.Functions()[0].Parts) == 1
		}
		if found {
			if proof := p.finish(candidate); proof != nil {
				return proof
			}
		}
	}
	return nil
}
