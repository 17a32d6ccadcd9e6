package reflect

import (
	"internal/abi"
	"lariat/runtime"
	"unsafe"
)

// The model can only read, which is what fmt needs. Each *rtype and *abi.Type is in truth a descriptor of the runtime's model.

func modelOf(t *rtype) *runtime.Type { return (*runtime.Type)(unsafe.Pointer(t)) }

func modelType(t *runtime.Type) Type {
	if t == nil {
		return nil
	}
	return (*rtype)(unsafe.Pointer(t))
}

func modelABI(t *runtime.Type) *abi.Type { return (*abi.Type)(unsafe.Pointer(t)) }

// modelRequire stops where the real package would panic.
func modelRequire(holds bool) {
	if !holds {
		runtime.Unsupported("a misuse of package reflect")
	}
}

func TypeOf(x any) Type {
	t, _ := runtime.Unbox(x)
	return modelType(t)
}

func TypeFor[T any]() Type { return TypeOf((*T)(nil)).Elem() }

func (t *rtype) Kind() Kind       { return Kind(modelOf(t).Kind) }
func (t *rtype) Size() uintptr    { return modelOf(t).Size }
func (t *rtype) String() string   { return modelOf(t).String() }
func (t *rtype) Comparable() bool { return modelOf(t).IsComparable() }
func (t *rtype) Elem() Type       { return modelType(modelOf(t).Element()) }

func (t *rtype) Key() Type {
	modelRequire(t.Kind() == Map)
	return modelType(modelOf(t).Key)
}

func (t *rtype) Len() int {
	modelRequire(t.Kind() == Array)
	return modelOf(t).Len
}

func (t *rtype) NumField() int {
	modelRequire(t.Kind() == Struct)
	return len(modelOf(t).Fields)
}

func (t *rtype) Field(i int) StructField {
	modelRequire(uint(i) < uint(t.NumField()))
	f := &modelOf(t).Fields[i]
	return StructField{
		Name: f.Name, PkgPath: f.PkgPath, Type: modelType(f.Type), Tag: StructTag(f.Tag), Offset: f.Offset, Index: []int{i}, Anonymous: f.IsEmbedded != 0,
	}
}
