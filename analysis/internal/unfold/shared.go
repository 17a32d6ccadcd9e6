package unfold

import (
	"context"
	"sync"

	"lariat/internal/halt"
	"lariat/internal/solve"
)

// These budgets, in the steps of package halt, are for the work that the proofs of several loops share.
const (
	// lemmaBudget is for one lemma about a loop, or one leg.
	lemmaBudget = 100_000
	// calleeBudget is for the summaries of one cycle of routines. Of that, one try at all their outputs gets wholeCalleeBudget, and one at a single output outputBudget.
	calleeBudget      = 60_000
	wholeCalleeBudget = 25_000
	outputBudget      = 10_000
)

// shared returns an entry of a table that several proofs use, and computes it for the first that asks.
//
// A result must not depend on which proof that is. So the work has a budget of its own, and costs the
// proof that asks nothing. If that budget runs out, the entry is the zero value for every proof.
func shared[T any](s solve.Solver, table *sync.Map, key any, budget int64, compute func(solve.Solver) T) T {
	return remembered(s.Ctx, table, key, func() (value T) {
		own := solve.New(halt.WithOwnBudget(s.Ctx, budget), nil)
		_ = halt.Run(func() { value = compute(own) })
		halt.IfEnded(s.Ctx)
		return value
	})
}

// lemma returns an entry of one of the function's tables. A proof that has the function to itself pays for the work.
func (f *Function) lemma(s solve.Solver, table *sync.Map, key any, prove func(solve.Solver) *Lemma) *Lemma {
	if f.IsShared {
		return shared(s, table, key, lemmaBudget, prove)
	}
	return remembered(s.Ctx, table, key, func() *Lemma { return prove(s.InProcess()) })
}

func remembered[T any](ctx context.Context, table *sync.Map, key any, compute func() T) T {
	entry, _ := table.LoadOrStore(key, new(lazy[T]))
	return entry.(*lazy[T]).get(ctx, compute) //nolint:forcetypeassert // Nothing else is stored.
}

// lazy is a value that is computed once. A computation that halts leaves it for the next caller.
type lazy[T any] struct {
	init  sync.Once
	turn  chan struct{}
	done  bool
	value T
}

func (l *lazy[T]) get(ctx context.Context, compute func() T) T {
	l.init.Do(func() { l.turn = make(chan struct{}, 1) })
	select {
	case l.turn <- struct{}{}:
	case <-ctx.Done():
		halt.IfEnded(ctx)
	}
	defer func() { <-l.turn }()
	if !l.done {
		l.value, l.done = compute(), true
	}
	return l.value
}
