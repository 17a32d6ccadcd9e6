package abstract

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"sync"

	"lariat/analysis/internal/program"
	"lariat/analysis/internal/project"
	"lariat/internal/source"
)

// makeRoutines gives each function its place in the graph of calls.
func (f *file) makeRoutines() {
	shared := sync.OnceValue(f.sharedDigest)
	definitions := f.definitions()
	for _, node := range definitions {
		f.routines[node] = f.newRoutine(node, shared)
		if symbol := node.Debug.StandsFor; symbol != "" {
			f.standIns[symbol] = append(f.standIns[symbol], node)
		}
	}
	for _, node := range definitions {
		f.link(node)
		if len(node.Cycle) > 0 && node.Cycle[0] == node {
			f.makeCycle(node.Cycle)
		}
	}
	for _, node := range definitions {
		if at := node.Debug.FormatsItself; at != (source.Span{}) {
			r := f.routines[node]
			r.Obstacle, r.Unsupported = recursionAt(at, r), &program.Gap{Kind: program.FormattingRecursion}
		}
	}
	if f.input.Entry == "" {
		f.findClosed()
	} else {
		f.findReached()
	}
}

func (f *file) newRoutine(node *project.Node, sharedDigest func() string) *program.Routine {
	debug := node.Debug
	r := &program.Routine{
		Name: debug.Name, Symbol: node.Name, Header: debug.Header, Extent: debug.Extent, Size: debug.Size,
		Height: node.Height, IsExposed: node.IsExposed, NoReturn: node.NoReturn,
		IsElsewhere: debug.IsElsewhere, IsStandIn: debug.StandsFor != "", Contract: debug.Contract,
	}
	r.Sketch = func() *program.Body { return f.sketch(node) }
	r.Lower = func(ctx context.Context, plan program.Plan) (*program.Function, *program.Gap) {
		graph, gap := f.graphOf(ctx, node, plan)
		if gap != nil {
			return nil, gap
		}
		return graph, program.Interruption(ctx)
	}
	r.Digest = func() string { return fmt.Sprintf("%q %v %q", sharedDigest(), r.Reach, debug.Digest) }
	return r
}

// sharedDigest hashes the declarations, and what any function's body may tell of the module as a whole.
func (f *file) sharedDigest() string {
	digest := sha256.New()
	fmt.Fprintf(digest, "%q %q %v %v %v", f.module.Debug.Digest, f.input.Entry, f.survey.Assigned, f.survey.Addressed, f.survey.Aimed)
	for _, handler := range f.handlers {
		fmt.Fprint(digest, handler.Name, handler.Effects)
	}
	return string(digest.Sum(nil))
}

func (f *file) link(node *project.Node) {
	r := f.routines[node]
	for _, call := range node.Calls {
		callee := f.routines[call.Callee]
		if callee != nil && !slices.Contains(r.Callees, callee) {
			r.Callees = append(r.Callees, callee)
		}
		if !call.IsPlain {
			continue
		}
		r.Sites = append(r.Sites, program.Site{Callee: callee, Span: call.Span})
		if last := len(callee.Callers) - 1; last < 0 || callee.Callers[last] != r {
			callee.Callers = append(callee.Callers, r)
		}
	}
	r.Sites = append(r.Sites, f.standInSites(node)...)
	slices.SortStableFunc(r.Sites, func(a, b program.Site) int { return a.Span.Start - b.Span.Start })
}

func (f *file) makeCycle(members []*project.Node) {
	var unsupported *program.Gap
	cycle := make([]*program.Routine, len(members))
	for i, member := range members {
		cycle[i] = f.routines[member]
	}
	staysInside := func(call project.Call) bool {
		return call.Callee != nil && len(call.Callee.Cycle) > 0 && call.Callee.Cycle[0] == members[0]
	}
	for _, member := range members {
		if slices.ContainsFunc(member.Calls, func(call project.Call) bool { return staysInside(call) && !call.IsPlain }) {
			unsupported = &program.Gap{Kind: program.IndirectRecursion}
			if f.isSafe() {
				unsupported.Kind = program.PostponedRecursion
			}
		}
	}
	for i, r := range cycle {
		call := members[i].Calls[slices.IndexFunc(members[i].Calls, staysInside)]
		r.Cycle, r.Unsupported = cycle, unsupported
		r.Obstacle = recursionAt(call.Name, r)
	}
}

func recursionAt(call source.Span, r *program.Routine) program.Obstacle {
	return program.Obstacle{Kind: program.Recursive, Span: call, Subject: r.Name}
}

func (f *file) hiddenRecursions() (obstacles []program.Obstacle) {
	for _, cycle := range f.survey.HiddenCycles() {
		way := program.CycleByPointer
		switch {
		case cycle.In.Debug.FormatsItself != (source.Span{}):
			// Such a recursion is never proved, so its own obstacle stays.
			continue
		case f.isSafe():
			way = program.CycleByCall
		case cycle.Call.Callee != nil:
			way = program.CycleByHeader
		}
		obstacles = append(obstacles, program.Obstacle{Kind: way, Span: cycle.Call.Name, Subject: cycle.In.Debug.Name})
	}
	return obstacles
}

// findClosed marks the functions whose callers are all seen. One that nothing calls yet is judged for all arguments.
func (f *file) findClosed() {
	for node, r := range f.routines {
		if node.Debug.IsPrivate && !node.IsExposed {
			r.Reach = program.Closed
		}
	}
	for _, node := range f.survey.Nodes {
		r := f.routines[node]
		members := r.Members()
		isCalled := func(member *program.Routine) bool {
			return member.Reach == program.Open || slices.ContainsFunc(member.Callers, func(caller *program.Routine) bool { return !caller.IsWith(r) })
		}
		if members[0] == r && !slices.ContainsFunc(members, isCalled) {
			for _, member := range members {
				member.Reach = program.Open
			}
		}
	}
	for node, r := range f.routines {
		if r.Reach == program.Open && node.Debug.HasUnseenInputs {
			r.Reach = program.Escaping
		}
	}
}

// findReached marks the functions of a whole program.
func (f *file) findReached() {
	var pending []*program.Routine
	for node, r := range f.routines {
		isEntry := r.Name == f.input.Entry
		switch r.Reach = program.Unreached; {
		case node.IsExposed || node.Debug.ServesSystem && !isEntry:
			r.Reach, pending = program.Escaping, append(pending, r)
		case isEntry:
			r.Reach, pending = program.Start, append(pending, r)
		}
	}
	for ; len(pending) > 0; pending = pending[1:] {
		for _, callee := range pending[0].Callees {
			if callee.Reach == program.Unreached {
				callee.Reach, pending = program.Closed, append(pending, callee)
			}
		}
	}
	for _, r := range f.routines {
		r.Callers = slices.DeleteFunc(r.Callers, func(caller *program.Routine) bool { return caller.Reach == program.Unreached })
	}
	for _, r := range f.routines {
		if r.Reach == program.Start && slices.ContainsFunc(r.Callers, func(caller *program.Routine) bool { return !caller.IsWith(r) }) {
			r.Reach = program.Escaping
		}
	}
}
