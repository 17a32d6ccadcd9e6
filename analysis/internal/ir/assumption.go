package ir

// Assumption is something that a verdict takes for granted.
type Assumption struct {
	Kind AssumptionKind
	// Subject names a function or a variable, for the kinds that have one.
	Subject string
}

// AssumptionKind is the class of an assumption.
type AssumptionKind uint8

// These kinds say that the program makes no error of some sort.
const (
	NoOverflow AssumptionKind = iota + 1
	ValidAccess
	WithinArray
	// SameArray is for pointers that are ordered.
	SameArray
	StrictAliasing
	ValidShift
	NoRace
	NoBlocking
)

// These are about code that is not seen.
const (
	CalleeReturns AssumptionKind = iota + 32
	// UndeclaredReturns adds that the subject is no macro, and ReturnsAnyValue that it may give each value.
	UndeclaredReturns
	ReturnsAnyValue
	PointerCalleeReturns
	IteratorReturns
	AssemblyEnds
	// BodilessWritesNothing says that a function without a body writes only to what it is handed.
	BodilessWritesNothing
)

// These are about the build.
const (
	SignedChar AssumptionKind = iota + 64
	DivisionTraps
	AssertsEnabled
	// OnlyInline says that no other file defines the subject, and SystemsFunction that it is the library's.
	OnlyInline
	SystemsFunction
	// AsRead says that the file was read as its build reads it. Its subject is the reader's own clause on what may differ.
	AsRead
)
