package bits

import "lariat/runtime"

var (
	overflowError = runtime.NewError("integer overflow")
	divideError   = runtime.NewError("integer divide by zero")
)
