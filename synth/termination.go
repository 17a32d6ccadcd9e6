package synth

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/invariant"
	"lariat/synth/internal/rank"
	"lariat/synth/internal/recur"
	"lariat/synth/lasso"
	"lariat/templates"
)

// termination is the search for a ranking function. It fills in its Outcome as it goes.
type termination struct {
	Outcome
	solver solve.Solver
	loop   Loop
	given  []*linear.Formula
	levels [Levels]*level
}

// level is a lasso with what is known of it.
type level struct {
	lasso   *lasso.Lasso
	facts   []*linear.Formula
	problem *rank.Problem
}

func (t *termination) at(n int) *level {
	if t.levels[n] == nil {
		l := t.loop.Lasso(t.solver, n)
		facts := inferred(t.solver, l, n, t.given)
		t.levels[n] = &level{l, facts, rank.NewProblem(t.solver, l, facts)}
	}
	return t.levels[n]
}

// inferred returns the given invariants, if they hold of this lasso, and those that the level infers.
func inferred(s solve.Solver, l *lasso.Lasso, level int, given []*linear.Formula) []*linear.Formula {
	if level == 0 {
		return nil
	}
	if len(given) > 0 {
		if _, err := check.Invariant(s, l, linear.And(given...)); err != nil {
			given = nil
		}
	}
	return slices.Concat(given, invariant.Infer(s.Ctx, l.Assuming(linear.And(given...)), invariant.Options{Pairs: level > 1}))
}

// steps runs steps until one proves termination, and reports whether one did.
func (t *termination) steps(steps []step) bool {
	return slices.ContainsFunc(steps, func(step step) bool { return t.try(step.level, step.techniques...) })
}

func (t *termination) try(n int, techniques ...rank.Technique) bool {
	if l := t.loop.Lasso(t.solver, n); n > 0 && t.levels[n] == nil && t.solver.InProcess().Impossible(l.Stem.Formula) {
		never := lasso.Termination{Invariants: []*linear.Formula{linear.False}, Ranking: templates.Linear(linear.Term{}), Step: rat.One}
		if proof, err := check.Termination(t.solver, l, never); err == nil {
			t.Ends = &Ends{l, proof}
			return true
		}
	}
	if proof := t.at(n).problem.Prove(techniques...); proof != nil {
		t.Ends = &Ends{t.at(n).lasso, proof}
	}
	return t.Ends != nil
}

// thorough runs the harder steps, then says what is missing, then gives Z3 the time that is left.
func (t *termination) thorough() {
	if t.steps(harder[:1]) || !t.unrankable(recur.Cycles{Length: 2}) && t.steps(harder[1:]) {
		return
	}
	unrankable := t.Unrankable || t.unrankable(recurrences[0]...)
	problem := t.at(Levels - 1).problem
	t.Stuck, _ = problem.Stuck()
	t.Condition, _ = problem.Condition(plain)
	if !unrankable {
		t.pool(lastResort())
	}
}

// onlyTemplates is the paper's method.
func (t *termination) onlyTemplates(pool []templates.Template) {
	if first := pool[0]; first.IsLinear() && t.try(0, rank.Template{Template: first}) {
		return
	}
	if !t.unrankable(recur.Cycles{Length: 2}) {
		t.pool(pool)
	}
}

func (t *termination) pool(list []templates.Template) {
	pool := rank.Pool{Templates: list}
	if !t.try(Levels-1, rank.Sampled{Technique: &pool}, &pool) && pool.Refuted {
		t.Refuted = t.at(Levels - 1).lasso
	}
}

// unrankable looks for an endless run of the lasso itself, which refutes every template at once.
func (t *termination) unrankable(techniques ...recur.Technique) bool {
	l := t.loop.Lasso(t.solver, Levels-1)
	if recur.Prove(t.solver.InProcess(), l.AsProgram(), techniques...) != nil {
		t.Refuted, t.Unrankable = l, true
	}
	return t.Unrankable
}
