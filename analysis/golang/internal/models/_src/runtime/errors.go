package runtime

// These types have the names of the real ones, which a program can print or assert.

type errorString string

func (e errorString) RuntimeError() {}
func (e errorString) Error() string { return "runtime error: " + string(e) }

type plainError string

func (e plainError) RuntimeError() {}
func (e plainError) Error() string { return string(e) }

type PanicNilError struct{ _ [0]*PanicNilError }

func (*PanicNilError) RuntimeError() {}
func (*PanicNilError) Error() string { return untold() }

type boundsError struct{}

func (boundsError) RuntimeError() {}
func (boundsError) Error() string { return untold() }

type TypeAssertionError struct{ _ byte }

func (*TypeAssertionError) RuntimeError() {}
func (*TypeAssertionError) Error() string { return untold() }

// untoldError is any other whose real text is not known.
type untoldError struct{}

func (untoldError) RuntimeError() {}
func (untoldError) Error() string { return untold() }

// untold stands for a text that would need the operands, which a check does not pass, or that differs between releases.
func untold() string {
	Unsupported("the text of this run-time error")
	return ""
}

// NewError returns a run-time error.
func NewError(text string) error { return errorString(text) }

// These are the functions that checks call.

func panicNil()       { panic(errorString("invalid memory address or nil pointer dereference")) }
func panicDivide()    { panic(errorString("integer divide by zero")) }
func panicShift()     { panic(errorString("negative shift amount")) }
func panicBounds()    { panic(boundsError{}) }
func panicAssertion() { panic(new(TypeAssertionError)) }
func panicOther()     { panic(untoldError{}) }
