package runtime

import "unsafe"

type panicking struct {
	value       any
	isRecovered bool
}

// deferred is a call that is still to be made. A function that defers has the head of a list of them in its frame.
type deferred struct {
	call func()
	next *deferred
}

var (
	// thrown is the panic that is on its way to a landing.
	thrown *panicking
	// Only a function that a panic calls directly may recover it. So a deferred call
	// is offered the panic, and the function whose code is at offeredTo claims it as it starts.
	offered   *panicking
	offeredTo unsafe.Pointer
)

func throw(value any) {
	if value == nil && !mayPanicWithNil {
		value = new(PanicNilError)
	}
	thrown = &panicking{value: value}
	unwind()
}

func pushDeferred(list **deferred, call func()) { *list = &deferred{call, *list} }

// runDeferred makes the calls of a list. If one panics, the function's landing goes on with the rest.
func runDeferred(list **deferred, p *panicking) {
	for *list != nil {
		next := *list
		*list = next.next
		offered = p
		next.call()
	}
	offered, offeredTo = nil, nil
}

// land reports whether the deferred calls recover from the panic. If not, it is thrown on.
func land(list **deferred) bool {
	p := thrown
	runDeferred(list, p)
	thrown = p
	return p.isRecovered
}

func offer(code unsafe.Pointer) { offeredTo = code }

// forward lets a wrapper pass the offer on to the method that it calls.
func forward(wrapper, code unsafe.Pointer) {
	if offeredTo == wrapper {
		offeredTo = code
	}
}

func claim(code unsafe.Pointer) *panicking {
	if offeredTo != code {
		return nil
	}
	offeredTo = nil
	return offered
}

func recoverFrom(p *panicking) any {
	if p == nil || p.isRecovered {
		return nil
	}
	p.isRecovered = true
	return p.value
}
