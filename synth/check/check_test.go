package check_test

import (
	"errors"
	"testing"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/lasso"
	"lariat/templates"
)

var (
	state   = lasso.State{linear.NewVar(0, true), linear.NewVar(1, true), linear.NewVar(2, true)}
	a, b, k = state[0].Term(), state[1].Term(), state[2].Term()
	a2, b2  = linear.NewVar(3, true).Term(), linear.NewVar(4, true).Term()
	input   = linear.NewVar(5, true).Term()
	zero    = linear.Int(0)
	one     = linear.Int(1)
)

// loop has the stem k >= 1, and goes from (a, b) to (a2, b2) in any of the given ways.
func loop(ways ...*linear.Formula) *lasso.Lasso {
	return &lasso.Lasso{
		State:  state,
		Stem:   lasso.Transition{Formula: linear.AtLeast(input, one), Next: []linear.Term{linear.NewVar(6, true).Term(), linear.NewVar(7, true).Term(), input}},
		Loop:   lasso.Transition{Formula: linear.Or(ways...), Next: []linear.Term{a2, b2, k}},
		Supply: 8,
	}
}

func way(guard *linear.Formula, nextA, nextB linear.Term) *linear.Formula {
	return linear.And(guard, linear.Equals(a2, nextA), linear.Equals(b2, nextB))
}

func positive(t linear.Term) *linear.Formula { return linear.Greater(t, zero) }

func of(form templates.Form, conditions []*linear.Formula, functions ...linear.Term) templates.Ranking {
	r := templates.Ranking{Form: form, Conditions: conditions}
	for _, f := range functions {
		r.Parts = append(r.Parts, templates.Linear(f))
	}
	return r
}

type example struct {
	lasso   *lasso.Lasso
	ranking templates.Ranking
}

// examples has, for each form, a loop that needs the invariant k >= 1 and a function in which every part counts.
func examples() map[string]example {
	both := linear.And(positive(a), positive(b))
	twoPhases := loop(way(positive(a), a.Add(b), b.Sub(k)))
	sides := []*linear.Formula{linear.Greater(b, a), linear.AtLeast(a, b)}
	everySecond := of(templates.Every, nil, a)
	everySecond.Stride = 2
	return map[string]example{
		"affine":   {loop(way(positive(a), a.Sub(k), b2)), templates.Linear(a)},
		"nested":   {twoPhases, of(templates.Nested, nil, b.Add(one), a)},
		"phases":   {twoPhases, of(templates.Phases, nil, b.Add(one), a)},
		"lex":      {loop(way(positive(a), a.Sub(k), b2), way(positive(b), a, b.Sub(k))), of(templates.Lex, nil, a, b)},
		"parallel": {loop(way(positive(a), a.Sub(k), b), way(positive(b), a, b.Sub(k))), of(templates.Parallel, nil, a, b)},
		"pieces": {
			loop(way(linear.And(both, sides[0]), a.Sub(k), b2), way(linear.And(both, sides[1]), a2, b.Sub(k))),
			of(templates.Pieces, sides, a, b),
		},
		"cases": {
			loop(way(both, a.Sub(k), b), way(linear.And(positive(a.Neg()), positive(b.Neg())), a.Add(k), b)),
			of(templates.Cases, []*linear.Formula{positive(b), positive(b.Neg())}, a, a.Neg()),
		},
		"every": {loop(way(positive(a), a.Add(b).Sub(k), b.Neg())), everySecond},
		"composed": {
			loop(way(positive(a), a.Add(b), b.Sub(k))),
			templates.Of(templates.Lex, of(templates.Phases, nil, b.Add(one), a)),
		},
	}
}

func TestBrokenArgumentsAreRejected(t *testing.T) {
	s := solve.New(t.Context(), nil)
	for name, e := range examples() {
		good := lasso.Termination{Invariants: []*linear.Formula{positive(k)}, Ranking: e.ranking, Step: rat.One}
		if _, err := check.Termination(s, e.lasso, good); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		reject := func(what string, argument lasso.Termination) {
			var refutation *check.Refutation
			if _, err := check.Termination(s, e.lasso, argument); !errors.As(err, &refutation) || !refutation.Counterexample.Holds(refutation.Model) {
				t.Errorf("%s with %s: got %v", name, what, err)
			}
		}
		for leaf := range e.ranking.Functions() {
			for what, change := range map[string]func(linear.Term) linear.Term{
				"a coefficient negated": func(f linear.Term) linear.Term { return f.Linear().Neg().Plus(f.Const) },
				"a coefficient dropped": func(f linear.Term) linear.Term { return linear.Int(-1).Plus(f.Const.Neg()) },
				"a bound lowered":       func(f linear.Term) linear.Term { return f.Plus(rat.Int(-3)) },
			} {
				broken, i := good, -1
				broken.Ranking = e.ranking.Map(func(f linear.Term) linear.Term {
					if i++; i == leaf {
						return change(f)
					}
					return f
				}, func(f *linear.Formula) *linear.Formula { return f })
				reject(what, broken)
			}
		}
		for what, invariants := range map[string][]*linear.Formula{
			"no invariant":              nil,
			"an invariant too weak":     {linear.AtLeast(k, zero)},
			"an invariant not on entry": {linear.Greater(k, one)},
			"a false invariant":         {linear.False},
		} {
			reject(what, lasso.Termination{Invariants: invariants, Ranking: e.ranking, Step: rat.One})
		}
		reject("a step too large", lasso.Termination{Invariants: good.Invariants, Ranking: e.ranking, Step: rat.Int(3)})
	}
}

func TestAnInvariantMustBePreserved(t *testing.T) {
	l := loop(way(linear.True, a.Sub(one), b)).Entering(positive(a))
	var refutation *check.Refutation
	if _, err := check.Invariant(solve.New(t.Context(), nil), l, positive(a)); !errors.As(err, &refutation) || refutation.OnEntry || !refutation.State()[state[0]].Equal(rat.One) {
		t.Errorf("got %v", err)
	}
}

func TestWrongSummariesAreRejected(t *testing.T) {
	// The function returns with k >= 1. What its lasso does after that is no part of the claim.
	s, l := solve.New(t.Context(), nil), loop()
	l.Loop = lasso.Transition{Formula: linear.True, Next: []linear.Term{a, b, zero}}
	if _, err := check.Summary(s, l, positive(k)); err != nil {
		t.Fatal(err)
	}
	for what, fact := range map[string]*linear.Formula{
		"a bound too tight":           linear.Greater(k, one),
		"a bound on a value left any": linear.And(positive(k), positive(a)),
		"a false summary":             linear.False,
	} {
		var refutation *check.Refutation
		if _, err := check.Summary(s, l, fact); !errors.As(err, &refutation) || fact.Holds(refutation.State()) {
			t.Errorf("%s: got %v", what, err)
		}
	}
	if _, err := check.Summary(s, l, positive(input)); err == nil {
		t.Error("a variable that is not a state was accepted")
	}
}

func TestSkippingTheFirstIteration(t *testing.T) {
	// A counter goes down, and from 0 it wraps to 255.
	counter := func(goesOn *linear.Formula) *lasso.Lasso {
		return loop(
			way(linear.And(positive(a), goesOn), a.Sub(one), b),
			way(linear.Equals(a, zero), linear.Int(255), b),
		)
	}
	once, endless := counter(linear.Greater(a, one)), counter(linear.True)
	argument := func(skips bool, ranking linear.Term, invariants ...*linear.Formula) lasso.Termination {
		return lasso.Termination{SkipsFirst: skips, Ranking: templates.Linear(ranking), Step: rat.One, Invariants: invariants}
	}
	s := solve.New(t.Context(), nil)
	if _, err := check.Termination(s, once, argument(true, a, positive(a))); err != nil {
		t.Fatal(err)
	}
	reject := func(what string, l *lasso.Lasso, broken lasso.Termination) {
		var refutation *check.Refutation
		if _, err := check.Termination(s, l, broken); !errors.As(err, &refutation) || !refutation.Counterexample.Holds(refutation.Model) {
			t.Errorf("%s: got %v", what, err)
		}
	}
	reject("no iteration skipped", once, argument(false, a, positive(a)))
	reject("no invariant", once, argument(true, a))
	reject("a function that rises", once, argument(true, a.Neg(), positive(a)))
	reject("a false invariant", once, argument(true, a, linear.False))
	reject("a counter that wraps again", endless, argument(true, a, positive(a)))
	reject("an invariant that the first iteration alone keeps", endless.Entering(linear.Equals(a, zero)), argument(true, a, positive(a)))
	reject("an invariant that holds only before it", endless.Entering(linear.Equals(a, one)), argument(true, a, positive(a)))
}

func TestMalformedArgumentsAreRejected(t *testing.T) {
	endless := loop(way(positive(a), a, b2))
	for what, argument := range map[string]lasso.Termination{
		"a step of 0":                    {Ranking: templates.Linear(a)},
		"a variable that is not a state": {Ranking: templates.Linear(a), Step: rat.One, Invariants: []*linear.Formula{linear.Greater(input, zero)}},
	} {
		if _, err := check.Termination(solve.New(t.Context(), nil), endless, argument); err == nil {
			t.Errorf("%s was accepted", what)
		}
	}
}

func TestRecurrence(t *testing.T) {
	// while (a > 0) { a := a + choice + noise }, where 0 <= choice <= 1 and -1 <= noise <= 0.
	choice, noise := a2.Parts[0].Var, b2
	allowed := linear.And(linear.AtLeast(a2, zero), linear.AtLeast(one, a2))
	noisy := linear.And(linear.AtLeast(zero, noise), linear.AtLeast(noise, one.Neg()))
	e := &lasso.Exact{
		State: state[:1],
		Stem:  lasso.Move{Transition: lasso.Transition{Formula: linear.True, Next: []linear.Term{input}}, Leave: linear.Greater(input, linear.Int(9)), Choices: input.Vars()},
		Loop: lasso.Move{
			Transition: lasso.Transition{Formula: linear.And(positive(a), allowed, noisy), Next: []linear.Term{a.Add(a2).Add(noise)}},
			Leave:      linear.Or(linear.Not(allowed), linear.AtLeast(zero, a)), Choices: a2.Vars(),
		},
	}
	argument := func(start int64, set *linear.Formula, pick linear.Term) lasso.Recurrence {
		return lasso.Recurrence{
			Inputs: linear.Substitution{input.Parts[0].Var: linear.Int(start)},
			Stages: []lasso.Stage{{States: set, Picks: linear.Substitution{choice: pick}}},
		}
	}
	s := solve.New(t.Context(), nil)
	if _, err := check.Recurrence(s, e, argument(1, positive(a), one)); err != nil {
		t.Fatal(err)
	}
	for what, broken := range map[string]lasso.Recurrence{
		"an input outside the set":       argument(0, positive(a), one),
		"an input that misses the loop":  argument(10, positive(a), one),
		"a set with an exit":             argument(1, linear.True, one),
		"an empty set":                   argument(1, linear.False, one),
		"a set that the noise can leave": argument(1, positive(a), zero),
		"a pick that is not allowed":     argument(1, positive(a), linear.Int(2)),
		"a pick that is no integer":      argument(1, positive(a), linear.Constant(rat.Int(2).Inv())),
		"a pick that foresees the noise": argument(1, positive(a), noise.Neg()),
		"no stage":                       {},
	} {
		if _, err := check.Recurrence(s, e, broken); err == nil {
			t.Errorf("%s was accepted", what)
		}
	}
}
