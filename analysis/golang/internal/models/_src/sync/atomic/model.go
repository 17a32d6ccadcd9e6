package atomic

import (
	"lariat/runtime"
	"unsafe"
)

// With one goroutine, every access is atomic.

func runtime_procPin() int { return 0 }
func runtime_procUnpin()   {}

type modelInteger interface {
	int32 | int64 | uint32 | uint64 | uintptr
}

func modelLoad[T any](p *T) T {
	runtime.Poll()
	return *p
}

func modelSwap[T any](p *T, value T) T {
	old := modelLoad(p)
	*p = value
	return old
}

func modelCompareAndSwap[T comparable](p *T, old, value T) bool {
	if modelLoad(p) != old {
		return false
	}
	*p = value
	return true
}

func modelAdd[T modelInteger](p *T, delta T) T {
	*p = modelLoad(p) + delta
	return *p
}

func LoadInt32(p *int32) int32          { return modelLoad(p) }
func StoreInt32(p *int32, v int32)      { *p = v }
func SwapInt32(p *int32, v int32) int32 { return modelSwap(p, v) }
func AddInt32(p *int32, v int32) int32  { return modelAdd(p, v) }
func AndInt32(p *int32, v int32) int32  { return modelSwap(p, *p&v) }
func OrInt32(p *int32, v int32) int32   { return modelSwap(p, *p|v) }

func CompareAndSwapInt32(p *int32, old, v int32) bool { return modelCompareAndSwap(p, old, v) }

func LoadInt64(p *int64) int64          { return modelLoad(p) }
func StoreInt64(p *int64, v int64)      { *p = v }
func SwapInt64(p *int64, v int64) int64 { return modelSwap(p, v) }
func AddInt64(p *int64, v int64) int64  { return modelAdd(p, v) }
func AndInt64(p *int64, v int64) int64  { return modelSwap(p, *p&v) }
func OrInt64(p *int64, v int64) int64   { return modelSwap(p, *p|v) }

func CompareAndSwapInt64(p *int64, old, v int64) bool { return modelCompareAndSwap(p, old, v) }

func LoadUint32(p *uint32) uint32           { return modelLoad(p) }
func StoreUint32(p *uint32, v uint32)       { *p = v }
func SwapUint32(p *uint32, v uint32) uint32 { return modelSwap(p, v) }
func AddUint32(p *uint32, v uint32) uint32  { return modelAdd(p, v) }
func AndUint32(p *uint32, v uint32) uint32  { return modelSwap(p, *p&v) }
func OrUint32(p *uint32, v uint32) uint32   { return modelSwap(p, *p|v) }

func CompareAndSwapUint32(p *uint32, old, v uint32) bool { return modelCompareAndSwap(p, old, v) }

func LoadUint64(p *uint64) uint64           { return modelLoad(p) }
func StoreUint64(p *uint64, v uint64)       { *p = v }
func SwapUint64(p *uint64, v uint64) uint64 { return modelSwap(p, v) }
func AddUint64(p *uint64, v uint64) uint64  { return modelAdd(p, v) }
func AndUint64(p *uint64, v uint64) uint64  { return modelSwap(p, *p&v) }
func OrUint64(p *uint64, v uint64) uint64   { return modelSwap(p, *p|v) }

func CompareAndSwapUint64(p *uint64, old, v uint64) bool { return modelCompareAndSwap(p, old, v) }

func LoadUintptr(p *uintptr) uintptr            { return modelLoad(p) }
func StoreUintptr(p *uintptr, v uintptr)        { *p = v }
func SwapUintptr(p *uintptr, v uintptr) uintptr { return modelSwap(p, v) }
func AddUintptr(p *uintptr, v uintptr) uintptr  { return modelAdd(p, v) }
func AndUintptr(p *uintptr, v uintptr) uintptr  { return modelSwap(p, *p&v) }
func OrUintptr(p *uintptr, v uintptr) uintptr   { return modelSwap(p, *p|v) }

func CompareAndSwapUintptr(p *uintptr, old, v uintptr) bool { return modelCompareAndSwap(p, old, v) }

func LoadPointer(p *unsafe.Pointer) unsafe.Pointer                   { return modelLoad(p) }
func StorePointer(p *unsafe.Pointer, v unsafe.Pointer)               { *p = v }
func SwapPointer(p *unsafe.Pointer, v unsafe.Pointer) unsafe.Pointer { return modelSwap(p, v) }

func CompareAndSwapPointer(p *unsafe.Pointer, old, v unsafe.Pointer) bool {
	return modelCompareAndSwap(p, old, v)
}
