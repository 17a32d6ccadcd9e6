// Package program is the one form that every language is lowered to: a graph of
// blocks over numeric variables.
//
//	while (i < n) { i := i + k; }
//
// becomes
//
//	head: if i < n then body else stop
//	body: i := i + k; goto head
//
// There are no types beyond a sort and a range. A front end may also use what
// memory.go declares, which packages calls and memory then remove. What it
// cannot model it replaces by an [Unknown]. Every real run must be a
// run of the graph, and for any values of the [Choice]s there must be a real
// run that follows the graph for some values of the Unknowns.
package program

import (
	"context"
	"math/big"

	"lariat/analysis/internal/front"
	"lariat/analysis/internal/ir"
	"lariat/internal/source"
)

// Unit is one lowered source file.
type Unit struct {
	// Exact, if set, gives the file in the exact form. It reads nothing until it is called, and is safe for concurrent use.
	Exact func(context.Context) (*front.Exact, error)
	// Contracted holds the routines that have a contract, and Checked those whose calls are checked with this file. Both may be elsewhere.
	Contracted, Checked []*Routine
	// Join and RestsOn are as for a [front.File].
	Join    func(context.Context, front.Join) *Unit
	RestsOn []string
	// Errors make the file unreadable; Functions is then empty.
	Errors    []source.Error
	Functions []*Function
	// Routines are the functions that the file itself defines, in order.
	Routines []*Routine
	// Obstacles are things other than loops that could run for ever, such as recursion.
	Obstacles []Obstacle
	// Assumptions are what every verdict in the file takes for granted.
	Assumptions []ir.Assumption
	// Warnings say where the file could not be read as its build does.
	Warnings []source.Error
	// ReadWith has a line each on the flags and the other files that were used.
	ReadWith []string
	// Comments are the file's comments, in order.
	Comments []source.Span
	// Tokens classify the text for highlighting, in order. A language may leave them out.
	Tokens []source.Token
}

// Function is a graph that is judged by itself. At Entry each variable holds
// any value of its range, and those values are the inputs of a run.
type Function struct {
	// Name is empty in a language without functions.
	Name  string
	Entry *Block
	// Routine is the one that it starts in, if the language has them.
	Routine *Routine
	// Starts marks where each body begins that is not a copy for one call. The head of each is empty, and has no test.
	Starts []*Loop
	// Interface is set for a summary.
	Interface Interface
	// Loops are in source order, an outer loop before those inside it, and then
	// come the loops of inlined calls. Every cycle of the
	// graph passes through the Head of one of them.
	Loops []*Loop
	// Assumptions are what every verdict on it takes for granted.
	Assumptions []ir.Assumption
	// Inactive says that the build leaves its loops out.
	Inactive bool
	// UsesProject says that other files of the project have had a say in the graph.
	UsesProject bool
}

// Block runs its statements, then goes to Then if Cond is nil or true and to
// Else otherwise. A nil successor stops the run: a return, an exit or a failed
// assumption.
type Block struct {
	Statements []Statement
	Cond       Expr
	Then, Else *Block
	// Assumptions are what the lowering of this block takes for granted, such
	// as that no signed arithmetic overflows. They name no line, since results outlive edits.
	Assumptions []ir.Assumption
	// Steps are the statements of the source that start here.
	Steps []source.Span
	// HasProvisos says that an expression here may be [Provided].
	HasProvisos bool
}

// Statement is an [Assign] or a [Given], once calls and memory are removed.
type Statement interface{ statement() }

// Assign sets all Targets at once. Each value must lie in its target's sort and range.
type Assign struct {
	Targets []*Variable
	Values  []Expr
}

// Given states a fact that holds on every real run, to narrow an [Unknown].
// It never stops a run: an assumption that can fail is a branch to nil.
type Given struct {
	Fact Expr
	// About, if set, is the value that it narrows, without which it does not matter.
	About Expr
}

func (Assign) statement() {}
func (Given) statement()  {}

// LoopKind says whether a loop gets a verdict of its own.
type LoopKind int

// The kinds of loop.
const (
	// Written is a loop statement. It gets a verdict even if it is unreachable.
	Written LoopKind = iota
	// Label is the target of a goto. It gets a verdict only if it heads a cycle.
	Label
	// Inlined is a copy of a callee's loop or label, or of one that is judged elsewhere. It gets no verdict here.
	Inlined
	// Recursion is the start of a function that leads back to itself. Boundary is a start or an exit at which something is to hold.
	Recursion
	Boundary
)

// Loop ties a block to the source text that repeats from it.
type Loop struct {
	Kind LoopKind
	// Head starts each iteration. No two loops share one.
	Head *Block
	// Of is set for the start of a routine.
	Of *Routine
	// Header is the text to hover over, such as `while (i < n)`. Extent is the
	// whole statement. Both start at the same offset.
	Header, Extent source.Span
	// Trailer, if not empty, is the test that follows its body.
	Trailer source.Span
	// Steps are the statements inside it, in order.
	Steps []source.Span
	// Test spells the condition in its header, if it has one.
	Test string
	// Unsupported, when set, rules out any verdict. Head may then be nil.
	Unsupported *Gap
	// Lookup gives the *Variable, *Derived or constant Number that a name means at
	// the head, or nil.
	Lookup func(name string) Expr
	// Names lists what Lookup knows that is neither an identifier nor a variable's own name.
	Names []string
	// IsRoutine marks one that its reader needs no word on, such as a range over a slice, or a server's loop.
	IsRoutine bool
	// MayOutgrow, if set, is a size that only a lack of memory keeps a length from.
	MayOutgrow *big.Int
	// TakesMemory says that an iteration may do so for good. A proof that counts up to such a size is then none.
	TakesMemory bool
	// AwaitsInput says that an iteration may wait for input, which is taken not to come from another thread.
	AwaitsInput bool
	// Limits are the named constants that the loop compares its variables with.
	Limits []Limit
	// Ends are the language's names for the ends of its integer types. They have no Of.
	Ends []Limit
}

// Limit says that a variable is compared with a constant that is written with a name, as in `i < N - 1`.
type Limit struct {
	// Of is a variable, or becomes one with the removal of memory.
	Of   Expr
	Name string
	// Value is that of the name, and Compared that of the whole constant.
	Value, Compared *big.Int
}
