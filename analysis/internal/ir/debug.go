package ir

import (
	"math/big"
	"slices"

	"lariat/internal/source"
)

// A front end in debug mode ties the code closely to its source, so that a proof can speak of the user's loops, types and names.
// It then also emits a move for each conversion and an offset for each member, even where those change nothing.
// A run ignores all that this file declares.

// ModuleDebug is what the source says of a whole module.
type ModuleDebug struct {
	Memory MemoryRule
	// Ends are the language's names for the ends of its integer types.
	Ends []Named
	// Unread holds the loops that are in no function of the module, since their text does not parse.
	Unread []*Loop
	// Obstacles are the things other than loops and calls that could run for ever.
	Obstacles []source.Error
	// Assumptions go with each verdict on a function that is not self-contained.
	Assumptions []Assumption
	// IsShared says that other code sees even the local definitions, as it does those of a header.
	IsShared bool
	// IntBits is the width of the narrowest type that arithmetic is done in.
	IntBits int
	// Longest, if set, is a length that only a lack of memory keeps a slice from.
	Longest *big.Int
	// MissesHeader says that a type or a name which is not declared may be in a header that was not found.
	MissesHeader bool
	// HasLooseFloats says that the compiler may keep a float in more precision than its type has.
	HasLooseFloats bool
	// ReplacesLibrary says that it defines a function which the library itself may call.
	ReplacesLibrary bool
	// RunsEarly says that some of its code may run before the program starts.
	RunsEarly bool
	// Digest hashes the declarations that all its functions share.
	Digest string
}

// MemoryRule says what a language promises of memory.
type MemoryRule uint8

// The rules.
const (
	// Untyped lets any two accesses overlap.
	Untyped MemoryRule = iota
	// Typed makes it an error for accesses of two classes to overlap, as C does.
	Typed
	// Safe checks every access, and storage only ever has one type, as in Go.
	Safe
)

// FunctionDebug is what the source says of a definition.
type FunctionDebug struct {
	// Name is the user's. Header is the text before the body, and Extent the whole definition.
	Name           string
	Header, Extent source.Span
	// IsElsewhere says that its text is in a header, or in another file of the package.
	IsElsewhere bool
	// IsImported says that it is a copy from another module.
	IsImported bool
	// IsIncludedAgain says that this header is the module's own file, so that no other check sees the function.
	IsIncludedAgain bool
	// Size counts the tokens of its body, and Digest hashes them.
	Size   int
	Digest string

	// Registers and Slots hold the variable that each stands for, or nil. Results has the type of each result.
	Registers, Slots []*Variable
	Results          []*Datatype
	// Start has the names that a contract may use. Loops are in the order of the source.
	Start *Loop
	Loops []*Loop
	// Contract holds its `requires` comments, and those of its prototypes.
	Contract []Requirement
	// StandsFor, if set, is the symbol of a function without a body. This one then never runs: it gives that one's contract its names.
	StandsFor string
	// InExpression lists the blocks that start in the middle of an expression, as the right side of `&&` does.
	InExpression []Label

	// Unsupported, if set, rules out a verdict on any of its loops. IsDamaged says that some statement does not parse.
	Unsupported *Gap
	IsDamaged   bool
	// MayHideLoop says that it is unsupported and lists no loop, but may have one.
	MayHideLoop bool
	// MayRepeat says that it has one of the module's obstacles, or would if it were not elsewhere.
	MayRepeat bool
	// IsPrivate says that only the module can name it. IsExposed says that it may be called in ways that the module does not show, even so.
	IsPrivate, IsExposed bool
	// HasUnseenInputs says that no run can be known to start in it, as in a literal that captures variables.
	HasUnseenInputs bool
	// IsOpaque says that its code does not show all that a call does. IsGeneric says that its code fits no one call.
	IsOpaque, IsGeneric bool
	// Parent names the function that a literal is in, and Hands those that it uses as values.
	Parent string
	Hands  []string
	// Shown is as for a [Model].
	Shown []string
	// FormatsItself, if not empty, is a call by which the library may come back to it.
	FormatsItself source.Span
	// IsHandler says that it may interrupt any other code.
	IsHandler bool
	// ServesSystem says that the compiler or the library may call it.
	ServesSystem bool
	// IsSelfContained says that no header could change its meaning.
	IsSelfContained bool
	// Assumption, if set, goes with each call that is taken to run this body.
	Assumption *Assumption
}

// Requirement is a `requires` comment.
type Requirement struct {
	// Text is its condition, with the parameters named as in the function that holds it.
	Text string
	// Span is empty if it is in another file. Source, if set, is the same for one comment in all modules.
	Span   source.Span
	Source string
	// Fault, if set, says why the text would not mean in that function what it does where it is written.
	Fault string
}

// Variable is one of the source, or one scalar of it. It is known by its address.
type Variable struct {
	// Name is how a comment spells it, as in `n` or `len(s)`.
	Name string
	Type *Datatype
	// IsTemporary says that the source has no name for it, and IsGlobal that its name holds outside any function.
	IsTemporary, IsGlobal bool
	// IsIndirect says that its register holds its address, and not its value.
	IsIndirect bool
	// Counts is set for the number of turns that a range has left, and spells what that is over.
	Counts string
	// IsConstant says that nothing may write it, and IsVolatile that anything may.
	IsConstant, IsVolatile bool
	// IsCaptured says that a literal uses it, which then has the same Variable. IsShared says that such a one assigns it.
	IsCaptured, IsShared bool
	// IsRaced says that another thread may write it at any time.
	IsRaced bool
	// IsExposed says that code which was not lowered may write it, or take its address.
	IsExposed bool
}

// Scope is a list of the names that mean something at a point, the innermost first.
type Scope struct {
	// The name stands for the variable or the constant. With neither, it only hides the outer ones.
	Name     string
	Variable *Variable
	Constant *big.Int
	Outer    *Scope
}

// Find returns the meaning of a name, or nil.
func (s *Scope) Find(name string) *Scope {
	for s != nil && s.Name != name {
		s = s.Outer
	}
	return s
}

// Loop is a loop statement, or a label that a jump may come back to.
type Loop struct {
	// Head starts each iteration. It is 0 if no path leads there.
	Head    Label
	IsLabel bool
	// Header is the text to hover over, Extent the whole statement, and Trailer a test that follows the body.
	Header, Extent, Trailer source.Span
	// Steps are the statements inside it, and Test spells the condition in its header.
	Steps []source.Span
	Test  string
	// Scope has the local names at the head, and the constants that the loop's comments name. Synonyms has what their other macros stand for.
	Scope    *Scope
	Synonyms map[string]string
	// Locals is Scope without the comments' constants, as a [Spelling] has it. Macros has the expansion of each macro that the comments name,
	// and of each use of one with arguments, by its text without spaces.
	Locals *Scope
	Macros map[string]string
	// Unsupported, if set, rules out a verdict.
	Unsupported *Gap
	// Count, if set, counts the turns of a range that are still to come.
	Count *Variable
	// IsRoutine says that its reader needs no word on it, as on a range over a slice, or a server's loop.
	IsRoutine bool
}

// Named is a constant that has a name.
type Named struct {
	Name  string
	Value *big.Int
}

// Gap is something that the front end could not give a meaning.
type Gap struct {
	Kind GapKind
	// Subject is the name of what is missing or, for the last two kinds, a phrase that says what the code is.
	Subject string
	// Of spells the value whose type is missing.
	Of string
}

// GapKind is the class of a gap.
type GapKind uint8

// The kinds of gap.
const (
	MissingName GapKind = iota + 1
	MissingMacro
	MissingType
	// Faulty code has an error that the user can mend, and Unusual code is valid but is not modelled.
	Faulty
	Unusual
)

// Origin is the expression that an instruction comes from.
type Origin struct {
	Spelling
	// Type is that of the result. Arithmetic wraps to it, unless it is strict or IsExact.
	Type *Datatype
	// Results holds the types of those of a call.
	Results []*Datatype
	// IsExact says that the result is the true sum or difference, and in the range of its type. Of an unsigned comparison it says that the second operand is not negative.
	IsExact bool
	// IsDropped says that proofs do without the instruction. Its result is unknown, or is storage whose content is not followed.
	IsDropped bool
	// Carries, if not 0, counts from 1 the operand that the result stands for. The instruction then only
	// packs a bit-field, or avoids a case that is an error here and not in the source.
	Carries int

	// Member is the one that an offset leads to, in a Record. Decays says that a move gives the first element of an array, which Record then is.
	Record *Datatype
	Member *Member
	Decays bool
	// IsAccessed says that an offset is that of a subscript, and IsBitField that an access is to one.
	IsAccessed, IsBitField bool
	// Rewinds says that a store may move a stream back.
	Rewinds bool
	// Callee is the place of what a call names.
	Callee source.Span

	// Sides are those of a comparison, in the order of its operands.
	Sides *[2]Side
	// Order is set for an access or a call that the language may put before or after others.
	Order *Unsequenced
	// Model is set for a call that does not surely run a body of the module, and for opaque code that may not return.
	Model *Model
	// Gap is why an instruction is opaque. Unseen is set if it only computes with types or constants that were not found.
	Gap    *Gap
	Unseen *Unseen
}

// Spelling is how an expression is written.
type Spelling struct {
	// Text is for a sentence, and Name for a formula, where it may need parentheses.
	Text, Name string
	// Expansion is the name with its macros replaced. It is empty if the expression has an effect, so that no comment can mean its value.
	Expansion string
	// Array names what an address is counted from.
	Array string
	// Scope has the local names where it is written, if IsScoped.
	Scope    *Scope
	IsScoped bool
}

// Side is an operand of a comparison.
type Side struct {
	Spelling
	// IsSum says that it is written as a sum of places and numbers, which a comment can spell part by part.
	IsSum bool
	// IsOperation says that it is written with a binary operator.
	IsOperation bool
	// Limit is the named constant that it is, but for an offset, as in `N - 1`. LimitSince is the offset of its declaration, or 0.
	Limit      *Named
	LimitSince int
	// InTest is set if it is a path, or a sum of paths, in the test of a loop's header.
	InTest *Tested
	// Scaled spells the first factor, if it is written as a product with a number.
	Scaled *Spelling
}

// Tested is what a loop does with a side of its test.
type Tested struct {
	// Names are the variables and the members in it. IsMoved says that the loop's own code assigns one of them.
	Names   []string
	IsMoved bool
	// Margin, if set, is how far it must be from the ends of its type, so that a counter cannot wrap on the way there.
	Margin *big.Int
}

// Unsequenced is one of some operands that may be evaluated in any order.
type Unsequenced struct {
	// Group is the same for all of them, and differs from that of any others in the function.
	Group, Index int
	// Outer is the operand that holds the whole group, or nil.
	Outer *Unsequenced
	// HasStatements says that its stores are whole statements, which it is no error to race with.
	HasStatements bool
}

// Unseen describes an opaque instruction that does nothing but compute with its operands.
type Unseen struct {
	// Operation is the same for the same computation.
	Operation string
	// Reads holds, for each operand that is an address at which a value is read, how that is written.
	Reads map[int]Spelling
	// Writes, if not 0, counts from 1 the operand that is the address of the one place which it writes.
	Writes int
	// Relation, if set, is one of `<`, `<=`, `>`, `>=`, `==` and `!=`. The result then compares the first operand with a Bound, which the others give.
	Relation string
	Bound    Spelling
	// IsBoundMoved says that the loop around the comparison is seen to write the bound.
	IsBoundMoved bool
}

// MoveElsewhere removes the places from a copy of a function, since they are offsets in another file. It leaves the original's notes alone.
func (f *Function) MoveElsewhere() {
	debug := *f.Debug
	f.Debug, f.Notes.Spans, debug.Loops = &debug, nil, slices.Clone(debug.Loops)
	debug.IsElsewhere, debug.Header, debug.Extent = true, source.Span{}, source.Span{}
	debug.Contract = slices.Clone(debug.Contract)
	for i := range debug.Contract {
		debug.Contract[i].Span = source.Span{}
	}
	for i, loop := range debug.Loops {
		moved := *loop
		moved.Header, moved.Extent, moved.Trailer, moved.Steps = source.Span{}, source.Span{}, source.Span{}, nil
		debug.Loops[i] = &moved
	}
}
