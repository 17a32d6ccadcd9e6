package reflect

import (
	"lariat/runtime"
	"unsafe"
)

// A Value holds the address of what it stands for, and these flags.
const (
	modelAddressable flag = 1 << iota
	// What is reached through an unexported field is hidden. The exported fields of an embedded struct are not.
	modelHidden
	modelEmbedded
)

func modelTypeOf(v Value) *runtime.Type { return (*runtime.Type)(unsafe.Pointer(v.typ_)) }

// modelPart returns a value that is reached through another, but not as a field.
func modelPart(v Value, t *runtime.Type, p unsafe.Pointer, flags flag) Value {
	if v.flag&(modelHidden|modelEmbedded) != 0 {
		flags |= modelHidden
	}
	return Value{modelABI(t), p, flags}
}

// modelRead returns the content of a value whose kind is in a range.
func modelRead[T any](v Value, first, last Kind) T {
	modelRequire(first <= v.Kind() && v.Kind() <= last)
	return *(*T)(v.ptr)
}

func ValueOf(x any) Value {
	t, p := runtime.Unbox(x)
	return Value{modelABI(t), p, 0}
}

func (v Value) IsValid() bool { return v.typ_ != nil }
func (v Value) CanAddr() bool { return v.flag&modelAddressable != 0 }
func (v Value) Bool() bool    { return modelRead[bool](v, Bool, Bool) }
func (v Value) NumField() int { return v.Type().NumField() }

func (v Value) Kind() Kind {
	if !v.IsValid() {
		return Invalid
	}
	return Kind(modelTypeOf(v).Kind)
}

func (v Value) Type() Type {
	modelRequire(v.IsValid())
	return modelType(modelTypeOf(v))
}

func (v Value) CanInterface() bool {
	modelRequire(v.IsValid())
	return v.flag&(modelHidden|modelEmbedded) == 0
}

func (v Value) Interface() any {
	modelRequire(v.CanInterface())
	return runtime.Box(modelTypeOf(v), v.ptr)
}

func (v Value) Int() int64 {
	modelRequire(Int <= v.Kind() && v.Kind() <= Int64)
	size := modelTypeOf(v).Size
	return int64(runtime.Bits(v.ptr, size)) << (64 - 8*size) >> (64 - 8*size)
}

func (v Value) Uint() uint64 {
	modelRequire(Uint <= v.Kind() && v.Kind() <= Uintptr)
	return runtime.Bits(v.ptr, modelTypeOf(v).Size)
}

func (v Value) Float() float64 {
	if v.Kind() == Float32 {
		return float64(*(*float32)(v.ptr))
	}
	return modelRead[float64](v, Float64, Float64)
}

func (v Value) Complex() complex128 {
	if v.Kind() == Complex64 {
		return complex128(*(*complex64)(v.ptr))
	}
	return modelRead[complex128](v, Complex128, Complex128)
}

func (v Value) String() string {
	switch v.Kind() {
	case String:
		return *(*string)(v.ptr)
	case Invalid:
		return "<invalid Value>"
	}
	return "<" + v.Type().String() + " Value>"
}

func (v Value) Bytes() []byte {
	modelRequire(v.Type().Elem().Kind() == Uint8)
	if v.Kind() == Array && v.CanAddr() {
		return unsafe.Slice((*byte)(v.ptr), v.Len())
	}
	return modelRead[[]byte](v, Slice, Slice)
}

func (v Value) IsNil() bool {
	if v.Kind() == Interface {
		return *(*any)(v.ptr) == nil
	}
	return v.UnsafePointer() == nil
}

func (v Value) Pointer() uintptr { return uintptr(v.UnsafePointer()) }

func (v Value) UnsafePointer() unsafe.Pointer {
	if v.Kind() == UnsafePointer {
		return *(*unsafe.Pointer)(v.ptr)
	}
	modelRequire(v.Kind() != Interface)
	p := modelRead[unsafe.Pointer](v, Chan, Slice)
	if v.Kind() == Func && p != nil {
		return *(*unsafe.Pointer)(p)
	}
	return p
}

func (v Value) Len() int {
	switch v.Kind() {
	case Array:
		return modelTypeOf(v).Len
	case Map:
		return runtime.MapLen(*(**runtime.Table)(v.ptr))
	}
	// A slice starts as a string does.
	return len(modelRead[string](v, Slice, String))
}

func (v Value) Index(i int) Value {
	modelRequire(uint(i) < uint(v.Len()))
	element := modelTypeOf(v).Element()
	if v.Kind() == Array {
		return modelPart(v, element, unsafe.Add(v.ptr, uintptr(i)*element.Size), v.flag&modelAddressable)
	}
	return modelPart(v, element, unsafe.Add(modelRead[unsafe.Pointer](v, Slice, Slice), uintptr(i)*element.Size), modelAddressable)
}

func (v Value) Elem() Value {
	if v.IsNil() {
		modelRequire(v.Kind() == Interface || v.Kind() == Pointer)
		return Value{}
	}
	if v.Kind() == Interface {
		t, p := runtime.Unbox(*(*any)(v.ptr))
		return modelPart(v, t, p, 0)
	}
	return Value{modelABI(modelTypeOf(v).Elem), modelRead[unsafe.Pointer](v, Pointer, Pointer), v.flag | modelAddressable}
}

func (v Value) Field(i int) Value {
	modelRequire(uint(i) < uint(v.NumField()))
	f, flags := &modelTypeOf(v).Fields[i], v.flag&^modelEmbedded
	switch {
	case f.PkgPath != "" && f.IsEmbedded != 0:
		flags |= modelEmbedded
	case f.PkgPath != "":
		flags |= modelHidden
	}
	return Value{modelABI(f.Type), unsafe.Add(v.ptr, f.Offset), flags}
}
