package goal

import (
	"context"
	"crypto/rand"
	"slices"

	"lariat/analysis/internal/front"
	"lariat/analysis/internal/input"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/remark"
	"lariat/analysis/internal/unfold"
	"lariat/internal/source"
)

// File holds the goals of a file.
type File struct {
	// Loops are in source order. Contracts has a goal for each function with a contract, and one for each call of such a function.
	Loops, Recursions, Contracts []*Goal
	// Strays are the `// lariat:` comments that belong to nothing.
	Strays []source.Span
}

// Unit is what the goals of one file share.
type Unit struct {
	Text   string
	Syntax input.Syntax
	// Exact and Assumptions are those of the [program.Unit].
	Exact       func(context.Context) (*front.Exact, error)
	Assumptions []ir.Assumption
	// IsContracted holds the names of the functions that have a contract.
	IsContracted map[string]bool
	// IsWhole says that the file is judged as a whole program.
	IsWhole bool

	// RestsOn and join are those of the [program.Unit].
	RestsOn []string
	join    func(context.Context, front.Join) *program.Unit

	callees   unfold.Callees
	contracts map[contractKey]contract
	// reading is the part of a context that stands for the exact form. No two readings share it: a search may follow calls
	// into any file, and only the reading that it ran in knows which, and so can tell when they have changed.
	reading string
	// The hashes, which are by the first member of a cycle, serve only while the file is read.
	below, around map[*program.Routine]string
}

// Read finds the goals of a lowered text. If the context ends, it finds only some.
func Read(ctx context.Context, text string, syntax input.Syntax, lowered *program.Unit) *File {
	u := &Unit{
		Text: text, Syntax: syntax, Exact: lowered.Exact, Assumptions: lowered.Assumptions, IsContracted: map[string]bool{},
		RestsOn: lowered.RestsOn, join: lowered.Join,
		contracts: map[contractKey]contract{}, below: map[*program.Routine]string{}, around: map[*program.Routine]string{},
	}
	if u.Exact != nil {
		u.reading = " " + readingPart + rand.Text()
	}
	file := &File{}
	comments := remark.NewPool(text, lowered.Comments)
	for _, r := range lowered.Routines {
		u.IsWhole = u.IsWhole || r.Reach == program.Start
	}
	for _, r := range lowered.Contracted {
		file.Contracts = append(file.Contracts, u.addContract(ctx, r, comments)...)
	}
	file.Loops = u.loopsOf(ctx, lowered.Functions, comments)
	for _, r := range lowered.Checked {
		file.Contracts = append(file.Contracts, u.callChecks(r)...)
	}
	for _, r := range lowered.Routines {
		if r.IsRecursive() {
			file.Recursions = append(file.Recursions, u.recursion(r, comments.Take(r.Header, source.Span{}, anyComment)))
		}
	}
	// A text with errors has no loops for its comments to belong to.
	if len(lowered.Errors) == 0 {
		file.Strays = comments.Strays()
	}
	u.below, u.around = nil, nil
	return file
}

// loopsOf returns the loops of some graphs in source order, each with its comments and its key.
func (u *Unit) loopsOf(ctx context.Context, graphs []*program.Function, comments *remark.Pool) (loops []*Goal) {
	var functions []*Function
	for _, graph := range graphs {
		if ctx.Err() == nil && len(graph.Loops) > 0 {
			f := u.newFunction(graph)
			functions, loops = append(functions, f), append(loops, f.loops...)
		}
	}
	slices.SortStableFunc(loops, func(a, b *Goal) int { return a.Header.Start - b.Header.Start })
	for _, loop := range loops {
		loop.Comments = comments.Take(loop.Header, loop.Trailer, anyComment)
	}
	for _, f := range functions {
		f.seal()
	}
	return loops
}

func (u *Unit) recursion(r *program.Routine, comments []Comment) *Goal {
	g := u.deferred(r, program.Plan{Target: r, Header: r.Header, Enters: r.Members()}, "recursion", comments)
	g.Header, g.Extent, g.IsRecursion = r.Header, r.Extent, true
	return g
}

// deferred returns a goal whose graph is made only when it is proved.
func (u *Unit) deferred(r *program.Routine, plan program.Plan, role string, comments []Comment) *Goal {
	key := []any{role, r.Name, u.Assumptions, u.codeOf(r)}
	for _, comment := range comments {
		key = append(key, comment.Kind, comment.Text)
	}
	return &Goal{
		FunctionName: r.Name, FunctionHeader: r.Header, Comments: comments,
		Key: hashOf(key...), Context: ownPart + u.contextOf(r), Unit: u, Plan: plan,
	}
}

// isCompiled tells C and Go from the while language, whose numbers are all decimal and whose reals are exact.
func (u *Unit) isCompiled() bool { return u.Exact != nil }

// finite returns an assumption for each float among the variables that a comment names.
func (u *Unit) finite(kind ir.AssumptionKind, named ...*program.Variable) (assumptions []ir.Assumption) {
	for _, v := range named {
		if u.isCompiled() && v.Sort == program.Real {
			assumptions = append(assumptions, ir.Assumption{Kind: kind, Subject: v.Name})
		}
	}
	return assumptions
}
