// Package abstract turns the exact form into the numeric one, for C and Go alike.
//
//	%3:ptr = offset %s.0, 8:i64, 1:i64
//	%4:i32 = load %3
//	%5:i1 = slt %i.1, %4
//	branch %5 -> b2, b3
//
// becomes
//
//	if i < s->len then b2 else b3
//
// The invariant is that every real run of a function is a run of its graph. An integer is the number that its type
// in the source says, a pointer counts elements, and whatever is not modelled is an unknown value.
//
// Temporaries are put back into the expressions that use them. Packages calls and memory then remove the calls, the reads and the stores.
// The module must be in debug mode, which ties it to the user's loops, types and names.
package abstract

import (
	"context"
	"slices"
	"sync"

	"lariat/analysis/internal/front"
	"lariat/analysis/internal/ir"
	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
	"lariat/internal/source"
)

// file is what all the graphs of a module share.
type file struct {
	// input is what the front end has handed over, and wants picks by their extents the functions whose loops are wanted.
	input    *front.File
	claims   []front.Claim
	wants    func(source.Span) bool
	module   *ir.Module
	survey   *project.Survey
	routines map[*project.Node]*program.Routine
	// standIns holds those of each function without a body, by its symbol.
	standIns map[string][]*project.Node
	// globals holds each by its variable, and globalNames those that every function can name.
	globals     map[*ir.Variable]*ir.Global
	globalNames map[string]*ir.Variable
	handlers    []*project.Node
	ends        []program.Limit
	// previousEnd holds, for each function, where the one before it ends.
	previousEnd map[*project.Node]int

	// lock is held while a graph is made, which fills the rest.
	lock    sync.Mutex
	layouts map[*project.Node]*layout
	tables  map[*ir.Global]*table
}

// unit gives a graph for each wanted function of the module's own file that has a loop or a label.
func (f *file) unit(ctx context.Context) *program.Unit {
	module := f.module
	unit := &program.Unit{Obstacles: program.ObstaclesOf(module.Debug.Obstacles)}
	for _, node := range f.definitions() {
		r := f.routines[node]
		if node.Debug.IsIncludedAgain && node.IsUnjudged {
			unit.Obstacles = append(unit.Obstacles, program.Obstacle{Kind: program.IncludedAgain, Span: r.Header, Subject: r.Name})
		}
		if node.Debug.IsElsewhere {
			continue
		}
		unit.Routines = append(unit.Routines, r)
		if node.Debug.MayHideLoop {
			unit.Obstacles = append(unit.Obstacles, program.Obstacle{Kind: program.Unanalysed, Span: r.Header, Gap: *program.GapOf(node.Debug.Unsupported)})
		}
		if r.IsRecursive() {
			unit.Obstacles = append(unit.Obstacles, r.Obstacle)
		}
		if len(node.Debug.Loops) > 0 && f.wants(r.Extent) && ctx.Err() == nil {
			unit.Functions = append(unit.Functions, f.loopsOf(ctx, node))
		}
	}
	for _, loop := range module.Debug.Unread {
		if f.wants(loop.Extent) {
			unit.Functions = append(unit.Functions, &program.Function{Entry: &program.Block{}, Loops: []*program.Loop{unsupportedLoop(loop, program.GapOf(loop.Unsupported))}})
		}
	}
	f.listContracts(unit)
	unit.Obstacles = append(unit.Obstacles, f.hiddenRecursions()...)
	slices.SortStableFunc(unit.Obstacles, func(a, b program.Obstacle) int { return a.Span.Start - b.Span.Start })
	return unit
}

func newFile(read *front.File, reading front.Reading, wants func(source.Span) bool) *file {
	module := reading.Module
	f := &file{
		input: read, claims: reading.Claims, wants: wants, module: module, survey: project.NewSurvey(module),
		routines: map[*project.Node]*program.Routine{}, standIns: map[string][]*project.Node{}, layouts: map[*project.Node]*layout{},
		globals: map[*ir.Variable]*ir.Global{}, globalNames: map[string]*ir.Variable{},
		previousEnd: map[*project.Node]int{}, tables: map[*ir.Global]*table{},
	}
	for _, end := range module.Debug.Ends {
		f.ends = append(f.ends, program.Limit{Name: end.Name, Value: end.Value})
	}
	for _, g := range module.Globals {
		v := g.Notes.Variable
		if v == nil {
			continue
		}
		f.globals[v] = g
		if v.IsGlobal {
			f.globalNames[v.Name] = v
		}
	}
	end := 0
	for _, node := range f.definitions() {
		if node.Debug.IsHandler {
			f.handlers = append(f.handlers, node)
		}
		if !node.Debug.IsElsewhere {
			f.previousEnd[node], end = end, node.Debug.Extent.End
		}
	}
	f.makeRoutines()
	return f
}

// definitions lists the functions in the order of the source.
func (f *file) definitions() []*project.Node {
	return slices.SortedStableFunc(slices.Values(f.survey.Nodes), func(a, b *project.Node) int { return a.Debug.Extent.Start - b.Debug.Extent.Start })
}

func (f *file) isSafe() bool { return f.module.Debug.Memory == ir.Safe }

// loopsOf returns the graph of a function or, if there can be none, its loops with the reason.
func (f *file) loopsOf(ctx context.Context, node *project.Node) *program.Function {
	graph, gap := f.graphOf(ctx, node, program.Plan{})
	if gap == nil {
		return graph
	}
	unjudged := &program.Function{Name: node.Debug.Name, Entry: &program.Block{}}
	for _, loop := range node.Debug.Loops {
		if !loop.IsLabel || loop.Extent.End > loop.Header.End {
			unjudged.Loops = append(unjudged.Loops, unsupportedLoop(loop, gap))
		}
	}
	return unjudged
}

func unsupportedLoop(loop *ir.Loop, gap *program.Gap) *program.Loop {
	return &program.Loop{Header: loop.Header, Extent: loop.Extent, Unsupported: gap, Lookup: func(string) program.Expr { return nil }}
}
