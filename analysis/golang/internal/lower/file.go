// Package lower turns the functions of a Go file into the program form.
//
// Each value is a list of numbers, one for each leaf of its type. A variable that nothing else can reach
// keeps them in variables, and any other in memory. A panic stops the run.
package lower

import (
	"context"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"sync"

	"lariat/analysis/golang/internal/load"
	"lariat/analysis/golang/internal/survey"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/internal/graph"
	"lariat/internal/source"
)

// file is what the graphs of one file share. The package's other files are to it what headers are in C.
type file struct {
	*load.File
	routines map[*survey.Function]*program.Routine
	// notes is the text of its `// lariat:` comments.
	notes  string
	leaves map[types.Type][]leaf
	shows  map[shown]bool
	// lowering is held while a graph is made.
	lowering sync.Mutex
}

type shown struct {
	*survey.Function
	name string
}

// File lowers every function of a file that has a loop or a label.
func File(ctx context.Context, from *load.File) *program.Unit {
	f := &file{File: from, routines: make(map[*survey.Function]*program.Routine, len(from.Functions)), leaves: map[types.Type][]leaf{}, shows: map[shown]bool{}}
	unit := &program.Unit{Warnings: from.Warnings, ReadWith: from.ReadWith}
	for _, clause := range from.Assumptions {
		unit.Assumptions = append(unit.Assumptions, ir.Assumption{Kind: ir.AsRead, Subject: clause})
	}
	for _, group := range f.Syntax.Comments {
		for _, comment := range group.List {
			if unit.Comments = append(unit.Comments, f.Span(comment)); strings.Contains(comment.Text, "lariat:") {
				f.notes += comment.Text
			}
		}
	}
	f.makeRoutines()
	for _, definition := range f.Functions {
		if r := f.routines[definition]; f.holds(definition) && ctx.Err() == nil {
			if unit.Routines = append(unit.Routines, r); r.IsRecursive() {
				unit.Obstacles = append(unit.Obstacles, r.Obstacle)
			}
			f.addLoops(ctx, unit, definition)
		}
	}
	unit.Obstacles = append(unit.Obstacles, f.hiddenRecursion()...)
	slices.SortStableFunc(unit.Obstacles, func(a, b program.Obstacle) int { return a.Span.Start - b.Span.Start })
	return unit
}

func (f *file) holds(definition *survey.Function) bool {
	start := definition.Node.Pos()
	return f.Syntax.FileStart <= start && start <= f.Syntax.FileEnd
}

func (f *file) addLoops(ctx context.Context, unit *program.Unit, definition *survey.Function) {
	if !definition.HasLoops && definition.Unsupported == "" {
		return
	}
	lowered, gap := f.routines[definition].Lower(ctx, program.Plan{})
	if gap != nil {
		lowered = &program.Function{Name: definition.Name, Entry: &program.Block{}}
		ast.Inspect(definition.Body, func(n ast.Node) bool {
			if body := bodyOf(n); body != nil {
				lowered.Loops = append(lowered.Loops, &program.Loop{
					Header: f.headerOf(n, body), Extent: f.Span(n), Unsupported: gap, Lookup: func(string) program.Expr { return nil },
				})
			}
			_, isLiteral := n.(*ast.FuncLit)
			return !isLiteral
		})
		if len(lowered.Loops) == 0 && (definition.HasLoops || definition.Unsupported == survey.TypeError) {
			unit.Obstacles = append(unit.Obstacles, program.Obstacle{Kind: program.Unanalysed, Span: f.routines[definition].Header, Gap: *gap})
		}
	}
	lowered.Inactive, unit.Functions = f.IsInactive, append(unit.Functions, lowered)
}

func bodyOf(n ast.Node) *ast.BlockStmt {
	switch n := n.(type) {
	case *ast.ForStmt:
		return n.Body
	case *ast.RangeStmt:
		return n.Body
	}
	return nil
}

// headerOf returns the text of a loop or a function before its body.
func (f *file) headerOf(n ast.Node, body *ast.BlockStmt) source.Span {
	span := f.Span(n)
	if span.End > 0 {
		span.End = span.Start + len(strings.TrimSpace(f.Source(n)[:body.Pos()-n.Pos()]))
	}
	return span
}

func (f *file) makeRoutines() {
	for _, definition := range f.Functions {
		f.routines[definition] = f.newRoutine(definition)
	}
	for _, definition := range f.Functions {
		r := f.routines[definition]
		for _, callee := range definition.Callees() {
			r.Callees = append(r.Callees, f.routines[callee])
		}
		for _, call := range definition.Calls {
			callee := f.routines[call.Callee]
			if call.IsPlain {
				if r.Sites = append(r.Sites, program.Site{Callee: callee, Span: f.Span(call.Node)}); !slices.Contains(callee.Callers, r) {
					callee.Callers = append(callee.Callers, r)
				}
			}
			if callee != nil && slices.Contains(definition.Cycle, call.Callee) {
				r.Obstacle = f.recursionAt(call.Node, r)
				if !call.IsPlain {
					r.Unsupported = gapOf("a recursion through `go` or `defer`")
				}
			}
		}
		for _, member := range definition.Cycle {
			r.Cycle = append(r.Cycle, f.routines[member])
		}
		if call := f.FormattingCall(definition); call != nil {
			r.Obstacle = f.recursionAt(call, r)
			r.Unsupported = gapOf("a recursion through package `fmt`")
		}
	}
	for definition, r := range f.routines {
		r.Reach = f.reachOf(definition)
	}
}

func (f *file) recursionAt(call *ast.CallExpr, r *program.Routine) program.Obstacle {
	return program.Obstacle{Kind: program.Recursive, Span: f.Span(call.Fun), Subject: r.Name}
}

func (f *file) reachOf(definition *survey.Function) program.Reach {
	isOpen := func(d *survey.Function) bool {
		return d.IsExposed || d.Object != nil && d.Object.Exported() || hasIntegerParameters(d) || f.IsInactive
	}
	isCalled := func(member *survey.Function) bool {
		return isOpen(member) || slices.ContainsFunc(f.routines[member].Callers, func(caller *program.Routine) bool { return !caller.IsWith(f.routines[member]) })
	}
	switch isUsed := isCalled(definition) || slices.ContainsFunc(definition.Cycle, isCalled); {
	case definition.Object == nil && (isOpen(definition) || !isUsed):
		// What a literal captures is not for a witness to pick.
		return program.Escaping
	case hasIntegerParameters(definition) && !definition.Object.Exported() && len(f.routines[definition].Callers) > 0:
		// Its callers are known, but no run can enter it from them.
		return program.Escaping
	case isOpen(definition) || !isUsed:
		return program.Open
	}
	return program.Closed
}

func (f *file) newRoutine(definition *survey.Function) *program.Routine {
	r := &program.Routine{
		Name: definition.Name, Size: definition.Size, Height: definition.Height, IsExposed: definition.IsExposed,
		Sketch: func() *program.Body { return f.sketch(definition) },
	}
	if r.IsElsewhere = !f.holds(definition); !r.IsElsewhere {
		r.Header, r.Extent = f.headerOf(definition.Node, definition.Body), f.Span(definition.Node)
	}
	r.Lower = func(ctx context.Context, plan program.Plan) (graph *program.Function, gap *program.Gap) {
		f.lowering.Lock()
		defer f.lowering.Unlock()
		defer func() {
			switch cause := recover().(type) {
			case nil:
			case unsupported:
				graph, gap = nil, gapOf(string(cause))
			default:
				graph, gap = nil, &program.Gap{Kind: program.InternalError, Subject: fmt.Sprint(cause)}
			}
		}()
		return f.graphOf(ctx, definition, plan)
	}
	r.Digest = func() string {
		if r.IsElsewhere {
			return fmt.Sprintf("%q %v %v %q %q", f.Digest(), r.Reach, r.Unsupported, f.notes, f.DigestWithCallees(definition))
		}
		return fmt.Sprintf("%q %v %v %q %q", f.Digest(), r.Reach, r.Unsupported, definition.Unsupported, f.Source(definition.Outermost().Node))
	}
	return r
}

// hiddenRecursion reports each function that a call through a value, an interface or the library may lead back to.
func (f *file) hiddenRecursion() (obstacles []program.Obstacle) {
	own := slices.DeleteFunc(slices.Clone(f.Functions), func(d *survey.Function) bool { return !f.holds(d) })
	for _, members := range graph.Components(own, f.Targets) {
		leadsBack := func(hop survey.Hop) bool {
			return slices.ContainsFunc(hop.To, func(target *survey.Function) bool { return slices.Contains(members, target) })
		}
		toBlame := func(hop survey.Hop) bool { return hop.IsHidden && leadsBack(hop) }
		hides := func(d *survey.Function) bool { return slices.ContainsFunc(f.Hops(d), toBlame) }
		here := slices.DeleteFunc(slices.Clone(members), func(d *survey.Function) bool { return !f.holds(d) })
		if !slices.ContainsFunc(here, hides) && slices.ContainsFunc(members, hides) {
			toBlame = leadsBack
		}
		for _, d := range here {
			hops := f.Hops(d)
			// A recursion through package fmt is never proved, so its own obstacle stays.
			if at := slices.IndexFunc(hops, toBlame); at >= 0 && f.FormattingCall(d) == nil {
				obstacles = append(obstacles, program.Obstacle{Kind: program.CycleByCall, Span: f.Span(hops[at].At), Subject: d.Name})
			}
		}
	}
	return obstacles
}
