package reflect

import (
	"lariat/runtime"
	"unsafe"
)

// modelCursor is kept in the place of the real runtime's iterator.
type modelCursor struct {
	entry               *runtime.Entry
	end                 uint64
	hasBegun, isThrough bool
}

func modelCursorOf(iter *MapIter) *modelCursor { return (*modelCursor)(unsafe.Pointer(&iter.hiter)) }

func (v Value) MapRange() *MapIter {
	modelRequire(v.Kind() == Map)
	return &MapIter{m: v}
}

func (iter *MapIter) Next() bool {
	m, c := modelRead[*runtime.Table](iter.m, Map, Map), modelCursorOf(iter)
	modelRequire(!c.isThrough)
	if !c.hasBegun {
		c.end, c.hasBegun = runtime.MapEnd(m), true
	}
	c.entry = runtime.MapNext(m, c.entry, c.end)
	c.isThrough = c.entry == nil
	return !c.isThrough
}

func (iter *MapIter) Key() Value {
	return modelCopy(iter, modelEntry(iter).Key, modelTypeOf(iter.m).Key)
}
func (iter *MapIter) Value() Value {
	return modelCopy(iter, modelEntry(iter).Value, modelTypeOf(iter.m).Elem)
}

func modelEntry(iter *MapIter) *runtime.Entry {
	modelRequire(modelCursorOf(iter).entry != nil)
	return modelCursorOf(iter).entry
}

func modelCopy(iter *MapIter, from unsafe.Pointer, t *runtime.Type) Value {
	to := runtime.Allocate(t.Size)
	runtime.Move(to, from, t.Size)
	return modelPart(iter.m, t, to, 0)
}
