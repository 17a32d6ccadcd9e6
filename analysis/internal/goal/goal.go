// Package goal lists what is to be proved of a lowered file: each loop, each recursion, and each call of a function that has a contract.
//
// It gives a goal the `// lariat:` comments that belong to it, read as formulas over its variables,
// and the hashes by which its result outlives edits elsewhere. It proves nothing.
package goal

import (
	"io"
	"slices"

	"lariat/analysis/internal/flow"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/internal/linear"
	"lariat/internal/source"
)

// Goal is one thing to prove. It never changes once its file is read.
type Goal struct {
	// Header is the text to hover over, and Extent the whole statement. Trailer, if not empty, is the test that ends a `do` loop.
	Header, Extent, Trailer source.Span
	// FunctionName and FunctionHeader are those of the function around it, if the language has them.
	FunctionName   string
	FunctionHeader source.Span
	// Steps are the statements inside it.
	Steps []source.Span
	// Claims has an entry for each of Comments.
	Comments []Comment
	Claims   []Claim
	// NoExit says that no statement leaves the loop, and IsInLastingFunction that its function is not meant to return.
	NoExit, IsInLastingFunction bool
	// IsRoutine and Inactive are as in package program. IsUnread says that its function has an error for the user to mend.
	IsRoutine, Inactive, IsUnread bool
	IsRecursion                   bool
	// Key hashes the goal and the code that shares variables with it. Context hashes the rest, in the parts of a [Reliance].
	Key, Context string

	Unit *Unit
	// Function and Source are nil if the graph is made only for a proof. Plan says how to make such a graph,
	// and Ordinal tells the goal from the other loops that one macro makes in the same place.
	Function *Function
	Source   *program.Loop
	Plan     program.Plan
	Ordinal  int
	// Assumptions are those of the file, the function and the loop's body.
	Assumptions []ir.Assumption
	// MayRace says that the loop waits for input, and reads what a thread that gives that input could write.
	MayRace bool
	// Writes numbers the variables that the body sets, and Growing those of them that it could make overflow.
	Writes, Growing []uint
}

// IsIgnored reports whether one of its comments is `ignore`.
func (g *Goal) IsIgnored() bool { return slices.ContainsFunc(g.Comments, isIgnore) }

// HasClaims reports whether any of its comments is to be checked.
func (g *Goal) HasClaims() bool {
	return slices.ContainsFunc(g.Comments, func(c Comment) bool { return !isIgnore(c) })
}

// IsCallCheck reports whether it is the check that a call keeps its callee's contract.
func (g *Goal) IsCallCheck() bool { return g.Plan.Checks != nil }

// IsContract reports whether it stands for a function's `requires` comments themselves, and so for no code.
func (g *Goal) IsContract() bool { return g.Function == nil && g.Plan.Target == nil }

// Instances returns the copies of the loop in its graph.
func (g *Goal) Instances() []*flow.Loop { return g.Function.Graph.Instances[g.Source] }

// Variable returns the variable behind a symbol of the loop's state.
func (g *Goal) Variable(symbol linear.Var) *program.Variable {
	number, _, _ := g.Function.Variable(symbol)
	return g.Function.Graph.Vars[number]
}

// Variables does so for each of some symbols, and leaves out those that stand for no variable.
func (g *Goal) Variables(symbols []linear.Var) (variables []*program.Variable) {
	for _, symbol := range symbols {
		if _, _, isVariable := g.Function.Variable(symbol); isVariable {
			variables = append(variables, g.Variable(symbol))
		}
	}
	return variables
}

// In returns the same goal in another graph, or nil if no edge of that leads to it.
func (g *Goal) In(graph *program.Function) *Goal {
	f := g.Unit.newFunction(graph)
	at := slices.IndexFunc(f.loops, func(twin *Goal) bool { return twin.Ordinal == g.Ordinal })
	if at < 0 {
		return nil
	}
	twin := f.loops[at]
	twin.Comments, twin.Plan, twin.IsRecursion = g.Comments, g.Plan, g.IsRecursion
	if !slices.Equal(twin.Steps, g.Steps) {
		twin.Steps = nil
	}
	f.readClaims(twin, io.Discard)
	return twin
}
