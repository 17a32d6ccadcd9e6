// Package halt counts the steps of a computation, and unwinds one whose budget is spent or whose context has ended.
//
// The searches are deep recursions whose functions answer yes or no. Unwinding
// past them means that running out of steps can never be mistaken for either.
// A budget, unlike a deadline, runs out at the same point on a busy machine.
package halt

import (
	"context"
	"errors"
	"math"
)

type signal struct{ err error }

// ErrSpent is the error of a computation that has used up its budget.
var ErrSpent = errors.New("the budget is spent")

type budgetKey struct{}

// A budget belongs to one goroutine. If two drew on it, the scheduler would decide which of them ran out.
type budget struct {
	left  int64
	outer *budget
}

func budgetOf(ctx context.Context) *budget {
	b, _ := ctx.Value(budgetKey{}).(*budget)
	return b
}

// WithBudget allows so many steps, within any budget so far.
func WithBudget(ctx context.Context, steps int64) context.Context {
	return context.WithValue(ctx, budgetKey{}, &budget{left: min(steps, Left(ctx)), outer: budgetOf(ctx)})
}

// WithOwnBudget allows so many steps, which no budget so far pays for.
func WithOwnBudget(ctx context.Context, steps int64) context.Context {
	return context.WithValue(ctx, budgetKey{}, &budget{left: steps})
}

// Left returns the number of steps that may still be spent.
func Left(ctx context.Context) int64 {
	left := int64(math.MaxInt64)
	for b := budgetOf(ctx); b != nil; b = b.outer {
		left = min(left, b.left)
	}
	return left
}

// If spends one step. It unwinds to the nearest [Run] if there is none left, or if ctx has ended.
func If(ctx context.Context) { Spend(ctx, 1) }

// Spend is like [If], for many steps at once. If there are too few, it spends them all.
func Spend(ctx context.Context, steps int64) {
	IfEnded(ctx)
	spent := steps
	for b := budgetOf(ctx); b != nil; b = b.outer {
		spent = min(spent, b.left)
		b.left -= spent
	}
	if spent < steps {
		panic(signal{ErrSpent})
	}
}

// IfEnded unwinds to the nearest [Run] if ctx has ended. It spends nothing.
func IfEnded(ctx context.Context) {
	if err := ctx.Err(); err != nil {
		panic(signal{err})
	}
}

// Run calls work, and returns [ErrSpent] or the context's error if it was cut short.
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
