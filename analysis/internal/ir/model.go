package ir

import "math/big"

// Model says all that one call may do, where no body shows that. It is a note of debug mode.
//
// Its formulas are Go expressions over the arguments `a0`, `a1`, … and the results `r0`, `r1`, …. They may use
// `implies(x, y)` and `choose(x, y, z)`, `maybe` for a condition that is not known, `lucky` for one that only decides whether
// the call returns, and `new` for new storage. Any other function gives a condition that depends only on its arguments.
type Model struct {
	// Name is how the source spells the callee.
	Name    string
	Control Control
	// HasBody says that the call runs a function of the module, so that only Ensures counts.
	HasBody bool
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
	// Formula is what it [Requires], or says when an argument that it [Parses] is set. Otherwise that may become the start of the text, unless it LeavesEndAlone.
	Formula        string
	LeavesEndAlone bool

	// Writes is what it may change, other than through the arguments that it fills. Uses says what it does with each argument.
	Writes Reach
	Uses   []Use
	// Allocates says that it may take memory which outlasts it. Acquires says that it may wait for another thread, whose writes are then seen.
	Allocates, Acquires bool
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
}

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
}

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
