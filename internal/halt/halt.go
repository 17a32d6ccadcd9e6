// Package halt unwinds a computation whose context has ended.
//
// The searches are deep recursions whose functions answer yes or no. Unwinding
// past them means that running out of time can never be mistaken for either.
package halt

import (
	"context"
	"errors"
	"sync/atomic"
)

type signal struct{ err error }

// If unwinds to the nearest [Run] if ctx has ended, or its budget is spent. Each call spends one step.
func If(ctx context.Context) {
	if err := ctx.Err(); err != nil {
		panic(signal{err})
	}
	for b, _ := ctx.Value(budgetKey{}).(*budget); b != nil; b = b.outer {
		if b.left.Add(-1) < 0 {
			panic(signal{ErrSpent})
		}
	}
}

// ErrSpent is the error of a computation that has used up its budget.
var ErrSpent = errors.New("the budget is spent")

type budgetKey struct{}

type budget struct {
	left  atomic.Int64
	outer *budget
}

// WithBudget allows so many steps, within any budget so far. Unlike a deadline, it gives the same answer on a busy machine.
func WithBudget(ctx context.Context, steps int64) context.Context {
	b := &budget{}
	b.left.Store(steps)
	b.outer, _ = ctx.Value(budgetKey{}).(*budget)
	return context.WithValue(ctx, budgetKey{}, b)
}

// WithoutBudget lifts every budget so far.
func WithoutBudget(ctx context.Context) context.Context {
	return context.WithValue(ctx, budgetKey{}, (*budget)(nil))
}

// Run calls work, and returns the context's error if [If] cut it short.
func Run(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case signal:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}
