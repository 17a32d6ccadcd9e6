package program

// Cause says why a value is not known.
type Cause struct {
	Kind CauseKind
	// Subject is code as the user wrote it. Other is a second name, for the kinds that say so.
	Subject, Other string
}

// CauseKind is the class of a cause.
type CauseKind uint8

// These kinds are values that are not modelled.
const (
	Expression CauseKind = iota + 1
	ValueOf
	PointerValue
	Argument
	MemoryRead
	AddressOf
	BitOperation
	UndefinedShift
	Conversion
	Comparison
	FloatStep
	// OtherTyped is a variable of the type Other.
	OtherTyped
	// Unordered is read before or after a call, as the compiler likes.
	Unordered
)

// These kinds are what other code may change.
const (
	VolatileVariable CauseKind = iota + 32
	VolatileRead
	// Handled may be changed by the handler Other.
	Handled
	// Raced may be changed by another thread.
	Raced
	// Overwritten may be changed by some store or call.
	Overwritten
)

// These kinds are about calls.
const (
	CallOf CauseKind = iota + 64
	ResultOf
	// ReadInto is what a call has put in a variable, and Parsed how much of a text it has read.
	ReadInto
	Parsed
	// MapKeys are those of a map.
	MapKeys
	ReadyCase
	// Unnamed is whether a program is started without its name.
	Unnamed
)

// These kinds are what the front end could not read.
const (
	MissingName CauseKind = iota + 96
	MissingMacro
	// MissingType has the type Other, which may be empty.
	MissingType
	// Unlowered has a phrase of the front end's as its subject.
	Unlowered
)
