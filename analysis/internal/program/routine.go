package program

import (
	"context"

	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// Routine is a function with a body, as its callers and callees see it.
type Routine struct {
	// Name is the user's, and Symbol tells it from its namesakes.
	Name, Symbol string
	// Header is the text before its body, and Extent the whole definition.
	Header, Extent source.Span
	Reach          Reach
	// IsExposed says that the file may call it in ways that are not seen, as through a pointer.
	IsExposed bool
	// IsElsewhere says that its text is not in the file. IsStandIn says that it is there only for the contract of a function without a body.
	IsElsewhere, IsStandIn bool
	// Contract holds its `requires` comments.
	Contract []ir.Requirement
	// NoReturn says that it promises not to return.
	NoReturn bool
	// Callers have each a [Site] for it. Callees are all that it may call by name.
	Callers, Callees []*Routine
	Sites            []Site
	// Cycle holds the routines that it leads to and that lead back to it, itself included. It is empty without recursion.
	Cycle []*Routine
	// Obstacle stands for its recursion among those of the [Unit]. Unsupported, if set, rules out a verdict on that.
	Obstacle    Obstacle
	Unsupported *Gap
	// Size measures the body, in tokens. Height is the length of its longest chain of callees, a cycle counting as one.
	Size, Height int
	// Digest hashes all that its own graph is made from.
	Digest func() string
	// Lower gives a graph that starts in it, or else what rules one out. It is safe for concurrent use.
	Lower func(context.Context, Plan) (*Function, *Gap)
	// Sketch gives its body with the calls left in, or nil if that does not show all that it does.
	Sketch func() *Body
	// ModRef is set by package calls.
	ModRef *ModRef
}

// IsRecursive reports whether it is listed as a recursion. One that leads through the library has no Cycle, and is Unsupported.
func (r *Routine) IsRecursive() bool { return len(r.Cycle) > 0 || r.Unsupported != nil }

// Members returns its Cycle, or else itself alone.
func (r *Routine) Members() []*Routine {
	if len(r.Cycle) == 0 {
		return []*Routine{r}
	}
	return r.Cycle
}

// IsWith reports whether another routine is among its Members.
func (r *Routine) IsWith(other *Routine) bool { return r.Members()[0] == other.Members()[0] }

// Site is a call by name.
type Site struct {
	Callee *Routine
	Span   source.Span
}

// Reach says who can call a routine.
type Reach int

// The reaches.
const (
	// Open may be called with any arguments, and Closed only by its Callers.
	Open Reach = iota
	Closed
	// The rest are for a whole program. It begins at the Start, may call what is Escaping in ways that are not seen, and never calls what is Unreached.
	Start
	Escaping
	Unreached
)

// Plan says what a graph is for. With the zero value it is for the loops of the routine that it starts in.
type Plan struct {
	// Enters holds the routines into which a run may follow a call, never to return. Each has one copy of its body.
	Enters []*Routine
	// Target, if set, has the only loops that get verdicts: those with this Header. Code that cannot lead to them is left out.
	Target *Routine
	Header source.Span
	// Checks, if set, is a callee of the Target. The one loop is then its start, as the call at Header reaches it.
	Checks *Routine
	// CopiesLittle asks for a small graph, into which only the smallest callees are copied.
	CopiesLittle bool
	// Summarises asks for a graph whose one loop is its exit.
	Summarises bool
	// Lent is for a summary. It holds the parameters that are the only way to what they point into.
	Lent Parameters
}

// Parameters is a set of those of a routine, by index. It leaves out any past the 64th.
type Parameters uint64

// With adds one.
func (p Parameters) With(index int) Parameters { return p | 1<<index }

// Has reports whether one is in the set.
func (p Parameters) Has(index int) bool { return p&(1<<index) != 0 }

// ModRef is a routine's mod/ref summary: what a call may write, and which values outside it the body uses.
type ModRef struct {
	// Writes holds every place that a call may write, if IsExact.
	Writes  []*Place
	IsExact bool
	// Overwrites is as for a [Clobber].
	Overwrites []*Place
	// Borrowed is that of its [Body].
	Borrowed Parameters
	// A summary relates the Parameters and the Slots, as they are at the call, to the results and to the Slots that are written.
	Parameters []int
	Slots      []Slot
	// Results counts those of its [Body].
	Results int
}

// Slot is a number outside a routine that it uses: a global, or a Load through a parameter that it never assigns.
type Slot struct {
	Global    *Object
	Load      *Derived
	Parameter int
	IsWritten bool
	// IsTested says that a branch reads it, as one does a cursor and its limit.
	IsTested bool
}

// Returned is a fact for a [Given]: a call has returned, and its summary holds of the Operands.
type Returned struct {
	Routine  *Routine
	Operands []Expr
	// Arguments are those of the call. Package memory replaces them by Lent, which is as for a [Plan].
	Arguments []Expr
	Lent      Parameters
}

func (*Returned) expr() {}

// Interface holds the variables of a summary, in the order of a [Returned]'s operands.
type Interface struct {
	Inputs, Outputs []*Variable
	// The Outputs are the results, and then the slots that are written. Earlier holds the input of each such slot.
	Earlier map[*Variable]*Variable
	// Lent holds the parameters that its [Plan] says are.
	Lent []*Variable
}
