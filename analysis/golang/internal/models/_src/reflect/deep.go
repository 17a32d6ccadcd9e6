package reflect

import (
	"lariat/runtime"
	"unsafe"
)

func DeepEqual(x, y any) bool { return modelComparison{}.equal(ValueOf(x), ValueOf(y)) }

// modelComparison holds the pairs that have been met. One that is met again counts as equal, so that a cycle ends.
type modelComparison map[modelPair]bool

type modelPair struct {
	t    *runtime.Type
	x, y unsafe.Pointer
	// length tells apart two slices that start at one address.
	length int
}

func (c modelComparison) equal(x, y Value) bool {
	if x.typ_ != y.typ_ || !x.IsValid() {
		return x.typ_ == y.typ_
	}
	switch x.Kind() {
	case Func:
		return x.IsNil() && y.IsNil()
	case Interface:
		return c.equal(x.Elem(), y.Elem())
	case Pointer, Slice, Map:
		return c.equalReferences(x, y)
	case Array:
		return c.equalParts(x, y, x.Len(), Value.Index)
	case Struct:
		return c.equalParts(x, y, x.NumField(), Value.Field)
	}
	return runtime.Box(modelTypeOf(x), x.ptr) == runtime.Box(modelTypeOf(y), y.ptr)
}

func (c modelComparison) equalReferences(x, y Value) bool {
	pair := modelPair{t: modelTypeOf(x), x: x.UnsafePointer(), y: y.UnsafePointer()}
	if x.Kind() != Pointer {
		pair.length = x.Len()
	}
	if x.IsNil() != y.IsNil() || x.Kind() != Pointer && y.Len() != pair.length {
		return false
	}
	if pair.x == pair.y || c[pair] {
		return true
	}
	c[pair] = true
	switch x.Kind() {
	case Pointer:
		return c.equal(x.Elem(), y.Elem())
	case Slice:
		return c.equalParts(x, y, pair.length, Value.Index)
	}
	for entries := x.MapRange(); entries.Next(); {
		other := runtime.MapGet((*runtime.Table)(pair.y), pair.t.Key, entries.Key().ptr)
		if other == nil || !c.equal(entries.Value(), modelPart(y, pair.t.Elem, other, 0)) {
			return false
		}
	}
	return true
}

func (c modelComparison) equalParts(x, y Value, count int, part func(Value, int) Value) bool {
	for i := range count {
		if !c.equal(part(x, i), part(y, i)) {
			return false
		}
	}
	return true
}
