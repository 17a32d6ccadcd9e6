package ir

import (
	"cmp"
	"math/big"
	"slices"
)

// Datatype is a type of the source, as far as it says which numbers a value can be and which accesses can overlap.
// It is a note of debug mode. The types of a recursive record form a cycle.
type Datatype struct {
	Kind DatatypeKind
	// Name spells it. It may be empty.
	Name string
	// Key is the same for types that are held alike, in all the modules of a project.
	Key string
	// Class says which accesses can overlap, by the module's [MemoryRule]. An empty one overlaps any.
	Class string
	// AliasesAll says that an access may be to any object, even one that is a member of a record.
	AliasesAll bool
	// Size and Align are in bytes. They are 0 if they are not known.
	Size, Align int64

	// Bits is the width of an integer.
	Bits     int
	IsSigned bool
	// Overflows says that arithmetic in it is strict, and IsPlainChar that the target picks its sign.
	Overflows, IsPlainChar bool
	// Least and Greatest, if set, narrow the values of an integer or a pointer.
	Least, Greatest *big.Int
	// Room, if not 0, is the greatest length that surely fits in memory. No proof may count on it.
	Room int64
	// Instances holds the integer types that a type parameter may be, and Width stands for the greatest value of the one that it is.
	Instances []*Datatype
	Width     *Variable

	// IsHidden says that a value is no number to the user, as the start of a slice is not. IsAuxiliary says that it only serves the other parts of a value.
	IsHidden, IsAuxiliary bool
	// IsDropped says that proofs do without its value.
	IsDropped bool
	// Actual is set for a record that stands in for a member which the module cannot name. It is what the member holds, and only says what that can overlap.
	Actual *Datatype
	// IsView says that the code lays it over any other type, and IsExchanged that it may be laid over another such.
	IsView, IsExchanged bool

	// Element is what a pointer leads to or an array holds. Length is 0 if it is not known.
	Element *Datatype
	Length  int64
	// IsReadOnly says that nothing is written through a pointer, and IsSlice that it only ever leads to elements of arrays.
	IsReadOnly, IsSlice bool
	// Members are those of a record, with those of its anonymous members. They are nil if it is incomplete.
	Members []Member
	// IsOverlaid says that members may share storage, as in a union.
	IsOverlaid bool
	// IsVolatile says that the members may change at any time.
	IsVolatile bool
}

// DatatypeKind is the class of a datatype.
type DatatypeKind uint8

// The kinds of datatype.
const (
	// UnseenType is one whose declaration was not found.
	UnseenType DatatypeKind = iota
	IntegerType
	// TruthType is an integer that is 0 or 1.
	TruthType
	FloatType
	PointerType
	RecordType
	ArrayType
	FunctionType
	VoidType
	// OtherType is any other, such as a vector.
	OtherType
)

// Member is a named part of a record.
type Member struct {
	Name string
	Type *Datatype
	// Offset is in bytes. It is negative if it is not known, and for a bit-field.
	Offset int64
	// Format is set for a part that the source has no name for, such as the length of a slice. It spells that from the whole, as "len(%s)" does.
	Format string
	// IsConfined says that only code of the module which is shown to write it can do so.
	IsConfined bool
}

// Member returns the one of a record that has some name, or nil.
func (t *Datatype) Member(name string) *Member {
	if at := slices.IndexFunc(t.Members, func(m Member) bool { return m.Name == name }); at >= 0 {
		return &t.Members[at]
	}
	return nil
}

// LabelOf returns the full name of a record's member, as in "struct node.next". A record without a name goes by that of the member that it is.
func (t *Datatype) LabelOf(member, outer string) string { return cmp.Or(t.Name, outer) + "." + member }

// IsInteger reports whether a value is a whole number.
func (t *Datatype) IsInteger() bool { return t.Kind == IntegerType || t.Kind == TruthType }

// IsScalar reports whether a value fits in a register.
func (t *Datatype) IsScalar() bool {
	return t.IsInteger() || t.Kind == FloatType || t.Kind == PointerType
}

// Limits returns the ends of what the bits of an integer can hold.
func (t *Datatype) Limits() (least, greatest *big.Int) { return Limits(t.Bits, t.IsSigned) }

// PointerTo returns the type of a pointer that the source does not spell.
func PointerTo(element *Datatype) *Datatype {
	return &Datatype{Kind: PointerType, Key: "*" + element.Key, Class: PointerClass, Element: element}
}

// PointerClass is that of every pointer under the rule [Typed].
const PointerClass = "pointer"
