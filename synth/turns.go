package synth

import (
	"lariat/internal/linear"
	"lariat/internal/solve"
	"lariat/synth/internal/recur"
	"lariat/synth/lasso"
)

// thorough lets the search for an endless run and that for a ranking function take turns, the cheaper rounds first.
// A turn gets only a part of the steps that are left, so that the search which cannot succeed does not starve the other.
// If both fail, thorough says what is missing, and gives Z3 the rest.
func (t *termination) thorough() {
	if t.turn(1, 4, func() { t.disprove(recurrences[0]) }) {
		return
	}
	if !t.Unrankable && t.turn(2, 3, t.persist) {
		return
	}
	if t.turn(1, 2, func() { t.disprove(recurrences[1]) }) {
		return
	}
	if !t.Unrankable && t.turn(2, 3, t.insist) {
		return
	}
	if !t.Unrankable {
		t.refute(recurrences[0]...)
	}
	t.Stuck, _ = t.problem(pairsLevel).Stuck()
	t.Condition, _ = t.problem(pairsLevel).Condition(plain)
	if wrapsAtWidth(t.at(0).lasso) {
		t.turn(1, 8, func() { t.pool(lastResort()) })
		return
	}
	t.pool(lastResort())
}

// wrapsAtWidth reports whether a loop's arithmetic may wrap at 64 bits. Z3 is slow with numbers of that
// size, and counts little of that time as work, so all the steps that are left would outlast the clock.
func wrapsAtWidth(l *lasso.Lasso) (isWide bool) {
	const wideBits = 63
	l.Loop.Formula.EachAtom(func(a linear.Atom) { isWide = isWide || a.Term.Const.Bits() >= wideBits })
	return l.Wraps && isWide
}

// turn runs some work on a fraction of the steps that are left, and reports whether the loop is then decided.
func (t *termination) turn(parts, of int64, work func()) bool {
	whole := t.solver
	defer func() { t.solver = whole }()
	whole.Try(whole.Remaining()/of*parts, func(s solve.Solver) {
		t.solver = s
		work()
	})
	return t.Ends != nil || t.Endless != nil
}

// disprove tries some techniques on each exact view of the loop, until one gives an endless run.
func (t *termination) disprove(techniques []recur.Technique) {
	for n := 0; t.Endless == nil; n++ {
		view, exists := t.exact(n)
		if !exists {
			return
		}
		if view != nil {
			t.Endless = endlessRun(t.solver, view, techniques)
		}
	}
}

// exact is like [Loop.Exact], but makes each view once. The views are asked for in order.
func (t *termination) exact(n int) (*lasso.Exact, bool) {
	if n == len(t.views) {
		view, exists := t.loop.Exact(t.solver, n)
		if !exists {
			return nil, false
		}
		t.views = append(t.views, view)
	}
	return t.views[n], true
}
