package halt

import (
	"context"
	"errors"
	"testing"
)

func TestRunStopsAtTheFirstCheckAfterTheContextEnds(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	steps := 0
	err := Run(func() {
		for ; ; steps++ {
			If(ctx)
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || steps != 1 {
		t.Errorf("got %v after %d steps", err, steps)
	}
}

// stepsAllowed counts the checks that pass, up to 100.
func stepsAllowed(ctx context.Context) (steps int, err error) {
	err = Run(func() {
		for ; steps < 100; steps++ {
			If(ctx)
		}
	})
	return steps, err
}

func TestABudgetAllowsExactlyItsSteps(t *testing.T) {
	for budget, want := range map[int]error{0: ErrSpent, 1: ErrSpent, 99: ErrSpent, 100: nil} {
		ctx := WithBudget(t.Context(), int64(budget))
		if steps, err := stepsAllowed(ctx); steps != budget || !errors.Is(err, want) || ctx.Err() != nil {
			t.Errorf("a budget of %d: got %v after %d steps", budget, err, steps)
		}
	}
}

func TestAnInnerBudgetSpendsTheOuterOneToo(t *testing.T) {
	outer := WithBudget(t.Context(), 5)
	inner, _ := stepsAllowed(WithBudget(outer, 2))
	shared, _ := stepsAllowed(WithBudget(outer, 9))
	if left, _ := stepsAllowed(outer); inner != 2 || shared != 3 || left != 0 {
		t.Errorf("got %d, %d and %d steps", inner, shared, left)
	}
}

func TestSpendingTooMuchEmptiesOnlyTheInnerBudget(t *testing.T) {
	outer := WithBudget(t.Context(), 10)
	inner := WithBudget(outer, 4)
	if err := Run(func() { Spend(inner, 7) }); !errors.Is(err, ErrSpent) || Left(inner) != 0 || Left(outer) != 6 {
		t.Errorf("got %v, with %d and %d steps left", err, Left(inner), Left(outer))
	}
}

func TestABudgetOfItsOwnCostsTheOuterOneNothing(t *testing.T) {
	outer := WithBudget(t.Context(), 2)
	if steps, _ := stepsAllowed(WithOwnBudget(outer, 9)); steps != 9 || Left(outer) != 2 {
		t.Errorf("got %d steps, with %d left outside", steps, Left(outer))
	}
}

func TestAnEndedContextComesBeforeItsBudget(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, budget := range []int64{0, 5} {
		if steps, err := stepsAllowed(WithBudget(ctx, budget)); steps != 0 || !errors.Is(err, context.Canceled) {
			t.Errorf("a budget of %d: got %v after %d steps", budget, err, steps)
		}
	}
}

func TestRunPassesOtherPanicsOn(t *testing.T) {
	defer func() {
		if cause := recover(); cause != "a fault" {
			t.Errorf("got %v", cause)
		}
	}()
	_ = Run(func() { panic("a fault") })
}
