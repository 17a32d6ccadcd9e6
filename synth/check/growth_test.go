package check_test

import (
	"slices"
	"testing"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/lasso"
	"lariat/templates"
)

func times(n int64, t linear.Term) linear.Term { return t.Scale(rat.Int(n)) }

func link(t linear.Term, rate int64) lasso.Link { return lasso.Link{Term: t, Rate: rat.Int(rate)} }

// square is the loop's own b·b, and squared is an argument's.
var square, squared = linear.NewVar(8, true), linear.NewVar(20, true)

func squaring(v linear.Var, t linear.Term) []linear.Product {
	return []linear.Product{{Var: v, Factors: []linear.Term{t, t}}}
}

// racing is `while (guard) { a, b := nextA, nextB }`, entered with a >= 1.
func racing(guard *linear.Formula, nextA, nextB linear.Term) *lasso.Lasso {
	l := loop(way(guard, nextA, nextB)).Entering(positive(a))
	l.Loop.Products, l.Supply = squaring(square, b), 9
	return l
}

func TestBrokenClosedFormsAreRejected(t *testing.T) {
	s, gap := solve.New(t.Context(), nil), squared.Term().Sub(a)
	l := racing(linear.Greater(square.Term(), a), times(5, a), times(-2, b))
	argument := func(change func(*lasso.Termination, *lasso.Growth)) lasso.Termination {
		whole := lasso.Termination{Invariants: []*linear.Formula{positive(a)}, Growth: &lasso.Growth{
			Stride: 1, Products: squaring(squared, b), Trends: []lasso.Trend{{link(gap, 4), link(a.Neg(), 5)}},
		}}
		change(&whole, whole.Growth)
		return whole
	}
	type change = func(*lasso.Termination, *lasso.Growth)
	for what, sound := range map[string]change{
		"the invariant":      func(*lasso.Termination, *lasso.Growth) {},
		"the signs on entry": func(whole *lasso.Termination, g *lasso.Growth) { whole.Invariants, g.FromEntry = nil, true },
		"two iterations as 1": func(_ *lasso.Termination, g *lasso.Growth) {
			g.Stride, g.Trends[0] = 2, lasso.Trend{link(gap, 16), link(times(-9, a), 25)}
		},
	} {
		if _, err := check.Termination(s, l, argument(sound)); err != nil {
			t.Errorf("with %s: %v", what, err)
		}
	}
	for what, broken := range map[string]change{
		"no invariant":              func(whole *lasso.Termination, _ *lasso.Growth) { whole.Invariants = nil },
		"an invariant not on entry": func(whole *lasso.Termination, _ *lasso.Growth) { whole.Invariants[0] = linear.Greater(a, one) },
		"no trend":                  func(_ *lasso.Termination, g *lasso.Growth) { g.Trends = nil },
		"the first rate changed":    func(_ *lasso.Termination, g *lasso.Growth) { g.Trends[0][0].Rate = rat.Int(3) },
		"the last rate changed":     func(_ *lasso.Termination, g *lasso.Growth) { g.Trends[0][1].Rate = rat.Int(6) },
		"a term changed":            func(_ *lasso.Termination, g *lasso.Growth) { g.Trends[0][1].Term = times(-2, a) },
		"a term left out":           func(_ *lasso.Termination, g *lasso.Growth) { g.Trends[0] = g.Trends[0][:1] },
		"another stride":            func(_ *lasso.Termination, g *lasso.Growth) { g.Stride = 2 },
		"a stride of 0":             func(_ *lasso.Termination, g *lasso.Growth) { g.Stride = 0 },
		"no product":                func(_ *lasso.Termination, g *lasso.Growth) { g.Products = nil },
		"another product":           func(_ *lasso.Termination, g *lasso.Growth) { g.Products = squaring(squared, a) },
		"a product defined twice": func(_ *lasso.Termination, g *lasso.Growth) {
			g.Products = slices.Concat(g.Products, squaring(squared, a))
		},
		"a product for a variable": func(_ *lasso.Termination, g *lasso.Growth) {
			g.Products = slices.Concat(squaring(state[2], zero), g.Products)
		},
		"a product of no state": func(_ *lasso.Termination, g *lasso.Growth) { g.Products = squaring(squared, b2) },
		"an integer for a fraction": func(_ *lasso.Termination, g *lasso.Growth) {
			g.Products = append(g.Products, squaring(linear.NewVar(21, true), linear.Constant(rat.Int(2).Inv()))...)
		},
	} {
		if _, err := check.Termination(s, l, argument(broken)); err == nil {
			t.Errorf("%s was accepted", what)
		}
	}
}

// TestTrueTrendsDoNotEndAnEndlessLoop has chains whose every step is right, but which the rule must not misread.
func TestTrueTrendsDoNotEndAnEndlessLoop(t *testing.T) {
	ahead := linear.And(linear.Greater(a, b), positive(b))
	for what, c := range map[string]struct {
		lasso *lasso.Lasso
		trend lasso.Trend
	}{
		"rates that descend":     {racing(ahead, times(3, a), times(2, b)), lasso.Trend{link(a.Sub(times(2, b)).Neg(), 3), link(times(-2, b), 2)}},
		"a slower term put last": {racing(linear.And(positive(a.Add(b)), positive(b.Neg())), times(3, a), times(2, b)), lasso.Trend{link(a.Add(b), 3), link(b.Neg(), 2)}},
		"the same rate":          {racing(ahead, times(2, a), times(2, b)), lasso.Trend{link(a.Sub(b), 2)}},
		"a negative rate":        {racing(linear.Not(linear.Equals(a, zero)), a.Neg(), b), lasso.Trend{link(a, -1)}},
		"a fastest term of 0":    {racing(linear.And(linear.Greater(a, b), linear.AtLeast(b, zero)), times(2, a), times(3, b)), lasso.Trend{link(a.Sub(b), 2), link(b.Neg(), 3)}},
		"a sign that is erased":  {racing(linear.True, zero, b), lasso.Trend{link(a, 0)}},
	} {
		for _, fromEntry := range []bool{false, true} {
			argument := lasso.Termination{Growth: &lasso.Growth{Stride: 1, Trends: []lasso.Trend{c.trend}, FromEntry: fromEntry}}
			if _, err := check.Termination(solve.New(t.Context(), nil), c.lasso, argument); err == nil {
				t.Errorf("%s was accepted", what)
			}
		}
	}
}

func TestBrokenPolynomialSetsAreRejected(t *testing.T) {
	// while (a > b*b) { a, b := 5*a, 2*b }
	guard := linear.Greater(a, square.Term())
	e := &lasso.Exact{
		State: state[:2], Supply: 9,
		Stem: lasso.Move{Transition: lasso.Transition{Formula: linear.True, Next: []linear.Term{a2, b2}}, Leave: linear.False, Choices: a2.Add(b2).Vars()},
		Loop: lasso.Move{Transition: lasso.Transition{Formula: guard, Next: []linear.Term{times(5, a), times(2, b)}, Products: squaring(square, b)}, Leave: linear.Not(guard)},
	}
	accepted := func(change func(*lasso.Recurrence)) bool {
		argument := lasso.Recurrence{
			Inputs: linear.Substitution{a2.Parts[0].Var: linear.Int(10), b2.Parts[0].Var: linear.Int(3)},
			Stages: []lasso.Stage{{States: linear.Greater(a, squared.Term())}}, Products: squaring(squared, b), Polynomial: true,
		}
		change(&argument)
		_, err := check.Recurrence(solve.New(t.Context(), nil), e, argument)
		return err == nil
	}
	if !accepted(func(*lasso.Recurrence) {}) {
		t.Fatal("the whole argument was rejected")
	}
	for what, broken := range map[string]func(*lasso.Recurrence){
		"an input outside the set": func(r *lasso.Recurrence) { r.Inputs[a2.Parts[0].Var] = linear.Int(9) },
		"a set with an exit":       func(r *lasso.Recurrence) { r.Stages[0].States = linear.AtLeast(a, squared.Term()) },
		"a set that is left":       func(r *lasso.Recurrence) { r.Stages[0].States = linear.Equals(a, squared.Term().Add(one)) },
		"another product":          func(r *lasso.Recurrence) { r.Products = squaring(squared, one) },
		"no product":               func(r *lasso.Recurrence) { r.Products = nil },
		"products that clash":      func(r *lasso.Recurrence) { r.Products = append(r.Products, squaring(square, a)...) },
	} {
		if accepted(broken) {
			t.Errorf("%s was accepted", what)
		}
	}
}

func TestBrokenPacesAreRejected(t *testing.T) {
	x, step := linear.NewVar(0, false), linear.NewVar(1, false)
	half := rat.Int(2).Inv()
	accepted := func(nextX, nextStep, f, pace linear.Term, rates ...rat.Rat) bool {
		l := &lasso.Lasso{
			State: lasso.State{x, step}, Supply: 2, Stem: lasso.Transition{Formula: linear.True, Next: []linear.Term{one, one}},
			Loop: lasso.Transition{Formula: linear.And(positive(x.Term()), positive(step.Term())), Next: []linear.Term{nextX, nextStep}},
		}
		ranking := of(templates.Paced, nil, f, pace)
		ranking.Rates = rates
		_, err := check.Termination(solve.New(t.Context(), nil), l, lasso.Termination{Ranking: ranking, Step: rat.One})
		return err == nil
	}
	f, s := x.Term(), step.Term()
	if !accepted(f.Sub(s), s, f, s) || !accepted(times(2, f).Sub(s), times(2, s), f, s, rat.Int(2), rat.Int(7)) {
		t.Fatal("a whole argument was rejected")
	}
	for what, wrong := range map[string]bool{
		"a pace that shrinks":       accepted(f.Sub(s), s.Scale(half), f, s),
		"a pace too large":          accepted(f.Sub(s), s, f, times(2, s)),
		"a pace of 0":               accepted(f, s, f, zero),
		"a negative pace":           accepted(f, s, f, s.Neg()),
		"a function without bound":  accepted(f.Sub(s), s, f.Sub(one), s),
		"a rate above the pace's":   accepted(times(2, f), times(2, s), f, s, rat.Int(3)),
		"a rate below the other's":  accepted(times(3, f).Sub(s), times(2, s), f, s, rat.Int(2)),
		"a rate for each part":      accepted(times(3, f).Sub(s), times(2, s), f, s, rat.Int(2), rat.Int(3)),
		"a rate that is not over 0": accepted(times(-1, f).Sub(s), s, f, s, rat.Int(-1)),
	} {
		if wrong {
			t.Errorf("%s was accepted", what)
		}
	}
}
