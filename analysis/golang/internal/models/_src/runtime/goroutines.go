package runtime

import "unsafe"

// A `go` statement does not run its function. That is the schedule in which the new goroutine has not had its
// turn yet, so it holds only while the first goroutine does not wait for another.
var (
	hasGoroutines bool
	polls         int
)

// mostPolls bounds how long the others can be kept waiting. A loop that spins until one of them acts must not look endless.
const mostPolls = 10_000

func spawn(call func(), isNil bool) {
	if isNil {
		Fatal("go of nil func value")
	}
	hasGoroutines = true
}

// Poll comes before each look at something that another goroutine may change.
func Poll() {
	if !hasGoroutines {
		return
	}
	polls++
	if polls > mostPolls {
		Unsupported("the program may be waiting for another goroutine")
	}
}

// Wait stops a run that only another goroutine could move on.
func Wait(what string) {
	if hasGoroutines {
		Unsupported(what + " waits for another goroutine")
	}
	__lariat_block(unsafe.StringData(what), int64(len(what)))
}

func Gosched() { Poll() }

func Goexit() { Unsupported("the end of a goroutine") }
