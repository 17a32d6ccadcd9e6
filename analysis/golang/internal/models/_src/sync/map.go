package sync

import (
	"lariat/runtime"
	"unsafe"
)

// modelMap returns the plain map that a Map keeps in its first word.
func modelMap(m *Map) map[any]any {
	runtime.Poll()
	plain := (*map[any]any)(unsafe.Pointer(m))
	if *plain == nil {
		*plain = map[any]any{}
	}
	return *plain
}

func (m *Map) Store(key, value any) { modelMap(m)[key] = value }
func (m *Map) Delete(key any)       { delete(modelMap(m), key) }
func (m *Map) Clear()               { clear(modelMap(m)) }

func (m *Map) Load(key any) (any, bool) {
	value, isFound := modelMap(m)[key]
	return value, isFound
}

func (m *Map) LoadOrStore(key, value any) (any, bool) {
	if old, isFound := m.Load(key); isFound {
		return old, true
	}
	m.Store(key, value)
	return value, false
}

func (m *Map) LoadAndDelete(key any) (any, bool) {
	old, isFound := m.Load(key)
	m.Delete(key)
	return old, isFound
}

func (m *Map) Swap(key, value any) (any, bool) {
	old, isFound := m.Load(key)
	m.Store(key, value)
	return old, isFound
}

func (m *Map) CompareAndSwap(key, old, value any) bool {
	if now, isFound := m.Load(key); !isFound || now != old {
		return false
	}
	m.Store(key, value)
	return true
}

func (m *Map) CompareAndDelete(key, old any) bool {
	if now, isFound := m.Load(key); !isFound || now != old {
		return false
	}
	m.Delete(key)
	return true
}

func (m *Map) Range(visit func(key, value any) bool) {
	for key, value := range modelMap(m) {
		if !visit(key, value) {
			return
		}
	}
}
