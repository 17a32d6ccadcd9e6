package runtime

import "unsafe"

// Type describes one at run time. Identical types have the same descriptor. Package irgen writes these fields, in this order.
type Type struct {
	// lookup is the code of a function from a method's number to that method's code, or to nil.
	lookup            unsafe.Pointer
	Kind, Size, flags uintptr
	// name is empty if the way in which reflect spells it is not known.
	name      string
	Elem, Key *Type
	Len       int
	Fields    []Field
	// required holds the numbers of an interface's methods.
	required []uint64
}

// Field is one of a struct.
type Field struct {
	Name, PkgPath, Tag string
	Type               *Type
	Offset, IsEmbedded uintptr
}

// The kinds have the numbers of reflect's.
const (
	Bool = 1 + iota
	Int
	Int8
	Int16
	Int32
	Int64
	Uint
	Uint8
	Uint16
	Uint32
	Uint64
	Uintptr
	Float32
	Float64
	Complex64
	Complex128
	Array
	Chan
	Func
	Interface
	Map
	Pointer
	Slice
	String
	Struct
	UnsafePointer
)

const (
	isComparable = 1 << iota
	// isDirect says that an interface holds the value itself, and not its address.
	isDirect
	hasPointers
	hasInterfaces
	isNamed
)

// Boxed is the layout of every interface.
type Boxed struct {
	Type *Type
	Data unsafe.Pointer
}

// Unbox returns the type of what an interface holds, and an address at which it can be read.
func Unbox(x any) (*Type, unsafe.Pointer) {
	b := (*Boxed)(unsafe.Pointer(&x))
	return b.Type, b.address()
}

// Box returns an interface that holds a copy of a value.
func Box(t *Type, p unsafe.Pointer) any {
	b := Boxed{Type: t}
	switch {
	case t.Kind == Interface:
		b = *(*Boxed)(p)
	case t.flags&isDirect != 0:
		b.Data = *(*unsafe.Pointer)(p)
	default:
		b.Data = allocate(t.Size)
		move(b.Data, p, t.Size)
	}
	return *(*any)(unsafe.Pointer(&b))
}

func (b *Boxed) address() unsafe.Pointer {
	if b.Type != nil && b.Type.flags&isDirect != 0 {
		return unsafe.Pointer(&b.Data)
	}
	return b.Data
}

func (t *Type) IsComparable() bool { return t.flags&isComparable != 0 }

func (t *Type) String() string {
	if t.name == "" {
		Unsupported("the name of this type")
	}
	return t.name
}

// Implements reports whether a type, which is nil for an empty value, has the methods of an interface.
func Implements(t, wanted *Type) bool {
	if t == nil {
		return false
	}
	if t.Kind == Interface {
		Unsupported("whether one interface implements another")
	}
	// A descriptor starts with code, as the object of a func value does.
	lookup := *(*func(uint64) unsafe.Pointer)(unsafe.Pointer(&t))
	for _, method := range wanted.required {
		if lookup(method) == nil {
			return false
		}
	}
	return true
}

// Element returns the type that a pointer or a container holds.
func (t *Type) Element() *Type {
	if t.Elem == nil {
		Unsupported("the element of a type that has none")
	}
	return t.Elem
}

// IsAssignable reports whether a value of one type can be assigned to a variable of another.
func IsAssignable(from, to *Type) bool {
	switch {
	case from == to:
		return true
	case to.Kind == Interface:
		return Implements(from, to)
	case from.Kind != to.Kind || from.Elem != to.Elem || from.flags&to.flags&isNamed != 0:
		return false
	}
	Unsupported("whether two types have the same underlying one")
	return false
}

// Assign copies a value to a variable of its type, or of an interface.
func Assign(t *Type, to unsafe.Pointer, u *Type, from unsafe.Pointer) {
	if t.Kind == Interface {
		*(*any)(to) = Box(u, from)
	} else {
		move(to, from, t.Size)
	}
}
