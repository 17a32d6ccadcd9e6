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
	if left, _ := ctx.Value(budgetKey{}).(*atomic.Int64); left != nil && left.Add(-1) < 0 {
		panic(signal{ErrSpent})
	}
}

// ErrSpent is the error of a computation that has used up its budget.
var ErrSpent = errors.New("the budget is spent")

type budgetKey struct{}

// WithBudget allows so many steps, in place of any budget so far. Unlike a deadline, it gives the same answer on a busy machine.
func WithBudget(ctx context.Context, steps int64) context.Context {
	left := new(atomic.Int64)
	left.Store(steps)
	return context.WithValue(ctx, budgetKey{}, left)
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
