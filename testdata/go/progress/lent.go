package progress

// A callback cannot move a cursor that only its caller has been given.

func advance(at *int, callback func()) {
	*at = 1 + max(*at, 0)%1000
	callback()
	if *at < 0 || *at > 1000 || *at == -7 || *at == -8 || *at == -9 {
		panic("out of range")
	}
}

func summarisedAdvance(at *int, callback func()) {
	spend()
	advance(at, callback)
}

func Lent(callback func()) {
	for at := 0; at >= 0 && at < 9; { // want terminates
		summarisedAdvance(&at, callback)
	}
}

func Captured() {
	at := 0
	for at >= 0 && at < 9 { // want not terminates
		summarisedAdvance(&at, func() { at = 0 })
	}
}

func CapturedPointer() {
	at := 0
	p := &at
	for at >= 0 && at < 9 { // want not terminates
		summarisedAdvance(&at, func() { *p = 0 })
	}
}

type counter int

func (c *counter) reset() { *c = 0 }

func BoundToMethod() {
	var at counter
	reset := at.reset
	for at >= 0 && at < 9 { // want not terminates
		summarisedAdvance((*int)(&at), reset)
	}
}

func InAnInterface(hold func(any), callback func()) {
	at := 0
	hold(&at)
	for at >= 0 && at < 9 { // want not terminates
		summarisedAdvance(&at, callback)
	}
}
