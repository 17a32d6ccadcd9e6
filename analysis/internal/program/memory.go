package program

import (
	"slices"
	"strings"

	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/project"
	"lariat/internal/source"
)

// Object is storage with an identity of its own: a variable, or all that one allocation gives.
type Object struct {
	Name string
	// Identity is the same for one global in every graph.
	Identity any
	// Type is the same for types that are held alike.
	Type string
	// Variable holds the value of an object that is one number, if that is used.
	Variable *Variable
	// Shared marks one that outlives a call, and Reachable one to which other code may have a pointer.
	Shared, Reachable bool
	// Addressed says that the code takes its address somewhere, and Escaped that it may be kept in ways that are not shown.
	Addressed, Escaped bool
	Const, Volatile    bool
	// IsInput says that the caller sets its members.
	IsInput bool
	// Changed names what becomes of its value at a write that may reach it, as for [Unknown].
	Changed Cause
	// Access is as for a [Place].
	Access any
}

// IsPrivate reports whether only an assignment to a variable can change it.
func (v *Variable) IsPrivate() bool {
	o := v.Object
	return o == nil || !o.Shared && !o.Addressed && !o.Escaped && !o.Volatile
}

// Place is where a value is kept, but for the values of its pointer and its indexes.
type Place struct {
	// Root is the object that it is in, or nil if a pointer leads to it.
	Root *Object
	// Path holds a member's name, or [Element], for each step from the root or the pointer's target.
	// A last step that starts with [Nameless] picks one number of a value that has several and no members, such as a slice's length.
	Path []string
	// Label is the full name of the last member on it, which says what record that is in.
	Label string
	// Base is the type that the path starts from, as for [Object].
	Base string
	// Holds is the type of the place itself.
	Holds string
	// Length is that of the last array on the path, or 0 if it is not known.
	Length int64
	// Overlaid says that the path may go through members that share storage.
	Overlaid   bool
	IsVolatile bool
	// IsConfined says that a call which is not shown to write its member leaves it alone.
	IsConfined bool
	// IsRecord says that it is a whole struct or union.
	IsRecord bool
	// Access is the front end's, for its [Aliasing].
	Access any
}

// Classed is the Access of a [Place]. Its Class is comparable, and differs for two places that look the same but alias differently.
type Classed interface{ Class() any }

// Element is the step to an element of an array.
const Element = ir.Element

// Member returns the last member on the path, or "".
func (p *Place) Member() string {
	for _, step := range slices.Backward(p.Path) {
		if step != Element && !strings.HasPrefix(step, Nameless) {
			return step
		}
	}
	return ""
}

// IsWhole reports whether the path leads to no member and no element.
func (p *Place) IsWhole() bool { return len(p.Path) == 0 || strings.HasPrefix(p.Path[0], Nameless) }

// IsNameless reports whether a store to the place may change a member that it does not name.
func (p *Place) IsNameless() bool { return p.IsRecord || p.Root == nil && p.IsWhole() }

// Aliasing is a language's rule on whether a store to one place may change another, where at
// least one is reached through a pointer that may lead there. A no may rest on an assumption.
type Aliasing func(stored, read *Place, known Kinship) (may bool, assumption ir.Assumption)

// Kinship is what the pointers of two accesses are seen to have in common.
type Kinship int

// The kinships.
const (
	Unrelated Kinship = iota
	SameObject
	SamePointer
)

// Derived is a value that is not modelled, but is the same for the same operands and the same memory.
// A pointer counts elements, is 0 for null, and is the left operand of any arithmetic on it.
type Derived struct {
	// Operation tells apart all that differs, besides the operands and the place.
	Operation string
	Operands  []Expr
	Kind      Derivation
	// Place is set for a Load and an Address. The operands are then its pointer, if it has one, and its indexes.
	Place *Place
	// Callee is set for an Examined value that a function of the program gives. Loads then holds all the kinds of place that it depends on.
	Callee string
	Loads  []*Place
	// Object is set for an Allocation.
	Object *Object

	// Name is for its variable, and What is as for [Unknown]. Own says that the function itself spells it so.
	Name    string
	What    Cause
	Own     bool
	Sort    Sort
	Range   Range
	Machine Range
	Shape   Shape
	// Pointee is the type that it points to, if it is a pointer.
	Pointee string
	// ToNumber says that this type is one number, or a pointer.
	ToNumber bool
	// Array names what it reads from, if that is at an index or through a pointer that may move.
	Array  string
	Search ir.Search
	Sought *ir.Sought
	// IsByteAddress marks the number that a pointer to bytes is Encoded as.
	IsByteAddress bool
	// Counts is set for a ghost, which Name is then the subject of.
	Counts Quantity
}

// Derivation is how a [Derived] value comes about.
type Derivation int

// The derivations.
const (
	// Computed from the operands, from which a pointer may be recovered.
	Computed Derivation = iota
	// Load is what a place holds, and Address points to it.
	Load
	Address
	// Cast points where its operand does. Encoded is a pointer as a number, or the reverse.
	Cast
	Encoded
	// Examined depends on the memory that its operands lead to. Found is also null, or points into that of the first.
	Examined
	Found
	// Allocation points to a new part of its object, or is null.
	Allocation
)

// Shape is what a value is to the data that loops walk.
type Shape int

// The shapes.
const (
	// Plain is any other number.
	Plain Shape = iota
	Character
	// Node points to a record, and Link to a Node.
	Node
	Link
	// Pointer is any other pointer.
	Pointer
	// Hidden is no number of the user's, and Aggregate may hold several.
	Hidden
	Aggregate
)

// StringLength is the operation of the [Examined] value that counts the characters from its operand to a terminator.
const StringLength = "strlen"

func (*Derived) expr() {}

// Store writes to the place of a Load. Value is nil if it is not modelled.
type Store struct {
	To    *Derived
	Value Expr
}

// Note gives a variable that only proofs have the number that an expression would give. The program does not evaluate that.
type Note struct {
	Target *Variable
	Value  Expr
}

// Clobber is code that is not shown.
type Clobber struct {
	Effects
	// Places, if set, holds all that the Effects stand for.
	Places []*Place
	// Overwrites holds the nameless places that it is seen to write, of which Shows cannot tell.
	Overwrites []*Place
	By         Writer
	// Through are pointers that it may write through. Keeps are those that it may also keep.
	Through, Keeps []Expr
	// Copies are pointers to what it may copy, with any pointers in that.
	Copies []Expr
	// Move, if set, holds the target, the source and the number of bytes of a copy, which is all that it writes.
	Move []Expr
	// IsModelled says that it does nothing to a stream but what other statements show.
	IsModelled bool
	// Unordered says that it stands for code nearby, which may also write objects that have not escaped.
	Unordered bool
	// Shows, if set, reports whether its source is seen to write a variable or member of some name, or to [Rewind].
	// Without it, no frame assumption may deny what it writes.
	Shows func(name string) bool
}

// Effects is what some code may change.
type Effects = project.Effects

// Consume is an attempt to read from a stream, which uses up some of it if Took holds.
type Consume struct {
	// Stream has the operands that say which it is, and Name is the user's for it.
	Stream []Expr
	Name   string
	Result *Variable
	Took   Expr
	// Failed and Asks are as for an [ir.Read]. Failed may be nil.
	Failed Expr
	Asks   ir.Indicator
}

// Rewind may move any stream back: by one item, or else by any amount.
type Rewind struct{ ByOne bool }

// Nameless is the name under which [Clobber.Shows] is asked about an element, or what a pointer leads to.
const Nameless = ir.Nameless

// Rewinding is the name under which [Clobber.Shows] is asked about a [Rewind].
const Rewinding = ir.Rewinding

// Call runs a function whose body is known.
type Call struct {
	Callee    *Callee
	Arguments []Expr
	// Results take the values that a [Body] lists. What names the call as for [Unknown].
	Results []*Variable
	What    Cause
	At      source.Span
	// IsUnordered says that another call, which may stop the run, can come either before it or after.
	IsUnordered bool
}

// Callee is a function with a body.
type Callee struct {
	*Routine
	// Enter, if set, gives the body as the routine's own graph has it.
	Enter func() *Body
	// Body, if set, gives a fresh copy for some arguments. It may use those that are constants.
	Body func(arguments []Expr, depth int) *Body
	// Summary stands for a call that is not followed. Borrows says which arguments it does not keep.
	Summary  Clobber
	Borrows  []bool
	NoReturn bool
	// OnlyReads says which of the borrowed arguments it does not write through either.
	OnlyReads []bool
	// AsBytes holds what the call hands over as mere bytes.
	AsBytes []*Place
	// NeverStops says that a call which does not return is an endless recursion of its Cycle.
	NeverStops bool
}

// Body is the code of one call.
type Body struct {
	Entry, Exit *Block
	// Start marks the Entry, unless the body is a copy for one call.
	Start *Loop
	// Parameters has nil for an argument that needs no variable. Fixed says which the body never assigns.
	Parameters []*Variable
	Fixed      []bool
	// Borrowed is set for a sketch. It holds the parameters of which the body keeps nothing.
	Borrowed Parameters
	// Results are those that a summary may speak of.
	Results []*Variable
	Loops   []*Loop
	// OnReentry is done when a recursive call enters the body in which the run started. It renews the parameters that are passed in memory.
	OnReentry []Statement
}

func (Store) statement()   {}
func (Note) statement()    {}
func (Clobber) statement() {}
func (Consume) statement() {}
func (Rewind) statement()  {}
func (Call) statement()    {}
