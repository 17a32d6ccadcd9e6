package analysis

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"

	"lariat/analysis/internal/input"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/unfold"
	"lariat/internal/source"
)

// unit is what the functions of one file share.
type unit struct {
	callees     unfold.Callees
	contracts   map[contractKey][]Comment
	assumptions []string
	// isContracted holds the names of the functions that have a contract.
	isContracted map[string]bool
	// isWhole says that the file is judged as a whole program.
	isWhole bool
	exact   func(context.Context) (*program.Exact, error)
	syntax  input.Syntax
	text    string
	// reading is the part of a context that stands for the exact form. No two readings share it: a search may follow calls
	// into any file, and only the reading that it ran in knows which, and so can tell when they are [File.Outdated].
	reading string

	// The hashes, which are by the first member of a cycle, serve only while the file is read.
	below, around map[*program.Routine]string
}

// fill makes the file's loops, recursions and contracts.
func (file *File) fill(ctx context.Context, text string, syntax input.Syntax, lowered *program.Unit) {
	u := &unit{
		contracts: map[contractKey][]Comment{}, assumptions: lowered.Assumptions, exact: lowered.Exact, syntax: syntax,
		isContracted: map[string]bool{},
		text:         text, below: map[*program.Routine]string{}, around: map[*program.Routine]string{},
	}
	if u.exact != nil {
		u.reading = " " + readingPart + rand.Text()
	}
	comments := newCommentPool(text, lowered.Comments)
	for _, r := range lowered.Routines {
		u.isWhole = u.isWhole || r.Reach == program.Start
		if contract := comments.take(r.Header, source.Span{}, isRequires); len(contract) > 0 {
			u.isContracted[r.Name] = true
			file.Contracts = append(file.Contracts, u.addContract(ctx, r, contract))
			if how := uncheckedCalls(r, lowered.Routines); how != "" {
				file.Obstacles = append(file.Obstacles, source.Error{Span: r.Header, Message: "`" + r.Name + "` " + how + ", where its contract is not checked"})
			}
		}
	}
	var functions []*function
	for _, f := range lowered.Functions {
		if ctx.Err() == nil && len(f.Loops) > 0 {
			functions = append(functions, u.newFunction(f))
			file.Loops = append(file.Loops, functions[len(functions)-1].loops...)
		}
	}
	slices.SortStableFunc(file.Loops, func(a, b *Loop) int { return a.Header.Start - b.Header.Start })
	for _, loop := range file.Loops {
		loop.Comments = comments.take(loop.Header, loop.Trailer, anyComment)
		loop.Ignored = slices.ContainsFunc(loop.Comments, isIgnore)
	}
	for _, f := range functions {
		f.seal()
	}
	for _, r := range lowered.Routines {
		if file.Contracts = append(file.Contracts, u.callChecks(r)...); r.IsRecursive() {
			file.Recursions = append(file.Recursions, u.recursion(r, comments.take(r.Header, source.Span{}, anyComment)))
		}
	}
	// A text with errors has no loops for its comments to belong to.
	if len(file.Errors) == 0 {
		file.Warnings = slices.Concat(file.Warnings, comments.strays())
	}
	u.below, u.around = nil, nil
}

func (u *unit) recursion(r *program.Routine, comments []Comment) *Loop {
	loop := u.later(r, program.Plan{Target: r, Header: r.Header, Enters: r.Members()}, "recursion", comments)
	loop.Header, loop.Extent, loop.IsRecursion = r.Header, r.Extent, true
	loop.Ignored = slices.ContainsFunc(comments, isIgnore)
	return loop
}

// later returns a loop whose graph is made only when it is proved.
func (u *unit) later(r *program.Routine, plan program.Plan, role string, comments []Comment) *Loop {
	key := []any{role, r.Name, u.assumptions, u.codeOf(r)}
	for _, comment := range comments {
		key = append(key, comment.Kind, comment.Text)
	}
	return &Loop{
		Function: r.Name, FunctionHeader: r.Header, Comments: comments,
		Key: hashOf(key...), Context: ownPart + u.contextOf(r), unit: u, plan: plan,
	}
}

// The parts of a [Loop.Context] start with these.
const (
	ownPart     = "at"
	calleesPart = "callees:"
	callersPart = "callers:"
	readingPart = "reading:"
)

// contextOf returns the parts of a loop's context that cover other functions.
func (u *unit) contextOf(r *program.Routine) string {
	if r == nil {
		return u.reading
	}
	var callees []any
	for _, callee := range r.Callees {
		callees = append(callees, u.codeOf(callee))
	}
	return " " + calleesPart + hashOf(callees...) + " " + callersPart + u.callersOf(r) + u.reading
}

// codeOf hashes a routine and all that it calls.
func (u *unit) codeOf(r *program.Routine) string {
	members := r.Members()
	if u.below[members[0]] == "" {
		var parts []any
		for _, member := range members {
			// Results spell code as it is written.
			parts = append(parts, member.Digest(), u.text[member.Extent.Start:member.Extent.End])
			for _, comment := range u.contractOf(member) {
				parts = append(parts, comment.Text)
			}
			for _, callee := range member.Callees {
				if !callee.IsWith(r) && !member.IsElsewhere {
					parts = append(parts, u.codeOf(callee))
				}
			}
		}
		u.below[members[0]] = hashOf(parts...)
	}
	return u.below[members[0]]
}

// callersOf hashes all the code that decides with which arguments a routine is judged.
func (u *unit) callersOf(r *program.Routine) string {
	members := r.Members()
	if r.Reach != program.Closed && (r.Reach != program.Start || len(r.Cycle) == 0) {
		return fmt.Sprint(r.Reach)
	}
	if u.around[members[0]] == "" {
		parts := []any{u.codeOf(r)}
		for _, member := range members {
			for _, caller := range member.Callers {
				if !caller.IsWith(r) {
					parts = append(parts, u.codeOf(caller), u.callersOf(caller))
				}
			}
		}
		u.around[members[0]] = hashOf(parts...)
	}
	return u.around[members[0]]
}

func hashOf(parts ...any) string {
	digest := sha256.New()
	for _, part := range parts {
		text := fmt.Sprint(part)
		fmt.Fprint(digest, len(text), ":", text)
	}
	return hex.EncodeToString(digest.Sum(nil))
}
