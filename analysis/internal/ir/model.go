package ir

import (
	"math/big"
	"slices"
)

// Model says all that one call may do, where no body shows that. It is a note of debug mode.
//
// Its formulas are Go expressions over the arguments `a0`, `a1`, … and the results `r0`, `r1`, …. They may use
// `implies(x, y)` and `choose(x, y, z)`, `maybe` for a condition that is not known, `lucky` for one that only decides whether
// the call returns, and `new` for new storage. `finite(x)` holds only if a float is, and `letter(c)` if a character is one
// in the current locale. `closely(x)` is a fact on the result that a proof takes only if it must.
// Any other function gives a condition that depends only on its arguments.
type Model struct {
	// Name is how the source spells the callee.
	Name    string
	Control Control
	// HasBody says that the call runs a function of the module, so that only Ensures counts.
	HasBody bool
	// MayLink says that the callee is a function of the program, which another module may define.
	MayLink bool
	// IsOfValue says that the call names no function, so that nothing but its Targets tells what it runs.
	IsOfValue bool
	// Needs, if set, is a formula without which the call ends the run.
	Needs string
	// Assumptions go with each verdict that passes the call.
	Assumptions []Assumption

	Result Result
	// Least and Greatest, if set, bound the first result.
	Least, Greatest *big.Int
	// Values holds a formula for each result, or "".
	Values []string
	// Ensures is a formula that holds after any call that returns.
	Ensures string
	Search  Search
	// Sought, if set, is what the Search looks for. Cursor is set for a call that splits a string.
	Sought *Sought
	Cursor *Cursor
	// Formula is what it [Requires], or says when an argument that it [Parses] is set. Otherwise that may become the start of the text, unless it LeavesEndAlone.
	Formula        string
	LeavesEndAlone bool

	// Writes is what it may change, other than through the arguments that it fills. Uses says what it does with each argument.
	Writes Reach
	Uses   []Use
	// Moves says that all it writes is a copy: at the first argument, of the bytes at the second, as many as the third says.
	Moves bool
	// Stores, if not nil, holds every kind of place that Writes stands for.
	Stores []Place
	// Loads, if not nil, holds every kind of place that an [Examined] result depends on.
	Loads []Place
	// Allocates says that it may take memory which outlasts it. Acquires says that it may wait for another thread, whose writes are then seen.
	Allocates, Acquires bool
	// AwaitsInput says that it may wait for input, and is taken not to acquire. A thread that hands work over by that input would race.
	AwaitsInput bool
	// Elements holds types of which it may write the elements of any array.
	Elements []*Datatype
	// Shown names the variables and members that it is meant to write. HidesNothing says that all its writes are, so that no condition may deny one.
	Shown        []string
	HidesNothing bool
	// IsComplete says that it does nothing to a stream but what Reads and Back say.
	IsComplete bool
	Reads      []Read
	Back       Rewind
	// Map is set for an operation on the map that is the first argument, or the result.
	Map *MapUse

	// Runs names the functions of the module that it may call, Hands those that it is given, and Targets those that it could be if it is indirect.
	Runs, Hands, Targets []string
	// TiedOutside names those of the Targets that only code outside the module can bring to the call.
	TiedOutside []string
}

// Place is a kind of storage: what some steps lead to from a global, or from any pointer to a type.
type Place struct {
	// Global is the symbol of the variable that it is in, or "". Base is the type that the path starts from.
	Global string
	Base   *Datatype
	// Path holds a member's name, or [Element], for each step.
	Path []string
	// IsInSlice says that the pointer leads to an element of some array.
	IsInSlice bool
}

// Holds returns the type at the end of the path.
func (p Place) Holds() *Datatype {
	t := p.Base
	for _, step := range p.Path {
		if step == Element {
			t = t.Element
		} else {
			t = t.Member(step).Type
		}
	}
	return t
}

// IsSameAs reports whether two places are of one kind, even if two modules have described them.
func (p Place) IsSameAs(q Place) bool {
	return p.Global == q.Global && p.Base.Key == q.Base.Key && p.Base.Class == q.Base.Class && p.Base.AliasesAll == q.Base.AliasesAll &&
		p.IsInSlice == q.IsInSlice && slices.Equal(p.Path, q.Path)
}

// Element is the step to an element of an array.
const Element = "[]"

// Control says whether a call comes back.
type Control uint8

// The kinds of control.
const (
	Returns Control = iota
	MayReturn
	NeverReturns
	// Requires returns if and only if the model's formula holds, and does nothing else.
	Requires
)

// Result says where a call's first result comes from.
type Result uint8

// The kinds of result.
const (
	// Varying may differ at each call.
	Varying Result = iota
	// Computed depends on the arguments alone, and Examined also on the memory that they lead to.
	Computed
	Examined
	// Chosen is any value of its type. External is too if the module is a whole program, and else varies.
	Chosen
	External
	// Allocated is new storage, or null.
	Allocated
	// These are the first argument: as it is, or null, or without its sign.
	First
	FirstOrNull
	Absolute
	// ReadyCase is the index of one that a `select` takes.
	ReadyCase
)

// Search is what an [Examined] result is to the string that the first argument points to.
type Search uint8

// The searches.
const (
	NoSearch Search = iota
	// Measures gives its length, and Spans that of a start of it.
	Measures
	Spans
	// Finds gives a place in it, FindsCharacter one before the terminator, and FindsString one where the second argument matches.
	Finds
	FindsCharacter
	FindsString
)

// Sought is what a search stops at.
type Sought struct {
	// Letters holds every character that a match may have. If it is empty, the second argument is the only one, or for a span the set.
	Letters string
	// Skips says that the search stops at any other character instead.
	Skips bool
	// Length is that of a match.
	Length int
}

// Cursor is a pointer of the caller's, which a call moves past the token that it returns.
type Cursor struct {
	// Argument is the index of its address, and Spelling is for the pointer itself.
	Argument int
	Spelling Spelling
	// IsRestarted says that the first argument takes its place unless that is null. Otherwise the token is where the cursor was.
	IsRestarted bool
}

// Reach is how much a call may write.
type Reach uint8

// The reaches.
const (
	Nothing Reach = iota
	// Memory is whatever a pointer can lead to, and Anything is that and every global.
	Memory
	Anything
)

// Use is what a call does with an argument that is a pointer.
type Use uint8

// The uses. One that a model leaves out is kept.
const (
	// Keeps lets the pointer outlast the call, and Borrows does not.
	Keeps Use = iota
	Borrows
	// Copies may copy what it points to, with any pointers in that.
	Copies
	// Fills writes through it. Overwrites does so too, and may keep it.
	Fills
	Overwrites
	// Parses sets what it points to to a place in the text of the first argument, where the model's formula holds.
	Parses
)

// Read is an attempt to read from a stream.
type Read struct {
	// Argument is the index of the stream. A negative one stands for a stream that the library keeps. Name is the user's for it.
	Argument int
	Name     string
	// Took is a formula that holds if the call has used up some of it.
	Took string
	// Failed, if set, is a formula under which the call has set one of the indicators.
	Failed string
	// Asks is set for a call that reads nothing, and gives 0 only if that indicator is not set.
	Asks Indicator
}

// Indicator is a stream's note of why a read has failed.
type Indicator uint8

// The indicators.
const (
	NoIndicator Indicator = iota
	AtEnd
	AtError
)

// Rewind says how far a call may move any stream back.
type Rewind uint8

// The rewinds.
const (
	NotBack Rewind = iota
	BackByOne
	BackAnywhere
	// BackIfBuffered writes to a buffer, which matters only to code that reads one.
	BackIfBuffered
	// BackForCaller gives a channel one more item. Its own function reads no such channel, but a caller may.
	BackForCaller
)

// These are names under which a function is shown to do something other than write a variable.
const (
	// Rewinding moves a stream back.
	Rewinding = "<rewind>"
	// ReadsBuffer and WritesBuffer use a buffer as a stream, and LendsBuffer hands one out as a writer.
	ReadsBuffer  = "<reads a buffer>"
	WritesBuffer = "<writes a buffer>"
	LendsBuffer  = "<lends a buffer>"
	// HoldsReader has a reader in hand whose place in its input the code itself can set.
	HoldsReader = "<holds a reader>"
	// Nameless writes an element, or what a pointer leads to. Unnamed writes what may have any name.
	Nameless = "*"
	Unnamed  = "<anything>"
	// MapSize is the length of a map, MapKeys changes when one gains a key, and MapHas says whether one has the key of a turn.
	MapSize = "len of a map"
	MapKeys = "keys of a map"
	MapHas  = "key of a map"
)

// MapUse is what a call does to a map.
type MapUse struct {
	Op MapOp
	// Type is that of the map, which is spelt as Spelling.
	Type     *Datatype
	Spelling Spelling
	// Loop is the range that it serves or, for an insertion or a deletion, the one whose current key it is given. It may be nil.
	Loop *Loop
}

// MapOp is an operation on a map.
type MapOp uint8

// The operations.
const (
	MakeMap MapOp = iota
	MeasureMap
	InsertKey
	DeleteKey
	ClearMap
	// StartRange comes before the first turn of a range, NextTurn gives null if there is no other, and EndTurn comes after each.
	StartRange
	NextTurn
	EndTurn
)

// UseOf returns that of an argument.
func (m *Model) UseOf(argument int) Use {
	if argument < len(m.Uses) {
		return m.Uses[argument]
	}
	return Keeps
}
