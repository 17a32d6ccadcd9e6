package program

import (
	"math/big"

	"lariat/analysis/internal/ir"
)

// Sort is the kind of value that a variable holds.
type Sort int

// The sorts. A Bool is an integer that is 0 or 1.
const (
	Int Sort = iota
	Real
	Bool
)

// Range bounds an integer, both ends included. A nil end is open.
type Range struct{ Min, Max *big.Int }

// Expr is an expression without side effects. A condition used as a number is
// 0 or 1, and a number used as a condition is true unless it is 0.
type Expr interface{ expr() }

// Variable is known by its address. As an expression it is its current value.
type Variable struct {
	// Name is what the user would write, such as `i` or `s->len`. It need not be unique.
	Name  string
	Sort  Sort
	Range Range
	// Temporary marks a variable that the lowering made up.
	Temporary bool
	// Machine is set for a variable that is unbounded here but not on a machine.
	// It can overflow, and a witness must start it within this range.
	Machine Range
	// Object is set for a variable that has storage.
	Object *Object
	// Operands are what a variable for a [Derived] value is derived from. A ghost is one that only proofs have.
	Operands []*Variable
	IsGhost  bool
	// Counts is set for a count that the program does not keep, and Of then names what is counted.
	Counts Quantity
	Of     string
	// IsInSharedMemory marks one that stands for what is read from memory which other code can reach.
	IsInSharedMemory bool
	// IsPointer marks a variable that holds one.
	IsPointer bool
	// Outside, if set, is its name as an input, where the function that reads it knows it by another.
	Outside string
	// Assumption, if set, is what it takes for granted that only the graph changes it.
	Assumption ir.Assumption
}

// IsReference reports whether a variable holds 0 for nil and 1 for any other value, as one for a channel does.
func (v *Variable) IsReference() bool {
	return v.IsPointer && v.Range.Max != nil && v.Range.Max.Cmp(big.NewInt(1)) == 0
}

// Quantity is what a ghost or a hidden counter counts.
type Quantity uint8

// The quantities.
const (
	// Links can be followed from a pointer, and Characters lie between it and the terminator.
	Links Quantity = iota + 1
	Characters
	// Unread items are left in a stream, and Bits lie from a word's lowest 1 up.
	Unread
	Bits
	// Origin is the place from which the elements of an array count.
	Origin
	// Turns are those that a range has left.
	Turns
	// Steps is the number of steps that a counter has to go to some remainder.
	Steps
	// Rest is the number of bytes from a pointer to the end of its array, and Matches that of the places there which a search would find.
	Rest
	Matches
	// Member is 1 if the character that a pointer leads to is in some set, and else 0.
	Member
	// Stopped is the [ir.Indicator] that a stream is known to have set.
	Stopped
)

// quantityFunctions are the names by which comments know the quantities.
var quantityFunctions = [...]string{
	Links: "length", Characters: StringLength, Unread: "unread", Bits: "bits", Origin: "origin", Turns: "left",
	Steps: "gap", Rest: "rest", Matches: "matches", Member: "member", Stopped: "stopped",
}

// Function returns a quantity's name in comments, such as "length".
func (q Quantity) Function() string { return quantityFunctions[q] }

// NewCount returns an unbounded variable for a quantity of something, with a name such as `length(p)`.
func NewCount(q Quantity, of string) *Variable {
	return &Variable{Name: q.Function() + "(" + of + ")", Counts: q, Of: of}
}

// Number is an exact constant.
type Number struct{ Value *big.Rat }

// Op is a binary operator.
type Op int

// The operators. Dividing by zero gives an unknown value.
const (
	Add Op = iota
	Sub
	Mul
	Divide    // exact, on reals
	EuclidDiv // the remainder is never negative
	EuclidMod
	TruncDiv // rounds toward zero
	TruncMod
	Less
	LessEq
	Equal
	And
	Or
)

// Binary applies an operator.
type Binary struct {
	Op          Op
	Left, Right Expr
	// Machine is set for arithmetic that is exact here, but undefined on a machine outside this range.
	Machine Range
}

// Not negates a condition.
type Not struct{ Operand Expr }

// If is Then when Cond holds, and Else otherwise.
type If struct{ Cond, Then, Else Expr }

// Wrap reduces an integer into a range with both ends, modulo the range's size.
type Wrap struct {
	Operand Expr
	Range   Range
}

// Choice is a value that a run picks freely, anew at each evaluation. Every
// value is really possible, so a proof that a loop never ends may pick one.
type Choice struct {
	// Label tells the user which choice this is, such as `x` for `havoc x`.
	Label string
	Sort  Sort
	Range Range
	// Machine is as for a [Variable].
	Machine Range
}

// Unknown is a value that is not modelled, anew at each evaluation. Either
// verdict must hold whatever it is.
type Unknown struct {
	// What says why it is not known.
	What  Cause
	Sort  Sort
	Range Range
	// Machine is as for a [Variable].
	Machine Range
	// OnlyStops marks one that decides only whether a run stops, and so keeps no loop going.
	OnlyStops bool
	// IsUnset marks the value of a variable that has been given none, which no valid run follows as a pointer.
	IsUnset bool
}

func (*Variable) expr() {}
func (Number) expr()    {}
func (Binary) expr()    {}
func (Not) expr()       {}
func (If) expr()        {}
func (Wrap) expr()      {}
func (Choice) expr()    {}
func (Unknown) expr()   {}

// Integer returns the constant n.
func Integer(n int64) Number { return Number{big.NewRat(n, 1)} }

// Walk calls visit on e and on everything inside it, parents first.
func Walk(e Expr, visit func(Expr)) {
	if e == nil {
		return
	}
	visit(e)
	switch e := e.(type) {
	case Binary:
		Walk(e.Left, visit)
		Walk(e.Right, visit)
	case Not:
		Walk(e.Operand, visit)
	case If:
		Walk(e.Cond, visit)
		Walk(e.Then, visit)
		Walk(e.Else, visit)
	case Wrap:
		Walk(e.Operand, visit)
	case Provided, *Derived, *Returned:
		for _, part := range parts(e) {
			Walk(part, visit)
		}
	}
}

func parts(e Expr) []Expr {
	switch e := e.(type) {
	case Binary:
		return []Expr{e.Left, e.Right}
	case Not:
		return []Expr{e.Operand}
	case If:
		return []Expr{e.Cond, e.Then, e.Else}
	case Wrap:
		return []Expr{e.Operand}
	case Provided:
		return []Expr{e.Then, e.Otherwise}
	case *Derived:
		return e.Operands
	case *Returned:
		return e.Operands
	}
	return nil
}

// IsShared reports whether another thread could write what a variable stands for.
func (v *Variable) IsShared() bool {
	o := v.Object
	return v.IsInSharedMemory || o != nil && !o.Const && (o.Shared || o.Reachable || o.Escaped)
}
