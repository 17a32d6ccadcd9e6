package maps

import (
	"lariat/runtime"
	"unsafe"
)

func clone(m any) any {
	t, p := runtime.Unbox(m)
	copied := runtime.CloneMap(*(**runtime.Table)(p))
	return runtime.Box(t, unsafe.Pointer(&copied))
}
