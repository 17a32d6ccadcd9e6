package synth

import (
	"slices"

	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/internal/growth"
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
	views  []*lasso.Exact
	// isPooled says that the user has chosen the templates.
	isPooled bool
	// known and kind are worked out on first use.
	known [Levels]*[]*linear.Formula
	kind  *growth.Kind
}

// level is a lasso with what is known of it.
type level struct {
	lasso   *lasso.Lasso
	problem *rank.Problem
	// cycles says that the lasso has a short cycle, so that no search can rank it.
	cycles bool
}

func (t *termination) at(n int) *level {
	if t.levels[n] != nil {
		return t.levels[n]
	}
	l := t.loop.Lasso(t.solver, n)
	if n > pairsLevel && l == t.loop.Lasso(t.solver, n-1) {
		t.levels[n] = t.at(n - 1)
		return t.levels[n]
	}
	t.levels[n] = &level{lasso: l, cycles: n >= pairsLevel && recur.HasCycle(t.solver, l, 2)}
	return t.levels[n]
}

func (t *termination) problem(n int) *rank.Problem {
	level := t.at(n)
	if level.problem == nil {
		level.problem = rank.NewProblem(t.solver, level.lasso, t.facts(t.solver, n))
	}
	return level.problem.With(t.solver)
}

// facts returns the invariants of a level's lasso.
func (t *termination) facts(s solve.Solver, n int) []*linear.Formula {
	if t.known[n] == nil {
		t.known[n] = new(inferred(s, t.loop.Lasso(s, n), n, t.given))
	}
	return *t.known[n]
}

// pairsLevel is the first level that infers bounds on pairs of variables.
const pairsLevel = 2

// inferred returns the given invariants, if they hold of this lasso, and those that the level infers.
func inferred(s solve.Solver, l *lasso.Lasso, level int, given []*linear.Formula) []*linear.Formula {
	if level == 0 {
		return nil
	}
	given = holding(s, l, given)
	return slices.Concat(given, invariant.Infer(s.Ctx, l.Assuming(linear.And(given...)), invariant.Options{Pairs: level >= pairsLevel}))
}

// holding returns some invariants if they hold of a lasso, and else none.
func holding(s solve.Solver, l *lasso.Lasso, given []*linear.Formula) []*linear.Formula {
	if len(given) == 0 {
		return nil
	}
	if _, err := check.Invariant(s, l, linear.And(given...)); err != nil {
		return nil
	}
	return given
}

// steps runs steps until one proves termination, and reports whether one did.
func (t *termination) steps(steps []step) bool {
	return slices.ContainsFunc(steps, func(step step) bool {
		repeats := step.level > pairsLevel && t.at(step.level) == t.at(step.level-1)
		return !repeats && t.try(step.level, step.techniques...)
	})
}

func (t *termination) try(n int, techniques ...rank.Technique) bool {
	l := t.at(n).lasso
	var proof *rank.Proof
	switch {
	case t.at(n).cycles:
	case n > 0 && t.solver.InProcess().Impossible(l.Stem.Formula):
		proof, _ = rank.Check(t.solver, l, []*linear.Formula{linear.False}, templates.Linear(linear.Term{}))
	default:
		proof = t.problem(n).Prove(techniques...)
		if !t.isPooled {
			proof = t.problem(n).Parted(proof)
		}
	}
	if proof != nil {
		t.Ends = &Ends{l, proof}
	}
	return proof != nil
}

// quickly runs the everyday steps. It stops early if values that are not
// modelled could keep the loop going: no summary or invariant can change that,
// and they are what takes time. It then returns the view that it looked at.
func (t *termination) quickly() (hopeless *lasso.Exact) {
	if t.steps(everyday[:1]) {
		return nil
	}
	var e *lasso.Exact
	if l := t.at(0).lasso; l.Approximate {
		// The exact view starts at the top of the function, so what is near comes first.
		if l.Loop.Formula.Size() <= smallLoop {
			if proof := rank.NewProblem(t.solver, l, inferred(t.solver, l, 1, t.given)).Prove(affine); proof != nil {
				t.Ends = &Ends{l, proof}
				return nil
			}
		}
		e, _ = t.exact(0)
	}
	if e != nil && (recur.HasCycle(t.solver, e.Lasso(), 3) || recur.Prove(t.solver.InProcess(), e.WithUnknownsAsChoices(), recur.Guards{}) != nil) {
		return t.unrankable(e)
	}
	if t.try(1, affine) || t.afterFirst() || t.steps(everyday[1:]) || t.untilWrap() || e == nil || isSmall(e) {
		return nil
	}
	// Deep in a large function, unrolling may not get as far as the loop.
	l := t.at(1).lasso
	if recur.HasCycle(t.solver, l, 2) || recur.Prove(t.solver.InProcess(), l.AsProgram(), recur.Sets{}) != nil {
		return t.unrankable(e)
	}
	return nil
}

// afterFirst tries a loop whose counter may wrap in the first iteration alone, as that of `do { } while (--n)` does from 0.
func (t *termination) afterFirst() bool {
	l := t.at(1).lasso
	if !l.Wraps || l.Loop.Formula.Size() > smallLoop {
		return false
	}
	peeled := l.Peeled()
	if proof := rank.NewProblem(t.solver, peeled, inferred(t.solver, peeled, 1, t.given)).Prove(affine); proof != nil {
		t.Ends = skippingFirst(t.solver, l, proof)
	}
	return t.Ends != nil
}

// untilWrap tries a loop that goes on until its counter wraps. The other techniques are slow to find that.
func (t *termination) untilWrap() bool {
	l := t.at(1).lasso
	return l.Wraps && l.Loop.Formula.Size() <= smallLoop && t.try(1, rank.UntilWrap{})
}

// skippingFirst turns a proof for a peeled lasso into one for the whole.
func skippingFirst(s solve.Solver, l *lasso.Lasso, proof *rank.Proof) *Ends {
	argument := proof.Argument()
	argument.SkipsFirst = true
	if whole, err := check.Termination(s, l, argument); err == nil {
		return &Ends{l, whole}
	}
	return nil
}

// soon runs the steps of an effort, unless a cycle shows that they must fail.
func (t *termination) soon(effort Effort) {
	size := t.at(0).lasso.Loop.Formula.Size()
	hasManyPaths := size > smallLoop && size <= 2*largeLoop
	if effort == Keen && hasManyPaths && t.withoutPaths(rank.Modes{}, sampled) {
		return
	}
	// One question is cheaper than listing many paths.
	if size > largeLoop || (size <= smallLoop/3 || !recur.HasCycle(t.solver, t.at(0).lasso, 1)) && t.steps(everyday[:1]) || effort == Glance {
		return
	}
	l := t.at(1).lasso
	cycles, isKeen := recur.HasCycle(t.solver, l, 1), effort == Keen && size <= smallLoop
	// Inner loops and remainders multiply the paths, while the function that ranks them all stays plain.
	if !cycles && (t.try(1, affine, rank.Sampled{Technique: affine}) || t.afterFirst() || t.steps(everyday[1:])) {
		return
	}
	if !cycles && !isKeen {
		t.Unrankable = recur.HasCycle(t.solver, l, 2)
		return
	}
	if isKeen && (!cycles || l.Summarised) {
		top := t.at(pairsLevel)
		cycles = top.cycles || recur.Prove(t.solver, top.lasso.AsProgram(), recur.Guards{}) != nil
		_ = cycles || t.withoutPaths(rank.Modes{}) || t.steps(harder[:1]) || len(l.State) <= fewVariables && t.steps(hardest[:1])
	}
	t.Unrankable = cycles
}

// withoutPaths runs techniques that need no list of paths, and so infers no invariants. It leaves half the steps for those that do.
func (t *termination) withoutPaths(techniques ...rank.Technique) bool {
	l := t.at(1).lasso
	if recur.HasCycle(t.solver, l, 1) {
		return false
	}
	t.solver.Try(t.solver.Remaining()/2, func(s solve.Solver) {
		problem := rank.Unlisted(s, l, holding(s, l, t.given))
		if proof := problem.Parted(problem.Prove(techniques...)); proof != nil {
			t.Ends = &Ends{l, proof}
		}
	})
	return t.Ends != nil
}

// unrankable gives up on the lasso's formula, and returns e unless the loop ends by the products that the formula leaves open.
func (t *termination) unrankable(e *lasso.Exact) *lasso.Exact {
	if t.outgrowsByProducts() {
		return nil
	}
	t.Refuted, t.Unrankable = true, true
	return e
}

// onlyTemplates is the paper's method.
func (t *termination) onlyTemplates(pool []templates.Template) {
	t.isPooled = true
	if first := pool[0]; !first.IsLinear() || !t.try(0, rank.Template{Template: first}) {
		t.refute()
		t.pool(pool)
	}
}

func (t *termination) pool(list []templates.Template) {
	pool := rank.Pool{Templates: list}
	if !t.Unrankable && !t.try(Levels-1, rank.Sampled{Technique: &pool}, &pool) && pool.Refuted {
		t.Refuted = true
	}
}

// refute looks for an endless run of the closest lasso, which refutes every template at once.
func (t *termination) refute(techniques ...recur.Technique) {
	top := t.at(Levels - 1)
	t.Unrankable = top.cycles || len(techniques) > 0 && recur.Prove(t.solver.InProcess(), top.lasso.AsProgram(), techniques...) != nil
	t.Refuted = t.Unrankable
}
