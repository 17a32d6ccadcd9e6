package abi

import "unsafe"

// These only guide the compiler's escape analysis.

func NoEscape(p unsafe.Pointer) unsafe.Pointer { return p }
func Escape[T any](x T) T                      { return x }
