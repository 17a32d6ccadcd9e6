package reflectlite

import (
	"internal/abi"
	"lariat/runtime"
	"unsafe"
)

// This is what errors, sort and context use. Each *abi.Type is in truth a descriptor of the runtime's model, and a Value holds an address.

func modelOf(t *abi.Type) *runtime.Type { return (*runtime.Type)(unsafe.Pointer(t)) }

func modelType(t *runtime.Type) *abi.Type { return (*abi.Type)(unsafe.Pointer(t)) }

func TypeOf(x any) Type {
	t, _ := runtime.Unbox(x)
	if t == nil {
		return nil
	}
	return rtype{modelType(t)}
}

func (t rtype) Kind() Kind       { return Kind(modelOf(t.Type).Kind) }
func (t rtype) String() string   { return modelOf(t.Type).String() }
func (t rtype) Comparable() bool { return modelOf(t.Type).IsComparable() }
func (t rtype) Elem() Type       { return rtype{modelType(modelOf(t.Type).Element())} }

func (t rtype) Implements(u Type) bool {
	return runtime.Implements(modelOf(t.Type), modelOf(u.(rtype).Type))
}

func (t rtype) AssignableTo(u Type) bool {
	return runtime.IsAssignable(modelOf(t.Type), modelOf(u.(rtype).Type))
}

func ValueOf(x any) Value {
	t, p := runtime.Unbox(x)
	return Value{typ_: modelType(t), ptr: p}
}

func (v Value) Type() Type { return rtype{v.typ_} }

func (v Value) Len() int { return len(modelSlice(v)) }

func (v Value) IsNil() bool { return *(*unsafe.Pointer)(modelAddress(v, runtime.Pointer)) == nil }

func (v Value) Elem() Value {
	return Value{typ_: modelType(modelOf(v.typ_).Elem), ptr: *(*unsafe.Pointer)(modelAddress(v, runtime.Pointer))}
}

func (v Value) Set(x Value) { runtime.Assign(modelOf(v.typ_), v.ptr, modelOf(x.typ_), x.ptr) }

func modelAddress(v Value, kind uintptr) unsafe.Pointer {
	if v.typ_ == nil || modelOf(v.typ_).Kind != kind {
		runtime.Unsupported("reflection on a value of this kind")
	}
	return v.ptr
}

// modelSlice has the start and the length of a slice of any type.
func modelSlice(v Value) []byte { return *(*[]byte)(modelAddress(v, runtime.Slice)) }

func Swapper(slice any) func(i, j int) {
	v := ValueOf(slice)
	elements := modelSlice(v)
	start, size := unsafe.Pointer(unsafe.SliceData(elements)), modelOf(v.typ_).Elem.Size
	spare := runtime.Allocate(size)
	return func(i, j int) {
		if uint(i) >= uint(len(elements)) || uint(j) >= uint(len(elements)) {
			runtime.Unsupported("a swap outside a slice")
		}
		p, q := unsafe.Add(start, uintptr(i)*size), unsafe.Add(start, uintptr(j)*size)
		runtime.Move(spare, p, size)
		runtime.Move(p, q, size)
		runtime.Move(q, spare, size)
	}
}
