// Package halt unwinds a computation whose context has ended.
//
// The searches are deep recursions whose functions answer yes or no. Unwinding
// past them means that running out of time can never be mistaken for either.
package halt

import "context"

type signal struct{ err error }

// If unwinds to the nearest [Run] if ctx has ended.
func If(ctx context.Context) {
	if err := ctx.Err(); err != nil {
		panic(signal{err})
	}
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
