// Package sema gives C's syntax its meaning: it resolves names and types, spells out conversions, and folds constants.
//
//	short n; while (n) n -= 1 + 1;
//
// becomes
//
//	Mark head; Branch(Compare ne(Load n, 0)) body, exit
//	Mark body; Evaluate(Assign(n, Operation trunc(Operation sub(Operation sext(Current), 2)))); Goto head
//	Mark exit
//
// The result holds no errors. What has no known meaning becomes an [Unknown] expression, and its neighbours are kept.
package sema

import (
	"slices"

	"lariat/analysis/c/internal/ctype"
	"lariat/analysis/c/internal/syntax"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// Unit is a checked file.
type Unit struct {
	Types Types
	// Roots are the definitions that matter even if nothing uses them: those of the main file, and those that are exported.
	Roots []*Object
	// Constructors run before the program, in this order.
	Constructors []Constructor

	// Debug is set in debug mode. Entities are then all that has linkage, and Calls all the calls.
	Debug    *ir.ModuleDebug
	Entities []*Object
	Calls    []*Expression
}

// Constructor is a function that runs before the program. Those of a lower priority run first, whichever file they are in.
type Constructor struct {
	Function *Object
	Priority int64
}

// Object is a variable, a function, a string literal or a temporary.
type Object struct {
	// Name is unique in the file for a static object, and empty for a temporary.
	Name string
	Type ctype.Type
	// Align is what an attribute asks for, or 0.
	Align int64
	// IsStatic says that it lasts for the whole run, as a function does.
	IsStatic, IsDefined, NoReturn bool
	Linkage                       ir.Linkage
	// IsDeclared is false for a function that is only called. IsSystems says that a header of the system declares it, or that none does.
	IsDeclared, IsSystems bool
	// IsCommon says that its linkage is weak only because it is a tentative definition.
	IsCommon bool
	// IsAddressed says that it cannot live in a register.
	IsAddressed bool
	// Initializer is that of a static or a constant variable, and Text holds the bytes of a string literal.
	Initializer *Initializer
	Text        string
	// Unknown, if set, says why the content of a static object is not known.
	Unknown string
	// Alias is the object that this one is another name for.
	Alias *Object
	Body  *Body

	// The rest serves debug mode. Variable is set for what has a name in the source.
	Variable *ir.Variable
	// Attributes are the names of those that any declaration has.
	Attributes []string
	// IsInternal says that it is declared `static`, and IsUndeclared that it stands for a name which is not declared at all.
	IsInternal, IsUndeclared bool
	// IsAssigned says that it is assigned by name, IsAimedAt that `&` is applied to it, and IsRecast that its address is cast.
	IsAssigned, IsAimedAt, IsRecast bool
	// IsMentioned says that its name is used other than in a direct call.
	IsMentioned bool
}

// Body is the definition of a function.
type Body struct {
	// Type has the parameters as they are passed, even for a definition in the old style.
	Type       ctype.Type
	Parameters []*Object
	Statements []Statement
	// Addressed are the labels whose addresses are taken. The address of each is its index plus 1.
	Addressed []*Label
	// Head is the text before the body, and End the closing brace.
	Head, End source.Span

	// Debug is set in debug mode. Heads then has the label of each loop that was read, and Dispatch is the loop of the computed gotos.
	Debug    *ir.FunctionDebug
	Heads    map[*ir.Loop]*Label
	Dispatch *ir.Loop
	// IsInStandardHeader says that it belongs to the C library.
	IsInStandardHeader bool
}

// Initializer is the first value of an object: zeros, overwritten by each part in turn.
type Initializer struct {
	Parts []Part
	// Size may exceed that of the type, by the elements of a flexible member.
	Size int64
	// Unknown, if set, says why the parts are not known.
	Unknown string
}

// Part is one value in an initialiser. The parts of a range share their Value, which is evaluated once.
type Part struct {
	Offset, Size int64
	// Field is set for a bit-field. Offset is then that of its first byte.
	Field *ctype.Field
	// Value is nil for zeros.
	Value *Expression
}

// Kind is the class of an expression. Each is listed with its operands.
type Kind uint8

// The kinds of expression. A value that is no scalar, such as a struct, is handled by its address.
const (
	// These are places.

	Variable    Kind = iota // the Object
	Dereference             // pointer
	Member                  // record; the Field
	Literal                 // the Object, which gets its Initializer here

	// These are truth values, of type int.

	Compare // x, y; by Op, with the two exchanged if IsSwapped
	Not     // truth value
	And     // two truth values
	Or      // the same

	// These are the other values.

	Constant    // Bits
	Load        // place
	Address     // place
	Operation   // those of Op
	Conditional // truth value, then, else
	Sequence    // any number, in order; the last gives the value, unless the type is void
	Assign      // place, value
	Current     // what the place of the nearest Assign that Modifies held before
	Call        // pointer to a function, arguments
	Block       // the Statements
	Variadic    // the address of the function's variadic arguments
	Trap        // an error, for the Reason
	Unknown     // values that it may read, and places that it may change; it has a Reason and Effects
)

// Expression is a typed node.
type Expression struct {
	Kind                Kind
	Op                  ir.Op
	IsStrict, IsSwapped bool
	// Modifies marks an assignment that reads its place, and YieldsOld one whose value is what it read.
	Modifies, YieldsOld bool
	Effects             ir.Effects
	Type                ctype.Type
	Span                source.Span
	Operands            []*Expression
	// Bits is an integer or an address with zeros above its width, or the encoding of a float.
	Bits        uint64
	Object      *Object
	Field       *ctype.Field
	Initializer *Initializer
	Statements  []Statement
	Reason      string
	// Early is evaluated before the place of an assignment that Modifies. It may be nil.
	Early *Expression

	// The rest serves debug mode. Node is the syntax that it comes from, or that it is a part of.
	Node *syntax.Node
	// Scope has the local names at Node.
	Scope *ir.Scope
	// Was is the expression that it is a copy of, with another type that is held alike.
	Was *Expression
	// IsExact is as for an [ir.Origin].
	IsExact bool
	Sides   *[2]ir.Side
	// ReadAt is set for an operand of an unknown expression that stands for the value at its address. It is that place.
	ReadAt *Expression
	// Unseen is set for an unknown expression that only computes with its operands.
	Unseen *Unseen
	// Gap and Assumption may be set for any other unknown expression.
	Gap        *ir.Gap
	Assumption *ir.Assumption
}

// Unseen describes an operation on types or constants that were not found.
type Unseen struct {
	// Relation, if set, compares the first operand with the second, which is written as Bound.
	Relation string
	Bound    *syntax.Node
	// IsBoundMoved is as for an [ir.Unseen].
	IsBoundMoved bool
	// WritesLast says that it writes at its last operand.
	WritesLast bool
}

// IsPlace reports whether the expression names an object, rather than giving a value.
func (e *Expression) IsPlace() bool { return e.Kind <= Literal }

// IsTruth reports whether the expression is a test, whose value is 0 or 1.
func (e *Expression) IsTruth() bool { return Compare <= e.Kind && e.Kind <= Or }

// hasEffects reports whether evaluating the expression may do more than read and compute.
func (e *Expression) hasEffects() bool {
	switch e.Kind {
	case Assign, Call, Block, Trap:
		return true
	case Literal:
		return slices.ContainsFunc(e.Initializer.Parts, Part.hasEffects)
	case Unknown:
		if e.Effects&^ir.ReadsMemory != 0 || slices.ContainsFunc(e.Operands, (*Expression).IsPlace) {
			return true
		}
	}
	return slices.ContainsFunc(e.Operands, (*Expression).hasEffects)
}

func (e *Expression) holdsUnknown() bool {
	return e.Kind == Unknown || slices.ContainsFunc(e.Operands, (*Expression).holdsUnknown)
}

func (p Part) hasEffects() bool { return p.Value != nil && p.Value.hasEffects() }

// Action is the class of a statement. Loops and blocks are already taken apart into jumps.
type Action uint8

// The actions.
const (
	Evaluate     Action = iota // Value, for its effects
	Forget                     // the Object has no value from here on
	Allocate                   // the Object, whose size in bytes is Value
	Mark                       // the one target is here
	Goto                       // one target
	Branch                     // by the truth Value; the targets for 1 and for 0
	Switch                     // by Value; the Cases, and one target for all else
	ComputedGoto               // to the label whose address is Value
	Return                     // Value, which may be nil
)

// Statement is one step of a function.
type Statement struct {
	Action  Action
	Span    source.Span
	Value   *Expression
	Object  *Object
	Targets []*Label
	Cases   []Case
	// Cleanups are those in force at a jump or a return.
	Cleanups *Cleanup
}

// Case holds the bits of the least and the greatest value that lead to a label.
type Case struct {
	First, Last uint64
	Target      *Label
}

// Label is a point in a function.
type Label struct {
	// Cleanups are those in force there.
	Cleanups *Cleanup
	isMarked bool
	address  int
	loop     *ir.Loop
}

// Cleanup is a call that is made on leaving the scope of a variable. It heads the list of those of the outer variables.
type Cleanup struct {
	Call  *Expression
	Outer *Cleanup
}
