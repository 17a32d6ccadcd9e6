package check_test

import (
	"errors"
	"math"
	"testing"

	"lariat/internal/linear"
	"lariat/internal/rat"
	"lariat/internal/solve"
	"lariat/synth/check"
	"lariat/synth/lasso"
	"lariat/templates"
)

// countUpTo returns a checked proof, by bound - a, of a loop that counts a up to a bound.
func countUpTo(t *testing.T, bound linear.Term) (*lasso.Lasso, *check.Proof[lasso.Termination]) {
	t.Helper()
	l := loop(way(linear.Greater(bound, a), a.Add(one), b))
	return l, proved(t, l, templates.Linear(bound.Sub(a)))
}

func proved(t *testing.T, l *lasso.Lasso, ranking templates.Ranking) *check.Proof[lasso.Termination] {
	t.Helper()
	proof, err := check.Termination(solve.New(t.Context(), nil), l, lasso.Termination{Ranking: ranking, Step: rat.One})
	if err != nil {
		t.Fatal(err)
	}
	return proof
}

func expectAdmit(t *testing.T, name string, l *lasso.Lasso, proof *check.Proof[lasso.Termination], want error) {
	t.Helper()
	admitted, err := check.Admit(l, proof)
	if !errors.Is(err, want) || (admitted == nil) != (want != nil) {
		t.Errorf("%s: got %v, want %v", name, err, want)
	}
}

func TestACountUpToTheCapacityIsNoProof(t *testing.T) {
	const greatest = 1 << 48
	for name, test := range map[string]struct {
		bound linear.Term
		want  error
	}{
		"a variable":         {b, nil},
		"a large constant":   {linear.Int(1 << 40), nil},
		"the capacity":       {linear.Int(greatest - 1), check.ErrCountsToCapacity},
		"the end of a type":  {linear.Int(math.MaxInt64), check.ErrCountsToCapacity},
		"a huge coefficient": {b.Scale(rat.Int(1 << 40)), check.ErrCountsToCapacity},
	} {
		l, proof := countUpTo(t, test.bound)
		l.Side.Capacity = &lasso.Capacity{Greatest: rat.Int(greatest), MayRunOut: true}
		expectAdmit(t, name, l, proof, test.want)
		l.Side.Capacity.MayRunOut = false
		expectAdmit(t, name+", in a loop that takes no memory", l, proof, nil)
	}
}

func TestNeitherAnInvariantNorAStepHidesTheCapacity(t *testing.T) {
	huge, tiny := linear.Int(1<<48), rat.One.Div(rat.Int(1<<48))
	l := loop(way(linear.And(linear.Greater(b, a), linear.Greater(huge, a)), a.Add(one), b))
	l.Stem.Formula = linear.False
	l.Side.Capacity = &lasso.Capacity{Greatest: huge.Const, MayRunOut: true}
	given := func(fact *linear.Formula) lasso.Termination {
		return lasso.Termination{Invariants: []*linear.Formula{fact}, Ranking: templates.Linear(b.Sub(a)), Step: rat.One}
	}
	for name, test := range map[string]struct {
		argument lasso.Termination
		want     error
	}{
		"a ceiling":   {given(linear.Greater(huge, b)), nil},
		"a floor":     {given(linear.Greater(b, huge)), check.ErrCountsToCapacity},
		"a tiny step": {lasso.Termination{Ranking: templates.Linear(huge.Sub(a).Scale(tiny)), Step: tiny}, check.ErrCountsToCapacity},
	} {
		proof, err := check.Termination(solve.New(t.Context(), nil), l, test.argument)
		if err != nil {
			t.Fatal(name, err)
		}
		expectAdmit(t, name, l, proof, test.want)
	}
}

func TestAChainNeedsAnAffineFunctionOfALength(t *testing.T) {
	l, proof := countUpTo(t, b)
	l.Side = lasso.SideConditions{AssumesChains: true, Lengths: state[1:2]}
	expectAdmit(t, "affine", l, proof, nil)
	expectAdmit(t, "lexicographic", l, proved(t, l, of(templates.Lex, nil, b.Sub(a), b)), check.ErrNoLength)
	l.Side.Lengths = state[2:]
	expectAdmit(t, "of no length", l, proof, check.ErrNoLength)
}

func TestAFrameAssumptionMustLeaveALoopThatRepeats(t *testing.T) {
	l, proof := countUpTo(t, b)
	l.Side.AssumesFrame = true
	expectAdmit(t, "a counter", l, proof, nil)
	l.Loop.Formula = linear.False
	expectAdmit(t, "no iteration", l, proved(t, l, templates.Linear(zero)), check.ErrNeverRepeats)
}

func TestAnEndlessRunMustPickValuesThatFit(t *testing.T) {
	// The loop goes on while it picks more than a, which it then takes for a, or else while it picks more than 0.
	pick := linear.NewVar(3, true)
	for name, test := range map[string]struct {
		floor, picked linear.Term
		first         int64
		isPickError   bool
		want          error
	}{
		"a small constant": {zero, one, 1, false, nil},
		"a large constant": {zero, linear.Int(200), 200, false, check.ErrOversizedRun},
		"ever more":        {a, a.Add(one), 1, true, nil},
	} {
		goesOn := linear.Greater(pick.Term(), test.floor)
		e := &lasso.Exact{
			State: state[:1], Supply: 4, WithinTypes: linear.True,
			Stem:   lasso.Move{Transition: lasso.Transition{Formula: linear.True, Next: []linear.Term{zero}}, Leave: linear.False},
			Loop:   lasso.Move{Transition: lasso.Transition{Formula: goesOn, Next: []linear.Term{pick.Term()}}, Leave: linear.Not(goesOn), Choices: []linear.Var{pick}},
			Narrow: []lasso.NarrowChoice{{Var: pick, Min: rat.Int(-128), Max: rat.Int(127), Made: linear.True}},
		}
		s := solve.New(t.Context(), nil)
		proof, err := check.Recurrence(s, e, lasso.Recurrence{Stages: []lasso.Stage{{States: linear.True, Picks: linear.Substitution{pick: test.picked}}}})
		if err != nil {
			t.Fatal(name, err)
		}
		_, err = check.AdmitRun(s, e, proof, check.Run{Visits: []lasso.Visit{{}, {Way: linear.Model{pick: rat.Int(test.first)}}}})
		var oversized *check.OversizedPickError
		if errors.As(err, &oversized) != test.isPickError || !test.isPickError && !errors.Is(err, test.want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
