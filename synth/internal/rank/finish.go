package rank

import (
	"cmp"
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/invariant"
	"lariat/synth/lasso"
	"lariat/templates"
)

// finish makes a candidate as simple as it can, and gives it to the checker.
func (p *Problem) finish(candidate Candidate) *Proof {
	judge := judge{p.solver.InProcess(), p.lasso, slices.Concat(p.facts, candidate.Invariants), templates.Paper}
	ranking := integral(candidate.Ranking)
	// What meets the paper's own definition must still do so when it is printed.
	if !judge.ranks(ranking) {
		if judge.reading = templates.Positive; !judge.ranks(ranking) {
			if judge.solver = p.solver; !judge.ranks(ranking) {
				return nil
			}
		}
	}
	facts := judge.facts
	p.solver.Polish(func(s solve.Solver) {
		judge.solver = judge.solver.With(s.Ctx)
		facts, ranking = judge.simplest(edited(ranking, p.ownBound, judge.inProcess().ranks), candidate.edits)
	})
	proof, _ := Check(p.solver, p.lasso, invariant.Joined(facts), ordered(ranking))
	return proof
}

// Parted returns a proof that reads better than one whose function weighs variables by the size of a type, or else the same.
func (p *Problem) Parted(proof *Proof) *Proof {
	if proof == nil {
		return nil
	}
	if parted, isHeavy := byMagnitude(proof.Argument().Ranking); isHeavy {
		return cmp.Or(p.finish(Candidate{Ranking: parted}), proof)
	}
	return proof
}

// simplest returns a simple variant of a ranking function, and the facts that it needs.
func (j judge) simplest(ranking templates.Ranking, edits []edit) ([]*linear.Formula, templates.Ranking) {
	j.facts = j.needed(ranking)
	simpler := simplify(ranking, j.inProcess().ranks, edits...)
	changed := len(simpler.Functions())+len(simpler.Vars()) < len(ranking.Functions())+len(ranking.Vars())
	if shorter := invariant.Shortened(j.solver.InProcess(), j.lasso, j.facts); !slices.Equal(shorter, j.facts) {
		j.facts, changed = shorter, true
		simpler = simplify(simpler, j.inProcess().ranks)
	}
	if changed {
		j.facts = j.needed(simpler)
	}
	return invariant.Rounded(j.solver.InProcess(), j.lasso, j.facts, j.inProcess().suffice(simpler)), simpler
}

// Check finds a step size for a ranking function, and gives the argument to the checker.
func Check(s solve.Solver, l *lasso.Lasso, invariants []*linear.Formula, ranking templates.Ranking) (*Proof, error) {
	with := func(step rat.Rat) lasso.Termination {
		return lasso.Termination{Invariants: invariants, Ranking: ranking, Step: step}
	}
	descends := func(step rat.Rat) bool { return check.Descent(l, with(step)).Verify(s) == nil }
	steps := stepSizes(ranking)
	step := steps[len(steps)-1]
	switch {
	case len(steps) == 1:
	case descends(steps[0]):
		step = steps[0]
	case descends(step):
		middle := steps[1 : len(steps)-1]
		if at := slices.IndexFunc(middle, descends); at >= 0 {
			step = middle[at]
		}
	}
	return check.Termination(s, l, with(step))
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
	solver  solve.Solver
	lasso   *lasso.Lasso
	facts   []*linear.Formula
	reading templates.Reading
}

func (j judge) inProcess() judge {
	j.solver = j.solver.InProcess()
	return j
}

func (j judge) ranks(ranking templates.Ranking) bool {
	loop := j.lasso.Assuming(linear.And(j.facts...)).Repeated(ranking.Iterations()).Loop
	steps := stepSizes(ranking)
	falls := func(step rat.Rat) bool {
		return j.solver.Impossible(loop.Formula, linear.Not(ranking.Relation(j.reading, j.lasso.State.To(loop.Next), step)))
	}
	// The smallest step is a wide number, and so slow to work with.
	return falls(steps[0]) || len(steps) > 1 && falls(steps[len(steps)-1])
}

// suffice returns a test of whether some facts are enough for a ranking function.
func (j judge) suffice(ranking templates.Ranking) func([]*linear.Formula) bool {
	return func(facts []*linear.Formula) bool { return judge{j.solver, j.lasso, facts, j.reading}.ranks(ranking) }
}

func (j judge) needed(ranking templates.Ranking) []*linear.Formula {
	return invariant.Needed(j.solver, j.lasso, j.facts, j.suffice(ranking))
}
