// Package runtime is what lowered code calls for maps, channels, strings, interfaces and panics.
// It has no initialiser, so its variables all start as zeros. A function of the real runtime has a body only if it is here.
package runtime

import "unsafe"

// Each call of one of these becomes one instruction: new, copy, fill with zeros, and unwind.

func allocate(size uintptr) unsafe.Pointer
func move(to, from unsafe.Pointer, size uintptr)
func zero(to unsafe.Pointer, size uintptr)
func unwind()

// These are leaves of package interp.

func __lariat_abort(text *byte, length int64)
func __lariat_block(text *byte, length int64)
func __lariat_unsupported(text *byte, length int64)
func __lariat_write(descriptor int32, data *byte, length int64) int64

const wordSize = unsafe.Sizeof(uintptr(0))

// Allocate returns a new object of zeros.
func Allocate(size uintptr) unsafe.Pointer { return allocate(size) }

// Move copies bytes.
func Move(to, from unsafe.Pointer, size uintptr) { move(to, from, size) }

// Fatal ends the program with an error that cannot be recovered.
func Fatal(why string) { __lariat_abort(unsafe.StringData(why), int64(len(why))) }

// Unsupported stops a run whose next step is not known.
func Unsupported(what string) { __lariat_unsupported(unsafe.StringData(what), int64(len(what))) }

// Varies marks a point at which a real run may go another way than the model.
func Varies() {}

// Nothing is ever collected, so no finalizer runs.

func GC()                                {}
func KeepAlive(any)                      {}
func SetFinalizer(object, finalizer any) {}
