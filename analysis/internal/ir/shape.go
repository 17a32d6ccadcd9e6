package ir

// Shape is a type of the source, as far as it takes to make up a valid value of it and to name that value's parts.
// Like all notes, it has no bearing on a run. The shapes of a recursive type form a cycle.
type Shape struct {
	Kind ShapeKind
	// Name spells the type as the source would. It is empty for one that cannot be spelt.
	Name string
	// Size is in bytes. It is 0 for a type that is incomplete, such as C's void.
	Size int64
	// IsSigned and IsCharacter are for an integer. IsConstant says that nothing is written through a pointer.
	IsSigned, IsCharacter, IsConstant bool
	// Constants, if there are any, are the only values of an integer, or the only lengths of a slice.
	Constants []NamedConstant
	// Element is what a pointer, an array or a slice leads to or holds.
	Element *Shape
	// Fields are those of a record. They overlap in a union.
	Fields []Field
	// Cases are what a function pointer, a closure, an interface or a descriptor of a type may hold, besides null.
	Cases []Case
	// Methods are what a stand-in for an interface must have.
	Methods []Method
	// IsError marks an interface whose value, unless it is null, says that something has failed.
	IsError bool
	// IsHandle marks a pointer whose target belongs to a library, as a stream's or a channel's does.
	IsHandle bool
}

// ShapeKind is the class of a shape.
type ShapeKind uint8

// The kinds of shape.
const (
	// BlankShape is for bytes that are all 0.
	BlankShape ShapeKind = iota
	IntegerShape
	FloatShape
	PointerShape
	RecordShape
	ArrayShape
	// CodeShape is the address of a function, and SymbolShape that of its one case.
	CodeShape
	SymbolShape
	// ClosureShape is the address of an object that starts with the address of a function.
	ClosureShape
	// SliceShape is a pointer, a length and, if its size allows, a capacity.
	SliceShape
	// InterfaceShape is the address of a type's descriptor, and then a pointer that has the shape of that case.
	InterfaceShape
	// FileShape is an integer that is the descriptor of an open file.
	FileShape
)

// NamedConstant is a value of an enum or a truth value.
type NamedConstant struct {
	Name string
	Bits uint64
}

// Field is a part of a record.
type Field struct {
	// Name is empty for an anonymous member, whose own fields count as the record's.
	Name   string
	Offset int64
	Shape  *Shape
	// Member is as in the [Tag] of an access to it.
	Member string
	// Width is that of a bit-field, whose lowest bit is at Shift in the integer of Unit bytes at the offset. It is 0 for any other field.
	Width, Shift, Unit int64
	// IsFixed says that no caller picks it: a number is its first constant or else 0, and a pointer is not null.
	IsFixed bool
	// IsPrivate says that the module's own code cannot name it.
	IsPrivate bool
	// IsHidden says that only the package which declares it can set it.
	IsHidden bool
}

// Case is one thing that a value of some shape may hold.
type Case struct {
	// Name spells it as the source would. It is empty for a stand-in, which is made up and has no code of the program's.
	Name   string
	Symbol string
	// Shape is that of an interface's second word. IsBoxed says that the word is the address of the value, and not the value itself.
	Shape   *Shape
	IsBoxed bool
}

// Method is one of an interface.
type Method struct {
	Name string
	// IsModelled says that a stand-in has code for it, which reads or writes a stream.
	IsModelled bool
}

// StandIn is the name of the function that stands for one which is made up. It takes and gives anything.
const StandIn = "__lariat_stand_in"

// View says what the source's types show of the value that a load or a call gives.
type View struct {
	// Shape is that of a record, in which the value is at an offset, or of the value itself. A call's several results are a record.
	Shape  *Shape
	Offset int64
	// Method names the one that a call asks of an interface.
	Method string
}

// Parameter is a variable that a call sets. It takes one register for each of its scalars, unless it is passed by its address.
type Parameter struct {
	Name      string
	Shape     *Shape
	ByAddress bool
}

// Scalars returns the offsets of the parts that a value has in registers, in their order.
func (s *Shape) Scalars(t Target) (offsets []int64) {
	switch s.Kind {
	case RecordShape:
		for _, field := range s.Fields {
			for _, offset := range field.Shape.Scalars(t) {
				offsets = append(offsets, field.Offset+offset)
			}
		}
	case SliceShape, InterfaceShape:
		for offset := int64(0); offset < s.Size; offset += t.SizeOf(Pointer) {
			offsets = append(offsets, offset)
		}
	default:
		if s.Size > 0 {
			offsets = []int64{0}
		}
	}
	return offsets
}
