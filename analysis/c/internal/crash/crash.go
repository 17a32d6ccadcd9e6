// Package crash keeps a witness from passing a step that the code itself makes crash, such as
// a store through a pointer that it has set to null, or a second `free` under another name.
//
//	p := 0; q := p; *q := 1; for (;;) {}
//
// gets a test before the store that no witness can pass. A proof that a loop ends loses nothing by it.
//
// The analysis is a forward data flow over a function whose small callees have been copied in.
// It notes what the code is seen to make of each pointer, on any path. Of a pointer from elsewhere it suspects nothing.
// An access to the run's own storage is suspect until it is shown to be in bounds, by constants or by a test that the witness must pass.
package crash

import (
	"slices"

	"lariat/analysis/internal/program"
)

// Access is what a step does with a pointer.
type Access int

// The accesses.
const (
	Reads Access = iota
	// Loads is a read by the code itself, and not by the library. Its value is that read, and no pointer.
	Loads
	// MayLoad is one that has been moved out of the condition that guards it. Only its bounds are checked.
	MayLoad
	// Spans is the library's use of some bytes. Its value is the pointer plus their number, which is negative if it has no bound.
	Spans
	Writes
	// Overwrites is a write of a whole struct or of several pointers, as by `memset`. Its value does not matter.
	Overwrites
	// Releases is `free`, `fclose` or the like.
	Releases
)

// Flaws is a set of things that a pointer may be.
type Flaws uint8

// The flaws.
const (
	Null Flaws = 1 << iota
	// ReadOnly leads into a string literal or a constant.
	ReadOnly
	// NotAllocated leads anywhere but to the start of an allocation.
	NotAllocated
	// Blank leads to storage that no caller has filled. A pointer in it is suspect until it is seen to be set.
	Blank
	// Own leads to a variable, a literal or an allocation of the run's, and not to what a caller supplies.
	Own
	// Found marks the result of a search, which leads to at least one character. No holder keeps the mark.
	Found
)

// Use is a pointer's use that the graph need not show otherwise: by the library, or in a read whose value is dropped.
type Use struct {
	Access Access
	// Text spells the pointer.
	Text string
}

// Rules are what the lowering says of a function.
type Rules struct {
	// Uses holds the variables that stand for uses. Each is assigned its pointer once, and [Guard] removes that assignment.
	Uses map[*program.Variable]Use
	// Results holds the flaws of values, by the Operation of one that is derived or the What of one that is unknown.
	Results map[string]Flaws
	// Globals holds those of the shared objects that may still have their first values.
	Globals map[*program.Object]Flaws
	// Allocations holds the bytes of each whose size is known, and Literals those of each string by its Operation.
	Allocations map[*program.Object]int64
	Literals    map[string]int64
	// Strides holds the bytes that a pointer counts in, by its Pointee.
	Strides  map[string]int64
	LayoutOf func(*program.Place) Layout
	// Encodes says that the code turns a pointer into a number, so a pointer that it makes from one may be [Own].
	Encodes bool
}

// Guard adds the tests to a function that has no calls.
func Guard(f *program.Function, rules Rules) {
	stages := program.Stages(f.Entry)
	before := map[*program.Block]*state{f.Entry: rules.firstState()}
	for _, stage := range stages {
		rules.solve(stage, before)
		for _, b := range stage {
			rules.guardBlock(b, before[b].clone())
			delete(before, b)
		}
	}
}

func isCycle(stage []*program.Block) bool {
	return len(stage) > 1 || slices.Contains(stage[0].Successors(), stage[0])
}

// maxRounds bounds the passes over one cycle. What they leave unfound is a crash in a late iteration.
const maxRounds = 3

// solve finds the state before each block of a set that lead to one another, and passes it on to the blocks that follow.
func (r Rules) solve(stage []*program.Block, before map[*program.Block]*state) {
	order := reversePostorder(stage, before)
	for range maxRounds {
		changed := false
		for _, b := range order {
			s := before[b].clone()
			for _, statement := range b.Statements {
				r.step(s, statement)
			}
			for i, next := range []*program.Block{b.Then, b.Else} {
				if next == nil {
					continue
				}
				after := s.given(b.Cond, i == 0)
				if before[next] == nil {
					before[next], changed = after.clone(), true
				} else if before[next].join(after) {
					changed = true
				}
			}
		}
		if !changed || !isCycle(stage) {
			return
		}
	}
}

// reversePostorder orders a set of blocks from one that has been reached, so that each comes after one of its predecessors.
func reversePostorder(stage []*program.Block, reached map[*program.Block]*state) (order []*program.Block) {
	unvisited := map[*program.Block]bool{}
	for _, b := range stage {
		unvisited[b] = true
	}
	var visit func(b *program.Block)
	visit = func(b *program.Block) {
		if !unvisited[b] {
			return
		}
		unvisited[b] = false
		visit(b.Else)
		visit(b.Then)
		order = append(order, b)
	}
	visit(stage[slices.IndexFunc(stage, func(b *program.Block) bool { return reached[b] != nil })])
	slices.Reverse(order)
	return order
}

// guardBlock splits a block before each step that may crash.
func (r Rules) guardBlock(b *program.Block, s *state) {
	whole := *b
	b.Statements = nil
	guard := func(tests []program.Expr) {
		for _, test := range tests {
			rest := &program.Block{Assumptions: slices.Clip(whole.Assumptions), HasProvisos: whole.HasProvisos}
			b.Cond, b.Then, b.Else = test, rest, nil
			b = rest
		}
	}
	for _, statement := range whole.Statements {
		c := checker{Rules: r}
		c.statement(s, statement)
		guard(c.tests)
		r.step(s, statement)
		if _, _, isUse := r.useIn(statement); !isUse {
			b.Statements = append(b.Statements, statement)
		}
	}
	c := checker{Rules: r}
	c.expression(s, whole.Cond)
	guard(c.tests)
	b.Cond, b.Then, b.Else = whole.Cond, whole.Then, whole.Else
}

// useIn returns the use that a statement stands for, and its pointer.
func (r Rules) useIn(statement program.Statement) (Use, program.Expr, bool) {
	assign, _ := statement.(program.Assign)
	if len(assign.Targets) != 1 {
		return Use{}, nil, false
	}
	use, isUse := r.Uses[assign.Targets[0]]
	return use, assign.Values[0], isUse
}

// IsLoad reports whether a statement only stands for a read by the code itself.
func (r Rules) IsLoad(statement program.Statement) bool {
	use, _, isUse := r.useIn(statement)
	return isUse && (use.Access == Loads || use.Access == MayLoad)
}

// Hoist returns a statement that stands for a read, as one that need not be made.
func (r Rules) Hoist(statement program.Statement) program.Statement {
	if assign, _ := statement.(program.Assign); r.IsLoad(statement) {
		r.Uses[assign.Targets[0]] = Use{MayLoad, r.Uses[assign.Targets[0]].Text}
	}
	return statement
}
