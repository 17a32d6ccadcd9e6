package program

// Cause says why a value is not known.
type Cause struct {
	Kind CauseKind
	// Subject is code as the user wrote it. Other is a second name, for the kinds that say so.
	Subject, Other string
	// By is set for a value that is ChangedBy some code.
	By Writer
}

// Writer is code that may change a value. The zero value is code without a name.
type Writer struct {
	Kind WriterKind
	Name string
}

// WriterKind is the class of a writer.
type WriterKind uint8

// The kinds of writer.
const (
	// ByCall names the callee, and ByStore the place.
	ByCall WriterKind = iota + 1
	ByStore
	// ByGoroutine names the function that it starts in, unless it is any goroutine.
	ByGoroutine
	// ByOperand is another one of the same expression, and has no name.
	ByOperand
	// ByThread is any other thread, and has no name.
	ByThread
)

// CallTo returns the writer that is a call of some function.
func CallTo(name string) Writer { return Writer{Kind: ByCall, Name: name} }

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
	ChangedBy
)

// These kinds are about calls.
const (
	CallOf CauseKind = iota + 64
	ResultOf
	// ReadInto is what a call has put in a variable, and Parsed how much of a text it has read.
	ReadInto
	Parsed
	// MapKeys are those of a map, and ReadyCase is the one that a `select` takes.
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

// These kinds are ghost counts of the subject that have been lost.
const (
	ChainFrom CauseKind = iota + 128
	InputOf
	BitsOf
	LengthOf
	ArrayOf
	// WhichLink is the choice between two chains, and has no subject.
	WhichLink
)

// These kinds are beyond the prover's arithmetic.
const (
	Product CauseKind = iota + 160
	Quotient
	Remainder
	DivisionByZero
	// GrowingLength is bounded only by the size of memory.
	GrowingLength
	// OversizedPicks are those of the subject, which may have to be too large for their type.
	OversizedPicks
)
