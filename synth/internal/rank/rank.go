// Package rank searches for ranking functions. Each [Technique] is one idea in
// one file. None is trusted: what it finds is simplified, then checked.
package rank

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/polyhedra"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/invariant"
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

// Prove returns the proof from the first technique that gives one, or nil.
func (p *Problem) Prove(techniques ...Technique) *Proof {
	for _, technique := range techniques {
		if candidate, found := technique.Find(p); found {
			if proof := p.finish(candidate); proof != nil {
				return proof
			}
		}
	}
	return nil
}

// finish makes a candidate as simple as it can, and gives it to the checker.
func (p *Problem) finish(candidate Candidate) *Proof {
	judge := judge{p.solver, p.lasso, slices.Concat(p.facts, candidate.Invariants)}
	ranking := integral(candidate.Ranking)
	if judge.inProcess().ranks(ranking) {
		judge = judge.inProcess()
	} else if !judge.ranks(ranking) {
		return nil
	}
	judge.facts = judge.needed(ranking)
	simpler := simplify(ranking, judge.inProcess().ranks, candidate.edits...)
	if len(simpler.Functions())+len(simpler.Vars()) < len(ranking.Functions())+len(ranking.Vars()) {
		judge.facts = judge.needed(simpler)
	}
	if facts := invariant.Shortened(p.solver.InProcess(), p.lasso, judge.facts); !slices.Equal(facts, judge.facts) {
		judge.facts = facts
		simpler = simplify(simpler, judge.inProcess().ranks)
		judge.facts = judge.needed(simpler)
	}
	proof, _ := Check(p.solver, p.lasso, invariant.Joined(judge.facts), simpler)
	return proof
}

// Check finds a step size for a ranking function, and gives the argument to the checker.
func Check(s solve.Solver, l *lasso.Lasso, invariants []*linear.Formula, ranking templates.Ranking) (*Proof, error) {
	argument := lasso.Termination{Invariants: invariants, Ranking: ranking}
	steps := stepSizes(ranking)
	if len(steps) > 1 {
		if argument.Step = steps[len(steps)-1]; check.Descent(l, argument).Verify(s) == nil {
			argument.Step = steps[slices.IndexFunc(steps, func(step rat.Rat) bool {
				return step.Equal(argument.Step) ||
					check.Descent(l, lasso.Termination{Invariants: invariants, Ranking: ranking, Step: step}).Verify(s) == nil
			})]
		}
	} else {
		argument.Step = steps[0]
	}
	return check.Termination(s, l, argument)
}

// stepSizes returns the step sizes worth trying, greatest first. A function
// that ranks with any of them ranks with the last.
func stepSizes(ranking templates.Ranking) []rat.Rat {
	steps := []rat.Rat{rat.One}
	if slices.ContainsFunc(ranking.Functions(), func(f linear.Term) bool { return !f.IsInt() }) {
		steps = append(steps, rat.Int(2).Inv())
		for step := rat.Int(10).Inv(); step.Bits() < 2000; step = step.Mul(step) {
			steps = append(steps, step)
		}
	}
	return steps
}

// judge says whether a ranking function works, given some facts.
type judge struct {
	solver solve.Solver
	lasso  *lasso.Lasso
	facts  []*linear.Formula
}

func (j judge) inProcess() judge { return judge{j.solver.InProcess(), j.lasso, j.facts} }

// ranks uses the paper's strict bounds, so that what is printed meets them too.
func (j judge) ranks(ranking templates.Ranking) bool {
	loop := j.lasso.Assuming(linear.And(j.facts...)).Repeated(ranking.Iterations()).Loop
	steps := stepSizes(ranking)
	falls := func(step rat.Rat) bool {
		return j.solver.Impossible(loop.Formula, linear.Not(ranking.PositiveRelation(j.lasso.State.To(loop.Next), step)))
	}
	// The smallest step is a wide number, and so slow to work with.
	return falls(steps[0]) || len(steps) > 1 && falls(steps[len(steps)-1])
}

func (j judge) needed(ranking templates.Ranking) []*linear.Formula {
	return invariant.Needed(j.solver, j.lasso, j.facts, func(facts []*linear.Formula) bool {
		return judge{j.solver, j.lasso, facts}.ranks(ranking)
	})
}
